import { At, LANES, V } from '../../../base/simd';
import { BAND_EDGE, DataFace, Kind } from '../../../mesh/grid';
import { Lanes } from './lanes';
import { Axis, Plan } from './plan';
import { Triple } from './triples';

// The stencil holds one record for each of the n + 3 intervals between a line's nodes and two more on
// either side: its length in cell widths, the reciprocal, and the reciprocal of its length
// plus the next interval's. The part that no neighbour changes comes from src/methods/galerkin/hybrid/operators.ts.
const LENGTH = 0;
const INVERSE_LENGTH = 16;
const INVERSE_SPAN = 32;
const INTERVAL: usize = 48;

class Eno {
  @inline static isDirichlet(code: i32): bool {
    return code < BAND_EDGE && DataFace.kind(code) == Kind.Dirichlet;
  }

  /** The ghost slope at a boundary without data. At a band's edge it is zero unless it has the sign of `away`. */
  @inline static continued(code: i32, slope: v128, away: v128): v128 {
    return code == BAND_EDGE ? v128.and(slope, v128.gt<real>(V.mul(slope, away), V.zero())) : slope;
  }

  /** Half the share of ENO for a line whose roughness is stored at `at`. Clears it, so no line blends twice. */
  @inline static takeShare(
    adjacent: bool,
    plan: Plan,
    at: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): v128 {
    // Where H has humps, a small share of DG's slopes at a kink is enough to pick a wrong one.
    const gain = V.splat(plan.isMonotone ? 1 : 0.25);
    const excess = V.mad(Lanes.gather(adjacent, at, gap, gap2, gap3), gain, V.neg(gain));
    Lanes.scatter(adjacent, at, gap, gap2, gap3, V.zero());
    return V.min(V.max(V.zero(), excess), V.splat(0.5));
  }

  @inline static slope(interval: usize, from: v128, to: v128, scale: v128): v128 {
    return V.mul(V.sub(to, from), V.mul(scale, v128.load(interval, INVERSE_LENGTH)));
  }

  /** The second divided difference at the node that ends `interval`, from the slopes before and after it. */
  @inline static curvature(interval: usize, before: v128, after: v128): v128 {
    return V.mul(V.sub(after, before), v128.load(interval, INVERSE_SPAN));
  }

