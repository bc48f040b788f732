import { gaussLegendre } from '../basis/legendre.js';
import { product, tensorMap, unravel } from '../basis/matrix.js';
import type { Evaluator } from '../field/evaluator.js';
import { CellPoints } from '../field/tabulate.js';
import type { Norms } from '../problem/types.js';
import type { PiecewisePolynomial } from './polynomial.js';

/** Domain-averaged norms of `computed` − `exact`, from `count` Gauss points per cell and axis. */
export function errorNorms(
  computed: PiecewisePolynomial,
  exact: Evaluator,
  time: number,
  count: number,
): Norms {
  const { mesh, basis } = computed;
  const quadrature = gaussLegendre(count);
  const interpolate = tensorMap(basis.interpolationTo(quadrature.nodes), mesh.dimension);
  const weights = tensorMap(
    quadrature.weights.map((weight) => [weight]),
    mesh.dimension,
  )(Float64Array.of(1));
  const points = new CellPoints(mesh.counts.map((_, axis) => mesh.pointsAlong(axis, quadrature.nodes)));
  let [l1, squares, linf] = [0, 0, 0];
  points.evaluateFinite('exact', exact, time, (truth, firstCell) => {
    for (let cell = firstCell, at = 0; at < truth.length; cell++) {
      const share = product(
        unravel(cell, mesh.counts).map((segment, axis) => mesh.width(axis, segment) / mesh.lengths[axis]),
      );
      const values = interpolate(computed.cell(cell));
      for (let point = 0; point < values.length; point++) {
        const error = Math.abs(values[point] - truth[at++]);
        l1 += share * weights[point] * error;
        squares += share * weights[point] * error * error;
        if (error > linf) linf = error;
      }
    }
  });
  return { l1, l2: Math.sqrt(squares), linf };
}
