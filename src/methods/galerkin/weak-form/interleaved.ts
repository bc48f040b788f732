import type { Matrix } from '../../../base/matrix.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { Runtime } from '../../../runtime/runtime.js';
import { CellBatch } from '../common/cell-batch.js';

/** A matrix in the kernels' memory. */
export interface Operator {
  address: number;
  rows: number;
  columns: number;
}

/** Batches of boxes, whose operators act along one axis at a time. */
export class InterleavedCells extends CellBatch {
  private readonly order: number;
  private readonly spare: number[];

  constructor(runtime: Runtime, grid: CellGrid, points: number) {
    super(runtime, grid, points);
    this.order = grid.basis.order;
    this.spare = [this.allocate(), this.allocate()];
  }

  store(matrix: Matrix): Operator {
    return {
      address: this.runtime.heap.storeF64(matrix.flat()),
      rows: matrix.length,
      columns: matrix[0].length,
    };
  }

  /**
   * Returns a function that applies one operator per axis, or none, to nodal arrays. Without any it copies.
   * Its `from` and `to` must differ.
   */
  tensorProduct(operators: readonly (Operator | undefined)[]): (from: number, to: number) => void {
    const { kernels } = this.runtime;
    const sizes = operators.map((operator) => operator?.columns ?? this.order);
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
