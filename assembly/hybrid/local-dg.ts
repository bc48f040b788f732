import { At, LANES, V } from '../simd';
import { Lanes } from './lanes';
import { Line, Row } from './line';
import { Axis, BOUNDARY, Plan, ROUGH, WAS_ROUGH } from './plan';

/** A line this share of the way to rough is watched until the next survey; others skip the sensor till then. */
const WATCHED_FROM: f64 = 0.5;

/** The one-sided gradients of Yan and Osher's local DG method (2011), and the roughness sensor. */
export class LocalDg {
  /**
   * Writes (p⁺ + p⁻) / 2 and (p⁺ − p⁻) / 2 along one axis for the first `count` cells of the batch, where
   *   p⁻ = (Dφ + lift(0) · jump at the lower face) / h,  p⁺ = (Dφ + lift(1) · jump at the upper face) / h.
   * Boundary faces have no jump here.
   */
  @inline static sweep(
    n: i32,
    adjacent: bool,
    plan: Plan,
    axis: Axis,
    field: usize,
    count: i32,
    survey: bool,
  ): void {
    const grid = plan.grid,
      batch = plan.batch;
    const index = axis.index,
      bit = 1 << index;
    const cellBytes = grid.cellBytes;
    const toSpread = batch.spread - batch.gradient;
    let means = batch.gradient + <usize>index * batch.rowBytes;
    for (let slot = 0; slot < count; slot++, means += cellBytes) {
      const cell = At.i32(plan.cells, slot);
      const lowerCell = grid.neighbour(cell, index, 0),
        upperCell = grid.neighbour(cell, index, 1);
      const own = field + <usize>cell * cellBytes;
      const lower: usize = lowerCell < 0 ? 0 : field + <usize>lowerCell * cellBytes;
      const upper: usize = upperCell < 0 ? 0 : field + <usize>upperCell * cellBytes;
      const scale = At.splat(grid.inverseWidths, grid.segment(cell, index));
      const marks = plan.marks + ((<usize>slot) << 2);
      if ((lowerCell | upperCell) < 0) store<i32>(marks, load<i32>(marks) | (BOUNDARY << index));
      const watched = <i32>load<u8>(plan.watched + <usize>cell);
      const sense = survey || (watched & bit) != 0;
      let lowerScale = scale,
        upperScale = scale;
      if (sense && lowerCell >= 0) lowerScale = At.splat(grid.inverseWidths, grid.segment(lowerCell, index));
      if (sense && upperCell >= 0) upperScale = At.splat(grid.inverseWidths, grid.segment(upperCell, index));
      const roughness = LocalDg.lines(
        n,
        adjacent,
        sense,
        axis,
        own,
        lower,
        upper,
        scale,
        lowerScale,
        upperScale,
        means,
        toSpread,
      );
      if (!sense) continue;
      const roughest = V.largest(roughness);
      const isExempt = plan.exempt != 0 && load<u8>(plan.exempt + <usize>cell) != 0;
      if (roughest > 1 && !isExempt) store<i32>(marks, load<i32>(marks) | (ROUGH << index));
      if (!survey) continue;
      const others = watched & ~(index == 0 ? bit | WAS_ROUGH : bit);
      store<u8>(
        plan.watched + <usize>cell,
        others | (roughest > WATCHED_FROM ? bit : 0) | (roughest > 1 ? WAS_ROUGH : 0),
      );
    }
  }

