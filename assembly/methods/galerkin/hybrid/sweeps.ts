import { LocalDg } from './local-dg';
import { Axis } from './plan';

// The sweep, compiled for each order and for lines that lie side by side in memory or apart. Short lines have a
// copy without the sensor too; on long ones that gains too little for its size.

type Sweep = (axis: Axis, at: usize, end: usize, toSpread: usize, senses: bool) => void;

const SHORT: StaticArray<Sweep> = [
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
];

const LONG: StaticArray<Sweep> = [
  (axis, at, end, toSpread, senses) => LocalDg.sweep(5, false, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(5, true, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(6, false, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(6, true, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(7, false, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(7, true, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(8, false, senses, axis, at, end, toSpread),
  (axis, at, end, toSpread, senses) => LocalDg.sweep(8, true, senses, axis, at, end, toSpread),
];

/** See `LocalDg.sweep`. */
export function sweep(order: i32, senses: bool, axis: Axis, at: usize, end: usize, toSpread: usize): void {
  if (at == end) return;
  const kind = 2 * (order - 2) + <i32>axis.isAdjacent;
  const compiled = order < 5 ? unchecked(SHORT[2 * kind + <i32>senses]) : unchecked(LONG[kind - 6]);
  compiled(axis, at, end, toSpread, senses);
}
