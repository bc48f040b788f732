import { dot, rowsOf } from '../../../base/lists.js';
import { barycentric } from '../../../mesh/basis/barycentric.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { SimplexMesh } from '../../../mesh/simplex-mesh.js';
import type { Heap } from '../../../runtime/heap.js';

/** A chord's length, as a share of the geometric mean of its cell's height and the mesh's size. */
const CHORD = 0.71;

/** Added to a chord's direction while its cell is sought, so that it does not run within a face. */
export const TILT = [1.3e-6, 2.9e-6, 0.7e-6];

/** A point that moves through the mesh, by its barycentric coordinates. */
export interface Walker {
  cell: number;
  weights: number[];
}

/** Moves a walker by a multiple of a vector, or as far as the mesh reaches. Returns how far that was. */
export function walk(
  mesh: SimplexMesh,
  walker: Walker,
  direction: ArrayLike<number>,
  length: number,
): number {
  const { dimension, cellFaces, gradients } = mesh;
  const rates = walker.weights.slice();
  let left = length;
  for (let steps = 0; steps <= mesh.cells; steps++) {
    const { cell, weights } = walker;
    let [step, exit] = [left, -1];
    for (let face = 0; face < cellFaces; face++) {
      rates[face] = 0;
      for (let axis = 0; axis < dimension; axis++)
        rates[face] += gradients[(cell * cellFaces + face) * dimension + axis] * direction[axis];
      if (weights[face] + step * rates[face] < -1e-9)
        [step, exit] = [Math.max(-weights[face] / rates[face], 0), face];
    }
    for (let face = 0; face < cellFaces; face++) weights[face] += step * rates[face];
    left -= step;
    if (exit < 0 || mesh.across(cell, exit) < 0) break;
    walker.cell = mesh.across(cell, exit);
    walker.weights = weights.slice();
    mesh.orders[mesh.turns[cell * cellFaces + exit]].forEach(
      (image, corner) => (walker.weights[image] = weights[corner]),
    );
  }
  return length - left;
}

/**
 * An extrapolated slope feeds on itself at an inflow, and gains its own error each time that the flow crosses the
 * stretch it is measured on. One cell's slope would drift however fine the mesh, so the slope is that of a chord along the
 * normal, which spans more cells as the mesh is refined.
 *
 * Returns the address of a record for each extrapolated node: the cell at the chord's far end, one over its length, and
 * the row that gives φ there.
 */
export function storeChords(heap: Heap, grid: SimplexGrid, normalOf: (face: number) => Float64Array): number {
  const { mesh, basis, boundaryFaces, faceNodes } = grid;
  const first = grid.firstDataFaces[grid.dataSides.length];
  const size = grid.cellNodes + 2;
  const address = heap.allocate(8 * size * faceNodes * (boundaryFaces.length - first));
  const positions = grid.onFaces.map((flat) => rowsOf(flat, grid.dimension).map(barycentric));
  for (let index = first, at = address; index < boundaryFaces.length; index++) {
    const face = boundaryFaces[index];
    const inward = normalOf(index).map((part) => -part);
    const wanted = CHORD * Math.sqrt(Math.max(...mesh.lengths) / dot(mesh.gradient(face), inward));
    for (const weights of positions[face % mesh.cellFaces]) {
      const walker = { cell: Math.floor(face / mesh.cellFaces), weights: [...weights] };
      const length = walk(
        mesh,
        walker,
        inward.map((part, axis) => part + TILT[axis]),
        wanted,
      );
      const position = walker.weights
        .slice(1)
        .map(
          (weight, along) =>
            weight - length * dot(mesh.gradient(walker.cell * mesh.cellFaces + along + 1), TILT),
        );
      heap.f64(at, size).set([walker.cell, 1 / length, ...basis.at(position)]);
      at += 8 * size;
    }
  }
  // The kernels count from the first boundary node of any kind.
  return address - 8 * size * faceNodes * first;
}