  /** One cell's lines. A neighbour's address is zero at a boundary. With `sense`, returns their largest roughness. */
  @inline static lines(
    n: i32,
    adjacent: bool,
    sense: bool,
    axis: Axis,
    own: usize,
    lower: usize,
    upper: usize,
    scale: v128,
    lowerScale: v128,
    upperScale: v128,
    means: usize,
    toSpread: usize,
  ): v128 {
    const stride = axis.stride;
    const gap = axis.gap,
      gap2 = LANES > 2 ? axis.gap2 : 0,
      gap3 = LANES > 2 ? axis.gap3 : 0;
    const end = axis.groupsEnd;
    let group = axis.groups;
    let roughest = V.zero(),
      largestJump = V.zero();
    do {
      const line = <usize>load<i32>(group);
      const zero = V.zero(),
        isTransposed = !adjacent && n >= LANES,
        flip = isTransposed ? LANES - 1 : 0;
      const l0 = Lanes.load(n, adjacent, false, 0, zero, own + line, stride, gap, gap2, gap3);
      const l1 = Lanes.load(n, adjacent, false, 1, zero, own + line, stride, gap, gap2, gap3);
      const l2 = Lanes.load(n, adjacent, false, 2, zero, own + line, stride, gap, gap2, gap3);
      const l3 = Lanes.load(n, adjacent, false, 3, zero, own + line, stride, gap, gap2, gap3);
      const h0 = Lanes.load(n, adjacent, true, 0, l0, own + line, stride, gap, gap2, gap3);
      const h1 = Lanes.load(n, adjacent, true, 1, l1, own + line, stride, gap, gap2, gap3);
      const h2 = Lanes.load(n, adjacent, true, 2, l2, own + line, stride, gap, gap2, gap3);
      const h3 = Lanes.load(n, adjacent, true, 3, l3, own + line, stride, gap, gap2, gap3);
      const first = Lanes.turn(isTransposed, 0, l0, l1, l2, l3),
        last = Lanes.turn(isTransposed, flip, h0, h1, h2, h3);
      const low1 = Lanes.turn(isTransposed, 1, l0, l1, l2, l3),
        high1 = n > 3 ? Lanes.turn(isTransposed, 1 ^ flip, h0, h1, h2, h3) : low1;
      const low2 = Lanes.turn(isTransposed, 2, l0, l1, l2, l3),
        high2 = n > 5 ? Lanes.turn(isTransposed, 2 ^ flip, h0, h1, h2, h3) : low2;
      const low3 = Lanes.turn(isTransposed, 3, l0, l1, l2, l3),
        high3 = n > 7 ? Lanes.turn(isTransposed, 3 ^ flip, h0, h1, h2, h3) : low3;
      const ends = V.add(first, last);
      const o0 = V.mul(V.sub(last, first), scale);
      const o1 = V.mul(V.sub(high1, low1), scale);
      const e1 = V.mul(V.sub(V.add(high1, low1), ends), scale);
      const o2 = V.mul(V.sub(high2, low2), scale);
      const e2 = V.mul(V.sub(V.add(high2, low2), ends), scale);
      const o3 = V.mul(V.sub(high3, low3), scale);
      const e3 = V.mul(V.sub(V.add(high3, low3), ends), scale);

      const traceEven = Line.even(n, Row.TraceEven, e1, e2, e3);
      const traceOdd = Line.odd(n, Row.TraceOdd, o0, o1, o2, o3);

      // Both jumps are outside minus inside, over h.
      let lowerJump = V.zero(),
        upperJump = V.zero();
      if (lower) {
        const outside = Line.across(
          n,
          adjacent,
          Row.NeighbourTrace,
          0,
          first,
          lower + line,
          stride,
          gap,
          gap2,
          gap3,
        );
        lowerJump = V.mad(outside, scale, V.sub(traceOdd, traceEven));
      }
      if (upper) {
        const outside = Line.across(
          n,
          adjacent,
          Row.NeighbourTrace,
          1,
          last,
          upper + line,
          stride,
          gap,
          gap2,
          gap3,
        );
        upperJump = V.sub(V.mul(outside, scale), V.add(traceOdd, traceEven));
      }

      const mean = means + line,
        spread = mean + toSpread;
      if (sense) {
        const gauge = axis.gauge;
        const chord = V.mul(Line.weight(Row.ChordAndBend, 0), o0);
        const bend = n > 2 ? V.abs(V.mul(Line.weight(Row.ChordAndBend, 1), e1)) : V.zero();
        gauge.highestSlope = V.max(gauge.highestSlope, V.add(chord, bend));
        gauge.lowestSlope = V.min(gauge.lowestSlope, V.sub(chord, bend));
        largestJump = V.max(largestJump, V.abs(upperJump));

        let rough = V.max(V.abs(lowerJump), V.abs(upperJump));
        const slopeEven = Line.even(n, Row.SlopeEven, e1, e2, e3);
        const slopeOdd = Line.odd(n, Row.SlopeOdd, o0, o1, o2, o3);
        if (lower) {
          const slope = Line.across(
            n,
            adjacent,
            Row.NeighbourSlope,
            0,
            first,
            lower + line,
            stride,
            gap,
            gap2,
            gap3,
          );
          rough = V.max(rough, V.abs(V.mad(slope, lowerScale, V.sub(slopeEven, slopeOdd))));
        }
        if (upper) {
          const slope = Line.across(
            n,
            adjacent,
            Row.NeighbourSlope,
            1,
            last,
            upper + line,
            stride,
            gap,
            gap2,
            gap3,
          );
          rough = V.max(rough, V.abs(V.mad(slope, upperScale, V.add(slopeEven, slopeOdd))));
        }
        if (n > 3) {
          const top =
            n & 1 ? Line.even(n, Row.TopMode, e1, e2, e3) : Line.odd(n, Row.TopMode, o0, o1, o2, o3);
          rough = V.max(rough, V.abs(top));
        }
        if (n > 4) {
          const next =
            n & 1 ? Line.odd(n, Row.NextMode, o0, o1, o2, o3) : Line.even(n, Row.NextMode, e1, e2, e3);
          rough = V.max(rough, V.abs(next));
        }
        const local = V.mul(V.add(V.abs(chord), bend), V.splat(gauge.localTolerance));
        const tolerance = V.max(V.min(local, V.splat(gauge.maxTolerance)), V.splat(gauge.minTolerance));
        const roughness = V.div(rough, tolerance);
        Lanes.scatter(adjacent, spread + toSpread, gap, gap2, gap3, roughness);
        roughest = V.max(roughest, roughness);
      }

      const jumpSum = V.sub(upperJump, lowerJump);
      const jumpDifference = V.add(upperJump, lowerJump);
      const s0 = Line.weight(Row.LiftSymmetric, 0),
        a0 = Line.weight(Row.LiftAntisymmetric, 0);
      const s1 = Line.weight(Row.LiftSymmetric, 1),
        a1 = Line.weight(Row.LiftAntisymmetric, 1);
      const s2 = Line.weight(Row.LiftSymmetric, 2),
        a2 = Line.weight(Row.LiftAntisymmetric, 2);
      const s3 = Line.weight(Row.LiftSymmetric, 3),
        a3 = Line.weight(Row.LiftAntisymmetric, 3);
      Line.store(
        n,
        adjacent,
        mean,
        stride,
        gap,
        gap2,
        gap3,
        V.mad(s0, jumpSum, Line.odd(n, Row.DerivativeOdd, o0, o1, o2, o3)),
        V.mad(s1, jumpSum, Line.odd(n, Row.DerivativeOdd + 1, o0, o1, o2, o3)),
        V.mad(s2, jumpSum, Line.odd(n, Row.DerivativeOdd + 2, o0, o1, o2, o3)),
        V.mad(s3, jumpSum, Line.odd(n, Row.DerivativeOdd + 3, o0, o1, o2, o3)),
        V.mad(a0, jumpDifference, Line.even(n, Row.DerivativeEven, e1, e2, e3)),
        V.mad(a1, jumpDifference, Line.even(n, Row.DerivativeEven + 1, e1, e2, e3)),
        V.mad(a2, jumpDifference, Line.even(n, Row.DerivativeEven + 2, e1, e2, e3)),
        V.mad(a3, jumpDifference, Line.even(n, Row.DerivativeEven + 3, e1, e2, e3)),
      );
      Line.store(
        n,
        adjacent,
        spread,
        stride,
        gap,
        gap2,
        gap3,
        V.mul(s0, jumpDifference),
        V.mul(s1, jumpDifference),
        V.mul(s2, jumpDifference),
        V.mul(s3, jumpDifference),
        V.mul(a0, jumpSum),
        V.mul(a1, jumpSum),
        V.mul(a2, jumpSum),
        V.mul(a3, jumpSum),
      );
      group += 4;
    } while (group < end);
    if (sense) axis.gauge.largestJump = V.max(axis.gauge.largestJump, V.div(largestJump, scale));
    return roughest;
  }
}
