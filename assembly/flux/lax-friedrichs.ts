import { V } from '../simd';
import { Batch } from './batch';

/**
 * Turns H and ∂H/∂p into the local Lax–Friedrichs Hamiltonian of Osher and Shu (1991),
 * H − Σ |∂H/∂p| (p⁺ − p⁻) / 2, and its speeds. Formulas have this compiled in; callbacks come here.
 */
export function laxFriedrichs(batch: Batch, first: i32, count: i32): void {
  const end = (<usize>(first + count)) << 3;
  const result = batch.result;
  for (let axis = 0; axis < batch.dimension; axis++) {
    const speeds = batch.speed + <usize>axis * batch.rowBytes;
    const spreads = batch.spread + <usize>axis * batch.rowBytes;
    for (let at = (<usize>first) << 3; at < end; at += 16) {
      const speed = V.abs(v128.load(speeds + at));
      v128.store(speeds + at, speed);
      v128.store(result + at, V.sub(v128.load(result + at), V.mul(speed, v128.load(spreads + at))));
    }
  }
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
