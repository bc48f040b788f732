import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Context } from '../common/scheme.js';
import type { Step, StepHook } from './hook.js';

/** Where a leaf takes its constant from the one before it. */
interface Joint {
  cell: number;
  position: number[];
  before: number;
  positionBefore: number[];
}

/**
 * Hu and Shu's recovery of φ by a path: the lower left cell keeps its own mean, and the gradient is integrated from there
 * through the cells' centres, along the bottom and up each column. So φ is made continuous where the path crosses a face.
 */
export class PathRecovery implements StepHook {
  private joints?: Joint[];

  constructor(private readonly context: Context<TreeGrid>) {}

  /** Call when the leaves change. */
  forget(): void {
    this.joints = undefined;
  }

  finishStep({ to }: Step): void {
    const { runtime, grid } = this.context;
    const { basis, cellNodes } = grid;
    const field = runtime.heap.f64(to, grid.nodes);
    for (const { cell, position, before, positionBefore } of (this.joints ??= this.findJoints())) {
      const gap =
        basis.evaluate(field, before * cellNodes, positionBefore) -
        basis.evaluate(field, cell * cellNodes, position);
      for (let node = cell * cellNodes; node < (cell + 1) * cellNodes; node++) field[node] += gap;
    }
  }

  /** Depth first, each leaf comes after those below it and to its left. */
  private findJoints(): Joint[] {
    const { tree, dimension } = this.context.grid;
    return tree
      .leaves()
      .slice(1)
      .map((cell) => {
        const indices = [...tree.indices.subarray(cell * dimension, (cell + 1) * dimension)];
        const axis = indices[dimension - 1] > 0 ? dimension - 1 : 0;
        indices[axis]--;
        let before = tree.find(tree.levels[cell], indices);
        while (tree.isSplit[before]) before = tree.families[before] + (1 << (dimension - 1 - axis));
        const smaller = tree.levels[before] > tree.levels[cell] ? before : cell;
        const [position, positionBefore] = [cell, before].map((own, end) =>
          indices.map((_, other) =>
            other === axis
              ? end
              : (tree.lowerEnd(smaller, other) + tree.width(smaller, other) / 2 - tree.lowerEnd(own, other)) /
                tree.width(own, other),
          ),
        );
        return { cell, position, before, positionBefore };
      });
  }
}
