import { barycentric } from '../basis/barycentric.js';
import type { SimplexMesh } from '../simplex-mesh.js';

const TOLERANCE = 1e-9;

/** Whether a straight way passes out of the mesh through a boundary face of this cell. */
export function exitsFrom(
  mesh: SimplexMesh,
  cell: number,
  start: readonly number[],
  end: readonly number[],
): boolean {
  for (let face = 0; face < mesh.cellFaces; face++) {
    if (mesh.across(cell, face) >= 0) continue;
    const [first, last] = [start, end].map((point) => barycentric(mesh.positionOf(cell, point)));
    if (first[face] < -TOLERANCE || last[face] > -TOLERANCE) continue;
    const share = first[face] / (first[face] - last[face]);
    const others = first
      .map((weight, corner) => weight + share * (last[corner] - weight))
      .filter((_, corner) => corner !== face);
    const depth = Math.min(...others);
    if (depth > TOLERANCE) return true;
    if (depth < -TOLERANCE) continue;
    // Through the face's rim, as from a corner of the boundary, the way may still stay inside.
    if (!mesh.locatePoint(start.map((x, axis) => x + (share + 1e-4 * (1 - share)) * (end[axis] - x))))
      return true;
  }
  return false;
}
