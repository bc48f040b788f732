import type { Matrix } from '../../base/matrix.js';
import { barycentric } from '../basis/barycentric.js';
import type { SimplexMesh } from '../simplex-mesh.js';

/** Returns a function that writes these positions in a cell to its `slot` in rows of coordinates. */
export function placer(
  mesh: SimplexMesh,
  positions: Matrix,
): (cell: number, x: readonly Float64Array[], slot: number) => void {
  const { vertices, simplices, dimension, cellFaces, gradients } = mesh;
  const weights = Float64Array.from(positions.flat());
  const touchesFace = positions.some((position) => Math.min(...barycentric(position)) < 1e-14);
  const edges = new Float64Array(3);
  return (cell, x, slot) => {
    let inset = 0;
    for (let at = cell * cellFaces * dimension; touchesFace && at < (cell + 1) * cellFaces * dimension; at++)
      inset = Math.min(inset + Math.abs(gradients[at]) * mesh.rounding[at % dimension], 1 / 1024);
    for (let axis = 0; axis < dimension; axis++) {
      let origin = vertices[simplices[cell * cellFaces] * dimension + axis];
      let centre = 0;
      for (let edge = 0; edge < dimension; edge++) {
        const length = vertices[simplices[cell * cellFaces + edge + 1] * dimension + axis] - origin;
        edges[edge] = (1 - inset) * length;
        centre += length / cellFaces;
      }
      origin += inset * centre;
      const row = x[axis];
      for (let at = 0, to = slot * positions.length; at < weights.length; at += dimension) {
        row[to++] =
          origin +
          edges[0] * weights[at] +
          edges[1] * weights[at + 1] +
          (dimension > 2 ? edges[2] * weights[at + 2] : 0);
      }
    }
  };
}
