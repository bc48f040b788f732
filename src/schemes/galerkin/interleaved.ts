import type { Matrix } from '../../basis/matrix.js';
import type { CellGrid } from '../../mesh/cell-grid.js';
import type { Runtime } from '../../runtime/runtime.js';

/** Enough points in a lot of cells to hide the cost of the many small calls on it. */
const LOT_POINTS = 1024;

/** A matrix in the kernels' memory. */
export interface Operator {
  address: number;
  rows: number;
  columns: number;
}

/** Works through a grid in lots of cells that lie interleaved in scratch arrays, so that SIMD lanes run across cells. */
export class InterleavedCells {
  /** The most cells in a lot. */
  readonly capacity: number;
  /** The current lot's cell list. */
  readonly cells: number;
  /** Cells in the current lot, and that number made even by repeating the last. */
  used = 0;
  count = 0;
  private readonly spare: number[];

  /** `points` is the most values per cell that an array will hold. */
  constructor(
    private readonly runtime: Runtime,
    private readonly grid: CellGrid,
    readonly points: number,
  ) {
    this.capacity = 2 * Math.ceil(Math.min(grid.cells, LOT_POINTS / points) / 2);
    this.cells = this.allocateList();
    this.spare = [this.allocate(), this.allocate()];
  }

  allocate(points = this.points): number {
    return this.runtime.heap.allocate(8 * points * this.capacity);
  }

  allocateList(): number {
    return this.runtime.heap.allocate(4 * this.capacity);
  }

  store(matrix: Matrix): Operator {
    return {
      address: this.runtime.heap.storeF64(matrix.flat()),
      rows: matrix.length,
      columns: matrix[0].length,
    };
  }

  forEachLot(work: () => void): void {
    const { heap } = this.runtime;
    const { active } = this.grid;
    for (let first = 0; first < active.count; first += this.capacity) {
      this.used = Math.min(this.capacity, active.count - first);
      this.count = this.used + (this.used % 2);
      for (let slot = 0; slot < this.count; slot++) {
        heap.writeI32(
          this.cells + 4 * slot,
          heap.readI32(active.address + 4 * (first + Math.min(slot, this.used - 1))),
        );
      }
      work();
    }
  }

  gather(field: number, to: number, cells = this.cells): void {
    this.runtime.kernels.interleaveCells(this.grid.address, cells, this.count, field, to);
  }

  /** field ← carry · field + factor · from */
  scatter(from: number, field: number, carry = 0, factor = 1): void {
    this.runtime.kernels.scatterCells(
      this.grid.address,
      this.cells,
      this.used,
      this.count,
      from,
      field,
      carry,
      factor,
    );
  }

  /**
   * Returns a function that applies one operator per axis, or none, to nodal arrays. Without any it copies.
   * Its `from` and `to` must differ.
   */
  tensorProduct(operators: readonly (Operator | undefined)[]): (from: number, to: number) => void {
    const { kernels } = this.runtime;
    const sizes = operators.map((operator) => operator?.columns ?? this.grid.basis.order);
    const size = (first: number, end?: number): number =>
      sizes.slice(first, end).reduce((all, one) => all * one, 1);
    const steps = operators.flatMap((operator, axis) => {
      if (!operator) return [];
      sizes[axis] = operator.rows;
      return [{ ...operator, outer: size(0, axis), inner: size(axis + 1) }];
    });
    if (steps.length === 0) steps.push({ ...this.store([[1]]), outer: 1, inner: size(0) });
    return (from, to) => {
      for (let index = 0; index < steps.length; index++) {
        const { address, rows, columns, outer, inner } = steps[index];
        const target = index === steps.length - 1 ? to : this.spare[index % 2];
        kernels.contract(address, rows, columns, from, target, outer, inner * this.count);
        from = target;
      }
    };
  }
}
