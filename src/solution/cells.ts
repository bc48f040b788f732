import type { Cells } from '../base/types/solution.js';
import type { Domain } from '../mesh/domain.js';
import { SimplexMesh } from '../mesh/simplex-mesh.js';
import { boundsOf } from '../mesh/simplex/geometry.js';
import { TreeMesh } from '../mesh/tree-mesh.js';

export function cellsOf(mesh: Domain): Omit<Cells, 'troubled'> {
  const { dimension, cells } = mesh;
  const [lower, upper] = [0, 1].map((end) => {
    const [ends, position] = [new Float64Array(cells * dimension), mesh.lower.map(() => end)];
    for (let cell = 0; cell < cells; cell++) {
      const point =
        mesh instanceof SimplexMesh
          ? boundsOf(dimension, mesh.vertices, mesh.corners(cell))[end]
          : mesh.pointIn(cell, position);
      ends.set(point, cell * dimension);
    }
    return ends;
  });
  const levels =
    mesh instanceof TreeMesh
      ? Uint8Array.from(mesh.slots, (slot) => mesh.tree.levels[slot])
      : new Uint8Array(cells);
  if (!(mesh instanceof SimplexMesh)) return { lower, upper, levels };
  const { vertices, simplices } = mesh;
  const corners = new Float64Array(simplices.length * dimension).map(
    (_, at) => vertices[simplices[Math.floor(at / dimension)] * dimension + (at % dimension)],
  );
  return { lower, upper, levels, corners };
}
