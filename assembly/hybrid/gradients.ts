import { At } from '../simd';
import { EXTRAPOLATED } from '../tensor/grid';
import { copyValues } from '../tensor/transfer';
import { imposeBoundaryData } from './boundary';
import { blendWithEno } from './eno';
import { LocalDg } from './local-dg';
import { Plan } from './plan';

class Gradients {
  @inline static queue(n: i32, plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
    const grid = plan.grid, smooth = plan.smooth, rough = plan.rough;
    const dimension = grid.dimension;
    const rowBytes = smooth.batch.rowBytes;
    for (; next < end && smooth.count < smooth.capacity && rough.count < rough.capacity; next++) {
      const cell = At.i32(cells, next);
      const slot = <usize>smooth.count * grid.cellBytes;
      let means = smooth.batch.gradient + slot, spreads = smooth.batch.spread + slot;
      let troubled = false, blended = false;
      for (let axis = 0; axis < dimension; axis++, means += rowBytes, spreads += rowBytes) {
        // Along every axis but the last, neighbouring lines lie side by side in memory.
        const isRough = axis < dimension - 1
          ? LocalDg.sweep(n, true, plan, axis, field, cell, means, spreads)
          : LocalDg.sweep(n, false, plan, axis, field, cell, means, spreads);
        if (isRough || (grid.neighbour(cell, axis, 0) | grid.neighbour(cell, axis, 1)) < 0) {
          finishAxis(plan, axis, field, cell, means, spreads);
          blended = true;
          if (isRough) troubled = true;
        }
      }
      if (troubled) plan.troubledCells++;
      if (blended && plan.sensing) {
        moveToRough(plan, cell);
      } else {
        store<i32>(smooth.cells + ((<usize>smooth.count) << 2), cell);
        smooth.count++;
      }
    }
    return next;
  }
}

function finishAxis(plan: Plan, axis: i32, field: usize, cell: i32, means: usize, spreads: usize): void {
  for (let side = 0; side < 2; side++) {
    if (plan.grid.neighbour(cell, axis, side) < EXTRAPOLATED) imposeBoundaryData(plan, axis, side, field, cell, means, spreads);
  }
  blendWithEno(plan, axis, field, cell, means, spreads);
}

function moveToRough(plan: Plan, cell: i32): void {
  const smooth = plan.smooth, rough = plan.rough;
  const bytes = plan.grid.cellBytes;
  let from = <usize>smooth.count * bytes, to = <usize>rough.count * bytes;
  for (let axis = 0; axis < plan.grid.dimension; axis++) {
    copyValues(smooth.batch.gradient + from, rough.batch.gradient + to, bytes);
    copyValues(smooth.batch.spread + from, rough.batch.spread + to, bytes);
    from += smooth.batch.rowBytes;
    to += rough.batch.rowBytes;
  }
  store<i32>(rough.cells + ((<usize>rough.count) << 2), cell);
  rough.count++;
}

// One entry per degree. Each takes cells[next..end) until a queue is full, and returns where it stopped.
// A rough or boundary cell joins the rough queue, unless H is linear and the two fluxes are one.

export function queueGradients1(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(2, plan, field, cells, next, end);
}

export function queueGradients2(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(3, plan, field, cells, next, end);
}

export function queueGradients3(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(4, plan, field, cells, next, end);
}

export function queueGradients4(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(5, plan, field, cells, next, end);
}

export function queueGradients5(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(6, plan, field, cells, next, end);
}

export function queueGradients6(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(7, plan, field, cells, next, end);
}

export function queueGradients7(plan: Plan, field: usize, cells: usize, next: i32, end: i32): i32 {
  return Gradients.queue(8, plan, field, cells, next, end);
}
