import type { SimplexMesh } from '../simplex-mesh.js';

/** Those of `faces` that lie in one side of the box around a mesh. */
export function facesOnSide(
  mesh: SimplexMesh,
  faces: readonly number[],
  axis: number,
  side: number,
): number[] {
  const end = (side ? mesh.upper : mesh.lower)[axis];
  const tolerance = 1e-9 * mesh.lengths[axis] + mesh.rounding[axis];
  return faces.filter((face) =>
    mesh
      .faceCorners(face)
      .every((vertex) => Math.abs(mesh.vertices[vertex * mesh.dimension + axis] - end) <= tolerance),
  );
}
