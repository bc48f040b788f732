import { At, V } from '../simd';
import { BAND_EDGE } from '../tensor/grid';
import { Plan } from './plan';

// The stencil holds one record for each of the n + 3 intervals between a line's nodes and two more on
// either side: its slope, its length in cell widths, the reciprocal, and the reciprocal of its length
// plus the next interval's. The part that no neighbour changes comes from src/schemes/hybrid/operators.ts.
const SLOPE = 0;
const LENGTH = 16;
const INVERSE_LENGTH = 32;
const INVERSE_SPAN = 48;
const INTERVAL: usize = 64;

class Eno {
  /** Whether a face is a boundary without data. */
  @inline static isOpen(code: i32): bool {
    return code < 0 && code >= BAND_EDGE;
  }

  /** The ghost slope there. At a band's edge it is zero unless it has the sign of `away`. */
  @inline static continued(code: i32, slope: v128, away: v128): v128 {
    return code == BAND_EDGE ? v128.and(slope, f64x2.gt(V.mul(slope, away), V.zero())) : slope;
  }

  /** The share of ENO for a line whose roughness is stored at `at`. Clears it, so no line blends twice. */
  @inline static takeShare(at: usize, gap: usize): v128 {
    const excess = V.mul(V.sub(V.loadApart(at, gap), V.splat(1)), V.splat(0.5));
    V.storeApart(at, gap, V.zero());
    return V.min(V.max(V.zero(), excess), V.splat(1));
  }

  /** Fits the two intervals beyond one face to a neighbour `ratio` times as wide as the cell. */
  @inline static fitSide(plan: Plan, side: i32, ratio: f64): void {
    const near = plan.stencil + INTERVAL + (side ? INTERVAL * <usize>plan.grid.order : 0);
    const far = side ? near + INTERVAL : near - INTERVAL;
    const inner = At.f64(plan.nodes, 1) - At.f64(plan.nodes, 0);
    const nearLength = At.f64(plan.nodes, 0) * (1 + ratio);
    if (load<f64>(near, LENGTH) == nearLength) return;
    v128.store(near, V.splat(nearLength), LENGTH);
    v128.store(near, V.splat(1 / nearLength), INVERSE_LENGTH);
    v128.store(far, V.splat(1 / (inner * ratio)), INVERSE_LENGTH);
    v128.store(side ? near : far, V.splat(1 / (nearLength + inner * ratio)), INVERSE_SPAN);
    v128.store(side ? near - INTERVAL : near, V.splat(1 / (nearLength + inner)), INVERSE_SPAN);
  }

  @inline static setSlope(interval: usize, from: v128, to: v128, scale: v128): void {
    v128.store(interval, V.mul(V.mul(V.sub(to, from), scale), v128.load(interval, INVERSE_LENGTH)), SLOPE);
  }

