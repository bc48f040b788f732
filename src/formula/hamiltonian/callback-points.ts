import { range } from '../../base/lists.js';
import type { Points } from '../../base/types/hamiltonian.js';
import type { Heap } from '../../runtime/heap.js';
import type { PointBatch } from './point-batch.js';

export const makeRows = (count: number, length: number): Float64Array[] =>
  range(count).map(() => new Float64Array(length));

/** A batch from one point on, as JavaScript sees it. Position and φ are fetched only if they are read. */
export class BatchPoints implements Points {
  count = 0;
  t = 0;
  /** Whether φ has been read since this was cleared. */
  isValueRead = false;
  readonly p: Float64Array[];
  readonly spread: Float64Array[];
  readonly speed: Float64Array[];
  readonly result: Float64Array;
  private readonly position: Float64Array[];
  private readonly value: Float64Array;

  constructor(
    heap: Heap,
    readonly batch: PointBatch,
    readonly first: number,
  ) {
    const { rows } = batch;
    const row = (index: number): Float64Array =>
      heap.f64(batch.row(index) + 8 * first, batch.capacity - first);
    [this.p, this.spread, this.speed, this.position] = [
      rows.gradient,
      rows.spread,
      rows.speed,
      rows.coefficient,
    ].map((start) => range(rows.dimension).map((axis) => row(start + axis)));
    this.result = row(rows.result);
    this.value = row(rows.value);
  }

  get x(): Float64Array[] {
    this.batch.coefficientRows.need();
    return this.position;
  }

  get phi(): Float64Array {
    this.batch.valueRow.need();
    this.isValueRead = true;
    return this.value;
  }
}

/** Other gradients at some of a batch's points, with the same laziness. */
export class ProbePoints implements Points {
  count = 0;
  readonly p: Float64Array[];
  readonly speed: Float64Array[];
  /** The point that each probe belongs to. */
  readonly owners: Int32Array;
  private readonly position: Float64Array[];
  private readonly value: Float64Array;
  private hasPosition = false;
  private hasValue = false;

  constructor(
    private source: Points,
    capacity: number,
  ) {
    [this.p, this.speed, this.position] = range(3).map(() => makeRows(source.p.length, capacity));
    this.value = new Float64Array(capacity);
    this.owners = new Int32Array(capacity);
  }

  restart(source: Points): void {
    this.source = source;
    this.count = 0;
    this.hasPosition = this.hasValue = false;
  }

  get t(): number {
    return this.source.t;
  }

  get x(): Float64Array[] {
    if (!this.hasPosition) this.source.x.forEach((row, axis) => this.copy(row, this.position[axis]));
    this.hasPosition = true;
    return this.position;
  }

  get phi(): Float64Array {
    if (!this.hasValue) this.copy(this.source.phi, this.value);
    this.hasValue = true;
    return this.value;
  }

  private copy(from: Float64Array, to: Float64Array): void {
    const { owners, count } = this;
    for (let at = 0; at < count; at++) to[at] = from[owners[at]];
  }
}