  @inline static blend(adjacent: bool, plan: Plan, axis: Axis, triple: Triple, toSpread: usize): void {
    const stride = axis.stride,
      gap = axis.gap,
      gap2 = LANES > 2 ? axis.gap2 : 0,
      gap3 = LANES > 2 ? axis.gap3 : 0;
    const order = <usize>plan.grid.order;
    const toLast = (order - 1) * stride,
      toUpperSide = plan.grid.cellBytes;
    const scale = V.splatAt(triple, offsetof<Triple>('scale'));
    // Beside data that disagrees with φ, a bend would lift the first node past it, or skip a hump of H.
    const facesData = Eno.isDirichlet(triple.lowerCell) || Eno.isDirichlet(triple.upperCell);
    const bends = i32x4.splat(plan.isMonotone || facesData ? 0 : -1);
    const lowerFace = plan.stencil + INTERVAL;
    const upperFace = lowerFace + order * INTERVAL;

    for (let group = axis.groups, end = axis.groupsEnd; group < end; group += 4) {
      const line = load<usize>(group);
      const own = triple.own + line;
      let means = triple.means + line;
      let minusShare = triple.isRough
        ? Eno.takeShare(adjacent, plan, means + 2 * toSpread, gap, gap2, gap3)
        : V.zero();
      let plusShare = minusShare;
      if ((triple.lowerCell | triple.upperCell) >= 0 && !v128.any_true(minusShare)) continue;

      const first = Lanes.gather(adjacent, own, gap, gap2, gap3),
        last = Lanes.gather(adjacent, own + toLast, gap, gap2, gap3);
      let value = Lanes.gather(adjacent, own + stride, gap, gap2, gap3);
      let slope = Eno.slope(lowerFace + INTERVAL, first, value, scale);
      // Across each face, and in the interval beyond that.
      let lower: v128, farLower: v128, upper: v128, farUpper: v128;
      if (triple.lowerCell >= 0) {
        const at = triple.lower + line + toLast;
        const near = Lanes.gather(adjacent, at, gap, gap2, gap3);
        lower = Eno.slope(lowerFace, near, first, scale);
        farLower = Eno.slope(
          lowerFace - INTERVAL,
          Lanes.gather(adjacent, at - stride, gap, gap2, gap3),
          near,
          scale,
        );
      } else if (triple.lowerCell >= BAND_EDGE) {
        lower = farLower = Eno.continued(triple.lowerCell, slope, V.neg(first));
        minusShare = V.splat(0.5);
      } else {
        lower = farLower = Lanes.gather(adjacent, plan.ghostSlopes + line, gap, gap2, gap3);
        minusShare = V.max(
          minusShare,
          Eno.takeShare(adjacent, plan, plan.sideRoughness + line, gap, gap2, gap3),
        );
      }
      if (triple.upperCell >= 0) {
        const at = triple.upper + line;
        const near = Lanes.gather(adjacent, at, gap, gap2, gap3);
        upper = Eno.slope(upperFace, last, near, scale);
        farUpper = Eno.slope(
          upperFace + INTERVAL,
          near,
          Lanes.gather(adjacent, at + stride, gap, gap2, gap3),
          scale,
        );
      } else if (triple.upperCell >= BAND_EDGE) {
        const inner = Eno.slope(
          upperFace - INTERVAL,
          Lanes.gather(adjacent, own + toLast - stride, gap, gap2, gap3),
          last,
          scale,
        );
        upper = farUpper = Eno.continued(triple.upperCell, inner, last);
        plusShare = V.splat(0.5);
      } else {
        upper = farUpper = Lanes.gather(adjacent, plan.ghostSlopes + toUpperSide + line, gap, gap2, gap3);
        plusShare = V.max(
          plusShare,
          Eno.takeShare(adjacent, plan, plan.sideRoughness + toUpperSide + line, gap, gap2, gap3),
        );
      }

      // Minmod gives no bend beside a curvature of zero.
      let curvature = v128.and(Eno.curvature(lowerFace, lower, slope), bends);
      let enoMinus = V.mad(
        V.minmod(Eno.curvature(lowerFace - INTERVAL, farLower, lower), curvature),
        v128.load(lowerFace, LENGTH),
        lower,
      );
      let interval = lowerFace + INTERVAL;
      for (let next = own + 2 * stride; interval + INTERVAL < upperFace; next += stride) {
        const nextValue = Lanes.gather(adjacent, next, gap, gap2, gap3);
        const nextSlope = Eno.slope(interval + INTERVAL, value, nextValue, scale);
        const nextCurvature = v128.and(Eno.curvature(interval, slope, nextSlope), bends);
        enoMinus = Eno.node(
          adjacent,
          interval,
          means,
          toSpread,
          enoMinus,
          slope,
          curvature,
          nextCurvature,
          minusShare,
          plusShare,
          gap,
          gap2,
          gap3,
        );
        value = nextValue;
        slope = nextSlope;
        curvature = nextCurvature;
        interval += INTERVAL;
        means += stride;
      }
      const atLast = v128.and(Eno.curvature(interval, slope, upper), bends),
        beyond = Eno.curvature(upperFace, upper, farUpper);
      enoMinus = Eno.node(
        adjacent,
        interval,
        means,
        toSpread,
        enoMinus,
        slope,
        curvature,
        atLast,
        minusShare,
        plusShare,
        gap,
        gap2,
        gap3,
      );
      Eno.node(
        adjacent,
        upperFace,
        means + stride,
        toSpread,
        enoMinus,
        upper,
        atLast,
        beyond,
        minusShare,
        plusShare,
        gap,
        gap2,
        gap3,
      );
    }
  }

