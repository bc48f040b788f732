import { WAS_ROUGH } from '../../../../build/abi.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Adaptivity } from '../../../problem/adapt.js';
import type { Context } from '../common/scheme.js';
import type { HybridScheme } from '../hybrid/hybrid.js';
import type { Levels } from './levels.js';
import type { Marks } from './marks.js';
import type { Remesher } from './remesher.js';

/**
 * The default scheme's refinement. A cell has children if it is rough, or nearly rough beside one that is, if the front or the region asks, or
 * if it is near enough to such a cell for a kink to reach it within a step.
 */
export class LevelRemesher implements Remesher {
  /** The last round in which each cell was to have children, and was also allowed them. */
  private readonly wantedIn: Uint32Array;
  private readonly keptIn: Uint32Array;
  private round = 0;

  constructor(
    private readonly context: Context<TreeGrid>,
    private readonly scheme: HybridScheme,
    private readonly levels: Levels,
    private readonly marks: Marks,
    private readonly adapt: Adaptivity,
  ) {
    this.wantedIn = new Uint32Array(context.grid.cells);
    this.keptIn = new Uint32Array(context.grid.cells);
  }

  remesh(state: number): number[] {
    const {
      grid,
      runtime: { heap },
      bandCore,
    } = this.context;
    const { levels, keptIn } = this;
    const { tree } = grid;
    const round = ++this.round;
    // A narrow band may have moved since the lists were made.
    if (bandCore) levels.finish();
    const wanted = this.findWanted(state);
    const [links, watched] = [grid.links(), heap.u8(this.scheme.watched, grid.cells)];
    const added: number[] = [];
    try {
      for (const cell of wanted.flat()) {
        if (!this.maySplit(links, cell)) continue;
        keptIn[cell] = round;
        if (tree.isSplit[cell]) continue;
        levels.split(links, cell);
        levels.transfer.split(cell, state);
        for (let child = tree.families[cell], end = child + tree.familySize; child < end; child++) {
          watched[child] = watched[cell];
          if (bandCore) heap.u8(bandCore, grid.cells)[child] = 1;
          added.push(child);
        }
      }
      for (const level of levels.levels.slice(1).reverse()) {
        const parents = heap.i32(level.parents, level.cells.count / tree.familySize);
        for (const cell of parents.filter((parent) => keptIn[parent] !== round)) levels.merge(links, cell);
      }
    } finally {
      levels.finish();
      grid.announce(added);
    }
    return added;
  }

  reshape(shape: Uint8Array): void {
    const { grid, runtime, bandCore } = this.context;
    const { levels } = this;
    const links = grid.links();
    const added = grid.tree.reshape(
      shape,
      (cell) => levels.merge(links, cell),
      (cell) => levels.split(links, cell),
    );
    if (bandCore) for (const cell of added) runtime.heap.u8(bandCore, grid.cells)[cell] = 1;
    levels.finish();
    grid.announce(added);
  }

  settle(state: number): void {
    for (let level = this.levels.depth; level > 0; level--) this.levels.restrict(level, state);
  }

  /** By level. A halo cell cannot be split yet, but its parent is wanted. */
  private findWanted(state: number): number[][] {
    const {
      grid,
      runtime: { heap },
    } = this.context;
    const { adapt, wantedIn, round, marks } = this;
    const {
      tree,
      mesh: { cellFaces },
    } = grid;
    const [links, watched] = [grid.links(), heap.u8(this.scheme.watched, grid.cells)];
    const isAtFront = marks.followed(state);
    const wanted = this.levels.levels.slice(1).map((): number[] => []);
    const want = (cell: number): void => {
      if (cell < 0 || wantedIn[cell] === round) return;
      wantedIn[cell] = round;
      if (tree.isReal(cell)) wanted[tree.levels[cell]].push(cell);
      else needed.push(tree.parents[cell]);
    };
    let needed: number[] = [];
    for (let level = wanted.length - 1; level >= 0; level--) {
      const [own, cells, forFiner] = [wanted[level], this.levels.levels[level].cells.cells, needed];
      needed = [];
      for (let index = 0; index < cells.length; index++)
        if ((adapt.kinks && watched[cells[index]] & WAS_ROUGH) || isAtFront?.(cells[index]))
          want(cells[index]);
      for (let index = 0, end = adapt.kinks ? own.length : 0; index < end; index++) {
        for (let at = own[index] * cellFaces, last = at + cellFaces; at < last; at++)
          if (links[at] >= 0 && watched[links[at]] && tree.isReal(links[at])) want(links[at]);
      }
      for (let layer = 0, first = 0; layer < this.layersAt(level); layer++) {
        for (const end = own.length; first < end; first++)
          for (let face = 0; face < cellFaces; face++) want(links[own[first] * cellFaces + face]);
      }
      if (adapt.region) for (const cell of cells) if (marks.isInRegion(cell)) want(cell);
      forFiner.forEach(want);
      for (let index = 0; index < own.length && level > 0; index++) {
        for (let at = own[index] * cellFaces, end = at + cellFaces; at < end; at++)
          if (links[at] >= 0) needed.push(tree.parents[links[at]]);
      }
    }
    return wanted;
  }

  /** How many cells of a level anything can cross in a step of the roots. The sensor sees a kink from a cell away. */
  private layersAt(level: number): number {
    const cfl = this.context.method.cfl ?? this.scheme.stableCfl;
    return Math.max(Number(this.adapt.front), Math.round(cfl * (this.adapt.localSteps ? 2 ** level : 1)));
  }

  /** Its neighbours must be real, and inside any narrow band. Coarser cells have been decided. */
  private maySplit(links: Int32Array, cell: number): boolean {
    const { tree, mesh } = this.context.grid;
    for (let face = 0; face < mesh.cellFaces; face++) {
      const other = links[cell * mesh.cellFaces + face];
      if (
        cell < mesh.cells
          ? other < 0 && mesh.across(cell, face) >= 0
          : other >= 0 && this.keptIn[tree.parents[other]] !== this.round
      )
        return false;
    }
    return true;
  }
}
