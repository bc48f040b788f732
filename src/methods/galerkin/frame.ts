import type { Archive } from '../../base/archive.js';
import type { Stats } from '../../base/types/solution.js';
import type { BoxMesh } from '../../mesh/box-mesh.js';
import type { Domain } from '../../mesh/domain.js';
import type { Grid } from '../../mesh/grid.js';
import { Slab } from '../../mesh/slab.js';
import { TreeGrid } from '../../mesh/tree-grid.js';
import { TreeMesh } from '../../mesh/tree-mesh.js';
import { Tree } from '../../mesh/tree.js';
import type { Reals } from '../../runtime/heap.js';
import type { NarrowBand } from './band/band.js';

/** A copy of a run's numbers at one time, cell after cell of `mesh`. */
export interface Frame {
  mesh: Domain;
  time: number;
  stats: Stats;
  values: Float64Array;
  arrivals?: Float64Array;
  troubled: Uint8Array;
}

/** Without refinement or halo. */
const ownedMesh = ({ mesh }: Grid): Domain => (mesh instanceof Slab ? mesh.part : mesh);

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
      new Float64Array(field.subarray(owned.first * cellNodes, (owned.first + owned.count) * cellNodes));
    for (let cell = 0; band && cell < this.mesh.cells; cell++) {
      const side = this.sideOutside(cell, band);
      if (side !== undefined) values.fill(side * Infinity, cell * cellNodes, (cell + 1) * cellNodes);
    }
    return values;
  }

  /** From a test of slots. No cell outside a band passes. */
  flags(holds?: (slot: number) => boolean, band?: NarrowBand): Uint8Array {
    const { first } = this.grid.mesh.owned;
    const flags = new Uint8Array(this.mesh.cells);
    for (let cell = 0; holds && cell < flags.length; cell++)
      flags[cell] = Number(
        holds(this.leaves?.slots[cell] ?? first + cell) && this.sideOutside(cell, band) === undefined,
      );
    return flags;
  }

  private sideOutside(cell: number, band?: NarrowBand): number | undefined {
    const { leaves } = this;
    return band?.sideOutside(leaves?.tree.rootOf(leaves.slots[cell]) ?? cell);
  }
}

/** Returns the frame to go on with. */
export function serializeFrame(
  archive: Archive,
  name: string,
  grid: Grid,
  hasArrivals: boolean,
  frame?: Frame,
): Frame {
  const shape = archive.value(
    `${name}.tree`,
    frame?.mesh instanceof TreeMesh ? frame.mesh.tree.shape() : undefined,
  );
  const mesh =
    frame?.mesh ?? (shape ? new TreeMesh(Tree.withShape(grid.mesh as BoxMesh, shape)) : ownedMesh(grid));
  const nodes = mesh.cells * grid.cellNodes;
  return {
    mesh,
    time: archive.value(`${name}.time`, frame?.time ?? 0),
    // It may have been saved on another number of ranks.
    stats: { ...archive.value(`${name}.stats`, frame?.stats ?? ({} as Stats)), cells: mesh.cells, nodes },
    values: archive.perCell(`${name}.phi`, nodes, frame?.values),
    arrivals: hasArrivals ? archive.perCell(`${name}.arrivals`, nodes, frame?.arrivals) : undefined,
    troubled: archive.perCell(`${name}.troubled`, mesh.cells, frame?.troubled),
  };
}
