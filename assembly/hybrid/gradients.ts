import { At } from '../simd';
import { BAND_EDGE } from '../tensor/grid';
import { swapValues } from '../tensor/transfer';
import { imposeBoundaryData } from './boundary';
import { blendWithEno } from './eno';
import { BOUNDARY, Plan, ROUGH } from './plan';
import { sweep } from './sweeps';

/** Brings in boundaries and ENO. */
function finishCell(plan: Plan, field: usize, slot: i32): void {
  const grid = plan.grid,
    batch = plan.batch;
  const cell = At.i32(plan.cells, slot),
    marks = At.i32(plan.marks, slot);
  for (let axis = 0, dimension = grid.dimension; axis < dimension; axis++) {
    const isRough = marks & (ROUGH << axis);
    if (!isRough && !(marks & (BOUNDARY << axis))) continue;
    const at = <usize>axis * batch.rowBytes + <usize>slot * grid.cellBytes;
    for (let side = 0; side < 2; side++) {
      if (grid.neighbour(cell, axis, side) < BAND_EDGE)
        imposeBoundaryData(plan, axis, side, field, cell, batch.gradient + at, batch.spread + at);
    }
    blendWithEno(
      plan,
      axis,
      field,
      cell,
      batch.gradient + at,
      batch.spread + at,
      isRough ? batch.speed + at : 0,
    );
  }
  if (marks & (BOUNDARY - 1)) plan.troubledCells++;
}

function swapSlots(plan: Plan, first: i32, second: i32): void {
  const batch = plan.batch,
    bytes = plan.grid.cellBytes;
  // The spread rows follow the gradient rows.
  for (let row = batch.gradient; row < batch.speed; row += batch.rowBytes) {
    swapValues(row + <usize>first * bytes, row + <usize>second * bytes, bytes);
  }
  const cell = At.i32(plan.cells, first);
  store<i32>(plan.cells + ((<usize>first) << 2), At.i32(plan.cells, second));
  store<i32>(plan.cells + ((<usize>second) << 2), cell);
}

/**
 * Fills the batch with the one-sided gradients of `count` listed cells. Those that need only the smooth flux
 * come first, and their number is returned. A survey runs the sensor on every cell, and fills the gauges.
 */
export function findGradients(
  plan: Plan,
  field: usize,
  cells: usize,
  count: i32,
  survey: bool,
  hasTwoFluxes: bool,
): i32 {
  // Watched cells start at the end, where most of them would have to be moved.
  for (let index = 0, first = 0, last = count; index < count; index++) {
    const cell = At.i32(cells, index);
    const slot = load<u8>(plan.watched + <usize>cell) ? --last : first++;
    store<i32>(plan.cells + ((<usize>slot) << 2), cell);
    store<i32>(plan.marks + ((<usize>index) << 2), 0);
  }
  for (let axis = 0; axis < plan.grid.dimension; axis++) sweep(plan, plan.axis(axis), field, count, survey);

  for (let slot = 0; slot < count; slot++) if (At.i32(plan.marks, slot)) finishCell(plan, field, slot);
  if (!hasTwoFluxes) return count;

  let smooth = 0;
  for (let last = count - 1; smooth <= last;) {
    if (!At.i32(plan.marks, smooth)) smooth++;
    else if (At.i32(plan.marks, last)) last--;
    else swapSlots(plan, smooth++, last--);
  }
  return smooth;
}
