import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Reals } from '../../../runtime/heap.js';
import type { Context } from '../common/scheme.js';
import type { Arrivals } from '../hooks/arrivals.js';
import type { Transfer } from './transfer.js';

/** Gives new cells arrival times from their parents'. */
export function inheritArrivals({ grid }: Context<TreeGrid>, transfer: Transfer, arrivals: Arrivals): void {
  const { tree } = grid;
  const valuesOf = (field: number, cell: number, count = 1): Reals => grid.view(field, cell, count);
  grid.onNewCells((cells) => {
    const { state, time } = arrivals.latest;
    for (let index = 0; index < cells.length; index += tree.familySize) {
      const parent = tree.parents[cells[index]];
      const [known, own] = [
        valuesOf(arrivals.times, parent),
        valuesOf(arrivals.times, cells[index], tree.familySize),
      ];
      if (!known.includes(Infinity)) {
        transfer.split(parent, arrivals.times);
        own.set(own.map((value) => Math.min(value, time)));
        continue;
      }
      // The front is in the parent. Its depth behind the front tells how long ago a node was passed.
      let [depths, ages] = [0, 0];
      valuesOf(state, parent).forEach((value, node) => {
        if (value <= 0 && known[node] <= time) [depths, ages] = [depths - value, ages + time - known[node]];
      });
      const agePerDepth = depths > 0 ? ages / depths : 0;
      own.set(
        valuesOf(state, cells[index], tree.familySize).map((value) =>
          value > 0 ? Infinity : time + value * agePerDepth,
        ),
      );
    }
  });
}
