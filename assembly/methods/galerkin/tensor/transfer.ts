import { At, REAL, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

/** For short runs, where `memory.copy` costs more in its call than in its work. */
export function copyValues(from: usize, to: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16) v128.store(to + at, v128.load(from + at));
  for (; at < bytes; at += REAL) store<real>(to + at, load<real>(from + at));
}

export function swapValues(first: usize, second: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += V.step(at, bytes)) {
    const whole = at + 16 <= bytes;
    const kept = V.loadPart(first + at, whole);
    V.storePart(first + at, whole, V.loadPart(second + at, whole));
    V.storePart(second + at, whole, kept);
  }
}

/** Copies cells of `field`, cell after cell. */
export function gatherCells(grid: Grid, cells: usize, count: i32, field: usize, row: usize): void {
  for (let slot = 0; slot < count; slot++) {
    copyValues(grid.values(field, At.i32(cells, slot)), row + <usize>slot * grid.cellBytes, grid.cellBytes);
  }
}

/** A function of position, tabulated over the axes that it uses. */
@unmanaged
export class Coefficient {
  values: usize;
  /** i32 per axis: the bytes from one segment's values to the next one's. */
  segmentStrides: usize;

  @inline of(grid: Grid, cell: i32): usize {
    let at = this.values;
    for (let axis = 0; axis < grid.dimension; axis++)
      at += <usize>(grid.segment(cell, axis) * At.i32(this.segmentStrides, axis));
    return at;
  }
}

/** Fills `row` with a coefficient, interleaved. `offsets` holds an i32 byte offset per point. */
export function interleaveCoefficient(
  grid: Grid,
  cells: usize,
  count: i32,
  coefficient: Coefficient,
  offsets: usize,
  points: i32,
  row: usize,
): void {
  const pointBytes = (<usize>count) << 3;
  for (let slot = 0; slot < count; slot += 2) {
    const first = coefficient.of(grid, At.i32(cells, slot));
    const gap = coefficient.of(grid, At.i32(cells, slot + 1)) - first;
    for (let point = 0, to = row + ((<usize>slot) << 3); point < points; point++, to += pointBytes) {
      v128.store(to, V.loadApart(first + <usize>At.i32(offsets, point), gap));
    }
  }
}
