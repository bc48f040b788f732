import { At, V } from '../simd';
import { BAND_EDGE } from '../tensor/grid';
import { Lanes } from './lanes';
import { Plan } from './plan';

// The stencil holds one record for each of the n + 3 intervals between a line's nodes and two more on
// either side: its length in cell widths, the reciprocal, and the reciprocal of its length
// plus the next interval's. The part that no neighbour changes comes from src/schemes/hybrid/operators.ts.
const LENGTH = 0;
const INVERSE_LENGTH = 16;
const INVERSE_SPAN = 32;
const INTERVAL: usize = 48;

class Eno {
  /** Whether a face is a boundary without data. */
  @inline static isOpen(code: i32): bool {
    return code < 0 && code >= BAND_EDGE;
  }

  /** The ghost slope there. At a band's edge it is zero unless it has the sign of `away`. */
  @inline static continued(code: i32, slope: v128, away: v128): v128 {
    return code == BAND_EDGE ? v128.and(slope, v128.gt<real>(V.mul(slope, away), V.zero())) : slope;
  }

  /** The share of ENO for a line whose roughness is stored at `at`. Clears it, so no line blends twice. */
  @inline static takeShare(adjacent: bool, at: usize, gap: usize, gap2: usize, gap3: usize): v128 {
    const excess = V.mul(V.sub(Lanes.gather(adjacent, at, gap, gap2, gap3), V.splat(1)), V.splat(0.5));
    Lanes.scatter(adjacent, at, gap, gap2, gap3, V.zero());
    return V.min(V.max(V.zero(), excess), V.splat(1));
  }

  /** Fits the two intervals beyond one face to a neighbour `ratio` times as wide as the cell. */
  @inline static fitSide(plan: Plan, side: i32, ratio: f64): void {
    const near = plan.stencil + INTERVAL + (side ? INTERVAL * <usize>plan.grid.order : 0);
    const far = side ? near + INTERVAL : near - INTERVAL;
    const inner = At.f64(plan.nodes, 1) - At.f64(plan.nodes, 0);
    const nearLength = At.f64(plan.nodes, 0) * (1 + ratio);
    // The far interval's length is never read, so it keeps the ratio that the side was last fitted to.
    if (load<f64>(far, LENGTH) == ratio) return;
    store<f64>(far, ratio, LENGTH);
    v128.store(near, V.splat(nearLength), LENGTH);
    v128.store(near, V.splat(1 / nearLength), INVERSE_LENGTH);
    v128.store(far, V.splat(1 / (inner * ratio)), INVERSE_LENGTH);
    v128.store(side ? near : far, V.splat(1 / (nearLength + inner * ratio)), INVERSE_SPAN);
    v128.store(side ? near - INTERVAL : near, V.splat(1 / (nearLength + inner)), INVERSE_SPAN);
  }

  @inline static slope(interval: usize, from: v128, to: v128, scale: v128): v128 {
    return V.mul(V.mul(V.sub(to, from), scale), v128.load(interval, INVERSE_LENGTH));
  }

  /** The second divided difference at the node that ends `interval`, from the slopes before and after it. */
  @inline static curvature(interval: usize, before: v128, after: v128): v128 {
    return V.mul(V.sub(after, before), v128.load(interval, INVERSE_SPAN));
  }

