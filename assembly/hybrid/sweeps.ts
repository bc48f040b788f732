import { LocalDg } from './local-dg';
import { Axis } from './plan';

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

/** See `LocalDg.sweep`. */
export function sweep(order: i32, senses: bool, axis: Axis, at: usize, end: usize, toSpread: usize): void {
  if (at < end)
    unchecked(SWEEPS[4 * (order - 2) + 2 * <i32>axis.isAdjacent + <i32>senses])(axis, at, end, toSpread);
}
