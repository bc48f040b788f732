import { V } from '../base/simd';
import { PointBatch } from './point-batch';

// The two fluxes of src/formula/hamiltonian/hamiltonian.ts for callbacks; formulas have them compiled in.
// Each works on pairs of points from `first` on, and may spoil the results of the one after the last.

/**
 * Turns H and ∂H/∂p into the local Lax–Friedrichs Hamiltonian of Osher and Shu (1991),
 * H − Σ |∂H/∂p| (p⁺ − p⁻) / 2, and its speeds. Returns false if a result may not be finite.
 */
export function laxFriedrichs(batch: PointBatch, first: i32, count: i32): bool {
  const rowBytes = batch.rowBytes,
    result = batch.result,
    toSpread = batch.spread - batch.speed;
  const speeds = batch.speed;
  let marks = V.zero();
  for (let at = (<usize>first) << 3, end = (<usize>(first + count)) << 3; at < end; at += 16) {
    let flux = v128.load(result + at);
    // The result row follows the speed rows.
    let row = speeds + at;
    do {
      const speed = V.abs(v128.load(row));
      v128.store(row, speed);
      flux = V.sub(flux, V.mul(speed, v128.load(row + toSpread)));
      row += rowBytes;
    } while (row < result);
    v128.store(result + at, flux);
    marks = v128.or(marks, V.sub(flux, flux));
  }
  return !v128.any_true(marks);
}

/**
 * From upper bounds on ∂H/∂p in the speed rows and lower ones in the rows at `lows`: moves the gradient to the
 * point where the rough flux takes H, sets the speeds, and leaves the dissipation in the first row at `lows`.
 */
export function centralUpwind(batch: PointBatch, first: i32, count: i32, lows: usize): void {
  const rowBytes = batch.rowBytes,
    rowsEnd = <usize>batch.dimension * rowBytes;
  const means = batch.gradient,
    spreads = batch.spread,
    speeds = batch.speed;
  const bytes = (<usize>count) << 3,
    start = (<usize>first) << 3;
  for (let point: usize = 0; point < bytes; point += 16) {
    let dissipation = V.zero();
    for (let row: usize = 0; row < rowsEnd; row += rowBytes) {
      const at = row + start + point;
      const forward = V.max(v128.load(speeds + at), V.zero());
      const backward = V.max(f64x2.neg(v128.load(lows + row + point)), V.zero());
      const weighted = V.div(v128.load(spreads + at), V.max(V.add(forward, backward), V.splat(1e-150)));
      v128.store(means + at, V.mad(V.sub(backward, forward), weighted, v128.load(means + at)));
      v128.store(speeds + at, V.max(forward, backward));
      dissipation = V.mad(V.mul(forward, backward), V.add(weighted, weighted), dissipation);
    }
    v128.store(lows + point, dissipation);
  }
}

/** Subtracts `count` values at `row` from the results. */
export function subtractRow(batch: PointBatch, first: i32, count: i32, row: usize): void {
  const results = batch.result + ((<usize>first) << 3);
  for (let at: usize = 0; at < (<usize>count) << 3; at += 16)
    v128.store(results + at, V.sub(v128.load(results + at), v128.load(row + at)));
}

/** Whether `count` values are all finite. */
export function allFinite(values: usize, count: i32): bool {
  const end = values + ((<usize>(count & ~1)) << 3);
  let marks = V.zero();
  for (let at = values; at < end; at += 16) {
    const value = v128.load(at);
    marks = v128.or(marks, V.sub(value, value));
  }
  return !v128.any_true(marks) && ((count & 1) == 0 || isFinite(load<f64>(end)));
}
