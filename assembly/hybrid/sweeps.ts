import { LocalDg } from './local-dg';
import { Axis, Plan } from './plan';
import { listSpans, markRough, SPAN_BYTES } from './spans';

// The sweep, compiled for each order, for lines that lie side by side in memory or apart, and with the sensor or without.

type Sweep = (axis: Axis, at: usize, end: usize, toSpread: usize) => void;

const SWEEPS: StaticArray<Sweep> = [
  (axis, at, end, toSpread) => LocalDg.sweep(2, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(2, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(2, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(2, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(3, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(3, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(3, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(3, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(4, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(4, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(4, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(4, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(5, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(5, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(5, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(5, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(6, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(6, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(6, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(6, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(7, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(7, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(7, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(7, true, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(8, false, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(8, false, true, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(8, true, false, axis, at, end, toSpread),
  (axis, at, end, toSpread) => LocalDg.sweep(8, true, true, axis, at, end, toSpread),
];

/** Fills one axis's rows for the first `count` cells of the batch, and marks the cells. */
export function sweep(plan: Plan, axis: Axis, field: usize, count: i32, survey: bool): void {
  const first = plan.spans,
    sensed = listSpans(plan, axis, field, count, survey),
    end = first + <usize>count * SPAN_BYTES;
  const toSpread = plan.batch.spread - plan.batch.gradient;
  const plain = 4 * (plan.grid.order - 2) + 2 * <i32>axis.isAdjacent;
  if (first < sensed) unchecked(SWEEPS[plain])(axis, first, sensed, toSpread);
  if (sensed == end) return;
  unchecked(SWEEPS[plain + 1])(axis, sensed, end, toSpread);
  markRough(plan, axis, sensed, end, survey);
}
