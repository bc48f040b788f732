import { range, unravel } from '../../../base/lists.js';
import type { Discretization } from '../common/scheme.js';
import type { InterleavedCells } from './interleaved.js';

/** The Legendre modes of a cell, and which of them the method's space has. */
export class Modes {
  readonly toModal: (from: number, to: number) => void;
  readonly toNodal: (from: number, to: number) => void;
  /** The modes in the space: each one's index in a cell, and its degree per axis. */
  readonly kept: { index: number; degrees: number[] }[];
  /** Projects interleaved nodal values onto the space, in place. */
  readonly truncate: (values: number) => void;

  constructor({ runtime, grid, method }: Discretization, batch: InterleavedCells) {
    const { basis, dimension } = grid;
    [this.toModal, this.toNodal] = [basis.toModal, basis.toNodal].map((matrix) =>
      batch.tensorProduct(new Array(dimension).fill(batch.store(matrix))),
    );

    const shape = range(dimension).map(() => basis.order);
    const modes = range(grid.cellNodes).map((index) => ({ index, degrees: unravel(index, shape) }));
    const isKept = (degrees: number[]): boolean =>
      method.space === 'tensor' || degrees.reduce((a, b) => a + b) <= basis.degree;
    this.kept = modes.filter(({ degrees }) => isKept(degrees));
    const dropped = modes.filter(({ degrees }) => !isKept(degrees)).map(({ index }) => index);
    const [list, modal] = [runtime.heap.storeI32(dropped), batch.allocate()];
    this.truncate = (values) => {
      if (dropped.length === 0) return;
      this.toModal(values, modal);
      runtime.kernels.clearPoints(modal, batch.count, list, dropped.length);
      this.toNodal(modal, values);
    };
  }
}
