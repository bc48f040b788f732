import { At, REAL, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';
import { Plan } from './plan';

/** increment ← carry · increment − dt · max(numerical Hamiltonian, floor), for the first `count` cells of the batch. */
export function accumulateFlux(
  plan: Plan,
  count: i32,
  increments: usize,
  carry: f64,
  dt: f64,
  floor: f64,
): void {
  const floors = V.splat(floor);
  const bytes = plan.grid.cellBytes,
    cells = plan.cells;
  const carries = V.splat(carry),
    steps = V.splat(dt);
  let flux = plan.batch.result;
  for (let slot = 0; slot < count; slot++) {
    let at = increments + <usize>At.i32(cells, slot) * bytes;
    for (const end = at + (bytes & ~31); at < end; at += 32, flux += 32) {
      v128.store(at, V.sub(V.mul(v128.load(at), carries), V.mul(V.max(v128.load(flux), floors), steps)));
      v128.store(
        at,
        V.sub(V.mul(v128.load(at, 16), carries), V.mul(V.max(v128.load(flux, 16), floors), steps)),
        16,
      );
    }
    for (const end = at + (bytes & 31); at < end; at += REAL, flux += REAL) {
      const kept = V.mul(V.loadPart(at, false), carries);
      V.storePart(at, false, V.sub(kept, V.mul(V.max(V.loadPart(flux, false), floors), steps)));
    }
  }
}

/** Σ speed / width at the node, or vector of nodes, at `speeds` in the first row. */
class Rate {
  @inline static at(
    whole: bool,
    dimension: i32,
    speeds: usize,
    rowBytes: usize,
    s0: v128,
    s1: v128,
    s2: v128,
    s3: v128,
    s4: v128,
    s5: v128,
  ): v128 {
    let rate = V.mul(V.loadPart(speeds, whole), s0);
    if (dimension > 1) rate = V.mad(V.loadPart(speeds + rowBytes, whole), s1, rate);
    if (dimension > 2) {
      rate = V.mad(V.loadPart(speeds + 2 * rowBytes, whole), s2, rate);
      if (dimension > 3) rate = V.mad(V.loadPart(speeds + 3 * rowBytes, whole), s3, rate);
      if (dimension > 4) rate = V.mad(V.loadPart(speeds + 4 * rowBytes, whole), s4, rate);
      if (dimension > 5) rate = V.mad(V.loadPart(speeds + 5 * rowBytes, whole), s5, rate);
    }
    return rate;
  }

  @inline static scale(grid: Grid, cell: i32, axis: i32): v128 {
    return axis < grid.dimension ? At.splat(grid.inverseWidths, grid.segment(cell, axis)) : V.zero();
  }
}

/** The largest Σ speed / width over the nodes of those cells. */
export function largestCellRate(plan: Plan, count: i32): f64 {
  const grid = plan.grid;
  const dimension = grid.dimension,
    bytes = grid.cellBytes,
    rowBytes = plan.batch.rowBytes;
  let largest = V.zero();
  for (let slot = 0, at = plan.batch.speed; slot < count; slot++) {
    const cell = At.i32(plan.cells, slot);
    const s0 = Rate.scale(grid, cell, 0),
      s1 = Rate.scale(grid, cell, 1),
      s2 = Rate.scale(grid, cell, 2);
    const s3 = Rate.scale(grid, cell, 3),
      s4 = Rate.scale(grid, cell, 4),
      s5 = Rate.scale(grid, cell, 5);
    for (const end = at + (bytes & ~15); at < end; at += 16)
      largest = V.max(largest, Rate.at(true, dimension, at, rowBytes, s0, s1, s2, s3, s4, s5));
    for (const end = at + (bytes & 15); at < end; at += REAL)
      largest = V.max(largest, Rate.at(false, dimension, at, rowBytes, s0, s1, s2, s3, s4, s5));
  }
  return V.largest(largest);
}
