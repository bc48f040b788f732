import { At, Extremes, REAL, V } from '../../../base/simd';
import { BAND_EDGE, DataFace, Grid, Kind } from '../../../mesh/grid';

/** What such a face has let in is held in the cell's slope there, which limiting would lose. */
function hasNeumannFace(grid: Grid, cell: i32, cellFaces: i32): bool {
  for (let face = cell * cellFaces; face < (cell + 1) * cellFaces; face++) {
    const code = At.i32(grid.neighbours, face);
    if (code < BAND_EDGE && DataFace.kind(code) == Kind.Neumann) return true;
  }
  return false;
}

/**
 * Clips the nodal values of the listed cells to [low, high]. With `weights`, an f64 per node, it then scales them
 * toward the bound to restore the cell's mean. Zhang and Shu's limiter (2010) does both by scaling toward the mean,
 * which moves the other nodes more and leaves jumps less sharp.
 */
export function limitToBounds(
  grid: Grid,
  cells: usize,
  count: i32,
  field: usize,
  low: f64,
  high: f64,
  weights: usize,
  cellFaces: i32,
): void {
  const bytes = grid.cellBytes;
  for (let index = 0; index < count; index++) {
    const values = grid.values(field, At.i32(cells, index));
    if (
      V.least(Extremes.of(false, values, bytes)) >= low &&
      V.largest(Extremes.of(true, values, bytes)) <= high
    )
      continue;
    if (hasNeumannFace(grid, At.i32(cells, index), cellFaces)) continue;
    let mean: f64 = 0,
      added: f64 = 0;
    for (let at = values, weight = weights; at < values + bytes; at += REAL, weight += 8) {
      const value = <f64>load<real>(at),
        inside = min(max(value, low), high);
      store<real>(at, <real>inside);
      if (!weights) continue;
      mean += load<f64>(weight) * inside;
      added += load<f64>(weight) * (inside - value);
    }
    const bound = added > 0 ? low : high;
    const shrink = min(1, added / (mean - bound));
    if (!(shrink > 0)) continue;
    for (let at = values; at < values + bytes; at += REAL)
      store<real>(at, <real>(load<real>(at) - shrink * (load<real>(at) - bound)));
  }
}
