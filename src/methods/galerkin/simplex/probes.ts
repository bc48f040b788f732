import { difference, dot, range, rowsOf, sum } from '../../../base/lists.js';
import { barycentric } from '../../../mesh/basis/barycentric.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { SimplexMesh } from '../../../mesh/simplex-mesh.js';
import type { Heap } from '../../../runtime/heap.js';
import { TILT, walk, type Walker } from './chords.js';

/** How far inward the probes lie, in heights of their node's cell. Above 1 they are in other cells. */
const DEPTH = 1.5;

/** How far apart they lie, as a multiple of the face. Their mean damps the short waves that would grow along it. */
const SPREAD = 1;

/** Where a walk ends, and how far it got. The tilt that finds its cell is taken back. */
function walked(
  mesh: SimplexMesh,
  { cell, weights }: Walker,
  direction: readonly number[],
  wanted: number,
): Walker & { length: number } {
  const walker = { cell, weights: [...weights] };
  const tilt = direction.map((_, axis) => TILT[axis] * Math.hypot(...direction));
  const length = walk(
    mesh,
    walker,
    direction.map((part, axis) => part + tilt[axis]),
    wanted,
  );
  return {
    cell: walker.cell,
    weights: walker.weights.map(
      (weight, corner) => weight - length * dot(mesh.gradient(walker.cell * mesh.cellFaces + corner), tilt),
    ),
    length,
  };
}

/**
 * A Neumann node has a probe for each corner of its face, and their centre lies on its normal. Returns the address of a
 * record for each: its cell, its depth, and `rowAt` its position. Earlier nodes of other kinds leave gaps.
 */
export function storeProbes(
  heap: Heap,
  grid: SimplexGrid,
  normalOf: (face: number) => Float64Array,
  rowAt: (position: readonly number[]) => number[],
): number {
  const { mesh, dimension, boundaryFaces, faceNodes, dataSides, firstDataFaces } = grid;
  const size = dimension * (grid.cellNodes + 2);
  const last = dataSides.map(({ kind }) => kind).lastIndexOf('neumann');
  const address = heap.allocate(8 * size * faceNodes * firstDataFaces[last + 1]);
  const positions = grid.onFaces.map((flat) => rowsOf(flat, dimension).map(barycentric));
  dataSides.forEach(({ kind }, side) => {
    if (kind !== 'neumann') return;
    for (let index = firstDataFaces[side]; index < firstDataFaces[side + 1]; index++) {
      const face = boundaryFaces[index];
      const cell = Math.floor(face / mesh.cellFaces);
      const inward = Array.from(normalOf(index), (part) => -part);
      const corners = mesh.faceCorners(face).map((vertex) => mesh.vertex(vertex));
      const middle = range(dimension).map((axis) => sum(corners.map((corner) => corner[axis])) / dimension);
      const spokes = corners.map((corner) => difference(corner, middle));
      positions[face % mesh.cellFaces].forEach((weights, own) => {
        const centre = walked(mesh, { cell, weights }, inward, DEPTH / dot(mesh.gradient(face), inward));
        const spread = Math.min(...spokes.map((spoke) => walked(mesh, centre, spoke, SPREAD).length));
        const records = spokes.flatMap((spoke) => {
          const probe = walked(mesh, centre, spoke, spread);
          return [probe.cell, centre.length, ...rowAt(probe.weights.slice(1))];
        });
        heap.f64(address + 8 * size * (index * faceNodes + own), size).set(records);
      });
    }
  });
  return address;
}
