import { V } from '../simd';

/**
 * Weights for one line of nodes, from src/schemes/hybrid/operators.ts: rows of eight vectors.
 * They sit at a fixed address below the module's data, so a load needs no pointer.
 */
export const LINE_OPERATORS: usize = 1024;

export const enum Row {
  TraceEven,
  TraceOdd,
  SlopeEven,
  SlopeOdd,
  NeighbourTrace,
  NeighbourSlope,
  TopMode,
  NextMode,
  ChordAndBend,
  LiftSymmetric,
  LiftAntisymmetric,
  /** Four rows each, one per pair of mirrored nodes. */
  DerivativeOdd,
  DerivativeEven = DerivativeOdd + 4,
}

/**
 * Two lines of `n` nodes, one per lane. `n` and `adjacent` are constants at every call, so these
 * methods unroll. Nodes i and n − 1 − i fold into an odd and an even part, which halves each matrix,
 * and only differences are weighted, so a constant has a gradient of exactly zero.
 */
export class Line {
  @inline static weight(row: Row, column: i32): v128 {
    return v128.load(LINE_OPERATORS + <usize>(row * 128 + column * 16));
  }

  @inline static load(adjacent: bool, at: usize, gap: usize): v128 {
    return adjacent ? v128.load(at) : V.loadApart(at, gap);
  }

  @inline static store(adjacent: bool, at: usize, gap: usize, value: v128): void {
    if (adjacent) v128.store(at, value);
    else V.storeApart(at, gap, value);
  }

  @inline static dot(count: i32, row: Row, a: v128, b: v128, c: v128, d: v128): v128 {
    if (count < 1) return V.zero();
    let sum = V.mul(Line.weight(row, 0), a);
    if (count > 1) sum = V.mad(Line.weight(row, 1), b, sum);
    if (count > 2) sum = V.mad(Line.weight(row, 2), c, sum);
    if (count > 3) sum = V.mad(Line.weight(row, 3), d, sum);
    return sum;
  }

  @inline static odd(n: i32, row: Row, o0: v128, o1: v128, o2: v128, o3: v128): v128 {
    return Line.dot(n >> 1, row, o0, o1, o2, o3);
  }

  @inline static even(n: i32, row: Row, e1: v128, e2: v128, e3: v128): v128 {
    return Line.dot((n - 1) >> 1, row, e1, e2, e3, e3);
  }

  /** Node `i` of a line that starts at `first`; zero past its end. */
  @inline static node(n: i32, adjacent: bool, first: usize, stride: usize, gap: usize, i: i32): v128 {
    return i >= 0 && i < n ? Line.load(adjacent, first + <usize>i * stride, gap) : V.zero();
  }

  /** The neighbour's node `depth` nodes from the shared face. `side` is the own cell's. */
  @inline static beyond(
    n: i32,
    adjacent: bool,
    first: usize,
    stride: usize,
    gap: usize,
    side: i32,
    depth: i32,
  ): v128 {
    return Line.node(n, adjacent, first, stride, gap, side ? depth : n - 1 - depth);
  }

  /** A weighted sum of a neighbour's nodes, less its nearest one. */
  @inline static across(
    n: i32,
    row: Row,
    d1: v128,
    d2: v128,
    d3: v128,
    d4: v128,
    d5: v128,
    d6: v128,
    d7: v128,
  ): v128 {
    let sum = Line.dot(n - 1, row, d1, d2, d3, d4);
    if (n > 5) sum = V.mad(Line.weight(row, 4), d5, sum);
    if (n > 6) sum = V.mad(Line.weight(row, 5), d6, sum);
    if (n > 7) sum = V.mad(Line.weight(row, 6), d7, sum);
    return sum;
  }
}
