import { At, LANES } from '../../../base/simd';
import { Noted, Surroundings } from './surroundings';

/**
 * What is near sets a scale once it is this many times gentler than the whole. With a round number, a plain corner
 * would sit exactly on a threshold, and rounding would decide.
 */
export const LOCAL_RANGE: f64 = 9.7;
/** Once it is this many times gentler, that margin fades: errors there are small beside the rest. */
const DETACHED: f64 = 30;
/** Where the slope hardly varies, this share of its size stands for its range. */
const RAMP_SHARE: f64 = 0.05;
/** The floor under a sensor's scale follows a region once that is this many times gentler than the whole. */
const FLOOR_RANGE: f64 = 30;
/** A change across the mesh below this share of φ may be rounding. */
const NOISE: f64 = LANES == 4 ? 1e-2 : 1e-7;

/**
 * Roughness, kept up across a region's surroundings, would make this many times φ's range there only at a jump. It is
 * then followed while its slope would make the second number of times that range.
 */
const JUMP_FOUND: f64 = 3.3;
const JUMP_FOLLOWED: f64 = 1.9;
/** The slope at a jump grows as 1 / h, and a tolerance in step with it would let it overshoot on every mesh. */
const LENIENCY_AT_JUMPS: f64 = 0.05;

/** The regions of a mesh, and room to work on their notes. */
@unmanaged
export class Regions {
  count: i32;
  dimension: i32;
  /** Per axis: i32 regions, i32 whether it is periodic, and the f64 that a slope along it counts times. */
  counts: usize;
  periodic: usize;
  lengths: usize;
  /** The notes of each region alone, with the regions about it, and of the whole mesh. Then scratch for as many. */
  own: usize;
  near: usize;
  overall: usize;
  scratch: usize;
  /** A `Surroundings` per region. */
  surroundings: usize;
  /** The least steepness of a region in the first data that was not flat. Whatever turns up below it is a ripple. */
  gentlest: f64;

  @inline get noteBytes(): usize {
    return (<usize>(Noted.Slopes + this.dimension)) << 4;
  }

  /** The largest along any axis, from one region's notes: of half the range of the slope, or of its size. */
  slopeIn(notes: usize, isRange: bool): f64 {
    let largest: f64 = 0;
    for (let axis = 0; axis < this.dimension; axis++) {
      const high = At.f64(notes, 2 * (Noted.Slopes + axis)),
        depth = At.f64(notes, 2 * (Noted.Slopes + axis) + 1);
      const slope = At.f64(this.lengths, axis) * (isRange ? (high + depth) / 2 : high > depth ? high : depth);
      if (slope > largest) largest = slope;
    }
    return largest;
  }

  /** Raises each region's `size` bytes of f64 to the largest in the regions that touch it. */
  spread(values: usize, size: usize): void {
    const bytes = size * <usize>this.count,
      copy = this.scratch;
    for (let axis = 0, block = bytes; axis < this.dimension; axis++) {
      const stride = block / <usize>At.i32(this.counts, axis);
      const wrap = At.i32(this.periodic, axis) ? block - stride : 0;
      memory.copy(copy, values, bytes);
      for (let start: usize = 0; start < bytes; start += block)
        for (let at = start, last = start + block - stride; at < start + block; at += 16) {
          const below = v128.load(copy + (at < start + stride ? at + wrap : at - stride)),
            above = v128.load(copy + (at >= last ? at - wrap : at + stride));
          v128.store(values + at, f64x2.pmax(v128.load(values + at), f64x2.pmax(below, above)));
        }
      block = stride;
    }
  }
}

/** to ← the largest of `count` lists of f64 that lie one after another. */
export function largestOfLists(lists: usize, count: i32, bytes: usize, to: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    let largest = f64x2.splat(-Infinity);
    for (let list = 0; list < count; list++)
      largest = f64x2.pmax(largest, v128.load(lists + <usize>list * bytes + at));
    v128.store(to + at, largest);
  }
}

function findGentlest(regions: Regions): void {
  for (let region = 0, own = regions.own; region < regions.count; region++, own += regions.noteBytes) {
    const steepness = regions.slopeIn(own, false),
      size = max(0, max(At.f64(own, 2 * Noted.Values), At.f64(own, 2 * Noted.Values + 1)));
    if (steepness > NOISE * size) regions.gentlest = min(regions.gentlest, steepness);
  }
}

/** `share` is the part of an axis that a region and its neighbours cover. It spoils `near`. */
function findJumps(regions: Regions, share: f64): void {
  const jumps = regions.near;
  for (let region = 0, at: usize = 0; region < regions.count; region++, at += regions.noteBytes) {
    const own = regions.own + at,
      near = regions.near + at;
    const change = (At.f64(near, 2 * Noted.Values) + At.f64(near, 2 * Noted.Values + 1)) / share;
    const isFollowed =
      Surroundings.of(regions.surroundings, region).leniency < 1 &&
      regions.slopeIn(own, false) > JUMP_FOLLOWED * change;
    const hasJump = change > 0 && (isFollowed || At.f64(own, 2 * Noted.Roughness) > JUMP_FOUND * change);
    v128.store(jumps + ((<usize>region) << 4), f64x2.splat(hasJump ? 1 : 0));
  }
  regions.spread(jumps, 16);
  for (let region = 0; region < regions.count; region++)
    Surroundings.of(regions.surroundings, region).leniency =
      At.f64(jumps, 2 * region) > 0 ? LENIENCY_AT_JUMPS : 1;
}

/** Renews each region's `Surroundings`, and the notes of the whole, from `own`. A `share` of 0 seeks no jumps. */
export function judgeRegions(regions: Regions, share: f64): void {
  const size = regions.noteBytes;
  largestOfLists(regions.own, regions.count, size, regions.overall);
  if (regions.count == 1) return;
  if (regions.gentlest == Infinity) findGentlest(regions);
  memory.copy(regions.near, regions.own, size * <usize>regions.count);
  regions.spread(regions.near, size);

  const whole = regions.slopeIn(regions.overall, true);
  for (let region = 0, at: usize = 0; region < regions.count; region++, at += size) {
    const variation = regions.slopeIn(regions.near + at, true),
      steepness = regions.slopeIn(regions.own + at, false);
    const margin =
      DETACHED * variation < whole ? max(1, (LOCAL_RANGE * DETACHED * variation) / whole) : LOCAL_RANGE;
    const record = Surroundings.of(regions.surroundings, region);
    record.variation = max(margin * variation, RAMP_SHARE * steepness);
    record.steepness = FLOOR_RANGE * max(steepness, regions.gentlest);
  }
  if (share > 0) findJumps(regions, share);
}
