import { At, Extremes, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

// What runs on a list of cells after a whole step.

/**
 * The obstacle step of Bokanowski, Cheng and Shu: φ ← max(φ, g) at the Gauss points, with g = bound + offset.
 * With `isLower` false, the minimum.
 */
export function clampCells(
  grid: Grid,
  cells: usize,
  count: i32,
  field: usize,
  bound: usize,
  offset: f64,
  isLower: bool,
): void {
  const bytes = grid.cellBytes;
  for (let index = 0; index < count; index++) {
    for (let at = <usize>At.i32(cells, index) * bytes, end = at + bytes; at < end; at += V.step(at, end)) {
      const whole = at + 16 <= end;
      const value = V.loadPart(field + at, whole),
        limit = V.add(V.loadPart(bound + at, whole), V.splat(offset));
      V.storePart(field + at, whole, isLower ? V.max(value, limit) : V.min(value, limit));
    }
  }
}

/** Lists the cells with a node at or below zero whose arrival time is still infinite, and returns their number. */
export function listCrossings(
  grid: Grid,
  cells: usize,
  count: i32,
  field: usize,
  arrivals: usize,
  list: usize,
): i32 {
  const bytes = grid.cellBytes;
  let found = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    let crossed = V.zero();
    for (let at = <usize>cell * bytes, end = at + bytes; at < end; at += V.step(at, end)) {
      const isNew = v128.eq<real>(V.loadPart(arrivals + at, at + 16 <= end), V.splat(Infinity));
      crossed = v128.or(
        crossed,
        v128.and(isNew, v128.le<real>(V.loadPart(field + at, at + 16 <= end), V.zero())),
      );
    }
    if (!v128.any_true(crossed)) continue;
    store<i32>(list + ((<usize>found) << 2), cell);
    found++;
  }
  return found;
}

/** A cell has a node at or below zero, or one above. */
export const NEGATIVE = 1;
export const POSITIVE = 2;
export const BOTH_SIGNS = NEGATIVE | POSITIVE;
/** Zero is within a quarter of the cell's range of its values, where a front thinner than the nodes could hide. */
export const NEAR_ZERO = 4;

/** Sets one byte of these bits per cell. */
export function classifyCells(grid: Grid, cells: usize, count: i32, field: usize, signs: usize): void {
  const bytes = grid.cellBytes;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const values = grid.values(field, cell);
    const low = V.least(Extremes.of(false, values, bytes)),
      high = V.largest(Extremes.of(true, values, bytes));
    const isNear = abs(low + high) < 1.5 * (high - low);
    store<u8>(
      signs + <usize>cell,
      <i32>(low <= 0) * NEGATIVE + <i32>(high > 0) * POSITIVE + <i32>isNear * NEAR_ZERO,
    );
  }
}

export function largestChange(grid: Grid, cells: usize, count: i32, from: usize, to: usize): f64 {
  const bytes = grid.cellBytes;
  let largest = V.zero();
  for (let index = 0; index < count; index++) {
    for (let at = <usize>At.i32(cells, index) * bytes, end = at + bytes; at < end; at += V.step(at, end)) {
      largest = V.max(
        largest,
        V.abs(V.sub(V.loadPart(to + at, at + 16 <= end), V.loadPart(from + at, at + 16 <= end))),
      );
    }
  }
  return V.largest(largest);
}
