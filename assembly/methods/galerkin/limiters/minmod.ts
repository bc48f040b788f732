import { At } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

// Both limiters read Legendre coefficients (P(1) = 1) of all cells from `modes`, and change a copy of
// `count` interleaved cells in `limited`. They return how many of the first `used` they changed.

/**
 * The minmod of `value` and the estimates of it that the differences of coefficient `mode` to both neighbours
 * give. `degree` is that coefficient's along the axis, one below `value`'s. A boundary sets no limit.
 * Both papers allow looser bounds, but those let kinks of φ through, and with them wrong solutions.
 */
function limitByNeighbours(
  grid: Grid,
  modes: usize,
  cell: i32,
  axis: i32,
  mode: i32,
  degree: i32,
  value: f64,
): f64 {
  const own = At.f64(grid.values(modes, cell), mode);
  for (let side = 0; side < 2; side++) {
    const neighbour = grid.neighbour(cell, axis, side);
    if (neighbour < 0) continue;
    const ratio = grid.inverseWidth(neighbour, axis) / grid.inverseWidth(cell, axis);
    let other = At.f64(grid.values(modes, neighbour), mode);
    for (let power = 0; power < degree; power++) other *= ratio;
    const difference = ((side ? other - own : own - other) * ratio) / ((1 + ratio) * <f64>(2 * degree + 1));
    value = max(min(value, difference), min(max(value, difference), 0));
  }
  return value;
}

/** How many coefficients apart two successive degrees along `axis` are. */
function modeStride(grid: Grid, axis: i32): i32 {
  let stride = 1;
  for (let later = axis + 1; later < grid.dimension; later++) stride *= grid.order;
  return stride;
}

/**
 * Cockburn and Shu's minmod limiter, as in Cheng and Wang's Example 3.7: a cell whose face means stray
 * further from its mean than the slopes to its neighbours allow becomes linear. Changes below `noise` do not count.
 */
export function minmodLimiter(
  grid: Grid,
  cells: usize,
  used: i32,
  count: i32,
  modes: usize,
  limited: usize,
  noise: f64,
): i32 {
  const pointBytes = (<usize>count) << 3;
  let changed = 0;
  for (let slot = 0; slot < used; slot++) {
    const cell = At.i32(cells, slot);
    const own = grid.values(modes, cell);
    let strays = false;
    for (let axis = 0; axis < grid.dimension && !strays; axis++) {
      const stride = modeStride(grid, axis);
      let upper: f64 = 0,
        lower: f64 = 0;
      for (let degree = 1; degree < grid.order; degree++) {
        const coefficient = At.f64(own, degree * stride);
        upper += coefficient;
        lower += degree & 1 ? coefficient : -coefficient;
      }
      strays =
        abs(limitByNeighbours(grid, modes, cell, axis, 0, 0, upper) - upper) > noise ||
        abs(limitByNeighbours(grid, modes, cell, axis, 0, 0, lower) - lower) > noise;
    }
    if (!strays) continue;
    changed++;
    const out = limited + ((<usize>slot) << 3);
    for (let mode: usize = 1; mode < grid.cellBytes >> 3; mode++) store<f64>(out + mode * pointBytes, 0);
    for (let axis = 0; axis < grid.dimension; axis++) {
      const mode = modeStride(grid, axis);
      store<f64>(
        out + <usize>mode * pointBytes,
        limitByNeighbours(grid, modes, cell, axis, 0, 0, At.f64(own, mode)),
      );
    }
  }
  return changed;
}

/**
 * Krivodonova's moment limiter (2007), as in Cheng and Wang's Example 3.14: limit each coefficient by the
 * differences of the one below it, from the top down, and stop at the first group that needs no change.
 * `groups` lists i32 coefficient indices, with −1 after each group and −2 at the end.
 */
export function momentLimiter(
  grid: Grid,
  cells: usize,
  used: i32,
  count: i32,
  modes: usize,
  limited: usize,
  noise: f64,
  groups: usize,
): i32 {
  const pointBytes = (<usize>count) << 3;
  let changed = 0;
  for (let slot = 0; slot < used; slot++) {
    const cell = At.i32(cells, slot);
    let cellChanged = false,
      groupChanged = false,
      groupIsEmpty = true;
    for (let entry = groups; load<i32>(entry) != -2; entry += 4) {
      const mode = load<i32>(entry);
      if (mode < 0) {
        // Vanishing coefficients pass any limit, and say nothing about those below them.
        if (!groupChanged && !groupIsEmpty) break;
        groupChanged = false;
        groupIsEmpty = true;
        continue;
      }
      const original = At.f64(grid.values(modes, cell), mode);
      let value = original;
      for (let axis = grid.dimension - 1, stride = 1; axis >= 0; axis--, stride *= grid.order) {
        const degree = (mode / stride) % grid.order;
        if (degree > 0) value = limitByNeighbours(grid, modes, cell, axis, mode - stride, degree - 1, value);
      }
      if (abs(original) > noise) groupIsEmpty = false;
      if (abs(value - original) > noise) {
        store<f64>(limited + <usize>mode * pointBytes + ((<usize>slot) << 3), value);
        cellChanged = groupChanged = true;
      }
    }
    if (cellChanged) changed++;
  }
  return changed;
}
