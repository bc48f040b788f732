import { SurroundingsRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import type { Domain } from '../../../mesh/domain.js';
import { ALONE } from '../../../mesh/peers.js';
import { Regions } from './regions.js';
import type { Context } from './scheme.js';

/**
 * What is near sets a scale once it is this many times gentler than the whole. With a round number, a plain corner
 * would sit exactly on a threshold, and rounding would decide.
 */
export const LOCAL_RANGE = 9.7;
/** Once it is this many times gentler, that margin fades: errors there are small beside the rest. */
const DETACHED = 30;
/** Where the slope hardly varies, this share of its size stands for its range. */
const RAMP_SHARE = 0.05;
/** The floor under a sensor's scale follows what is near once that is this many times gentler than the whole. */
const FLOOR_RANGE = 300;

const {
  variation: [VARIATION],
  steepness: [STEEPNESS],
} = SurroundingsRecord.fields;

/** Keeps the range of slopes about each cell, so that what is steep far away hides no kink from a sensor. */
export class Surroundings {
  readonly regions: Regions;
  /** Per thread, the address of an f64 per region and axis for the highest slope, and one for minus the lowest. */
  readonly slopes: number[];
  /** Of a `Surroundings` record per region. */
  readonly address: number;
  /** Per axis, over the whole mesh. */
  highest: number[] = [];
  lowest: number[] = [];
  /** Per level of a tree, the slopes that its last measurement saw. */
  private seen: Float64Array[] = [];
  private readonly merged: Float64Array;
  private readonly scratch: Float64Array;

  /** A slope along an axis counts times that axis's weight. */
  constructor(
    private readonly context: Context,
    whole: Domain,
    private readonly weights: readonly number[],
    isLocal: boolean,
  ) {
    const { heap, scheduler } = context.runtime;
    this.regions = new Regions(heap, context.grid, whole, !isLocal);
    const length = 2 * whole.dimension * this.regions.count;
    [this.merged, this.scratch] = [new Float64Array(length), new Float64Array(length)];
    this.slopes = range(scheduler.size).map(() => heap.allocate(8 * length));
    this.address = heap.allocate(SurroundingsRecord.bytes * this.regions.count);
    this.records.fill(Infinity);
  }

  serialize(archive: Archive): void {
    const { seen, records } =
      archive.optional('surroundings', {
        seen: this.seen.map((own) => own.slice()),
        records: this.records.slice(),
      }) ?? {};
    if (!archive.isLoading || !seen || records?.length !== this.records.length) return;
    this.seen = seen.map((own) => own.slice());
    this.records.set(records);
  }

  /** Forgets the levels above `depth`. */
  keepLevels(depth: number): void {
    this.seen.splice(depth + 1);
  }

  begin(): void {
    for (const address of this.slopes)
      this.context.runtime.heap.f64(address, this.merged.length).fill(-Infinity);
  }

  end(level = 0): void {
    const {
      runtime: { heap },
      peers,
    } = this.context;
    const { merged, weights, records } = this;
    const own = (this.seen[level] ??= new Float64Array(merged.length));
    largestOf(
      this.slopes.map((address) => heap.f64(address, merged.length)),
      own,
    );
    if (peers !== ALONE) own.set(peers.largest([...own]));
    largestOf(this.seen, merged);
    this.regions.spread(merged, this.scratch);

    const overall = weights.flatMap(() => [-Infinity, -Infinity]);
    for (let at = 0; at < merged.length;)
      for (let place = 0; place < overall.length; place++, at++)
        if (merged[at] > overall[place]) overall[place] = merged[at];
    this.highest = weights.map((_, axis) => overall[2 * axis]);
    this.lowest = weights.map((_, axis) => -overall[2 * axis + 1]);
    const whole = Math.max(
      ...weights.map((weight, axis) => (weight * (this.highest[axis] - this.lowest[axis])) / 2),
    );

    for (let at = 0, record = 0; at < merged.length; record += SurroundingsRecord.bytes / 8) {
      let [variation, steepness] = [0, 0];
      for (let axis = 0; axis < weights.length; axis++, at += 2) {
        const [high, depth] = [merged[at], merged[at + 1]];
        variation = Math.max(variation, (weights[axis] * (high + depth)) / 2);
        steepness = Math.max(steepness, weights[axis] * (high > depth ? high : depth));
      }
      const margin = Math.max(1, LOCAL_RANGE * Math.min(1, (DETACHED * variation) / whole) || 1);
      records[record + VARIATION / 8] = Math.max(margin * variation, RAMP_SHARE * steepness);
      records[record + STEEPNESS / 8] = FLOOR_RANGE * steepness;
    }
  }

  private get records(): Float64Array {
    return this.context.runtime.heap.f64(this.address, (SurroundingsRecord.bytes / 8) * this.regions.count);
  }
}

function largestOf(lists: readonly (Float64Array | undefined)[], out: Float64Array): void {
  out.fill(-Infinity);
  for (const list of lists)
    for (let at = 0; list && at < out.length; at++) if (list[at] > out[at]) out[at] = list[at];
}
