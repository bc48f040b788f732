import { product } from '../base/lists.js';
import { CellPoints } from '../formula/field/tabulate.js';
import type { Tree } from './tree.js';

/** The tensor product of some positions per axis, in each of some cells of a tree. */
export function treePoints(
  tree: Tree,
  cells: ArrayLike<number>,
  positions: readonly (readonly number[])[],
): CellPoints {
  const perCell = product(positions.map(({ length }) => length));
  return new CellPoints(positions.length, cells.length, perCell, (first, count, x) => {
    for (let axis = positions.length - 1, repeats = 1; axis >= 0; repeats *= positions[axis--].length) {
      const [row, own] = [x[axis], positions[axis]];
      for (let slot = 0, at = 0; slot < count; slot++) {
        const lower = tree.lowerEnd(cells[first + slot], axis);
        const width = tree.width(cells[first + slot], axis);
        while (at < (slot + 1) * perCell) {
          for (let index = 0; index < own.length; index++) {
            for (let repeat = 0; repeat < repeats; repeat++) row[at++] = lower + own[index] * width;
          }
        }
      }
    }
  });
}
