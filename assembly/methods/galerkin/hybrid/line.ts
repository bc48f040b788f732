import { LANES, V } from '../../../base/simd';
import { Lanes } from './lanes';
import { Triple } from './triples';

/**
 * Weights for one line of nodes, from src/methods/galerkin/hybrid/operators.ts: rows of eight vectors.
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
 * Lines of `n` nodes, one per lane. `n` and `adjacent` are constants at every call, so these
 * methods unroll. Nodes i and n − 1 − i fold into an odd and an even part, which halves each matrix,
 * and only differences are weighted, so a constant has a gradient of exactly zero.
 */
export class Line {
  @inline static weight(row: Row, column: i32): v128 {
    return v128.load(LINE_OPERATORS + <usize>(row * 128 + column * 16));
  }

  /**
   * Returns `value`, after a store of it that nothing reads. V8 issues all loads up to the next store before any
   * arithmetic, so without these a long line's nodes and weights would all spill.
   */
  @inline static pin(n: i32, triple: Triple, value: v128): v128 {
    if (n > 4) triple.pinned = value;
    return value;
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

  /** Of a neighbour's nodes less its nearest one, farthest first, so that mirrored data has mirrored rounding. */
  @inline static inDepth(
    n: i32,
    row: Row,
    d0: v128,
    d1: v128,
    d2: v128,
    d3: v128,
    d4: v128,
    d5: v128,
    d6: v128,
  ): v128 {
    let sum = V.mul(Line.weight(row, n - 2), d0);
    if (n > 3) sum = V.mad(Line.weight(row, n - 3), d1, sum);
    if (n > 5) sum = V.mad(Line.weight(row, n - 4), d2, sum);
    if (n > 7) sum = V.mad(Line.weight(row, n - 5), d3, sum);
    if (n > 6) sum = V.mad(Line.weight(row, 2), d4, sum);
    if (n > 4) sum = V.mad(Line.weight(row, 1), d5, sum);
    if (n > 2) sum = V.mad(Line.weight(row, 0), d6, sum);
    return sum;
  }

  /** The trace of the neighbour on one side, less `own`. With `senses`, it also leaves that one's slope in the triple. */
  @inline static across(
    n: i32,
    adjacent: bool,
    senses: bool,
    triple: Triple,
    side: i32,
    own: v128,
    at: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): v128 {
    const zero = V.zero(),
      isTransposed = !adjacent && n >= LANES,
      flip = isTransposed ? LANES - 1 : 0;
    const l0 = Lanes.load(n, adjacent, false, 0, zero, at, stride, gap, gap2, gap3);
    const l1 = Lanes.load(n, adjacent, false, 1, zero, at, stride, gap, gap2, gap3);
    const l2 = Lanes.load(n, adjacent, false, 2, zero, at, stride, gap, gap2, gap3);
    const l3 = Lanes.load(n, adjacent, false, 3, zero, at, stride, gap, gap2, gap3);
    const h0 = Lanes.load(n, adjacent, true, 0, l0, at, stride, gap, gap2, gap3);
    const h1 = Lanes.load(n, adjacent, true, 1, l1, at, stride, gap, gap2, gap3);
    const h2 = Lanes.load(n, adjacent, true, 2, l2, at, stride, gap, gap2, gap3);
    const h3 = Lanes.load(n, adjacent, true, 3, l3, at, stride, gap, gap2, gap3);
    const first = Lanes.turn(isTransposed, 0, l0, l1, l2, l3),
      last = Lanes.turn(isTransposed, flip, h0, h1, h2, h3);
    const near = side ? first : last;
    const low1 = Lanes.turn(isTransposed, 1, l0, l1, l2, l3),
      high1 = n > 3 ? Lanes.turn(isTransposed, 1 ^ flip, h0, h1, h2, h3) : low1;
    const low2 = Lanes.turn(isTransposed, 2, l0, l1, l2, l3),
      high2 = n > 5 ? Lanes.turn(isTransposed, 2 ^ flip, h0, h1, h2, h3) : low2;
    const low3 = Lanes.turn(isTransposed, 3, l0, l1, l2, l3),
      high3 = n > 7 ? Lanes.turn(isTransposed, 3 ^ flip, h0, h1, h2, h3) : low3;
    const d0 = V.sub(side ? last : first, near),
      d1 = V.sub(side ? high1 : low1, near),
      d2 = V.sub(side ? high2 : low2, near),
      d3 = V.sub(side ? high3 : low3, near),
      d4 = V.sub(side ? low3 : high3, near),
      d5 = V.sub(side ? low2 : high2, near),
      d6 = V.sub(side ? low1 : high1, near);
    if (senses) {
      const slope = Line.inDepth(n, Row.NeighbourSlope, d0, d1, d2, d3, d4, d5, d6);
      if (side) triple.upperSlope = slope;
      else triple.lowerSlope = slope;
    }
    return V.add(V.sub(near, own), Line.inDepth(n, Row.NeighbourTrace, d0, d1, d2, d3, d4, d5, d6));
  }

  /** Stores sᵢ − aᵢ at node i, and sᵢ + aᵢ at node n − 1 − i. A block may reach past the middle of the line. */
  @inline static store(
    n: i32,
    adjacent: bool,
    at: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
    s0: v128,
    s1: v128,
    s2: v128,
    s3: v128,
    a0: v128,
    a1: v128,
    a2: v128,
    a3: v128,
  ): void {
    const l0 = V.sub(s0, a0),
      h0 = V.add(s0, a0);
    const l1 = n == 2 ? h0 : n == 3 ? s1 : V.sub(s1, a1),
      h1 = n == 3 ? s1 : V.add(s1, a1);
    const l2 = n == 4 ? h1 : n == 5 ? s2 : V.sub(s2, a2),
      h2 = n == 5 ? s2 : V.add(s2, a2);
    const l3 = n == 4 ? h0 : n == 5 ? h1 : n == 6 ? h2 : n == 7 ? s3 : V.sub(s3, a3);
    const h3 = n == 5 ? l1 : n == 6 ? l2 : n == 7 ? s3 : V.add(s3, a3);
    Lanes.store(n, adjacent, false, at, stride, gap, gap2, gap3, l0, l1, l2, l3);
    Lanes.store(n, adjacent, true, at, stride, gap, gap2, gap3, h0, h1, h2, h3);
  }
}
