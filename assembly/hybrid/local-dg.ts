import { At, V } from '../simd';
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
      if (!survey && !(watched & bit)) {
        LocalDg.lines(n, adjacent, false, axis, own, lower, upper, scale, scale, scale, means, toSpread);
        continue;
      }
      const lowerScale = At.splat(grid.inverseWidths, grid.segment(lowerCell < 0 ? cell : lowerCell, index));
      const upperScale = At.splat(grid.inverseWidths, grid.segment(upperCell < 0 ? cell : upperCell, index));
      const roughest = V.largest(
        LocalDg.lines(
          n,
          adjacent,
          true,
          axis,
          own,
          lower,
          upper,
          scale,
          lowerScale,
          upperScale,
          means,
          toSpread,
        ),
      );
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
    const stride: usize = adjacent ? axis.stride : 8;
    const gap = axis.gap;
    const end = axis.pairsEnd;
    let pair = axis.pairs;
    let roughest = V.zero(),
      largestJump = V.zero();
    do {
      const line = <usize>load<i32>(pair);
      const first = Line.node(n, adjacent, own + line, stride, gap, 0);
      const last = Line.node(n, adjacent, own + line, stride, gap, n - 1);
      const ends = V.add(first, last);
      const o0 = V.mul(V.sub(last, first), scale);
      let o1 = o0,
        o2 = o0,
        o3 = o0,
        e1 = o0,
        e2 = o0,
        e3 = o0;
      if (n > 2) {
        const low = Line.node(n, adjacent, own + line, stride, gap, 1);
        const high = n > 3 ? Line.node(n, adjacent, own + line, stride, gap, n - 2) : low;
        o1 = V.mul(V.sub(high, low), scale);
        e1 = V.mul(V.sub(V.add(high, low), ends), scale);
      }
      if (n > 4) {
        const low = Line.node(n, adjacent, own + line, stride, gap, 2);
        const high = n > 5 ? Line.node(n, adjacent, own + line, stride, gap, n - 3) : low;
        o2 = V.mul(V.sub(high, low), scale);
        e2 = V.mul(V.sub(V.add(high, low), ends), scale);
      }
      if (n > 6) {
        const low = Line.node(n, adjacent, own + line, stride, gap, 3);
        const high = n > 7 ? Line.node(n, adjacent, own + line, stride, gap, n - 4) : low;
        o3 = V.mul(V.sub(high, low), scale);
        e3 = V.mul(V.sub(V.add(high, low), ends), scale);
      }

      const traceEven = Line.even(n, Row.TraceEven, e1, e2, e3);
      const traceOdd = Line.odd(n, Row.TraceOdd, o0, o1, o2, o3);
      const slopeEven = sense ? Line.even(n, Row.SlopeEven, e1, e2, e3) : o0;
      const slopeOdd = sense ? Line.odd(n, Row.SlopeOdd, o0, o1, o2, o3) : o0;

      // Both jumps are outside minus inside, over h.
      let lowerJump = V.zero(),
        upperJump = V.zero(),
        rough = V.zero();
      if (lower) {
        const near = Line.beyond(n, adjacent, lower + line, stride, gap, 0, 0);
        const d1 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 1), near);
        const d2 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 2), near);
        const d3 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 3), near);
        const d4 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 4), near);
        const d5 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 5), near);
        const d6 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 6), near);
        const d7 = V.sub(Line.beyond(n, adjacent, lower + line, stride, gap, 0, 7), near);
        const outside = V.add(
          V.sub(near, first),
          Line.across(n, Row.NeighbourTrace, d1, d2, d3, d4, d5, d6, d7),
        );
        lowerJump = V.mad(outside, scale, V.sub(traceOdd, traceEven));
        if (sense) {
          const slope = Line.across(n, Row.NeighbourSlope, d1, d2, d3, d4, d5, d6, d7);
          rough = V.abs(V.mad(slope, lowerScale, V.sub(slopeEven, slopeOdd)));
        }
      }
      if (upper) {
        const near = Line.beyond(n, adjacent, upper + line, stride, gap, 1, 0);
        const d1 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 1), near);
        const d2 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 2), near);
        const d3 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 3), near);
        const d4 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 4), near);
        const d5 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 5), near);
        const d6 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 6), near);
        const d7 = V.sub(Line.beyond(n, adjacent, upper + line, stride, gap, 1, 7), near);
        const outside = V.add(
          V.sub(near, last),
          Line.across(n, Row.NeighbourTrace, d1, d2, d3, d4, d5, d6, d7),
        );
        upperJump = V.sub(V.mul(outside, scale), V.add(traceOdd, traceEven));
        if (sense) {
          const slope = Line.across(n, Row.NeighbourSlope, d1, d2, d3, d4, d5, d6, d7);
          rough = V.max(rough, V.abs(V.mad(slope, upperScale, V.add(slopeEven, slopeOdd))));
        }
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

        rough = V.max(rough, V.max(V.abs(lowerJump), V.abs(upperJump)));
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
        Line.store(adjacent, spread + toSpread, gap, roughness);
        roughest = V.max(roughest, roughness);
      }

      const jumpSum = V.sub(upperJump, lowerJump);
      const jumpDifference = V.add(upperJump, lowerJump);
      LocalDg.mirroredNodes(
        n,
        adjacent,
        0,
        mean,
        spread,
        stride,
        gap,
        o0,
        o1,
        o2,
        o3,
        e1,
        e2,
        e3,
        jumpSum,
        jumpDifference,
      );
      if (n > 2)
        LocalDg.mirroredNodes(
          n,
          adjacent,
          1,
          mean,
          spread,
          stride,
          gap,
          o0,
          o1,
          o2,
          o3,
          e1,
          e2,
          e3,
          jumpSum,
          jumpDifference,
        );
      if (n > 4)
        LocalDg.mirroredNodes(
          n,
          adjacent,
          2,
          mean,
          spread,
          stride,
          gap,
          o0,
          o1,
          o2,
          o3,
          e1,
          e2,
          e3,
          jumpSum,
          jumpDifference,
        );
      if (n > 6)
        LocalDg.mirroredNodes(
          n,
          adjacent,
          3,
          mean,
          spread,
          stride,
          gap,
          o0,
          o1,
          o2,
          o3,
          e1,
          e2,
          e3,
          jumpSum,
          jumpDifference,
        );
      pair += 4;
    } while (pair < end);
    if (sense) axis.gauge.largestJump = V.max(axis.gauge.largestJump, V.div(largestJump, scale));
    return roughest;
  }

  /** Stores nodes i and n − 1 − i. */
  @inline static mirroredNodes(
    n: i32,
    adjacent: bool,
    i: i32,
    mean: usize,
    spread: usize,
    stride: usize,
    gap: usize,
    o0: v128,
    o1: v128,
    o2: v128,
    o3: v128,
    e1: v128,
    e2: v128,
    e3: v128,
    jumpSum: v128,
    jumpDifference: v128,
  ): void {
    const low = <usize>i * stride,
      high = <usize>(n - 1 - i) * stride;
    const symmetricLift = Line.weight(Row.LiftSymmetric, i);
    const meanShared = V.mad(symmetricLift, jumpSum, Line.odd(n, Row.DerivativeOdd + i, o0, o1, o2, o3));
    const spreadShared = V.mul(symmetricLift, jumpDifference);
    if (2 * i + 1 == n) {
      Line.store(adjacent, mean + low, gap, meanShared);
      Line.store(adjacent, spread + low, gap, spreadShared);
      return;
    }
    const antisymmetricLift = Line.weight(Row.LiftAntisymmetric, i);
    const meanOpposed = V.mad(
      antisymmetricLift,
      jumpDifference,
      Line.even(n, Row.DerivativeEven + i, e1, e2, e3),
    );
    const spreadOpposed = V.mul(antisymmetricLift, jumpSum);
    Line.store(adjacent, mean + low, gap, V.sub(meanShared, meanOpposed));
    Line.store(adjacent, mean + high, gap, V.add(meanShared, meanOpposed));
    Line.store(adjacent, spread + low, gap, V.sub(spreadShared, spreadOpposed));
    Line.store(adjacent, spread + high, gap, V.add(spreadShared, spreadOpposed));
  }
}