  /** The second divided difference at the node that ends `interval`. */
  @inline static curvature(interval: usize): v128 {
    const change = V.sub(v128.load(interval + INTERVAL, SLOPE), v128.load(interval, SLOPE));
    return V.mul(change, v128.load(interval, INVERSE_SPAN));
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
  const grid = plan.grid;
  const axis = plan.axis(index);
  const stride = axis.stride,
    gap = axis.gap;
  const span = <usize>(grid.order - 1) * stride;
  const own = grid.values(field, cell);
  const lowerCell = grid.neighbour(cell, index, 0),
    upperCell = grid.neighbour(cell, index, 1);
  const inverseWidth = grid.inverseWidth(cell, index);
  const scale = V.splat(inverseWidth),
    half = V.splat(0.5);
  const lowerFace = plan.stencil + INTERVAL;
  const upperFace = lowerFace + <usize>grid.order * INTERVAL;
  Eno.fitSide(plan, 0, lowerCell < 0 ? 1 : inverseWidth / grid.inverseWidth(lowerCell, index));
  Eno.fitSide(plan, 1, upperCell < 0 ? 1 : inverseWidth / grid.inverseWidth(upperCell, index));

  for (let pair = axis.pairs, end = axis.pairsEnd; pair < end; pair += 4) {
    const line = <usize>load<i32>(pair);
    const share = roughness ? Eno.takeShare(roughness + line, gap) : V.zero();
    let minusShare = share,
      plusShare = share;
    if (Eno.isOpen(lowerCell)) minusShare = V.splat(1);
    else if (lowerCell < 0) minusShare = V.max(share, Eno.takeShare(plan.sideRoughness + line, gap));
    if (Eno.isOpen(upperCell)) plusShare = V.splat(1);
    else if (upperCell < 0)
      plusShare = V.max(share, Eno.takeShare(plan.sideRoughness + grid.cellBytes + line, gap));
    if (!v128.any_true(v128.or(minusShare, plusShare))) continue;

    const first = V.loadApart(own + line, gap);
    let last = first;
    for (
      let interval = lowerFace + INTERVAL, at = own + line + stride;
      interval < upperFace;
      interval += INTERVAL, at += stride
    ) {
      const next = V.loadApart(at, gap);
      Eno.setSlope(interval, last, next, scale);
      last = next;
    }
    if (lowerCell >= 0) {
      const at = grid.values(field, lowerCell) + line + span;
      const near = V.loadApart(at, gap);
      Eno.setSlope(lowerFace, near, first, scale);
      Eno.setSlope(lowerFace - INTERVAL, V.loadApart(at - stride, gap), near, scale);
    } else {
      const ghost = Eno.isOpen(lowerCell)
        ? Eno.continued(lowerCell, v128.load(lowerFace + INTERVAL, SLOPE), f64x2.neg(first))
        : V.loadApart(plan.ghostSlopes + line, gap);
      v128.store(lowerFace, ghost, SLOPE);
      v128.store(lowerFace - INTERVAL, ghost, SLOPE);
    }
    if (upperCell >= 0) {
      const at = grid.values(field, upperCell) + line;
      const near = V.loadApart(at, gap);
      Eno.setSlope(upperFace, last, near, scale);
      Eno.setSlope(upperFace + INTERVAL, near, V.loadApart(at + stride, gap), scale);
    } else {
      const ghost = Eno.isOpen(upperCell)
        ? Eno.continued(upperCell, v128.load(upperFace - INTERVAL, SLOPE), last)
        : V.loadApart(plan.ghostSlopes + grid.cellBytes + line, gap);
      v128.store(upperFace, ghost, SLOPE);
      v128.store(upperFace + INTERVAL, ghost, SLOPE);
    }

    let curvature = Eno.curvature(lowerFace);
    let bend = V.mul(V.minmod(Eno.curvature(lowerFace - INTERVAL), curvature), v128.load(lowerFace, LENGTH));
    let enoMinus = V.add(v128.load(lowerFace, SLOPE), bend);
    for (
      let interval = lowerFace + INTERVAL, at = line;
      interval <= upperFace;
      interval += INTERVAL, at += stride
    ) {
      const nextCurvature = Eno.curvature(interval);
      bend = V.mul(V.minmod(curvature, nextCurvature), v128.load(interval, LENGTH));
      const slope = v128.load(interval, SLOPE);
      const mean = V.loadApart(means + at, gap),
        spread = V.loadApart(spreads + at, gap);
      let minus = V.sub(mean, spread),
        plus = V.add(mean, spread);
      minus = V.mad(minusShare, V.sub(enoMinus, minus), minus);
      plus = V.mad(plusShare, V.sub(V.sub(slope, bend), plus), plus);
      V.storeApart(means + at, gap, V.mul(V.add(plus, minus), half));
      V.storeApart(spreads + at, gap, V.mul(V.sub(plus, minus), half));
      enoMinus = V.add(slope, bend);
      curvature = nextCurvature;
    }
  }
}
