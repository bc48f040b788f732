import { At, V } from '../simd';
import { Plan } from './plan';

/** increment ← carry · increment − dt · numerical Hamiltonian, for the first `count` cells of the batch. */
export function accumulateFlux(plan: Plan, count: i32, increments: usize, carry: f64, dt: f64): void {
  const bytes = plan.grid.cellBytes, cells = plan.cells;
  const carries = V.splat(carry), steps = V.splat(dt);
  let flux = plan.batch.result;
  for (let slot = 0; slot < count; slot++) {
    let at = increments + <usize>At.i32(cells, slot) * bytes;
    for (const end = at + (bytes & ~31); at < end; at += 32, flux += 32) {
      v128.store(at, V.sub(V.mul(v128.load(at), carries), V.mul(v128.load(flux), steps)));
      v128.store(at, V.sub(V.mul(v128.load(at, 16), carries), V.mul(v128.load(flux, 16), steps)), 16);
    }
    for (const end = at + (bytes & 31); at < end; at += 8, flux += 8) store<f64>(at, load<f64>(at) * carry - load<f64>(flux) * dt);
  }
}

/** The largest Σ speed / width over the nodes of those cells. Overwrites the flux, so call it last. */
export function largestCellRate(plan: Plan, count: i32): f64 {
  const grid = plan.grid, batch = plan.batch;
  const bytes = grid.cellBytes, sums = batch.result;
  let largest = V.zero();
  for (let axis = 0; axis < grid.dimension; axis++) {
    const speeds = batch.speed + <usize>axis * batch.rowBytes;
    for (let slot = 0, at: usize = 0; slot < count; slot++) {
      const scale = At.splat(grid.inverseWidths, grid.segment(At.i32(plan.cells, slot), axis));
      const end = at + bytes;
      for (; at < end; at += 16) {
        const whole = at + 8 < end;
        let rate = V.mul(V.loadPart(speeds + at, whole), scale);
        if (axis > 0) rate = V.add(rate, V.loadPart(sums + at, whole));
        V.storePart(sums + at, whole, rate);
        largest = V.max(largest, rate);
      }
      at = end;
    }
  }
  return V.largest(largest);
}
