import { range } from '../basis/matrix.js';
import type { Points } from '../problem/types.js';
import type { Runtime } from '../runtime/runtime.js';
import { type Batch, Rows } from './batch.js';
import { CallbackRoughFlux, type Views } from './callback-flux.js';
import { CallbackSlopes } from './callback-slopes.js';
import type { BatchedHamiltonian, BatchKernel, Coefficient } from './hamiltonian.js';
import type { UserFunctions } from './user-functions.js';

const coordinate = (axis: number): Coefficient => ({
  axes: 1 << axis,
  speedAxes: ~0,
  evaluator: { usesTime: false, evaluate: (x, count, _time, out) => out.set(x[axis].subarray(0, count)) },
});

/** Fills batches from JavaScript. Nothing is known of the function, so it is given everything. */
export function callbackHamiltonian({ heap, kernels }: Runtime, user: UserFunctions, dimension: number): BatchedHamiltonian {
  const rows = new Rows(dimension);
  const cached = new Map<number, Views>();

  const viewsOf = (batch: Batch, start: number): Views => {
    const key = batch.row(0) + 8 * start;
    const known = cached.get(key);
    // A view is emptied when the memory grows.
    if (known?.result.length) return known;
    const row = (index: number): Float64Array => heap.f64(batch.row(index) + 8 * start, batch.capacity - start);
    const [p, x, spread, speed] = [rows.gradient, rows.coefficient, rows.spread, rows.speed].map((first) => range(dimension).map((axis) => row(first + axis)));
    const views = { p, x, spread, speed, phi: row(rows.value), result: row(rows.result) };
    cached.set(key, views);
    return views;
  };

  /** A kernel that finds ∂H/∂p, and leaves the rest to `finish`. */
  const kernel =
    (slopes: CallbackSlopes, finish: (views: Views, points: Points, scales: readonly number[], batch: Batch, first: number) => void): BatchKernel =>
    (batch, first, count, t, scales) => {
      const views = viewsOf(batch, first);
      const points = { count, p: views.p, x: views.x, t, phi: views.phi };
      slopes.evaluate(points, scales, views.speed, (axis) => kernels.allFinite(batch.row(rows.speed + axis) + 8 * first, count) !== 0);
      finish(views, points, scales, batch, first);
    };

  return {
    rows,
    coefficients: range(dimension).map(coordinate),
    usesTime: true,
    usesValue: true,
    isLinear: false,
    pointwise: (capacity) => kernel(new CallbackSlopes(user, capacity), (views, points) => user.value(points, views.result)),
    fluxes(capacity) {
      const slopes = new CallbackSlopes(user, capacity);
      const rough = new CallbackRoughFlux(user, slopes, dimension, capacity);
      return {
        smooth: kernel(slopes, (views, points, _scales, batch, first) => {
          user.value(points, views.result);
          kernels.laxFriedrichs(batch.address, first, points.count);
        }),
        rough: kernel(slopes, (views, points, scales) => rough.evaluate(views, points, scales)),
      };
    },
  };
}
