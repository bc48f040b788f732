import { At, V } from '../simd';

class Contract {
  /** `known` is `columns` where that is a constant up to 4, and otherwise zero. */
  @inline static apply(
    known: i32,
    matrix: usize,
    rows: i32,
    columns: i32,
    from: usize,
    to: usize,
    outer: i32,
    run: usize,
  ): void {
    for (let block = 0; block < outer; block++, from += <usize>columns * run) {
      for (let row = 0; row < rows; row++, to += run) {
        const weights = matrix + ((<usize>(row * columns)) << 3);
        const w0 = At.splat(weights, 0);
        const w1 = known > 1 ? At.splat(weights, 1) : w0;
        const w2 = known > 2 ? At.splat(weights, 2) : w0;
        const w3 = known > 3 ? At.splat(weights, 3) : w0;
        for (let at: usize = 0; at < run; at += 16) {
          let sum = V.mul(w0, v128.load(from + at));
          if (known > 1) sum = V.mad(w1, v128.load(from + run + at), sum);
          if (known > 2) sum = V.mad(w2, v128.load(from + 2 * run + at), sum);
          if (known > 3) sum = V.mad(w3, v128.load(from + 3 * run + at), sum);
          if (known == 0) {
            for (let column = 1; column < columns; column++)
              sum = V.mad(At.splat(weights, column), v128.load(from + <usize>column * run + at), sum);
          }
          v128.store(to + at, sum);
        }
      }
    }
  }
}

/**
 * Applies a row-major matrix along the middle axis of an outer × columns × inner array.
 * `inner` is even, and `from` and `to` do not overlap.
 */
export function contract(
  matrix: usize,
  rows: i32,
  columns: i32,
  from: usize,
  to: usize,
  outer: i32,
  inner: i32,
): void {
  const run = (<usize>inner) << 3;
  if (columns == 2) Contract.apply(2, matrix, rows, 2, from, to, outer, run);
  else if (columns == 3) Contract.apply(3, matrix, rows, 3, from, to, outer, run);
  else if (columns == 4) Contract.apply(4, matrix, rows, 4, from, to, outer, run);
  else Contract.apply(0, matrix, rows, columns, from, to, outer, run);
}

/** Multiplies every point of `count` interleaved cells by its cell's factor. */
export function scaleCells(values: usize, points: i32, count: i32, factors: usize): void {
  const pointBytes = (<usize>count) << 3;
  for (let point = 0; point < points; point++, values += pointBytes) {
    for (let at: usize = 0; at < pointBytes; at += 16)
      v128.store(values + at, V.mul(v128.load(values + at), v128.load(factors + at)));
  }
}

/** to += column ⊗ from, where `from` is outer × inner and `to` is outer × rows × inner. */
export function addLifted(column: usize, rows: i32, from: usize, to: usize, outer: i32, inner: i32): void {
  const run = (<usize>inner) << 3;
  for (let block = 0; block < outer; block++, from += run) {
    for (let row = 0; row < rows; row++, to += run) {
      const weight = At.splat(column, row);
      for (let at: usize = 0; at < run; at += 16)
        v128.store(to + at, V.mad(weight, v128.load(from + at), v128.load(to + at)));
    }
  }
}

/** Zeroes the listed points (i32 indices) of `count` interleaved cells. */
export function clearPoints(values: usize, count: i32, points: usize, length: i32): void {
  const pointBytes = (<usize>count) << 3;
  for (let index = 0; index < length; index++)
    memory.fill(values + <usize>At.i32(points, index) * pointBytes, 0, pointBytes);
}
