import type { NarrowBand } from '../hooks/band.js';
import type { Domain } from '../mesh/domain.js';
import type { Grid } from '../mesh/grid.js';
import { TreeGrid } from '../mesh/tree-grid.js';
import { TreeMesh } from '../mesh/tree-mesh.js';
import { PiecewisePolynomial } from '../solution/polynomial.js';

/** A grid's cells as they are now. */
export interface Frozen {
  mesh: Domain;
  /** Copies their values from a field. Outside a band, all that is known of them is their sign. */
  polynomial(field: Float64Array, band?: NarrowBand): PiecewisePolynomial;
}

export function freeze(grid: Grid): Frozen {
  const leaves =
    grid instanceof TreeGrid && grid.tree.leafCount > grid.mesh.cells ? new TreeMesh(grid.tree) : undefined;
  const { cellNodes } = grid;
  const mesh = leaves ?? grid.mesh;
  return {
    mesh,
    polynomial(field, band) {
      const values = leaves?.gather(field, cellNodes) ?? field.slice(0, mesh.cells * cellNodes);
      for (let cell = 0; band && cell < mesh.cells; cell++) {
        const side = band.sideOutside(leaves?.tree.rootOf(leaves.slots[cell]) ?? cell);
        if (side !== undefined) values.fill(side * Infinity, cell * cellNodes, (cell + 1) * cellNodes);
      }
      return new PiecewisePolynomial(mesh, grid.basis, values);
    },
  };
}
