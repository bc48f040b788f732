import { LANES, V } from '../../../base/simd';
import { Lanes } from './lanes';
import { Line, Row } from './line';
import { Axis } from './plan';
import { Roughness } from './roughness';
import { Triple, TRIPLE_BYTES } from './triples';

/** The one-sided gradients of Yan and Osher's local DG method (2011). */
export class LocalDg {
  /**
   * Writes (p⁺ + p⁻) / 2 and (p⁺ − p⁻) / 2 along one axis for the triples from `at` up to `end`, where
   *   p⁻ = (Dφ + lift(0) · jump at the lower face) / h,  p⁺ = (Dφ + lift(1) · jump at the upper face) / h.
   * Boundary faces have no jump here. With `senses`, it also writes each line's roughness.
   */
  @inline static sweep(
    n: i32,
    adjacent: bool,
    senses: bool,
    axis: Axis,
    at: usize,
    end: usize,
    toSpread: usize,
  ): void {
    const stride = axis.stride,
      gap = axis.gap,
      gap2 = LANES > 2 ? axis.gap2 : 0,
      gap3 = LANES > 2 ? axis.gap3 : 0;
    const groups = axis.groups,
      groupsEnd = axis.groupsEnd;
    // One loop serves cells and groups, since a cell may have only two groups.
    let group = groups;
    do {
      LocalDg.lines(
        n,
        adjacent,
        senses,
        changetype<Triple>(at),
        load<usize>(group),
        toSpread,
        stride,
        gap,
        gap2,
        gap3,
      );
      group += 4;
      if (group == groupsEnd) {
        group = groups;
        at += TRIPLE_BYTES;
      }
    } while (at < end);
  }

