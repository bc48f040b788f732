import Flatbush from 'flatbush';
import { range } from '../../base/lists.js';
import { boundsOf, type Simplices } from './geometry.js';

interface Slab {
  cells: number[];
  tree?: Flatbush;
}

/** Finds the cells near a box. Flatbush's R-tree is flat, so a solid mesh gets one for each slab along its last axis. */
export class CellIndex {
  private readonly slabs: Slab[];

  constructor(
    private readonly mesh: Simplices,
    private readonly lower: readonly number[],
    private readonly upper: readonly number[],
  ) {
    const { dimension, vertices, simplices } = mesh;
    const cells = simplices.length / (dimension + 1);
    this.slabs = range(dimension === 2 ? 1 : Math.ceil(Math.cbrt(cells) / 4)).map(() => ({ cells: [] }));
    for (let cell = 0; cell < cells; cell++) {
      const slabs =
        dimension === 2 ? this.slabs : this.slabsOver(...boundsOf(3, vertices, this.corners(cell)));
      for (const slab of slabs) slab.cells.push(cell);
    }
  }

  /** At least those that touch the box, some perhaps twice. */
  search(low: readonly number[], high: readonly number[]): number[] {
    const found = [];
    for (const slab of this.slabsOver(low, high)) {
      if (slab.cells.length === 0) continue;
      slab.tree ??= this.plant(slab.cells);
      for (const index of slab.tree.search(low[0], low[1], high[0], high[1])) found.push(slab.cells[index]);
    }
    return found;
  }

  private corners(cell: number): Int32Array {
    const { dimension, simplices } = this.mesh;
    return simplices.subarray(cell * (dimension + 1), (cell + 1) * (dimension + 1));
  }

  private slabsOver(low: readonly number[], high: readonly number[]): Slab[] {
    const { slabs, lower, upper } = this;
    if (slabs.length === 1) return slabs;
    const [first, last] = [low[2], high[2]].map((z) =>
      Math.min(
        Math.max(Math.floor((slabs.length * (z - lower[2])) / (upper[2] - lower[2])), 0),
        slabs.length - 1,
      ),
    );
    return slabs.slice(first, last + 1);
  }

  private plant(cells: readonly number[]): Flatbush {
    const tree = new Flatbush(cells.length);
    for (const cell of cells) {
      const [low, high] = boundsOf(this.mesh.dimension, this.mesh.vertices, this.corners(cell));
      tree.add(low[0], low[1], high[0], high[1]);
    }
    tree.finish();
    return tree;
  }
}
