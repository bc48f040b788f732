import { SparseRecord } from '../../../../build/abi.js';
import type { Matrix } from '../../../base/matrix.js';
import type { Grid } from '../../../mesh/grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Runtime } from '../../../runtime/runtime.js';

/** Enough points in a batch of cells to hide the cost of the many small calls on it. */
const BATCH_POINTS = 2304;

/** `applySparse` takes this many cells at a time. Larger cells than these go in pairs, and cannot use it. */
const [BLOCK, LARGEST_IN_BLOCKS] = [12, 2048];

/** Entries below this share of a matrix's largest are rounding. */
const NEGLIGIBLE = 1e-13;

/** to ← factor · matrix · from + added. `factors` holds a number per cell. */
export type SparseMap = (from: number, to: number, factors?: number, added?: number) => void;

/** Works through a grid in batches of cells that lie interleaved in scratch arrays, so that SIMD lanes run across cells. */
export class CellBatch {
  /** The most cells in a batch. */
  readonly capacity: number;
  /** The current batch's cell list. */
  readonly cells: number;
  /** Cells in the current batch, and that number rounded up by repeating the last. */
  used = 0;
  count = 0;
  /** How many cells of the list came before it. */
  first = 0;
  private readonly block: number;

  /** `points` is the usual number of values per cell in an array. */
  constructor(
    protected readonly runtime: Runtime,
    private readonly grid: Grid,
    readonly points: number,
  ) {
    this.block = points > LARGEST_IN_BLOCKS ? 2 : BLOCK;
    this.capacity = this.block * Math.ceil(Math.min(grid.cells, BATCH_POINTS / points) / this.block);
    this.cells = this.allocateList();
  }

  allocate(points = this.points): number {
    return this.runtime.heap.allocate(8 * points * this.capacity);
  }

  allocateList(): number {
    return this.runtime.heap.allocate(4 * this.capacity);
  }

  /** Where the values of one point start in an array of the current batch. */
  point(array: number, index: number): number {
    return array + 8 * index * this.count;
  }

  forEachBatch(work: () => void, list: CellList = this.grid.active): void {
    for (let first = 0; first < list.count; first += this.capacity) {
      this.first = first;
      const { address, count } = list.slice(first, this.capacity);
      this.enter(address, count);
      work();
    }
  }

  /** Makes these cells the current batch. A recording must serve any number of them, so it takes a whole batch. */
  enter(cells: number, used: number): void {
    const { kernels, scheduler } = this.runtime;
    this.used = used;
    this.count = scheduler.isRecording ? this.capacity : this.block * Math.ceil(used / this.block);
    kernels.listBatch(cells, used, this.count, this.cells);
  }

  /** From records of `size` values per cell, such as a field. */
  gather(records: number, to: number, cells = this.cells, size = this.grid.cellNodes): void {
    this.runtime.kernels.interleaveCells(cells, this.count, records, size, to);
  }

  /** Of boxes, axis after axis. */
  gatherInverseWidths(to: number): void {
    const { grid } = this;
    for (let axis = 0; axis < grid.dimension; axis++)
      this.runtime.kernels.listInverseWidths(
        grid.address,
        this.cells,
        this.count,
        axis,
        this.point(to, axis),
      );
  }

  /** field ← carry · field + factor · from */
  scatter(from: number, field: number, carry = 0, factor = 1): void {
    this.runtime.kernels.scatterCells(
      this.cells,
      this.used,
      this.count,
      from,
      field,
      this.grid.cellNodes,
      carry,
      factor,
    );
  }

  /** The reverse of `gather`. */
  keep(from: number, records: number, size: number, cells = this.cells): void {
    this.runtime.kernels.scatterCells(cells, this.used, this.count, from, records, size, 0, 1);
  }

  sparse(matrix: Matrix): SparseMap {
    const { heap, kernels } = this.runtime;
    const largest = matrix.reduce((size, row) => Math.max(size, ...row.map(Math.abs)), 0);
    const [rowEnds, columns, weights]: number[][] = [[], [], []];
    for (const row of matrix) {
      const kept = [...row.keys()].filter((column) => Math.abs(row[column]) > NEGLIGIBLE * largest);
      columns.push(...(kept.length > 0 ? kept : [0]));
      rowEnds.push(weights.push(...(kept.length > 0 ? kept.map((column) => row[column]) : [0])));
    }
    const record = heap.storeRecord(SparseRecord, {
      rows: matrix.length,
      rowEnds: heap.storeI32(rowEnds),
      columns: heap.storeI32(columns),
      weights: heap.storeF64(weights),
    });
    return (from, to, factors = 0, added = 0) =>
      kernels.applySparse(record, this.count, from, to, factors, added);
  }
}
