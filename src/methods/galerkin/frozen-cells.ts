import { gather } from '../../base/ranges.js';
import { Block } from '../../mesh/block.js';
import type { Domain } from '../../mesh/domain.js';
import type { Grid } from '../../mesh/grid.js';
import { TreeGrid } from '../../mesh/tree-grid.js';
import { TreeMesh } from '../../mesh/tree-mesh.js';
import type { Reals } from '../../runtime/heap.js';
import type { NarrowBand } from './band/band.js';

/** Without refinement or halo. */
export const ownedMesh = ({ mesh }: Grid): Domain => (mesh instanceof Block ? mesh.part : mesh);

/** A grid's cells as they are now. */
export class FrozenCells {
  readonly mesh: Domain;
  private readonly leaves?: TreeMesh;

  constructor(private readonly grid: Grid) {
    if (grid instanceof TreeGrid && grid.tree.leafCount > grid.mesh.cells)
      this.leaves = new TreeMesh(grid.tree);
    this.mesh = this.leaves ?? ownedMesh(grid);
  }

  /** Copies their values from a field. Outside a band, all that is known of them is their sign. */
  values(field: Reals, band?: NarrowBand): Float64Array {
    const {
      cellNodes,
      mesh: { owned },
    } = this.grid;
    const values =
      this.leaves?.gather(field, cellNodes) ??
      gather(owned, cellNodes, field, new Float64Array(this.mesh.cells * cellNodes));
    for (let cell = 0; band && cell < this.mesh.cells; cell++) {
      const side = this.sideOutside(cell, band);
      if (side !== undefined) values.fill(side * Infinity, cell * cellNodes, (cell + 1) * cellNodes);
    }
    return values;
  }

  /** From a test of slots. No cell outside a band passes. */
  flags(holds?: (slot: number) => boolean, band?: NarrowBand): Uint8Array {
    const slots = this.leaves?.slots ?? this.grid.all.cells;
    const flags = new Uint8Array(this.mesh.cells);
    for (let cell = 0; holds && cell < flags.length; cell++)
      flags[cell] = Number(holds(slots[cell]) && this.sideOutside(cell, band) === undefined);
    return flags;
  }

  private sideOutside(cell: number, band?: NarrowBand): number | undefined {
    const { leaves } = this;
    return band?.sideOutside(leaves?.tree.rootOf(leaves.slots[cell]) ?? cell);
  }
}
