import { range } from '../../basis/lists.js';
import type { Lots } from '../lots.js';
import type { Discretization } from '../scheme.js';
import type { Traces } from './traces.js';

/**
 * Lets each face be computed once. A cell computes its upper faces, and leaves the terms for the cells beyond.
 * Only leaders, whose lower neighbour is absent or comes later in the list, compute a lower face themselves.
 */
export class Handover {
  /** Per axis, `size` values for each cell and a spare record for the boundaries. */
  private readonly terms: number[];
  private readonly marks: number;
  private readonly leaders: number;
  private mark = 0;

  constructor(
    private readonly parts: Discretization,
    private readonly lot: Lots,
    private readonly size: number,
  ) {
    const {
      runtime: { heap },
      grid,
    } = parts;
    this.terms = range(grid.dimension).map(() => heap.allocate(8 * size * (grid.cells + 1)));
    this.marks = heap.allocate(4 * grid.cells);
    this.leaders = heap.allocate(4 * grid.cells);
  }

  /** Runs `work` on the lots of leaders along each axis. It returns the address of their lower faces' terms. */
  startLeaders(work: (axis: number) => number): void {
    const {
      lot,
      marks,
      leaders,
      parts: { runtime, grid },
    } = this;
    this.terms.forEach((terms, axis) => {
      const count = runtime.kernels.listLeaders(
        grid.address,
        grid.active.address,
        grid.active.count,
        axis,
        marks,
        ++this.mark,
        leaders,
      );
      lot.forEachLot(() => lot.keep(work(axis), terms, this.size), { address: leaders, count });
    });
  }

  /** Leaves the terms at `address` for the lot's upper neighbours, and puts those of its own lower faces there. */
  exchange(axis: number, { neighbours, boundaries }: Traces, address: number): void {
    const {
      lot,
      size,
      parts: { runtime, grid },
    } = this;
    if (boundaries > 0)
      runtime.kernels.replaceBoundaries(grid.address, lot.cells, lot.count, axis, 1, neighbours, grid.cells);
    lot.keep(address, this.terms[axis], size, neighbours);
    lot.gather(this.terms[axis], address, lot.cells, size);
  }
}
