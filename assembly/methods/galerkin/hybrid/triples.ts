import { At, LANES, V } from '../../../base/simd';
import { Sensor } from './sensors';
import { Axis, BOUNDARY, Plan, ROUGH, WAS_ROUGH } from './plan';

/** A line this share of the way to rough is watched until the next measurement; others skip the sensor till then. */
const WATCHED_FROM: f64 = 0.5;

export const TRIPLE_BYTES: usize = 160;

/** One cell and its two neighbours along an axis, laid out so that a sweep has no decision to make. */
@unmanaged
export class Triple {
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
  sensor: Sensor;
  slot: i32;
  /** The neighbours' numbers or boundary codes. */
  lowerCell: i32;
  upperCell: i32;
  isRough: bool;

  /** Sets the four addresses, and the three scales alike. */
  @inline place(addresses: v128, scales: v128): void {
    const at = changetype<usize>(this);
    v128.store(at, addresses, offsetof<Triple>('lower'));
    v128.store(at, scales, offsetof<Triple>('scale'));
    if (LANES == 2) v128.store(at, scales, offsetof<Triple>('upperScale'));
  }
}

/** Lists the batch's cells. Those for the sensor come last; returns where they start. */
export function listTriples(plan: Plan, axis: Axis, field: usize, count: i32, measures: bool): usize {
  if (offsetof<Triple>() > TRIPLE_BYTES) ERROR('TRIPLE_BYTES must hold a Triple.');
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
  let plain = plan.triples,
    sensed = plain + <usize>count * TRIPLE_BYTES;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot),
      entry = cell * dimension + index;
    const pair = links + ((<usize>entry) << 3);
    const numbers = i32x4.replace_lane(i32x4.replace_lane(v128.load64_zero(pair), 2, cell), 3, slot);
    const addresses = i32x4.add(i32x4.mul(numbers, cellBytes), starts),
      scales = At.splat(widths, At.i32(segments, entry));
    const senses = (<i32>measures) | (((<i32>load<u8>(watched + <usize>cell)) >> index) & 1);
    if (!(senses | i32x4.bitmask(numbers))) {
      changetype<Triple>(plain).place(addresses, scales);
      plain += TRIPLE_BYTES;
      continue;
    }

    const triple = changetype<Triple>(senses ? sensed - TRIPLE_BYTES : plain);
    if (senses) sensed -= TRIPLE_BYTES;
    else plain += TRIPLE_BYTES;
    const lowerCell = load<i32>(pair),
      upperCell = load<i32>(pair, 4);
    triple.place(addresses, scales);
    triple.roughest = V.zero();
    triple.width = 1 / triple.scale;
    triple.sensor = Sensor.of(axis.sensors, At.i32(plan.regions, cell));
    triple.slot = slot;
    triple.lowerCell = lowerCell;
    triple.upperCell = upperCell;
    if (lowerCell >= 0)
      triple.beyondLower = <real>At.f64(widths, At.i32(segments, lowerCell * dimension + index));
    else {
      triple.lower = triple.own;
      triple.lowerScale = triple.beyondLower = 0;
    }
    if (upperCell >= 0)
      triple.beyondUpper = <real>At.f64(widths, At.i32(segments, upperCell * dimension + index));
    else {
      triple.upper = triple.own;
      triple.upperScale = triple.beyondUpper = 0;
    }
    if (senses) continue;
    triple.isRough = false;
    plan.blendLater(changetype<usize>(triple), slot, BOUNDARY);
  }
  return sensed;
}

/** Finds which of the triples from `at` up to `end` the sensor saw as rough. A measurement also renews who is watched. */
export function judgeTriples(plan: Plan, axis: Axis, at: usize, end: usize, measures: bool): void {
  const index = axis.index,
    bit = 1 << index;
  for (; at < end; at += TRIPLE_BYTES) {
    const triple = changetype<Triple>(at);
    const roughest = V.largest(triple.roughest);
    const cell = <usize>At.i32(plan.cells, triple.slot);
    triple.isRough = roughest > 1 && !(plan.exempt && load<u8>(plan.exempt + cell));
    const marks = (triple.isRough ? ROUGH : 0) | ((triple.lowerCell | triple.upperCell) < 0 ? BOUNDARY : 0);
    if (marks) plan.blendLater(at, triple.slot, marks);
    if (!measures) continue;
    const others = (<i32>load<u8>(plan.watched + cell)) & ~(index == 0 ? bit | WAS_ROUGH : bit);
    store<u8>(
      plan.watched + cell,
      others | (roughest > WATCHED_FROM ? bit : 0) | (roughest > 1 ? WAS_ROUGH : 0),
    );
  }
}
