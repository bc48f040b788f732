import { range } from '../../base/lists.js';
import type { Runtime } from '../../runtime/runtime.js';
import { CallbackBounds } from './callback-bounds.js';
import { BatchPoints } from './callback-points.js';
import { CallbackSlopes } from './callback-slopes.js';
import { CallbackGauges } from './gauges.js';
import type { BatchedHamiltonian, BatchKernel, Coefficient, Fluxes } from './hamiltonian.js';
import { rowBytesFor, Rows } from './point-batch.js';
import type { UserFunctions } from './user-functions.js';

const coordinate = (axis: number): Coefficient => ({
  axes: 1 << axis,
  speedAxes: ~0,
  evaluator: { usesTime: false, evaluate: (x, count, _time, out) => out.set(x[axis].subarray(0, count)) },
});

/** Fills batches from JavaScript. Nothing is known of the function, so it may depend on everything. */
export function callbackHamiltonian(
  { heap, kernels }: Runtime,
  user: UserFunctions,
  dimension: number,
): BatchedHamiltonian {
  const rows = new Rows(dimension);
  const axes = range(dimension);
  const views = new Map<number, BatchPoints>();
  const gauges = new CallbackGauges(heap, user);
  let fluxesOf: ((withSpeeds: boolean) => Fluxes) | undefined;

  const kernel =
    (work: (points: BatchPoints, scales: readonly number[]) => void): BatchKernel =>
    (batch, first, count, time, scales) => {
      const key = batch.row(0) + 8 * first;
      let points = views.get(key);
      // A view is emptied when the memory grows.
      if (!points?.result.length) views.set(key, (points = new BatchPoints(heap, batch, first)));
      points.count = count;
      points.t = time;
      points.isValueRead = false;
      work(points, scales);
    };

  const probing =
    (evaluate: BatchKernel): BatchKernel =>
    (batch, first, count, time, scales) => {
      evaluate(batch, first, count, time, scales);
      gauges.probe(views.get(batch.row(0) + 8 * first) as BatchPoints);
    };

  const speedRow = ({ batch, first }: BatchPoints, axis: number): number =>
    batch.row(rows.speed + axis) + 8 * first;

  const findSlopes = (slopes: CallbackSlopes, points: BatchPoints, scales: readonly number[]): void => {
    slopes.evaluate(points, scales, points.speed);
    if (!axes.every((axis) => kernels.allFinite(speedRow(points, axis), points.count)))
      slopes.mend(points, scales, points.speed);
  };

  const createFluxes = (capacity: number): ((withSpeeds: boolean) => Fluxes) => {
    const slopes = new CallbackSlopes(user, capacity);
    const bounds = new CallbackBounds(user, slopes, capacity);
    const rowBytes = rowBytesFor(capacity);
    const lows = heap.allocate(dimension * rowBytes);
    let lowViews: Float64Array[] = [];
    return (withSpeeds) => ({
      smooth: kernel((points, scales) => {
        const { batch, first, count } = points;
        slopes.evaluate(points, scales, points.speed);
        user.value(points, points.result);
        if (kernels.laxFriedrichs(batch.address, first, count)) return;
        slopes.mend(points, scales, points.speed);
        user.value(points, points.result);
        kernels.laxFriedrichs(batch.address, first, count);
      }),
      rough: kernel((points, scales) => {
        const { batch, first, count } = points;
        if (!lowViews[0]?.length) lowViews = axes.map((axis) => heap.f64(lows + axis * rowBytes, capacity));
        findSlopes(slopes, points, scales);
        for (const axis of axes) heap.copy(speedRow(points, axis), lows + axis * rowBytes, 8 * count);
        gauges.noteHump(bounds.widen(points, scales, lowViews, withSpeeds));
        kernels.centralUpwind(batch.address, first, count, lows);
        user.value(points, points.result);
        kernels.subtractRow(batch.address, first, count, lows);
      }),
    });
  };

  return {
    rows,
    coefficients: axes.map(coordinate),
    usesTime: true,
    usesValue: true,
    gauges,
    isLinear: false,
    isCompiled: false,
    pointwise(capacity, withSpeeds = true) {
      if (!withSpeeds) return probing(kernel((points) => user.value(points, points.result)));
      const slopes = new CallbackSlopes(user, capacity);
      return probing(
        kernel((points, scales) => {
          findSlopes(slopes, points, scales);
          user.value(points, points.result);
        }),
      );
    },
    fluxes(capacity, withSpeeds) {
      const { smooth, rough } = (fluxesOf ??= createFluxes(capacity))(withSpeeds);
      return withSpeeds ? { smooth: probing(smooth), rough: probing(rough) } : { smooth, rough };
    },
  };
}