  /** A vector's worth of a cell's lines, which start `line` bytes into it. */
  @inline static lines(
    n: i32,
    adjacent: bool,
    senses: bool,
    triple: Triple,
    line: usize,
    toSpread: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): void {
    const own = triple.own + line;
    const zero = V.zero(),
      isTransposed = !adjacent && n >= LANES,
      flip = isTransposed ? LANES - 1 : 0;
    const l0 = Lanes.load(n, adjacent, false, 0, zero, own, stride, gap, gap2, gap3);
    const l1 = Lanes.load(n, adjacent, false, 1, zero, own, stride, gap, gap2, gap3);
    const l2 = Lanes.load(n, adjacent, false, 2, zero, own, stride, gap, gap2, gap3);
    const l3 = Lanes.load(n, adjacent, false, 3, zero, own, stride, gap, gap2, gap3);
    const h0 = Lanes.load(n, adjacent, true, 0, l0, own, stride, gap, gap2, gap3);
    const h1 = Lanes.load(n, adjacent, true, 1, l1, own, stride, gap, gap2, gap3);
    const h2 = Lanes.load(n, adjacent, true, 2, l2, own, stride, gap, gap2, gap3);
    const h3 = Lanes.load(n, adjacent, true, 3, l3, own, stride, gap, gap2, gap3);
    const first = Lanes.turn(isTransposed, 0, l0, l1, l2, l3),
      last = Lanes.turn(isTransposed, flip, h0, h1, h2, h3);
    const low1 = Lanes.turn(isTransposed, 1, l0, l1, l2, l3),
      high1 = n > 3 ? Lanes.turn(isTransposed, 1 ^ flip, h0, h1, h2, h3) : low1;
    const low2 = Lanes.turn(isTransposed, 2, l0, l1, l2, l3),
      high2 = n > 5 ? Lanes.turn(isTransposed, 2 ^ flip, h0, h1, h2, h3) : low2;
    const low3 = Lanes.turn(isTransposed, 3, l0, l1, l2, l3),
      high3 = n > 7 ? Lanes.turn(isTransposed, 3 ^ flip, h0, h1, h2, h3) : low3;

    const ends = V.add(first, last),
      scale = V.splatAt(triple, offsetof<Triple>('scale'));
    let o0 = V.sub(last, first),
      o1 = V.sub(high1, low1),
      o2 = V.sub(high2, low2),
      o3 = V.sub(high3, low3);
    let e1 = V.sub(V.add(high1, low1), ends),
      e2 = V.sub(V.add(high2, low2), ends),
      e3 = V.sub(V.add(high3, low3), ends);
    const traceEven = Line.pin(n, triple, Line.even(n, Row.TraceEven, e1, e2, e3));
    const traceOdd = Line.pin(n, triple, Line.odd(n, Row.TraceOdd, o0, o1, o2, o3));

    // Both jumps are outside minus inside, over h.
    const below = Line.across(
      n,
      adjacent,
      senses,
      triple,
      0,
      first,
      triple.lower + line,
      stride,
      gap,
      gap2,
      gap3,
    );
    const lowerJump = V.mul(
      V.add(below, V.sub(traceOdd, traceEven)),
      V.splatAt(triple, offsetof<Triple>('lowerScale')),
    );
    triple.pinned = lowerJump;
    const above = Line.across(
      n,
      adjacent,
      senses,
      triple,
      1,
      last,
      triple.upper + line,
      stride,
      gap,
      gap2,
      gap3,
    );
    const upperJump = V.mul(
      V.sub(above, V.add(traceOdd, traceEven)),
      V.splatAt(triple, offsetof<Triple>('upperScale')),
    );
    triple.pinned = upperJump;

    const mean = triple.means + line,
      spread = mean + toSpread;
    if (senses) {
      const roughness = Roughness.of(n, triple, lowerJump, upperJump, o0, o1, o2, o3, e1, e2, e3);
      Lanes.scatter(adjacent, spread + toSpread, gap, gap2, gap3, roughness);
    }

    const jumpSum = V.sub(upperJump, lowerJump);
    const jumpDifference = V.add(upperJump, lowerJump);
    o0 = V.mul(o0, scale);
    o1 = V.mul(o1, scale);
    o2 = V.mul(o2, scale);
    o3 = V.mul(o3, scale);
    e1 = V.mul(e1, scale);
    e2 = V.mul(e2, scale);
    e3 = V.mul(e3, scale);
    Line.store(
      n,
      adjacent,
      mean,
      stride,
      gap,
      gap2,
      gap3,
      LocalDg.symmetric(n, triple, 0, jumpSum, o0, o1, o2, o3),
      LocalDg.symmetric(n, triple, 1, jumpSum, o0, o1, o2, o3),
      LocalDg.symmetric(n, triple, 2, jumpSum, o0, o1, o2, o3),
      LocalDg.symmetric(n, triple, 3, jumpSum, o0, o1, o2, o3),
      LocalDg.antisymmetric(n, triple, 0, jumpDifference, e1, e2, e3),
      LocalDg.antisymmetric(n, triple, 1, jumpDifference, e1, e2, e3),
      LocalDg.antisymmetric(n, triple, 2, jumpDifference, e1, e2, e3),
      LocalDg.antisymmetric(n, triple, 3, jumpDifference, e1, e2, e3),
    );
    Line.store(
      n,
      adjacent,
      spread,
      stride,
      gap,
      gap2,
      gap3,
      V.mul(Line.weight(Row.LiftSymmetric, 0), jumpDifference),
      V.mul(Line.weight(Row.LiftSymmetric, 1), jumpDifference),
      V.mul(Line.weight(Row.LiftSymmetric, 2), jumpDifference),
      V.mul(Line.weight(Row.LiftSymmetric, 3), jumpDifference),
      V.mul(Line.weight(Row.LiftAntisymmetric, 0), jumpSum),
      V.mul(Line.weight(Row.LiftAntisymmetric, 1), jumpSum),
      V.mul(Line.weight(Row.LiftAntisymmetric, 2), jumpSum),
      V.mul(Line.weight(Row.LiftAntisymmetric, 3), jumpSum),
    );
  }

  /** The part of the mean slope that a pair of mirrored nodes shares. */
  @inline static symmetric(
    n: i32,
    triple: Triple,
    pair: i32,
    jumps: v128,
    o0: v128,
    o1: v128,
    o2: v128,
    o3: v128,
  ): v128 {
    if (2 * pair >= n) return jumps;
    const own = Line.odd(n, Row.DerivativeOdd + pair, o0, o1, o2, o3);
    return Line.pin(n, triple, V.mad(Line.weight(Row.LiftSymmetric, pair), jumps, own));
  }

  /** The part in which they are opposite. */
  @inline static antisymmetric(
    n: i32,
    triple: Triple,
    pair: i32,
    jumps: v128,
    e1: v128,
    e2: v128,
    e3: v128,
  ): v128 {
    if (2 * pair + 1 >= n) return jumps;
    const own = Line.even(n, Row.DerivativeEven + pair, e1, e2, e3);
    return Line.pin(n, triple, V.mad(Line.weight(Row.LiftAntisymmetric, pair), jumps, own));
  }
}
