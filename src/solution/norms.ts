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
  const box = product(mesh.lengths);
  const totals = { l1: 0, squares: 0, linf: 0, covered: 0 };
  let values = new Float64Array(0);
  const add = (truth: Float64Array, firstCell: number): void => {
    const cells = new Int32Array(truth.length / weights.length);
    for (let slot = 0; slot < cells.length; slot++) cells[slot] = firstCell + slot;
    if (values.length < truth.length) values = new Float64Array(truth.length);
    sample(cells, values);
    let { l1, squares, linf, covered } = totals;
    for (let slot = 0, at = 0; slot < cells.length; slot++) {
      const share = mesh.volumeOf(cells[slot]) / box;
      for (let point = 0; point < weights.length; point++, at++) {
        const error = Math.abs(values[at] - truth[at]);
        if (!(error < Infinity)) continue;
        const weight = share * weights[point];
        covered += weight;
        l1 += weight * error;
        squares += weight * error * error;
        if (error > linf) linf = error;
      }
    }
    Object.assign(totals, { l1, squares, linf, covered });
  };
  points.evaluateFinite('exact', exact, time, add, Infinity);
  const { l1, squares, linf, covered } = totals;
  return { l1: l1 && l1 / covered, l2: squares && Math.sqrt(squares / covered), linf };
}
