import { product, range, unravel } from '../base/lists.js';
import { pathsThroughBox, subdivide } from '../mesh/basis/subdivide.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { TreeMesh } from '../mesh/tree-mesh.js';
import type { MeshField } from './mesh-field.js';
import { treeLattice } from './tree-lattice.js';

/** A mesh cut into small simplices that share their nodes, with a field's value less a level at each. */
export interface Lattice {
  readonly values: ArrayLike<number>;
  pointOf(node: number): number[];
  /** Calls `take` with the nodes of at least each simplex in which the values change sign. */
  visit(take: (nodes: number[]) => void): void;
}

function boxLattice(field: MeshField, mesh: BoxMesh, level: number, perCell: number): Lattice {
  const grid = mesh.edges.map((edges, axis) =>
    Float64Array.from(range(mesh.counts[axis] * perCell + 1), (index) => {
      const segment = Math.floor(index / perCell);
      return (
        edges[segment] + (index % perCell ? ((index % perCell) / perCell) * mesh.width(axis, segment) : 0)
      );
    }),
  );
  const shape = grid.map(({ length }) => length);
  const pointOf = (node: number): number[] => unravel(node, shape).map((index, axis) => grid[axis][index]);
  const values = new Float64Array(product(shape)).map((_, node) => field.at(pointOf(node)) - level);
  const simplices = pathsThroughBox(mesh.dimension).map((path) =>
    path.map((steps) => steps.reduce((offset, step, axis) => offset * shape[axis] + step)),
  );
  const corners = [...new Set(simplices.flat())];
  return {
    values,
    pointOf,
    visit(take) {
      for (let node = 0; node < values.length; node++) {
        if (corners.every((corner) => values[node + corner] <= 0 === values[node] <= 0)) continue;
        if (unravel(node, shape).some((index, axis) => index === shape[axis] - 1)) continue;
        for (const simplex of simplices) take(simplex.map((corner) => node + corner));
      }
    },
  };
}

function simplexLattice(field: MeshField, mesh: SimplexMesh, level: number, perCell: number): Lattice {
  const { weights, positions, parts } = subdivide(mesh.dimension, perCell);
  const sample = field.sampler(positions);
  // A shared node holds the mean of several cells, so a cell counts if the signs about one of its vertices differ.
  const signs = new Uint8Array(mesh.roots.length);
  for (let cell = 0; cell < mesh.cells; cell++) {
    const seen = sample(cell).reduce((mask, value) => mask | (value <= level ? 1 : 2), 0);
    for (const vertex of mesh.corners(cell)) signs[mesh.roots[vertex]] |= seen;
  }
  const [values, points]: [number[], number[][]] = [[], []];
  const numbers = new Map<string, number>();
  const nodeAt = (cell: number, own: readonly number[]): number => {
    const key = Array.from(mesh.corners(cell), (vertex, corner) =>
      own[corner] ? `${vertex}:${own[corner]} ` : '',
    )
      .sort()
      .join('');
    if (!numbers.has(key)) {
      const point = mesh.pointIn(
        cell,
        own.slice(1).map((weight) => weight / perCell),
      );
      numbers.set(key, points.push(point) - 1);
      values.push(field.at(point) - level);
    }
    return numbers.get(key) as number;
  };
  return {
    values,
    pointOf: (node) => points[node],
    visit(take) {
      for (let cell = 0; cell < mesh.cells; cell++) {
        if (!mesh.corners(cell).some((vertex) => signs[mesh.roots[vertex]] === 3)) continue;
        const nodes = weights.map((own) => nodeAt(cell, own));
        for (const part of parts) take(part.map((node) => nodes[node]));
      }
    },
  };
}

export function latticeOf(field: MeshField, level: number): Lattice {
  const { mesh, order } = field;
  const perCell = mesh.dimension === 2 ? 2 * order : order;
  if (mesh instanceof TreeMesh)
    return treeLattice(field, mesh, level, perCell, pathsThroughBox(mesh.dimension));
  return mesh instanceof BoxMesh
    ? boxLattice(field, mesh, level, perCell)
    : simplexLattice(field, mesh as SimplexMesh, level, perCell);
}
