import { range, rowsOf } from '../../../base/lists.js';
import type { Grid } from '../../../mesh/grid.js';
import { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { TreeGrid } from '../../../mesh/tree-grid.js';
import { nodeGap } from '../../../problem/features/lattice.js';

/**
 * Writes the nodes next to one into `out`, and returns how many there are, or −1 beside a coarser cell. It is part of a
 * walk that began in the cell `home`. No link is long enough to pass over a wall.
 */
export type NodeLinks = (node: number, home: number, links: Int32Array, out: Int32Array) => number;

export const MOST_LINKS = 24;

/** Without a tree, a walk stays within the cells beside its first, which are all that a rank knows. */
function inBoxes(grid: Grid): NodeLinks {
  const { cellNodes, dimension } = grid;
  const { order } = grid.basis;
  const tree = grid instanceof TreeGrid ? grid.tree : undefined;
  return (node, home, links, out) => {
    const cell = (node / cellNodes) | 0;
    let count = 0;
    for (let axis = dimension - 1, stride = 1; axis >= 0; axis--, stride *= order) {
      const index = ((node / stride) | 0) % order;
      for (let side = 0; side < 2; side++) {
        const step = side ? stride : -stride;
        const other = links[2 * (cell * dimension + axis) + side];
        if (index !== side * (order - 1)) out[count++] = node + step;
        else if (other >= 0 && tree && !tree.isReal(other)) return -1;
        else if (other >= 0 && (tree || cell === home || other === home))
          out[count++] = node + (other - cell) * cellNodes - (order - 1) * step;
      }
    }
    return count;
  };
}

/** The nodes of the cell and its neighbours that are within a gap, and the nearest few in any case. */
function inSimplices({ mesh, basis, cellNodes, dimension }: SimplexGrid): NodeLinks {
  const positions = rowsOf(basis.nodes, dimension);
  const known = new Map<number, number[][]>();
  const linksIn = (cell: number): number[][] => {
    const points = [-1, ...range(mesh.cellFaces)].flatMap((face) => {
      const other = face < 0 ? cell : mesh.across(cell, face);
      if (other < 0) return [];
      const shift = face < 0 ? undefined : mesh.shiftAcross(cell, face);
      return positions.map((position, index) => ({
        node: other * cellNodes + index,
        x: mesh.pointIn(other, position).map((own, axis) => own + (shift?.[axis] ?? 0)),
      }));
    });
    const widths = mesh.widths(cell);
    return points.slice(0, cellNodes).map((own) =>
      points
        .filter(({ node }) => node !== own.node)
        .map(({ node, x }) => ({
          node,
          // Rounded, so that rounding does not break ties.
          distance: Math.fround(Math.hypot(...x.map((far, axis) => (far - own.x[axis]) / widths[axis]))),
        }))
        .sort((a, b) => a.distance - b.distance)
        .filter(
          ({ distance }, rank) =>
            rank < 3 * dimension || (rank < MOST_LINKS && distance < nodeGap(basis.degree)),
        )
        .map(({ node }) => node),
    );
  };
  return (node, _home, links, out) => {
    const cell = (node / cellNodes) | 0;
    let lists = known.get(cell);
    if (!lists) known.set(cell, (lists = linksIn(cell)));
    let count = 0;
    for (const other of lists[node % cellNodes]) {
      const beyond = (other / cellNodes) | 0;
      // A narrow band cuts links.
      let isLinked = beyond === cell;
      for (let face = 0; face <= dimension; face++)
        isLinked ||= links[cell * (dimension + 1) + face] === beyond;
      if (isLinked) out[count++] = other;
    }
    return count;
  };
}

export const nodeLinks = (grid: Grid): NodeLinks =>
  grid instanceof SimplexGrid ? inSimplices(grid) : inBoxes(grid);
