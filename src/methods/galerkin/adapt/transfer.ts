import { range } from '../../../base/lists.js';
import { transpose } from '../../../base/matrix.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Runtime } from '../../../runtime/runtime.js';

/** Three i32 each: a child, its parent, and its corner there. */
export interface Links {
  address: number;
  count: number;
}

/** Moves values between parents and children by L2 projection. See assembly/methods/galerkin/tree/transfer.ts. */
export class Transfer {
  private readonly down: number;
  private readonly up: number;
  private readonly scratch: number;
  private readonly family: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly grid: TreeGrid,
  ) {
    const { heap } = runtime;
    const { basis, tree } = grid;
    const halves = [0, 1].map((half) => basis.piece(1, half));
    [this.down, this.up] = [
      halves.map(({ nodes }) => basis.interpolationTo(nodes)),
      halves.map((half) => basis.projectionFrom(half)),
    ].map((matrices) =>
      heap.storeReals(
        matrices.flatMap(transpose).flatMap((column) => range(8).map((row) => column[row] ?? 0)),
      ),
    );
    this.scratch = heap.allocate(16 * (grid.cellNodes + 4 * grid.faceNodes));
    this.family = heap.allocate(12 * tree.familySize);
  }

  /** `links` lists a child, its parent and its corner for each. With `stride` they go to `to` in a row. */
  prolong(links: Links, from: number, to: number, stride = 0): void {
    this.runtime.kernels.prolongCells(
      this.grid.address,
      this.down,
      links.address,
      links.count,
      from,
      to,
      stride,
      this.scratch,
    );
  }

  /** Fills the children of one cell. */
  split(cell: number, field: number): void {
    const { heap } = this.runtime;
    const { families, familySize } = this.grid.tree;
    for (let corner = 0, at = this.family; corner < familySize; corner++, at += 12) {
      heap.writeI32(at, families[cell] + corner);
      heap.writeI32(at + 4, cell);
      heap.writeI32(at + 8, corner);
    }
    this.prolong({ address: this.family, count: familySize }, field, field);
  }

  /** `cells` are whole families, and `parents` is the address of a list with the parent of each. */
  restrict(cells: CellList, parents: number, field: number): void {
    this.runtime.kernels.restrictCells(
      this.grid.address,
      this.up,
      cells.address,
      cells.count,
      parents,
      field,
      this.scratch,
    );
  }
}
