import { At, V } from '../simd';
import { Grid } from '../tensor/grid';
import { Queue } from './plan';

class Accumulate {
  @inline static nodes(whole: bool, flux: usize, increment: usize, carry: v128, dt: v128): void {
    const kept = V.mul(V.loadPart(increment, whole), carry);
    V.storePart(increment, whole, V.sub(kept, V.mul(V.loadPart(flux, whole), dt)));
  }

  @inline static rate(dimension: i32, whole: bool, speeds: usize, row: usize, s0: v128, s1: v128, s2: v128, s3: v128, s4: v128, s5: v128): v128 {
    let rate = V.mul(V.loadPart(speeds, whole), s0);
    if (dimension > 1) rate = V.mad(V.loadPart(speeds + row, whole), s1, rate);
    if (dimension > 2) rate = V.mad(V.loadPart(speeds + 2 * row, whole), s2, rate);
    if (dimension > 3) rate = V.mad(V.loadPart(speeds + 3 * row, whole), s3, rate);
    if (dimension > 4) rate = V.mad(V.loadPart(speeds + 4 * row, whole), s4, rate);
    if (dimension > 5) rate = V.mad(V.loadPart(speeds + 5 * row, whole), s5, rate);
    return rate;
  }

  @inline static scale(dimension: i32, grid: Grid, cell: i32, axis: i32): v128 {
    return axis < dimension ? At.splat(grid.inverseWidths, grid.segment(cell, axis)) : V.zero();
  }

  @inline static cells(dimension: i32, grid: Grid, queue: Queue, increments: usize, carry: v128, dt: v128): f64 {
    const bytes = grid.cellBytes, paired = bytes & ~15;
    const row = queue.batch.rowBytes;
    let flux = queue.batch.result, speeds = queue.batch.speed;
    let largest = V.zero();
    for (let slot = 0, count = queue.count; slot < count; slot++, flux += bytes, speeds += bytes) {
      const cell = At.i32(queue.cells, slot);
      const increment = grid.values(increments, cell);
      const s0 = Accumulate.scale(dimension, grid, cell, 0), s1 = Accumulate.scale(dimension, grid, cell, 1);
      const s2 = Accumulate.scale(dimension, grid, cell, 2), s3 = Accumulate.scale(dimension, grid, cell, 3);
      const s4 = Accumulate.scale(dimension, grid, cell, 4), s5 = Accumulate.scale(dimension, grid, cell, 5);
      for (let at: usize = 0; at < paired; at += 16) {
        Accumulate.nodes(true, flux + at, increment + at, carry, dt);
        largest = V.max(largest, Accumulate.rate(dimension, true, speeds + at, row, s0, s1, s2, s3, s4, s5));
      }
      if (paired < bytes) {
        Accumulate.nodes(false, flux + paired, increment + paired, carry, dt);
        largest = V.max(largest, Accumulate.rate(dimension, false, speeds + paired, row, s0, s1, s2, s3, s4, s5));
      }
    }
    return V.largest(largest);
  }
}

/**
 * increment ← carry · increment − dt · numerical Hamiltonian, for the queue's cells.
 * Returns the largest Σ speed / width over their nodes.
 */
export function accumulateQueue(grid: Grid, queue: Queue, increments: usize, carry: f64, dt: f64): f64 {
  const carries = V.splat(carry), steps = V.splat(dt);
  if (grid.dimension == 2) return Accumulate.cells(2, grid, queue, increments, carries, steps);
  if (grid.dimension == 3) return Accumulate.cells(3, grid, queue, increments, carries, steps);
  return Accumulate.cells(grid.dimension, grid, queue, increments, carries, steps);
}
