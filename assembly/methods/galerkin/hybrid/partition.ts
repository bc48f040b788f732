import { At } from '../../../base/simd';
import { swapValues } from '../tensor/transfer';
import { Plan } from './plan';

function swapEntries(list: usize, first: i32, second: i32): void {
  const kept = At.i32(list, first);
  store<i32>(list + ((<usize>first) << 2), At.i32(list, second));
  store<i32>(list + ((<usize>second) << 2), kept);
}

function swapSlots(plan: Plan, first: i32, second: i32): void {
  const batch = plan.batch,
    bytes = plan.grid.cellBytes;
  // The spread rows follow the gradient rows.
  for (let row = batch.gradient; row < batch.speed; row += batch.rowBytes) {
    swapValues(row + <usize>first * bytes, row + <usize>second * bytes, bytes);
  }
  swapEntries(plan.cells, first, second);
  swapEntries(plan.marks, first, second);
}

/** Moves the batch's unmarked cells to its start, so that a callback gets each kind in one call. */
export function partition(plan: Plan): void {
  for (let first = 0, last = plan.count - 1; first < last;) {
    if (!At.i32(plan.marks, first)) first++;
    else if (At.i32(plan.marks, last)) last--;
    else swapSlots(plan, first++, last--);
  }
}
