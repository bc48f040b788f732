import { product } from '../base/lists.js';
import { tensorMap } from '../base/matrix.js';
import type { Norms } from '../base/types/solution.js';
import type { Evaluator } from '../formula/field/evaluator.js';
import type { MeshField } from './mesh-field.js';

/** Adds a cell to `totals`: the weight of its finite errors, their weighted sum and sum of squares, and the largest. */
function addErrors(
  values: Float64Array,
  truth: Float64Array,
  first: number,
  weights: Float64Array,
  share: number,
  totals: Float64Array,
): void {
  let covered = totals[0];
  let l1 = totals[1];
  let squares = totals[2];
  for (let point = 0; point < weights.length; point++) {
    const error = Math.abs(values[first + point] - truth[first + point]);
    if (!(error < Infinity)) continue;
    const weight = share * weights[point];
    covered += weight;
    l1 += weight * error;
    squares += weight * error * error;
    if (error > totals[3]) totals[3] = error;
  }
  totals[0] = covered;
  totals[1] = l1;
  totals[2] = squares;
}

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
  const totals = new Float64Array(4);
  let values = new Float64Array(0);
  const add = (truth: Float64Array, firstCell: number): void => {
    const cells = new Int32Array(truth.length / weights.length);
    for (let slot = 0; slot < cells.length; slot++) cells[slot] = firstCell + slot;
    if (values.length < truth.length) values = new Float64Array(truth.length);
    sample(cells, values);
    for (let slot = 0; slot < cells.length; slot++)
      addErrors(values, truth, slot * weights.length, weights, mesh.volumeOf(cells[slot]) / box, totals);
  };
  points.evaluateFinite('exact', exact, time, add, Infinity);
  const [covered, l1, squares, linf] = totals;
  return { l1: l1 && l1 / covered, l2: squares && Math.sqrt(squares / covered), linf };
}
