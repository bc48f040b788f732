import { range } from '../../../base/lists.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Runtime } from '../../../runtime/runtime.js';
import { type Links, Transfer } from './transfer.js';

export interface Level {
  /** Leaves and parents alike, by families. */
  cells: CellList;
  /** The address of each family's parent. */
  parents: number;
  /** The halo, as links for `Transfer`, and how many coarser levels have in theirs. */
  halo: Links;
  haloStart: number;
  isChanged: boolean;
}

/**
 * A tree as a stack of grids without hanging faces. Every cell has a neighbour of its own level across each face: a
 * leaf, a parent, or a halo cell, which is a child of a coarser leaf. So a cell may be split only among real neighbours.
 */
export class Levels {
  readonly levels: Level[];
  readonly transfer: Transfer;
  /** Per split cell, its place among the parents of the next level. */
  private readonly places: Int32Array;
  private readonly listedIn: Uint32Array;
  private round = 0;
  private readonly halos: number;

  constructor(
    private readonly runtime: Runtime,
    private readonly grid: TreeGrid,
    depth: number,
  ) {
    const { heap } = runtime;
    this.transfer = new Transfer(runtime, grid);
    this.places = new Int32Array(grid.cells);
    this.listedIn = new Uint32Array(grid.cells);
    this.halos = heap.allocate(12 * grid.cells);
    this.levels = range(depth + 1).map((level) => {
      const most = Math.min(grid.cells, grid.mesh.cells * grid.tree.familySize ** level);
      const own = CellList.allocate(heap, most);
      return {
        // A narrow band replaces the roots' list.
        get cells() {
          return level === 0 ? grid.roots.active : own;
        },
        parents: heap.allocate((4 * most) / grid.tree.familySize),
        halo: { address: this.halos, count: 0 },
        haloStart: 0,
        isChanged: false,
      };
    });
  }

  /** The highest level with cells. */
  get depth(): number {
    return this.levels.reduce((depth, { cells }, level) => (cells.count > 0 ? level : depth), 0);
  }

  /** The cell of the same level across a face, or a negative number at the box's boundary. `links` is the grid's. */
  beside(links: Int32Array, cell: number, face: number): number {
    const { mesh } = this.grid;
    return cell < mesh.cells ? mesh.across(cell, face) : links[cell * mesh.cellFaces + face];
  }

  /** Its children get no values yet. If there is no room, it throws with the mesh as it was. */
  split(links: Int32Array, cell: number): void {
    const { grid } = this;
    const {
      tree,
      dimension,
      mesh: { cellFaces },
    } = grid;
    grid.addFamily(cell);
    for (let face = 0; face < cellFaces; face++) {
      const other = this.beside(links, cell, face);
      if (other >= 0) grid.addFamily(other);
    }
    tree.setSplit(cell, true);
    const first = tree.families[cell];
    for (let face = 0; face < cellFaces; face++) {
      const other = this.beside(links, cell, face);
      const bit = 1 << (dimension - 1 - (face >> 1));
      for (let corner = 0; corner < tree.familySize; corner++) {
        const isOuter = (corner & bit) === (face & 1) * bit;
        links[(first + corner) * cellFaces + face] =
          isOuter && other < 0
            ? grid.boundaryCode(first + corner, face)
            : (isOuter ? tree.families[other] : first) + (corner ^ bit);
      }
    }
    const level = this.levels[tree.levels[cell] + 1];
    this.place(cell, level, level.cells.count / tree.familySize);
    level.cells.count += tree.familySize;
  }

  /** For a cell whose children are leaves beside leaves. It keeps the values that it has. */
  merge(links: Int32Array, cell: number): void {
    const {
      tree,
      mesh: { cellFaces },
    } = this.grid;
    const level = this.levels[tree.levels[cell] + 1];
    tree.setSplit(cell, false);
    level.cells.count -= tree.familySize;
    this.place(
      this.runtime.heap.readI32(level.parents + (4 * level.cells.count) / tree.familySize),
      level,
      this.places[cell],
    );
    for (let face = -1; face < cellFaces; face++) {
      const own = face < 0 ? cell : this.beside(links, cell, face);
      let isNeeded = own < 0 || tree.isSplit[own] === 1;
      for (let next = 0; next < cellFaces && !isNeeded; next++)
        isNeeded = tree.isSplit[this.beside(links, own, next)] === 1;
      if (!isNeeded) tree.removeFamily(own);
    }
  }

  /** Renews the halos of the levels that changed, and the grid's lists. */
  finish(): void {
    const { grid, levels } = this;
    let [start, isMoved] = [0, false];
    for (const level of levels.slice(1)) {
      if (level.isChanged || isMoved) this.listHalo(level, start);
      isMoved ||= level.isChanged;
      level.isChanged = false;
      start += level.halo.count;
    }
    for (const [list, roots] of [
      [grid.all, grid.roots.all],
      [grid.active, grid.roots.active],
    ])
      list.assign(roots.cells, ...levels.slice(1).map((level) => level.cells.cells));
  }

  fillHalos(field: number): void {
    for (const { halo } of this.levels) this.transfer.prolong(halo, field, field);
  }

  /** Gives the parents of a level their children's values. */
  restrict(level: number, field: number): void {
    this.transfer.restrict(this.levels[level].cells, this.levels[level].parents, field);
  }

  private place(parent: number, level: Level, place: number): void {
    const { heap } = this.runtime;
    const { families, familySize } = this.grid.tree;
    this.places[parent] = place;
    heap.writeI32(level.parents + 4 * place, parent);
    for (let corner = 0; corner < familySize; corner++)
      level.cells.set(place * familySize + corner, families[parent] + corner);
    level.isChanged = true;
  }

  private listHalo(level: Level, start: number): void {
    const {
      grid,
      listedIn,
      runtime: { heap },
    } = this;
    const {
      tree,
      mesh: { cellFaces },
    } = grid;
    const [links, round] = [grid.links(), ++this.round];
    const halo = heap.i32(this.halos + 12 * start, 3 * (grid.cells - start));
    const cells = level.cells.cells;
    let count = 0;
    for (let index = 0; index < cells.length; index++) {
      for (let at = cells[index] * cellFaces, end = at + cellFaces; at < end; at++) {
        const other = links[at];
        if (other < 0 || tree.isSplit[tree.parents[other]] || listedIn[other] === round) continue;
        listedIn[other] = round;
        halo[3 * count] = other;
        halo[3 * count + 1] = tree.parents[other];
        halo[3 * count++ + 2] = other - tree.families[tree.parents[other]];
      }
    }
    level.halo = { address: this.halos + 12 * start, count };
    level.haloStart = start;
  }
}
