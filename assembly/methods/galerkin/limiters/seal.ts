import { At, Extremes, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

function leastIn(field: usize, cell: i32, bytes: usize): f64 {
  return -V.largest(V.sub(V.zero(), Extremes.of(false, field + <usize>cell * bytes, bytes)));
}

/**
 * Lists the cells in which a minimum may have deepened in a step, and returns their number: those that are `walled`, and
 * those that were above zero and fell below all that they and their open neighbours held. `lows` is an f64 per cell, and
 * comes in as infinity.
 */
export function listSinking(
  grid: Grid,
  cells: usize,
  count: i32,
  faces: i32,
  from: usize,
  to: usize,
  walled: usize,
  lows: usize,
  out: usize,
): i32 {
  const bytes = grid.cellBytes;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    if (!load<u8>(walled + <usize>cell)) store<f64>(lows + ((<usize>cell) << 3), leastIn(from, cell, bytes));
  }
  let found = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    if (!load<u8>(walled + <usize>cell)) {
      let least = At.f64(lows, cell);
      for (let face = 0; face < faces; face++) {
        const other = At.i32(grid.neighbours, cell * faces + face);
        if (other >= 0) least = min(least, At.f64(lows, other));
      }
      if (least <= 0 || leastIn(to, cell, bytes) >= least) continue;
    }
    store<i32>(out + ((<usize>found) << 2), cell);
    found++;
  }
  return found;
}
