import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Runtime } from '../../../runtime/runtime.js';

/** A field for each of H's coefficients, which follows the tree as it grows. */
export function coefficientFields(
  { heap }: Runtime,
  grid: TreeGrid,
  { coefficients }: BatchedHamiltonian,
): number[] {
  const { cellNodes } = grid;
  return coefficients.map(({ evaluator }) => {
    const field = grid.allocateField();
    // Not checked for NaN: the formula may use a coefficient only where it is defined.
    const tabulate = (cells: ArrayLike<number>): void =>
      grid.pointsIn(cells).evaluate(evaluator, 0, (values, first) => {
        const table = heap.reals(field, grid.nodes);
        for (let at = 0, index = first; at < values.length; index++) {
          for (let to = cells[index] * cellNodes, end = to + cellNodes; to < end; to++)
            table[to] = values[at++];
        }
      });
    tabulate(grid.all.cells);
    grid.onNewCells(tabulate);
    return field;
  });
}
