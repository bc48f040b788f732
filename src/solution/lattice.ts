import { dot, product, range, rowsOf } from '../base/lists.js';
import { pathsThroughBox, subdivide } from '../mesh/basis/subdivide.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { TreeMesh } from '../mesh/tree-mesh.js';
import type { MeshField } from './mesh-field.js';
import { treeLattice } from './tree-lattice.js';

/** Small simplices that share their nodes, among them all in which a field passes a level. */
export interface Lattice {
  /** Per node, the field's value less the level. */
  readonly values: ArrayLike<number>;
  /** The coordinates of the nodes, and the nodes of the simplices, in flat lists. */
  readonly points: readonly number[];
  readonly simplices: readonly number[];
}

/** A box's lattice is sampled a few layers at a time, of about this many nodes together. */
const NODES_AT_ONCE = 2 ** 18;

/** The lowest node of each box with corners on both sides of a level, and perhaps nodes at the upper ends. */
function findCrossings(values: Float64Array, level: number, strides: readonly number[]): number[] {
  const sides = new Uint8Array(values.length + strides[0] + 4);
  for (let node = 0; node < values.length; node++) sides[node] = 2 - Number(values[node] <= level);
  // Four nodes at a time, each takes in the sides of the next along an axis.
  const words = new DataView(sides.buffer);
  for (const stride of strides) {
    for (let node = 0; node < values.length; node += 4)
      words.setInt32(node, words.getInt32(node, true) | words.getInt32(node + stride, true), true);
  }
  const found = [];
  for (let node = sides.indexOf(3); node >= 0; node = sides.indexOf(3, node + 1)) found.push(node);
  return found;
}

function boxLattice(field: MeshField, mesh: BoxMesh, level: number, perCell: number): Lattice {
  const grid = mesh.edges.map((edges, axis) =>
    new Float64Array(mesh.counts[axis] * perCell + 1).map((_, index) => {
      const segment = Math.floor(index / perCell);
      return (
        edges[segment] + (index % perCell ? ((index % perCell) / perCell) * mesh.width(axis, segment) : 0)
      );
    }),
  );
  const shape = grid.map(({ length }) => length);
  const strides = shape.map((_, axis) => product(shape.slice(axis + 1)));
  const offsets = pathsThroughBox(mesh.dimension).flatMap((path) => path.map((steps) => dot(steps, strides)));
  const layers = Math.min(shape[0] - 1, perCell * Math.ceil(NODES_AT_ONCE / strides[0] / perCell));
  const [values, points, simplices]: number[][] = [[], [], []];
  // Each node's number plus one, in the current layers.
  const numbers = new Int32Array((layers + 1) * strides[0]);
  for (let first = 0; first < shape[0] - 1; first += layers) {
    const part = [grid[0].subarray(first, first + layers + 1), ...grid.slice(1)];
    const indexOf = (node: number, axis: number): number =>
      Math.floor(node / strides[axis]) % part[axis].length;
    const sampled = field.onGrid(part);
    for (const box of findCrossings(sampled, level, strides)) {
      if (part.some(({ length }, axis) => indexOf(box, axis) === length - 1)) continue;
      for (const offset of offsets) {
        const node = box + offset;
        if (numbers[node] === 0) {
          numbers[node] = values.push(sampled[node] - level);
          for (let axis = 0; axis < part.length; axis++) points.push(part[axis][indexOf(node, axis)]);
        }
        simplices.push(numbers[node] - 1);
      }
    }
    numbers.copyWithin(0, layers * strides[0]).fill(0, strides[0]);
  }
  return { values, points, simplices };
}

function simplexLattice(field: MeshField, mesh: SimplexMesh, level: number, perCell: number): Lattice {
  const { weights, positions, parts } = subdivide(mesh.dimension, perCell);
  // A shared node holds the mean of several cells, so a cell counts if the signs about one of its vertices differ.
  const signs = new Uint8Array(mesh.roots.length);
  field.visitCells(positions, (cell, values) => {
    let seen = 0;
    for (let node = 0; node < values.length; node++) seen |= values[node] <= level ? 1 : 2;
    for (const vertex of mesh.corners(cell)) signs[mesh.roots[vertex]] |= seen;
  });
  const inCell = rowsOf(positions, mesh.dimension);
  const [points, simplices]: number[][] = [[], []];
  const numbers = new Map<string, number>();
  for (let cell = 0; cell < mesh.cells; cell++) {
    const corners = mesh.corners(cell);
    if (!corners.some((vertex) => signs[mesh.roots[vertex]] === 3)) continue;
    const rising = range(corners.length).sort((a, b) => corners[a] - corners[b]);
    const nodes = weights.map((own, index) => {
      let key = '';
      if (own.includes(0))
        for (const corner of rising) if (own[corner]) key += `${corners[corner]}:${own[corner]} `;
      const node = numbers.get(key) ?? points.push(...mesh.pointIn(cell, inCell[index])) / mesh.dimension - 1;
      if (key) numbers.set(key, node);
      return node;
    });
    for (const part of parts) for (const node of part) simplices.push(nodes[node]);
  }
  return {
    values: field.atPoints(Float64Array.from(points)).map((value) => value - level),
    points,
    simplices,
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
