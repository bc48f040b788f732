import { range, rowsOf, unravel } from '../../../base/lists.js';
import type { Range } from '../../../formula/range.js';
import { BoxMesh } from '../../../mesh/box-mesh.js';
import type { Grid } from '../../../mesh/grid.js';
import { TreeGrid } from '../../../mesh/tree-grid.js';
import type { ThinWalls } from '../../../problem/features/thin-walls.js';

/** Where a grid's cells and nodes are. */
function geometryOf(grid: Grid): {
  pointIn: (cell: number, position: readonly number[]) => number[];
  corners: number[][];
  nodes: number[][];
} {
  const { mesh, basis, dimension, cellNodes } = grid;
  const axes = range(dimension);
  const isBox = mesh instanceof BoxMesh;
  const shape = axes.map(() => basis.order);
  return {
    pointIn: (cell, position) =>
      grid instanceof TreeGrid
        ? position.map((own, axis) => grid.tree.lowerEnd(cell, axis) + own * grid.tree.width(cell, axis))
        : mesh.pointIn(cell, position),
    corners: isBox
      ? [0, 1].map((end) => axes.map(() => end))
      : [-1, ...axes].map((corner) => axes.map((axis) => Number(axis === corner))),
    nodes: isBox
      ? range(cellNodes).map((node) => unravel(node, shape).map((index) => basis.nodes[index]))
      : rowsOf(basis.nodes, dimension),
  };
}

/** Whether every cell of the mesh is of its usual size. */
export function isEven({ mesh }: Grid): boolean {
  if (!(mesh instanceof BoxMesh)) return false;
  const { whole } = mesh;
  return whole.spacings.every((spacing, axis) =>
    range(whole.counts[axis]).every((segment) => Math.abs(whole.width(axis, segment) / spacing - 1) < 0.1),
  );
}

/** Calls `take` for each node of some cells that must stand for a thin part of an obstacle, with that part's value. */
export function thicken(
  grid: Grid,
  walls: ThinWalls,
  cells: ArrayLike<number>,
  take: (node: number, value: number) => void,
): void {
  const { pointIn, corners, nodes } = geometryOf(grid);
  for (const cell of Array.from(cells)) {
    const points = corners.map((corner) => pointIn(cell, corner));
    const valueNear = walls.near(
      points[0].map((_, axis): Range => {
        const own = points.map((point) => point[axis]);
        return [Math.min(...own), Math.max(...own)];
      }),
    );
    for (let node = 0; valueNear && node < nodes.length; node++) {
      const value = valueNear(pointIn(cell, nodes[node]));
      if (value !== undefined) take(cell * nodes.length + node, value);
    }
  }
}
