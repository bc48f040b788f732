import { At, V } from '../simd';
import { Grid } from '../tensor/grid';

/**
 * One Runge–Kutta stage, in a form that holds both Williamson's low-storage methods (1980) and Shu and
 * Osher's TVD ones (1988):  v = from + weight · increment;  to = v + keep · (start − v).
 * Each cell's error sum gains `errorWeight` times the sum of its increments.
 */
export function advanceStage(
  grid: Grid,
  cells: usize,
  count: i32,
  start: usize,
  from: usize,
  to: usize,
  increments: usize,
  weight: f64,
  keep: f64,
  errorSums: usize,
  errorWeight: f64,
): void {
  const bytes = grid.cellBytes;
  const weights = V.splat(weight);
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const first = <usize>cell * bytes,
      end = first + bytes;
    let at = first;
    let sums = V.zero();
    for (const whole = first + (bytes & ~31); at < whole; at += 32) {
      const low = v128.load(increments + at),
        high = v128.load(increments + at, 16);
      v128.store(to + at, V.mad(low, weights, v128.load(from + at)));
      v128.store(to + at, V.mad(high, weights, v128.load(from + at, 16)), 16);
      sums = V.add(sums, V.add(low, high));
    }
    let sum = V.total(sums);
    for (; at < end; at += 8) {
      store<f64>(to + at, load<f64>(increments + at) * weight + load<f64>(from + at));
      sum += load<f64>(increments + at);
    }
    if (keep != 0) {
      for (at = first; at < end; at += 16) {
        const value = V.loadPart(to + at, at + 8 < end);
        V.storePart(
          to + at,
          at + 8 < end,
          V.mad(V.splat(keep), V.sub(V.loadPart(start + at, at + 8 < end), value), value),
        );
      }
    }
    store<f64>(errorSums + ((<usize>cell) << 3), At.f64(errorSums, cell) + errorWeight * sum);
  }
}

/**
 * Writes three numbers about a finished step to `report`: the least and greatest value of `field`, and the
 * largest error sum, which is not finite if any increment was not. Clears the error sums.
 */
export function reviewStep(
  grid: Grid,
  cells: usize,
  count: i32,
  field: usize,
  errorSums: usize,
  report: usize,
): void {
  const bytes = grid.cellBytes;
  let least = V.splat(Infinity),
    greatest = V.splat(-Infinity);
  let error: f64 = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const values = grid.values(field, cell);
    let low = v128.load64_splat(values + bytes - 8),
      high = low;
    for (let at = values, end = values + (bytes & ~15); at < end; at += 16) {
      low = V.min(low, v128.load(at));
      high = V.max(high, v128.load(at));
    }
    least = V.min(least, low);
    greatest = V.max(greatest, high);
    error = max(error, abs(At.f64(errorSums, cell)));
    store<f64>(errorSums + ((<usize>cell) << 3), 0);
  }
  store<f64>(report, -V.largest(f64x2.neg(least)));
  store<f64>(report, V.largest(greatest), 8);
  store<f64>(report, error, 16);
}
