import { At, V } from '../../../base/simd';

class Contract {
  @inline static sum(
    known: i32,
    offset: usize,
    a: usize,
    b: usize,
    c: usize,
    d: usize,
    w0: v128,
    w1: v128,
    w2: v128,
    w3: v128,
  ): v128 {
    let sum = V.mul(w0, v128.load(a + offset));
    if (known > 1) sum = V.mad(w1, v128.load(b + offset), sum);
    if (known > 2) sum = V.mad(w2, v128.load(c + offset), sum);
    if (known > 3) sum = V.mad(w3, v128.load(d + offset), sum);
    return sum;
  }

  @inline static put(adds: bool, at: usize, value: v128): void {
    v128.store(at, adds ? V.add(value, v128.load(at)) : value);
  }

  /** Sets a run to the weighted sum of `known` others, a constant up to 4, or with `adds` adds that sum. */
  @inline static runs(known: i32, adds: bool, weights: usize, from: usize, to: usize, run: usize): void {
    const w0 = At.splat(weights, 0);
    const w1 = known > 1 ? At.splat(weights, 1) : w0;
    const w2 = known > 2 ? At.splat(weights, 2) : w0;
    const w3 = known > 3 ? At.splat(weights, 3) : w0;
    const end = to + run;
    for (const whole = to + (run & ~63); to < whole; to += 64, from += 64) {
      const b = from + run,
        c = b + run,
        d = c + run;
      Contract.put(adds, to, Contract.sum(known, 0, from, b, c, d, w0, w1, w2, w3));
      Contract.put(adds, to + 16, Contract.sum(known, 16, from, b, c, d, w0, w1, w2, w3));
      Contract.put(adds, to + 32, Contract.sum(known, 32, from, b, c, d, w0, w1, w2, w3));
      Contract.put(adds, to + 48, Contract.sum(known, 48, from, b, c, d, w0, w1, w2, w3));
    }
    for (; to < end; to += 16, from += 16)
      Contract.put(
        adds,
        to,
        Contract.sum(known, 0, from, from + run, from + 2 * run, from + 3 * run, w0, w1, w2, w3),
      );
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
  for (let block = 0; block < outer; block++, from += <usize>columns * run) {
    for (let row = 0, weights = matrix; row < rows; row++, to += run, weights += (<usize>columns) << 3) {
      if (columns == 1) Contract.runs(1, false, weights, from, to, run);
      else if (columns == 2) Contract.runs(2, false, weights, from, to, run);
      else if (columns == 3) Contract.runs(3, false, weights, from, to, run);
      else Contract.runs(4, false, weights, from, to, run);
      for (let column: usize = 4; column < <usize>columns; column++)
        Contract.runs(1, true, weights + (column << 3), from + column * run, to, run);
    }
  }
}

/** to += column ⊗ from, where `from` is outer × inner and `to` is outer × rows × inner. */
export function addLifted(column: usize, rows: i32, from: usize, to: usize, outer: i32, inner: i32): void {
  const run = (<usize>inner) << 3;
  for (let block = 0; block < outer; block++, from += run) {
    for (let row: usize = 0; row < <usize>rows; row++, to += run)
      Contract.runs(1, true, column + (row << 3), from, to, run);
  }
}

/** Zeroes the listed points (i32 indices) of `count` interleaved cells. */
export function clearPoints(values: usize, count: i32, points: usize, length: i32): void {
  const pointBytes = (<usize>count) << 3;
  for (let index = 0; index < length; index++) {
    for (
      let at = values + <usize>At.i32(points, index) * pointBytes, end = at + pointBytes;
      at < end;
      at += 16
    )
      v128.store(at, V.zero());
  }
}
