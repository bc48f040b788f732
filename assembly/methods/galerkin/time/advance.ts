import { At, Extremes, REAL, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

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
    for (; at < end; at += REAL) {
      store<real>(to + at, load<real>(increments + at) * <real>weight + load<real>(from + at));
      sum += load<real>(increments + at);
    }
    if (keep != 0) {
      for (at = first; at < end; at += V.step(at, end)) {
        const value = V.loadPart(to + at, at + 16 <= end);
        V.storePart(
          to + at,
          at + 16 <= end,
          V.mad(V.splat(keep), V.sub(V.loadPart(start + at, at + 16 <= end), value), value),
        );
      }
    }
    store<f64>(errorSums + ((<usize>cell) << 3), At.f64(errorSums, cell) + errorWeight * sum);
  }
}

/**
 * Raises three numbers at `report` by a finished step: minus the least value of `field`, its greatest, and the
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
    least = V.min(least, Extremes.of(false, values, bytes));
    greatest = V.max(greatest, Extremes.of(true, values, bytes));
    error = max(error, abs(At.f64(errorSums, cell)));
    store<f64>(errorSums + ((<usize>cell) << 3), 0);
  }
  store<f64>(report, max(At.f64(report, 0), -V.least(least)));
  store<f64>(report, max(At.f64(report, 1), V.largest(greatest)), 8);
  store<f64>(report, max(At.f64(report, 2), error), 16);
}
