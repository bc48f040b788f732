import { multiply } from '../../../base/matrix.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';

/** The mean gradient over any cell of any level of a quadtree, as Zhu and Qiu's limiter needs it. */
export class ImaginaryCells {
  private field: Float64Array = new Float64Array(0);
  private readonly known = new Map<number, number[]>();
  /** By a piece of a cell's side, 2^depth + offset: the rows that give the mean value and the mean slope over it. */
  private readonly pieces = new Map<number, number[][]>();
  private readonly indices = new Int32Array(2);

  constructor(private readonly grid: TreeGrid) {}

  /** Call whenever the values change. */
  read(field: Float64Array): void {
    this.field = field;
    this.known.clear();
  }

  /** Beyond a boundary the last cell repeats. */
  meanAt(level: number, column: number, row: number): number[] {
    const {
      tree,
      mesh: { counts, periodic },
    } = this.grid;
    const { indices } = this;
    for (let axis = 0; axis < 2; axis++) {
      const [count, index] = [counts[axis] << level, axis ? row : column];
      indices[axis] = periodic[axis] ? (index + 2 * count) % count : Math.min(Math.max(index, 0), count - 1);
    }
    const key = 16 * (indices[0] * (counts[1] << level) + indices[1]) + level;
    let mean = this.known.get(key);
    if (!mean) {
      const [cell, x, y] = [tree.find(level, indices), indices[0], indices[1]];
      if (tree.isSplit[cell]) {
        const context = [0, 1, 2, 3].map((corner) =>
          this.meanAt(level + 1, 2 * x + (corner >> 1), 2 * y + (corner & 1)),
        );
        mean = [0, 1].map((axis) => context.reduce((sum, part) => sum + part[axis], 0) / 4);
      } else mean = this.within(cell, level - tree.levels[cell], x, y);
      this.known.set(key, mean);
    }
    return mean;
  }

  private within(cell: number, depth: number, x: number, y: number): number[] {
    const {
      tree,
      cellNodes,
      basis: { order },
    } = this.grid;
    const [[meanX, slopeX], [meanY, slopeY]] = [this.piece(depth, x), this.piece(depth, y)];
    let [alongX, alongY] = [0, 0];
    for (let i = 0, at = cell * cellNodes; i < order; i++) {
      for (let j = 0; j < order; j++, at++) {
        alongX += slopeX[i] * meanY[j] * this.field[at];
        alongY += meanX[i] * slopeY[j] * this.field[at];
      }
    }
    return [alongX / tree.width(cell, 0), alongY / tree.width(cell, 1)];
  }

  private piece(depth: number, index: number): number[][] {
    const offset = index & ((1 << depth) - 1);
    let rows = this.pieces.get((1 << depth) + offset);
    if (!rows) {
      const { basis } = this.grid;
      const mean = multiply([basis.weights], basis.interpolationTo(basis.piece(depth, offset).nodes));
      this.pieces.set((1 << depth) + offset, (rows = [...mean, ...multiply(mean, basis.derivative)]));
    }
    return rows;
  }
}
