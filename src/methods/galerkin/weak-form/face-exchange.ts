import { range } from '../../../base/lists.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { CellBatch } from '../common/cell-batch.js';
import type { Discretization } from '../common/scheme.js';
import type { Traces } from './traces.js';

/**
 * Lets each face be computed once. A cell computes its upper faces, and leaves the terms for the cells beyond.
 * Only leaders, whose lower neighbour is absent or comes later in the list, compute a lower face themselves.
 */
export class FaceExchange {
  /** Per axis, `size` values for each cell and a spare record for the boundaries. */
  private readonly terms: number[];
  private readonly marks: number;
  private readonly leaders: CellList;
  private mark = 0;

  constructor(
    private readonly context: Discretization,
    private readonly batch: CellBatch,
    private readonly size: number,
  ) {
    const {
      runtime: { heap },
      grid,
    } = context;
    this.terms = range(grid.dimension).map(() => heap.allocate(8 * size * (grid.cells + 1)));
    this.marks = heap.allocate(4 * grid.cells);
    this.leaders = CellList.allocate(heap, grid.cells);
  }

  /** Runs `work` on the batches of leaders along each axis. It returns the address of their lower faces' terms. */
  startLeaders(work: (axis: number) => number): void {
    const {
      batch,
      marks,
      leaders,
      context: { runtime, grid },
    } = this;
    this.terms.forEach((terms, axis) => {
      leaders.count = runtime.kernels.listLeaders(
        grid.address,
        grid.active.address,
        grid.active.count,
        axis,
        marks,
        ++this.mark,
        leaders.address,
      );
      batch.forEachBatch(() => batch.keep(work(axis), terms, this.size), leaders);
    });
  }

  /** Leaves the terms at `address` for the batch's upper neighbours, and puts those of its own lower faces there. */
  exchange(axis: number, { neighbours, boundaries }: Traces, address: number): void {
    const {
      batch,
      size,
      context: { runtime, grid },
    } = this;
    if (boundaries > 0)
      runtime.kernels.replaceBoundaries(
        grid.address,
        batch.cells,
        batch.count,
        axis,
        1,
        neighbours,
        grid.cells,
      );
    batch.keep(address, this.terms[axis], size, neighbours);
    batch.gather(this.terms[axis], address, batch.cells, size);
  }
}
