import { At, LANES, V } from '../simd';
import { Axis, BOUNDARY, Plan, ROUGH, WAS_ROUGH } from './plan';

/** A line this share of the way to rough is watched until the next survey; others skip the sensor till then. */
const WATCHED_FROM: f64 = 0.5;

/** Also in src/schemes/hybrid/plan.ts. */
export const SPAN_BYTES: usize = 144;

/** One cell and its two neighbours along an axis, laid out so that a sweep has no decision to make. */
@unmanaged
export class Span {
  /** The largest roughness of its lines. */
  roughest: v128;
  /** Scratch: each neighbour's slope at the shared face, and see `Line.pin`. */
  lowerSlope: v128;
  upperSlope: v128;
  pinned: v128;
  /** Nodal values. At a boundary the cell stands in for its neighbour. */
  lower: usize;
  upper: usize;
  own: usize;
  /** The cell's place in the batch's row for this axis. */
  means: usize;
  /** One over the cell's width; then the same for each face, but zero at a boundary. */
  scale: real;
  lowerScale: real;
  upperScale: real;
  /** The rest is set only for the sensor or at a boundary. One over each neighbour's width or zero, and the cell's width. */
  beyondLower: real;
  beyondUpper: real;
  width: real;
  slot: i32;
  /** The neighbours' numbers or boundary codes. */
  lowerCell: i32;
  upperCell: i32;
  isRough: bool;

  /** Sets the four addresses, and the three scales alike. */
  @inline place(addresses: v128, scales: v128): void {
    const at = changetype<usize>(this);
    v128.store(at, addresses, offsetof<Span>('lower'));
    v128.store(at, scales, offsetof<Span>('scale'));
    if (LANES == 2) v128.store(at, scales, offsetof<Span>('upperScale'));
  }
}

/** Lists the batch's cells. Those for the sensor come last; returns where they start. */
export function listSpans(plan: Plan, axis: Axis, field: usize, count: i32, survey: bool): usize {
  const grid = plan.grid,
    index = axis.index;
  const dimension = grid.dimension,
    widths = grid.inverseWidths,
    links = grid.neighbours,
    segments = grid.segments;
  const cells = plan.cells,
    watched = plan.watched;
  const cellBytes = i32x4.splat(<i32>grid.cellBytes);
  const starts = i32x4.replace_lane(
    i32x4.splat(<i32>field),
    3,
    <i32>(plan.batch.gradient + <usize>index * plan.batch.rowBytes),
  );
  let plain = plan.spans,
    sensed = plain + <usize>count * SPAN_BYTES;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot),
      entry = cell * dimension + index;
    const pair = links + ((<usize>entry) << 3);
    const numbers = i32x4.replace_lane(i32x4.replace_lane(v128.load64_zero(pair), 2, cell), 3, slot);
    const addresses = i32x4.add(i32x4.mul(numbers, cellBytes), starts),
      scales = At.splat(widths, At.i32(segments, entry));
    const senses = (<i32>survey) | (((<i32>load<u8>(watched + <usize>cell)) >> index) & 1);
    if (!(senses | i32x4.bitmask(numbers))) {
      changetype<Span>(plain).place(addresses, scales);
      plain += SPAN_BYTES;
      continue;
    }

    const span = changetype<Span>(senses ? sensed - SPAN_BYTES : plain);
    if (senses) sensed -= SPAN_BYTES;
    else plain += SPAN_BYTES;
    const lowerCell = load<i32>(pair),
      upperCell = load<i32>(pair, 4);
    span.place(addresses, scales);
    span.roughest = V.zero();
    span.width = 1 / span.scale;
    span.slot = slot;
    span.lowerCell = lowerCell;
    span.upperCell = upperCell;
    if (lowerCell >= 0)
      span.beyondLower = <real>At.f64(widths, At.i32(segments, lowerCell * dimension + index));
    else {
      span.lower = span.own;
      span.lowerScale = span.beyondLower = 0;
    }
    if (upperCell >= 0)
      span.beyondUpper = <real>At.f64(widths, At.i32(segments, upperCell * dimension + index));
    else {
      span.upper = span.own;
      span.upperScale = span.beyondUpper = 0;
    }
    if (senses) continue;
    span.isRough = false;
    plan.blendLater(changetype<usize>(span), slot, BOUNDARY);
  }
  return sensed;
}

/** Finds which of the spans from `at` up to `end` the sensor saw as rough. A survey also renews who is watched. */
export function judgeSpans(plan: Plan, axis: Axis, at: usize, end: usize, survey: bool): void {
  const index = axis.index,
    bit = 1 << index;
  for (; at < end; at += SPAN_BYTES) {
    const span = changetype<Span>(at);
    const roughest = V.largest(span.roughest);
    const cell = <usize>At.i32(plan.cells, span.slot);
    span.isRough = roughest > 1 && !(plan.exempt && load<u8>(plan.exempt + cell));
    const marks = (span.isRough ? ROUGH : 0) | ((span.lowerCell | span.upperCell) < 0 ? BOUNDARY : 0);
    if (marks) plan.blendLater(at, span.slot, marks);
    if (!survey) continue;
    const others = (<i32>load<u8>(plan.watched + cell)) & ~(index == 0 ? bit | WAS_ROUGH : bit);
    store<u8>(
      plan.watched + cell,
      others | (roughest > WATCHED_FROM ? bit : 0) | (roughest > 1 ? WAS_ROUGH : 0),
    );
  }
}