  @inline static blend(
    adjacent: bool,
    plan: Plan,
    index: i32,
    field: usize,
    cell: i32,
    means: usize,
    spreads: usize,
    roughness: usize,
  ): void {
    const grid = plan.grid;
    const axis = plan.axis(index);
    const stride = axis.stride,
      gap = axis.gap,
      gap2 = axis.gap2,
      gap3 = axis.gap3;
    const span = <usize>(grid.order - 1) * stride;
    const own = grid.values(field, cell);
    const lowerCell = grid.neighbour(cell, index, 0),
      upperCell = grid.neighbour(cell, index, 1);
    const lowerValues = grid.values(field, lowerCell),
      upperValues = grid.values(field, upperCell);
    const inverseWidth = grid.inverseWidth(cell, index);
    const scale = V.splat(inverseWidth),
      half = V.splat(0.5);
    const lowerFace = plan.stencil + INTERVAL;
    const upperFace = lowerFace + <usize>grid.order * INTERVAL;
    Eno.fitSide(plan, 0, lowerCell < 0 ? 1 : inverseWidth / grid.inverseWidth(lowerCell, index));
    Eno.fitSide(plan, 1, upperCell < 0 ? 1 : inverseWidth / grid.inverseWidth(upperCell, index));

    for (let group = axis.groups, end = axis.groupsEnd; group < end; group += 4) {
      const line = <usize>load<i32>(group);
      const share = roughness ? Eno.takeShare(adjacent, roughness + line, gap, gap2, gap3) : V.zero();
      let minusShare = share,
        plusShare = share;
      if (Eno.isOpen(lowerCell)) minusShare = V.splat(1);
      else if (lowerCell < 0)
        minusShare = V.max(share, Eno.takeShare(adjacent, plan.sideRoughness + line, gap, gap2, gap3));
      if (Eno.isOpen(upperCell)) plusShare = V.splat(1);
      else if (upperCell < 0)
        plusShare = V.max(
          share,
          Eno.takeShare(adjacent, plan.sideRoughness + grid.cellBytes + line, gap, gap2, gap3),
        );
      if (!v128.any_true(v128.or(minusShare, plusShare))) continue;

      const first = Lanes.gather(adjacent, own + line, gap, gap2, gap3),
        last = Lanes.gather(adjacent, own + line + span, gap, gap2, gap3);
      let value = Lanes.gather(adjacent, own + line + stride, gap, gap2, gap3);
      let slope = Eno.slope(lowerFace + INTERVAL, first, value, scale);
      // Across each face, and in the interval beyond that.
      let lower: v128, farLower: v128, upper: v128, farUpper: v128;
      if (lowerCell >= 0) {
        const at = lowerValues + line + span;
        const near = Lanes.gather(adjacent, at, gap, gap2, gap3);
        lower = Eno.slope(lowerFace, near, first, scale);
        farLower = Eno.slope(
          lowerFace - INTERVAL,
          Lanes.gather(adjacent, at - stride, gap, gap2, gap3),
          near,
          scale,
        );
      } else {
        lower = farLower = Eno.isOpen(lowerCell)
          ? Eno.continued(lowerCell, slope, V.neg(first))
          : Lanes.gather(adjacent, plan.ghostSlopes + line, gap, gap2, gap3);
      }
      if (upperCell >= 0) {
        const near = Lanes.gather(adjacent, upperValues + line, gap, gap2, gap3);
        upper = Eno.slope(upperFace, last, near, scale);
        farUpper = Eno.slope(
          upperFace + INTERVAL,
          near,
          Lanes.gather(adjacent, upperValues + line + stride, gap, gap2, gap3),
          scale,
        );
      } else if (Eno.isOpen(upperCell)) {
        const inner = Eno.slope(
          upperFace - INTERVAL,
          Lanes.gather(adjacent, own + line + span - stride, gap, gap2, gap3),
          last,
          scale,
        );
        upper = farUpper = Eno.continued(upperCell, inner, last);
      } else {
        upper = farUpper = Lanes.gather(adjacent, plan.ghostSlopes + grid.cellBytes + line, gap, gap2, gap3);
      }

      let curvature = Eno.curvature(lowerFace, lower, slope);
      let enoMinus = V.mad(
        V.minmod(Eno.curvature(lowerFace - INTERVAL, farLower, lower), curvature),
        v128.load(lowerFace, LENGTH),
        lower,
      );
      for (
        let interval = lowerFace + INTERVAL, at = line;
        interval <= upperFace;
        interval += INTERVAL, at += stride
      ) {
        let nextSlope = upper;
        if (interval + INTERVAL < upperFace) {
          const next = Lanes.gather(adjacent, own + at + 2 * stride, gap, gap2, gap3);
          nextSlope = Eno.slope(interval + INTERVAL, value, next, scale);
          value = next;
        } else upper = farUpper;
        const nextCurvature = Eno.curvature(interval, slope, nextSlope);
        const bend = V.mul(V.minmod(curvature, nextCurvature), v128.load(interval, LENGTH));
        const mean = Lanes.gather(adjacent, means + at, gap, gap2, gap3),
          spread = Lanes.gather(adjacent, spreads + at, gap, gap2, gap3);
        let minus = V.sub(mean, spread),
          plus = V.add(mean, spread);
        minus = V.mad(minusShare, V.sub(enoMinus, minus), minus);
        plus = V.mad(plusShare, V.sub(V.sub(slope, bend), plus), plus);
        Lanes.scatter(adjacent, means + at, gap, gap2, gap3, V.mul(V.add(plus, minus), half));
        Lanes.scatter(adjacent, spreads + at, gap, gap2, gap3, V.mul(V.sub(plus, minus), half));
        enoMinus = V.add(slope, bend);
        curvature = nextCurvature;
        slope = nextSlope;
      }
    }
  }
}

/**
 * Blends a cell's one-sided gradients along one axis with second-order ENO differences (Osher and Shu
 * 1991) on its Gauss points. Minmod picks the curvature, which keeps the result continuous in the data.
 * At an extrapolated boundary, the gradient that looks across it is all ENO, on linear ghost values.
 * `roughness` is zero if the cell is not rough along this axis.
 */
export function blendWithEno(
  plan: Plan,
  index: i32,
  field: usize,
  cell: i32,
  means: usize,
  spreads: usize,
  roughness: usize,
): void {
  if (plan.axis(index).isAdjacent) Eno.blend(true, plan, index, field, cell, means, spreads, roughness);
  else Eno.blend(false, plan, index, field, cell, means, spreads, roughness);
}
