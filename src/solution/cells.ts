import { HjdgError } from '../errors.js';
import type { Domain } from '../mesh/domain.js';
import { TreeMesh } from '../mesh/tree-mesh.js';
import type { Cells } from '../problem/types.js';

export function cellsOf(mesh: Domain): Cells {
  const { dimension, cells } = mesh;
  if (mesh.factors !== dimension)
    throw new HjdgError(
      'unsupported',
      'lists boxes, but this mesh has simplices. Read them from the mesh that you gave.',
      { field: 'cells' },
    );
  const [lower, upper] = [0, 1].map((end) => {
    const [corners, position] = [new Float64Array(cells * dimension), mesh.lower.map(() => end)];
    for (let cell = 0; cell < cells; cell++) corners.set(mesh.pointIn(cell, position), cell * dimension);
    return corners;
  });
  const levels =
    mesh instanceof TreeMesh
      ? Uint8Array.from(mesh.slots, (slot) => mesh.tree.levels[slot])
      : new Uint8Array(cells);
  return { lower, upper, levels };
}
