import { product, range } from '../../../base/lists.js';
import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { Domain } from '../../../mesh/domain.js';
import type { Grid } from '../../../mesh/grid.js';
import type { Heap } from '../../../runtime/heap.js';

const MOST_REGIONS = 256;

/**
 * The mesh's box, cut coarsely so that a sensor can judge a cell by its surroundings. Along an axis of n cells there are
 * 2 √n regions: as the mesh is refined, each shrinks and yet holds ever more cells.
 */
export class Regions {
  readonly count: number;
  /** The address of an i32 per cell: the region that its middle is in. */
  readonly ofCells: number;
  /** Along each axis. */
  readonly counts: readonly number[];

  /** `whole` is the mesh on all ranks. With `isSingle`, one region is all of it. */
  constructor(heap: Heap, grid: Grid, whole: Domain, isSingle: boolean) {
    const { lower, lengths, spacings, dimension, factors } = whole;
    const most = isSingle ? 1 : Math.floor(MOST_REGIONS ** (1 / dimension) + 1e-9);
    const counts = (this.counts = lengths.map((length, axis) => {
      const cells = Math.max(1, Math.round(length / spacings[axis]));
      return Math.min(cells, Math.ceil(2 * Math.sqrt(cells)), most);
    }));
    this.count = product(counts);
    this.ofCells = heap.allocate(4 * grid.cells);
    if (this.count === 1) return;

    const evaluator: Evaluator = {
      usesTime: false,
      evaluate(x, points, _, out) {
        out.fill(0, 0, points);
        counts.forEach((count, axis) => {
          // The nudge keeps rounding from deciding for a middle on a region's edge.
          for (let at = 0; at < points; at++)
            out[at] =
              out[at] * count +
              Math.min(count - 1, Math.floor((count * (x[axis][at] - lower[axis])) / lengths[axis] + 1e-6));
        });
      },
    };
    const corners = dimension / factors + 1;
    const positions = range(corners - 1).map(() => 1 / corners);
    const place = (cells?: readonly number[]): void =>
      grid.tabulate({ field: 'mesh', evaluator, cells, positions }, (values, cell) =>
        heap.i32(this.ofCells + 4 * cell, values.length).set(values),
      );
    place();
    grid.onNewCells?.(place);
  }
}
