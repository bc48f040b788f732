import { At, LANES, REAL, V } from '../../../base/simd';
import { Lanes } from '../hybrid/lanes';
import { Grid } from '../../../mesh/grid';
import { copyValues } from '../tensor/transfer';

/** A matrix is stored by columns of this many bytes, with zeros past its last row. */
const COLUMN_BYTES: usize = 8 * REAL;

/**
 * Applies one of two matrices along each axis of a cell: the second where that axis's bit of `corner` is set, last axis
 * lowest. Each pass takes the fastest axis and makes it the slowest. Returns the address of the result.
 */
function transform(grid: Grid, matrices: usize, corner: i32, from: usize, scratch: usize): usize {
  const order = <usize>grid.order,
    bytes = grid.cellBytes;
  const lineBytes = order * REAL,
    stride = bytes / order;
  for (let pass = 0; pass < grid.dimension; pass++) {
    const to = scratch + <usize>(pass & 1) * (bytes + 4 * stride);
    const matrix = matrices + <usize>((corner >> pass) & 1) * order * COLUMN_BYTES;
    for (let row: usize = 0; row < order; row += 4) {
      for (let line = from, out = to + row * stride; line < from + bytes; line += lineBytes, out += REAL) {
        let low = V.zero(),
          high = V.zero();
        for (
          let at = line, column = matrix + row * REAL;
          at < line + lineBytes;
          at += REAL, column += COLUMN_BYTES
        ) {
          const value = v128.load_splat<real>(at);
          low = V.mad(value, v128.load(column), low);
          if (LANES == 2) high = V.mad(value, v128.load(column, 16), high);
        }
        Lanes.scatter(false, out, stride, 2 * stride, 3 * stride, low);
        if (LANES == 2) V.storeApart(out + 2 * stride, stride, high);
      }
    }
    from = to;
  }
  return from;
}

/**
 * Zhu and Qiu's splitting, by L2 projection. `links` holds i32 triples: a child, its parent and its corner. With
 * `stride`, the children go to `to` one after another, that many bytes apart; otherwise to their own places.
 */
export function prolongCells(
  grid: Grid,
  matrices: usize,
  links: usize,
  count: i32,
  from: usize,
  to: usize,
  stride: usize,
  scratch: usize,
): void {
  for (let index = 0; index < count; index++, links += 12) {
    const result = transform(grid, matrices, At.i32(links, 2), grid.values(from, At.i32(links, 1)), scratch);
    copyValues(
      result,
      stride ? to + <usize>index * stride : grid.values(to, At.i32(links, 0)),
      grid.cellBytes,
    );
  }
}

/** Their merging. `cells` lists whole families in order, and `parents` holds an i32 for each. */
export function restrictCells(
  grid: Grid,
  matrices: usize,
  cells: usize,
  count: i32,
  parents: usize,
  field: usize,
  scratch: usize,
): void {
  const bytes = grid.cellBytes,
    last = (1 << grid.dimension) - 1;
  for (let index = 0; index < count; index++) {
    const result = transform(grid, matrices, index & last, grid.values(field, At.i32(cells, index)), scratch);
    const parent = grid.values(field, At.i32(parents, index >> grid.dimension));
    if ((index & last) == 0) {
      copyValues(result, parent, bytes);
      continue;
    }
    for (let at: usize = 0; at < bytes; at += V.step(at, bytes)) {
      const whole = at + 16 <= bytes;
      V.storePart(parent + at, whole, V.add(V.loadPart(parent + at, whole), V.loadPart(result + at, whole)));
    }
  }
}

/** Sets the child of each triple at `links` to a weighted sum of its `terms` records, which lie in a row at `history`. */
export function combineRecords(
  grid: Grid,
  links: usize,
  count: i32,
  history: usize,
  terms: i32,
  weights: usize,
  field: usize,
): void {
  const bytes = grid.cellBytes;
  for (let index = 0; index < count; index++, history += <usize>terms * bytes) {
    const to = grid.values(field, At.i32(links, 3 * index));
    let at: usize = 0;
    for (; at + 64 <= bytes; at += 64) {
      let a = V.zero(),
        b = a,
        c = a,
        d = a;
      for (let term = 0, from = history + at; term < terms; term++, from += bytes) {
        const weight = At.splat(weights, term);
        a = V.mad(weight, v128.load(from), a);
        b = V.mad(weight, v128.load(from, 16), b);
        c = V.mad(weight, v128.load(from, 32), c);
        d = V.mad(weight, v128.load(from, 48), d);
      }
      v128.store(to + at, a);
      v128.store(to + at, b, 16);
      v128.store(to + at, c, 32);
      v128.store(to + at, d, 48);
    }
    for (; at < bytes; at += REAL) {
      let sum: f64 = 0;
      for (let term = 0; term < terms; term++)
        sum += At.f64(weights, term) * load<real>(history + <usize>term * bytes + at);
      store<real>(to + at, <real>sum);
    }
  }
}

export function copyCells(grid: Grid, cells: usize, count: i32, from: usize, to: usize): void {
  for (let index = 0; index < count; index++)
    copyValues(
      grid.values(from, At.i32(cells, index)),
      grid.values(to, At.i32(cells, index)),
      grid.cellBytes,
    );
}
