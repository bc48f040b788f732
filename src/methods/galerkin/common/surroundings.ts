import { Noted, RegionsRecord, SurroundingsRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { LIMITS } from '../../../base/limits.js';
import { range } from '../../../base/lists.js';
import type { Domain } from '../../../mesh/domain.js';
import { ALONE } from '../../../mesh/peers.js';
import type { AddressOf } from '../../../runtime/records.js';
import { Regions } from './regions.js';
import { type Context, shareCells } from './scheme.js';

/**
 * Keeps what is about each cell, so that a sensor is misled neither by a steep region far away nor by a jump nearby.
 * See assembly/methods/galerkin/common/.
 */
export class Surroundings {
  readonly regions: Regions;
  /** Per thread, the address of what a measurement notes. */
  readonly notes: number[];
  /** Of a `Surroundings` record per region. */
  readonly address: number;
  /** The slopes along each axis, over the whole mesh. */
  highest: number[] = [];
  lowest: number[] = [];
  private readonly record: AddressOf<'Regions'>;
  /** Numbers in the notes of all regions. */
  private readonly size: number;
  /** For each level of a tree in turn, the notes of its last measurement. */
  private readonly seen: number;
  private levels = 0;
  private readonly own: number;
  private readonly overall: number;
  /** See `judgeRegions`. */
  private readonly share: number;

  /** A slope along an axis counts times that axis's length. */
  constructor(
    private readonly context: Context,
    whole: Domain,
    lengths: readonly number[],
    isLocal: boolean,
  ) {
    const {
      runtime: { heap, scheduler },
      grid,
      isFrontOnly,
      isTube,
    } = context;
    const { count, counts } = (this.regions = new Regions(heap, grid, whole, !isLocal));
    this.size = 2 * (Noted.Slopes + whole.dimension) * count;
    const bytes = 8 * this.size;
    const notes = heap.allocate(bytes * scheduler.size);
    this.notes = range(scheduler.size).map((thread) => notes + thread * bytes);
    this.seen = heap.allocate(bytes * (grid.isParent ? LIMITS.levels + 1 : 1));
    this.address = heap.allocate(SurroundingsRecord.bytes * count);
    for (let region = 0; region < count; region++) {
      const record = (this.address + region * SurroundingsRecord.bytes) as AddressOf<'Surroundings'>;
      heap.writeFields(SurroundingsRecord, record, { variation: Infinity, steepness: Infinity, leniency: 1 });
    }
    const [own, near, scratch] = range(3).map(() => heap.allocate(bytes));
    [this.own, this.overall] = [own, heap.allocate(bytes / count)];
    this.record = heap.storeRecord(RegionsRecord, {
      count,
      dimension: whole.dimension,
      counts: heap.storeI32(counts),
      periodic: heap.storeI32(whole.periodic.map(Number)),
      lengths: heap.storeF64(lengths),
      own,
      near,
      overall: this.overall,
      scratch,
      surroundings: this.address,
      gentlest: Infinity,
    });
    // Where only a front counts, the jumps behind it are left to the bounds and to a sensor's ceiling.
    this.share = count > 1 && !isFrontOnly && !isTube ? Math.min(1, 3 / Math.max(...counts)) : 0;
  }

  serialize(archive: Archive): void {
    const { heap } = this.context.runtime;
    const records = heap.f64(this.address, (SurroundingsRecord.bytes / 8) * this.regions.count);
    const current = {
      seen: heap.f64(this.seen, this.size * this.levels).slice(),
      records: records.slice(),
      gentlest: this.gentlest,
    };
    const stored = archive.optional('surroundings', current);
    const levels = (stored?.seen?.length ?? NaN) / this.size;
    if (
      !archive.isLoading ||
      stored?.records?.length !== records.length ||
      !range(LIMITS.levels + 2).includes(levels)
    )
      return;
    this.levels = this.context.grid.isParent ? levels : Math.min(levels, 1);
    heap.f64(this.seen, this.size * this.levels).set(stored.seen.subarray(0, this.size * this.levels));
    records.set(stored.records);
    heap.writeFields(RegionsRecord, this.record, { gentlest: stored.gentlest });
  }

  /** Forgets the levels above `depth`. */
  keepLevels(depth: number): void {
    this.levels = Math.min(this.levels, depth + 1);
  }

  begin(): void {
    this.context.runtime.kernels.largestOfLists(0, 0, 8 * this.size * this.notes.length, this.notes[0]);
  }

  /** Call once the slopes of the active cells are noted. Unless some may be rough, there is no jump to look for. */
  end(field: number, mayBeRough: boolean, level = 0): void {
    const {
      runtime: { heap, kernels },
      grid,
      peers,
    } = this.context;
    const { notes, regions, size, share } = this;
    if ((regions.count > 1 && this.gentlest === Infinity) || (share > 0 && (mayBeRough || this.levels > 1)))
      shareCells(this.context, (thread, cells, count) =>
        kernels.noteValues(grid.address, cells, count, field, regions.ofCells, notes[thread]),
      );

    const bytes = 8 * size;
    for (; this.levels <= level; this.levels++)
      kernels.largestOfLists(0, 0, bytes, this.seen + this.levels * bytes);
    const seen = this.seen + level * bytes;
    kernels.largestOfLists(notes[0], notes.length, bytes, seen);
    if (peers !== ALONE) heap.f64(seen, size).set(peers.largest([...heap.f64(seen, size)]));
    kernels.largestOfLists(this.seen, this.levels, bytes, this.own);
    kernels.judgeRegions(this.record, share);

    for (let axis = 0; axis < grid.dimension; axis++) {
      const pair = this.overall + 16 * (Noted.Slopes + axis);
      this.highest[axis] = heap.read(pair);
      this.lowest[axis] = -heap.read(pair + 8);
    }
  }

  private get gentlest(): number {
    return this.context.runtime.heap.readField(RegionsRecord, this.record, 'gentlest');
  }
}
