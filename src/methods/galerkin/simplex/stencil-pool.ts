import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { stencilBytes } from '../../../problem/memory.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Context } from '../common/scheme.js';
import { REAL_REACH } from '../common/stability.js';
import { StencilBuilder } from './stencils.js';

/** Builds a cell's stencils when it first turns rough. Once the pool is full, the oldest make room. */
export class StencilPool {
  /** Of an i32 per cell: where its stencils are, or zero. */
  readonly addresses: number;
  private readonly cellBytes: number;
  private readonly pool: number;
  private readonly owners: Int32Array;
  private built = 0;
  private builder?: StencilBuilder;

  constructor(
    private readonly context: Context<SimplexGrid>,
    private readonly stableCfl: number,
  ) {
    const {
      runtime: { heap },
      grid,
    } = context;
    const bytes = stencilBytes(grid.dimension, grid.cellNodes, grid.cells);
    this.cellBytes = bytes.cell;
    this.addresses = heap.allocate(4 * grid.cells);
    this.pool = heap.allocate(bytes.pool);
    this.owners = new Int32Array(bytes.pool / bytes.cell);
  }

  /** Calls `work` on parts of the list, each while its cells have their stencils. */
  provide(list: CellList, work: (cells: CellList) => void): void {
    const { length } = this.owners;
    for (let first = 0; first < list.count; first += length) {
      const cells = list.slice(first, length);
      // Building may evict a cell of the same part.
      while (this.buildMissing(cells) && this.built > length);
      work(cells);
    }
  }

  /** Returns whether any were missing. */
  private buildMissing(cells: CellList): boolean {
    const {
      runtime: { heap },
      grid,
      method,
    } = this.context;
    const { owners, addresses, built } = this;
    for (let slot = 0; slot < cells.count; slot++) {
      const cell = cells.at(slot);
      if (heap.readI32(addresses + 4 * cell) !== 0) continue;
      const place = this.built % owners.length;
      if (this.built++ >= owners.length) heap.writeI32(addresses + 4 * owners[place], 0);
      const address = this.pool + place * this.cellBytes;
      const { buffer } = heap.u8(address, 0);
      // Upwind differences of this stiffness fill a disk twice as wide.
      const chordPerStiffness = (2 * this.stableCfl) / REAL_REACH[method.integrator];
      (this.builder ??= new StencilBuilder(grid)).write(
        cell,
        new DataView(buffer, address, this.cellBytes),
        chordPerStiffness,
      );
      owners[place] = cell;
      heap.writeI32(addresses + 4 * cell, address);
    }
    return this.built > built;
  }
}
