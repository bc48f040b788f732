import { PointBatchRecord } from '../../../build/abi.js';
import type { Heap } from '../../runtime/heap.js';
import type { AddressOf } from '../../runtime/records.js';
import type { Gauges } from './gauges.js';

/** Which row of a batch holds what. See assembly/formula/point-batch.ts. */
export class Rows {
  readonly gradient = 0;
  readonly spread: number;
  readonly speed: number;
  readonly result: number;
  /** φ itself. */
  readonly value: number;
  readonly coefficient: number;

  constructor(readonly dimension: number) {
    this.spread = dimension;
    this.speed = 2 * dimension;
    this.result = 3 * dimension;
    this.value = this.result + 1;
    this.coefficient = this.result + 2;
  }
}

/** Room for a vector to spare, in an odd number of cache lines so that the rows do not compete for the same cache sets. */
export const rowBytesFor = (points: number, realBytes = 8): number =>
  64 * (Math.ceil((realBytes * points + 16) / 64) | 1);

/** Fills some of a batch's rows the first time that they are asked for, since a callback may never read them. */
class LazyRows {
  private isDue = false;
  private fill?: () => void;

  fillWith(fill: () => void): void {
    this.fill = fill;
  }

  /** Call when the batch has new points. */
  expire(): void {
    this.isDue = true;
  }

  need(): void {
    if (this.isDue) this.fill?.();
    this.isDue = false;
  }
}

/** Room for the inputs and outputs of a Hamiltonian at up to `capacity` points. */
export class PointBatch {
  /** Of the kernels' record. */
  readonly address: AddressOf<'PointBatch'>;
  readonly rows: Rows;
  readonly rowBytes: number;
  /** A scheme either fills these rows outright or says here how to. */
  readonly coefficientRows = new LazyRows();
  readonly valueRow = new LazyRows();
  private readonly start: number;

  constructor(
    heap: Heap,
    { rows, coefficients, gauges }: { rows: Rows; coefficients: readonly unknown[]; gauges?: Gauges },
    readonly capacity: number,
  ) {
    this.rows = rows;
    this.rowBytes = rowBytesFor(capacity, heap.realBytes);
    const used = rows.coefficient + coefficients.length;
    this.start = heap.allocate((used + (gauges?.rowCount ?? 0)) * this.rowBytes);
    gauges?.watch(this.row(used), this.rowBytes);
    this.address = heap.storeRecord(PointBatchRecord, {
      dimension: rows.dimension,
      rowBytes: this.rowBytes,
      gradient: this.row(rows.gradient),
      spread: this.row(rows.spread),
      speed: this.row(rows.speed),
      result: this.row(rows.result),
    });
  }

  row(index: number): number {
    return this.start + index * this.rowBytes;
  }
}
