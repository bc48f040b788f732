import { product } from '../base/lists.js';
import { tensorMap } from '../base/matrix.js';
import type { Norms } from '../base/types/solution.js';
import type { Evaluator } from '../formula/field/evaluator.js';
import type { MeshField } from './mesh-field.js';

/** Norms of `computed` − `exact` from `count` Gauss points per cell and axis, averaged over where both are finite. */
export function errorNorms(computed: MeshField, exact: Evaluator, time: number, count: number): Norms {
  const { mesh } = computed;
  const quadrature = mesh.quadrature(count);
  const sample = computed.sampler(quadrature.nodes);
  const weights = tensorMap(
    quadrature.weights.map((weight) => [weight]),
    mesh.factors,
  )(Float64Array.of(1));
  const points = mesh.points(quadrature.nodes);
  let [l1, squares, linf, covered] = [0, 0, 0, 0];
  points.evaluateFinite(
    'exact',
    exact,
    time,
    (truth, firstCell) => {
      for (let cell = firstCell, at = 0; at < truth.length; cell++) {
        const share = mesh.volumeOf(cell) / product(mesh.lengths);
        const values = sample(cell);
        for (let point = 0; point < values.length; point++) {
          const error = Math.abs(values[point] - truth[at++]);
          if (!Number.isFinite(error)) continue;
          covered += share * weights[point];
          l1 += share * weights[point] * error;
          squares += share * weights[point] * error * error;
          if (error > linf) linf = error;
        }
      }
    },
    Infinity,
  );
  return { l1: l1 && l1 / covered, l2: squares && Math.sqrt(squares / covered), linf };
}
