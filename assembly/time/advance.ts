import { At, V } from '../simd';
import { Grid } from '../tensor/grid';

/**
 * One Runge–Kutta stage, in a form that holds both Williamson's low-storage methods (1980) and Shu and
 * Osher's TVD ones (1988):  v = from + weight · increment;  to = v + keep · (start − v).
 * Each cell's error sum gains `errorWeight` times the sum of its increments.
 */
export function advanceStage(grid: Grid, cells: usize, count: i32, start: usize, from: usize, to: usize, increments: usize,
  weight: f64, keep: f64, errorSums: usize, errorWeight: f64): void {
  const bytes = grid.cellBytes;
  const weights = V.splat(weight), keeps = V.splat(keep);
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    let at = <usize>cell * bytes;
    const end = at + (bytes & ~15);
    let sums = V.zero();
    for (; at < end; at += 16) {
      const increment = v128.load(increments + at);
      let value = V.mad(increment, weights, v128.load(from + at));
      if (keep != 0) value = V.mad(keeps, V.sub(v128.load(start + at), value), value);
      v128.store(to + at, value);
      sums = V.add(sums, increment);
    }
    let sum = V.total(sums);
    if (bytes & 8) {
      const increment = load<f64>(increments + at);
      const value = increment * weight + load<f64>(from + at);
      store<f64>(to + at, keep * (load<f64>(start + at) - value) + value);
      sum += increment;
    }
    store<f64>(errorSums + ((<usize>cell) << 3), At.f64(errorSums, cell) + errorWeight * sum);
  }
}

/**
 * Writes three numbers about a finished step to `report`: the least and greatest value of `field`, and the
 * largest error sum, which is not finite if any increment was not. Clears the error sums.
 */
export function reviewStep(grid: Grid, cells: usize, count: i32, field: usize, errorSums: usize, report: usize): void {
  const bytes = grid.cellBytes;
  let least = V.splat(Infinity), greatest = V.splat(-Infinity);
  let error: f64 = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const values = grid.values(field, cell);
    let low = v128.load64_splat(values + bytes - 8), high = low;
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
