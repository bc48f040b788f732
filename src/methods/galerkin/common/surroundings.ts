import { Noted, SurroundingsRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import type { Domain } from '../../../mesh/domain.js';
import { ALONE } from '../../../mesh/peers.js';
import { Regions } from './regions.js';
import { type Context, shareCells } from './scheme.js';

/**
 * What is near sets a scale once it is this many times gentler than the whole. With a round number, a plain corner
 * would sit exactly on a threshold, and rounding would decide.
 */
export const LOCAL_RANGE = 9.7;
/** Once it is this many times gentler, that margin fades: errors there are small beside the rest. */
const DETACHED = 30;
/** Where the slope hardly varies, this share of its size stands for its range. */
const RAMP_SHARE = 0.05;
/** The floor under a sensor's scale follows a region once that is this many times gentler than the whole. */
const FLOOR_RANGE = 30;
/** A change across the mesh below this share of φ may be rounding. */
const [NOISE, NOISE_IN_F32] = [1e-7, 1e-2];

/**
 * Roughness, kept up across a region's surroundings, would make this many times φ's range there only at a jump. It is
 * then followed while its slope would make the second number of times that range.
 */
const [JUMP_FOUND, JUMP_FOLLOWED] = [3.3, 1.9];
/** The slope at a jump grows as 1 / h, and a tolerance in step with it would let it overshoot on every mesh. */
const LENIENCY_AT_JUMPS = 0.05;

const RECORD = SurroundingsRecord.bytes / 8;
const [VARIATION, STEEPNESS, LENIENCY] = (['variation', 'steepness', 'leniency'] as const).map(
  (name) => SurroundingsRecord.fields[name][0] / 8,
);
const [ROUGHNESS, VALUES, SLOPES] = [Noted.Roughness, Noted.Values, Noted.Slopes].map((pair) => 2 * pair);

function largestOf(lists: readonly (Float64Array | undefined)[], out: Float64Array): void {
  out.fill(-Infinity);
  for (const list of lists)
    for (let at = 0; list && at < out.length; at++) if (list[at] > out[at]) out[at] = list[at];
}

/** Keeps what is about each cell, so that a sensor is misled neither by a steep region far away nor by a jump nearby. */
export class Surroundings {
  readonly regions: Regions;
  /** Per thread, the address of what a measurement notes. See assembly/methods/galerkin/common/surroundings.ts. */
  readonly notes: number[];
  /** Of a `Surroundings` record per region. */
  readonly address: number;
  /** The slopes along each axis, over the whole mesh. */
  highest: number[] = [];
  lowest: number[] = [];
  /** Per level of a tree, the notes of its last measurement. */
  private seen: Float64Array[] = [];
  /** The notes of all levels for each region alone, and with the regions about it. */
  private readonly own: Float64Array;
  private readonly near: Float64Array;
  private readonly scratch: Float64Array;
  /** The least steepness of a region in the first data that was not flat. Whatever turns up below it is a ripple. */
  private gentlest = Infinity;
  /** Per region, 1 if it has a jump. */
  private readonly jumps: Float64Array;

  /** A slope along an axis counts times that axis's length. */
  constructor(
    private readonly context: Context,
    whole: Domain,
    private readonly lengths: readonly number[],
    isLocal: boolean,
  ) {
    const { heap, scheduler } = context.runtime;
    const { count } = (this.regions = new Regions(heap, context.grid, whole, !isLocal));
    const size = (SLOPES + 2 * whole.dimension) * count;
    [this.own, this.near, this.scratch] = range(3).map(() => new Float64Array(size));
    this.jumps = new Float64Array(count);
    this.notes = range(scheduler.size).map(() => heap.allocate(8 * size));
    this.address = heap.allocate(SurroundingsRecord.bytes * count);
    const { records } = this;
    records.fill(Infinity);
    for (let at = LENIENCY; at < records.length; at += RECORD) records[at] = 1;
  }

  serialize(archive: Archive): void {
    const current = {
      seen: this.seen.map((notes) => notes.slice()),
      records: this.records.slice(),
      gentlest: this.gentlest,
    };
    const { seen, records, gentlest } = archive.optional('surroundings', current) ?? current;
    if (!archive.isLoading || records?.length !== this.records.length) return;
    this.seen = seen.map((notes) => notes.slice());
    this.records.set(records);
    this.gentlest = gentlest;
  }

  /** Forgets the levels above `depth`. */
  keepLevels(depth: number): void {
    this.seen.splice(depth + 1);
  }

  begin(): void {
    for (const address of this.notes) this.context.runtime.heap.f64(address, this.own.length).fill(-Infinity);
  }

  /** Call once the slopes of the active cells are noted. Unless some may be rough, there is no jump to look for. */
  end(field: number, mayBeRough: boolean, level = 0): void {
    const {
      runtime: { heap, kernels },
      grid,
      peers,
      hasBoundJump,
      bandCore,
    } = this.context;
    const { own, near, notes, regions } = this;
    // Where only a front counts, the jumps behind it are left to a sensor's ceiling.
    const seeksJumps = regions.count > 1 && !hasBoundJump && !bandCore;
    const isFirst = this.gentlest === Infinity && regions.count > 1;
    if (isFirst || (seeksJumps && (mayBeRough || this.seen.length > 1)))
      shareCells(this.context, (thread, cells, count) =>
        kernels.noteValues(grid.address, cells, count, field, regions.ofCells, notes[thread]),
      );
    const seen = (this.seen[level] ??= new Float64Array(own.length));
    largestOf(
      notes.map((address) => heap.f64(address, own.length)),
      seen,
    );
    if (peers !== ALONE) seen.set(peers.largest([...seen]));
    largestOf(this.seen, own);
    near.set(own);
    regions.spread(near, this.scratch);
    if (isFirst) this.findGentlest();
    this.setScales();
    if (seeksJumps) this.findJumps();
  }

  private get records(): Float64Array {
    return this.context.runtime.heap.f64(this.address, RECORD * this.regions.count);
  }

  /** The largest along any axis, from the notes at `first`: of half the range of the slope, or of its size. */
  private slopeIn(notes: Float64Array, first: number, isRange: boolean): number {
    let largest = 0;
    for (let axis = 0, at = first + SLOPES; axis < this.lengths.length; axis++, at += 2) {
      const slope = isRange ? (notes[at] + notes[at + 1]) / 2 : Math.max(notes[at], notes[at + 1]);
      if (this.lengths[axis] * slope > largest) largest = this.lengths[axis] * slope;
    }
    return largest;
  }

  private findGentlest(): void {
    const { own } = this;
    const noise = this.context.runtime.heap.lanes === 4 ? NOISE_IN_F32 : NOISE;
    for (let at = 0; at < own.length; at += own.length / this.regions.count) {
      const steepness = this.slopeIn(own, at, false);
      if (steepness > noise * Math.max(0, own[at + VALUES], own[at + VALUES + 1]))
        this.gentlest = Math.min(this.gentlest, steepness);
    }
  }

  private setScales(): void {
    const { own, near, lengths, records } = this;
    const stride = own.length / this.regions.count;
    const overall = this.scratch.fill(-Infinity, 0, stride);
    for (let at = 0; at < own.length;)
      for (let place = 0; place < stride; place++, at++)
        if (own[at] > overall[place]) overall[place] = own[at];
    this.highest = lengths.map((_, axis) => overall[SLOPES + 2 * axis]);
    this.lowest = lengths.map((_, axis) => -overall[SLOPES + 2 * axis + 1]);
    const whole = this.slopeIn(overall, 0, true);

    for (let at = 0, record = 0; at < own.length; at += stride, record += RECORD) {
      const variation = this.slopeIn(near, at, true);
      const steepness = this.slopeIn(own, at, false);
      const margin = Math.max(1, LOCAL_RANGE * Math.min(1, (DETACHED * variation) / whole) || 1);
      records[record + VARIATION] = Math.max(margin * variation, RAMP_SHARE * steepness);
      records[record + STEEPNESS] = FLOOR_RANGE * Math.max(steepness, this.gentlest);
    }
  }

  private findJumps(): void {
    const { own, near, jumps, records, regions } = this;
    const stride = own.length / regions.count;
    const share = Math.min(1, 3 / Math.max(...regions.counts));
    for (let region = 0, at = 0; region < jumps.length; region++, at += stride) {
      const change = (near[at + VALUES] + near[at + VALUES + 1]) / share;
      const isFollowed =
        records[region * RECORD + LENIENCY] < 1 && this.slopeIn(own, at, false) > JUMP_FOLLOWED * change;
      jumps[region] = Number(change > 0 && (isFollowed || own[at + ROUGHNESS] > JUMP_FOUND * change));
    }
    regions.spread(jumps, this.scratch);
    jumps.forEach(
      (hasJump, region) => (records[region * RECORD + LENIENCY] = hasJump ? LENIENCY_AT_JUMPS : 1),
    );
  }
}