  /**
   * Blends the node that begins `interval`, which has this slope and these curvatures at its ends. Returns ENO's p⁻
   * at the next node.
   */
  @inline static node(
    adjacent: bool,
    interval: usize,
    means: usize,
    toSpread: usize,
    enoMinus: v128,
    slope: v128,
    before: v128,
    after: v128,
    minusShare: v128,
    plusShare: v128,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): v128 {
    const bend = V.mul(V.minmod(before, after), v128.load(interval, LENGTH));
    const mean = Lanes.gather(adjacent, means, gap, gap2, gap3),
      spread = Lanes.gather(adjacent, means + toSpread, gap, gap2, gap3);
    const minus = V.mul(minusShare, V.sub(enoMinus, V.sub(mean, spread)));
    const plus = V.mul(plusShare, V.sub(V.sub(slope, bend), V.add(mean, spread)));
    Lanes.scatter(adjacent, means, gap, gap2, gap3, V.add(mean, V.add(plus, minus)));
    Lanes.scatter(adjacent, means + toSpread, gap, gap2, gap3, V.add(spread, V.sub(plus, minus)));
    return V.add(slope, bend);
  }
}

/** Widths this close are those of an even mesh. */
const EVEN: real = LANES == 4 ? 1e-6 : 1e-10;

/** Fits the two intervals beyond one face to its neighbour's width. */
function fitSide(plan: Plan, side: i32, scale: real, beyond: real): void {
  const ratio = beyond == 0 || abs(scale - beyond) <= EVEN * scale ? 1.0 : <f64>scale / <f64>beyond;
  const near = plan.stencil + INTERVAL + (side ? INTERVAL * <usize>plan.grid.order : 0);
  const far = side ? near + INTERVAL : near - INTERVAL;
  // The far interval's length is never read, so it keeps the ratio that the side was last fitted to.
  if (load<f64>(far, LENGTH) == ratio) return;
  const inner = At.f64(plan.nodes, 1) - At.f64(plan.nodes, 0);
  const nearLength = At.f64(plan.nodes, 0) * (1 + ratio);
  store<f64>(far, ratio, LENGTH);
  v128.store(near, V.splat(nearLength), LENGTH);
  v128.store(near, V.splat(1 / nearLength), INVERSE_LENGTH);
  v128.store(far, V.splat(1 / (inner * ratio)), INVERSE_LENGTH);
  v128.store(side ? near : far, V.splat(1 / (nearLength + inner * ratio)), INVERSE_SPAN);
  v128.store(side ? near - INTERVAL : near, V.splat(1 / (nearLength + inner)), INVERSE_SPAN);
}

// In a table, because Binaryen would merge two branches again and test `adjacent` at every load.
const BLENDS: StaticArray<(plan: Plan, axis: Axis, triple: Triple, toSpread: usize) => void> = [
  (plan, axis, triple, toSpread) => Eno.blend(false, plan, axis, triple, toSpread),
  (plan, axis, triple, toSpread) => Eno.blend(true, plan, axis, triple, toSpread),
];

/**
 * Blends a cell's one-sided gradients along one axis with second-order ENO differences (Osher and Shu
 * 1991) on its Gauss points. Minmod picks the curvature, which keeps the result continuous in the data.
 * At an extrapolated boundary, the gradient that looks across it is all ENO, on linear ghost values.
 */
export function blendWithEno(plan: Plan, axis: Axis, triple: Triple, toSpread: usize): void {
  for (let side = 0; side < 2; side++)
    fitSide(plan, side, triple.scale, side ? triple.beyondUpper : triple.beyondLower);
  unchecked(BLENDS[<i32>axis.isAdjacent])(plan, axis, triple, toSpread);
}
