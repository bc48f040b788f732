import { BAND_EDGE, EXTRAPOLATED } from '../../../../build/abi.js';
import { extremesOf } from '../../../base/lists.js';
import type { Range } from '../../../formula/range.js';
import { BoxMesh } from '../../../mesh/box-mesh.js';
import { faceOfCode } from '../../../mesh/grid.js';
import { SimplexMesh } from '../../../mesh/simplex-mesh.js';
import { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Sealing } from '../../../problem/bounds.js';
import type { Probe } from '../../../problem/features/probe.js';
import { CellList } from '../../../runtime/cell-list.js';
import { isHomogeneous } from '../band/homogeneity.js';
import type { Context } from '../common/scheme.js';
import type { Step } from './hook.js';
import { MOST_LINKS, nodeLinks, type NodeLinks } from './node-links.js';

/** In cells: the least that a walk can reach. A longer step is allowed for. */
const SURE_REACH = 0.7;

/** Whether no minimum of φ can deepen. Transport does not wear a level φ down, and carries its minima along. */
export function needsSeal(
  { hamiltonian, grid, runtime }: Context,
  { endTime, ignoresValue }: Sealing,
): boolean {
  const mesh = grid.mesh instanceof BoxMesh ? grid.mesh.whole : grid.mesh;
  if (!hamiltonian.range) return ignoresValue && isHomogeneous(runtime.heap, hamiltonian, mesh, endTime);
  const box = mesh.lower.map((low, axis): Range => [low, mesh.upper[axis]]);
  return !hamiltonian.isLinear && !hamiltonian.usesValue && hamiltonian.range(box, [0, endTime])[1] <= 0;
}

/**
 * Behind an obstacle φ is level, and DG's ripples from the obstacle's edge wear it down until a front appears from
 * nowhere. But where H(0, x, t) ≤ 0 no minimum of φ deepens. So a value above zero, or in a cell at the obstacle, may fall only
 * as far as the values that lay downhill from it before the step.
 */
export class Seal {
  /** The address of a byte per cell that is 1 if a node is in the obstacle. */
  private readonly walled: number;
  /** The address of each open cell's least value before the step. */
  private readonly lows: number;
  private readonly suspects: CellList;
  private readonly beside: NodeLinks;
  private readonly inlets = new Map<number, boolean>();

  /** `wall` is the address of the obstacle's bound. */
  constructor(
    private readonly context: Context,
    private readonly wall: number,
    private readonly initial: () => Probe,
  ) {
    const { heap } = context.runtime;
    const { cells } = context.grid;
    this.walled = heap.allocate(cells);
    this.lows = heap.allocate(8 * cells);
    this.suspects = CellList.allocate(heap, cells);
    this.beside = nodeLinks(context.grid);
  }

  /** Call when the bound has changed in these cells, or in all. */
  findWalledCells(cells?: ArrayLike<number>): void {
    const { grid } = this.context;
    const { cellNodes } = grid;
    const wall = grid.view(this.wall);
    const walled = this.context.runtime.heap.u8(this.walled, grid.cells);
    for (let index = 0, count = cells?.length ?? grid.heldCells; index < count; index++) {
      const cell = cells ? cells[index] : index;
      let isWalled = 0;
      for (let node = cell * cellNodes; node < (cell + 1) * cellNodes; node++)
        if (wall[node] > 0) isWalled = 1;
      walled[cell] = isWalled;
    }
  }

  apply({ from, to, courant }: Step): void {
    const {
      grid,
      peers,
      runtime: { heap, kernels },
    } = this.context;
    const { cellNodes } = grid;
    const { cellFaces } = grid.mesh;
    const { suspects } = this;
    const isWalled = heap.u8(this.walled, grid.cells);
    const lows = heap.f64(this.lows, grid.heldCells).fill(Infinity);
    const isReal = (cell: number): boolean => !(grid instanceof TreeGrid) || grid.tree.isReal(cell);
    peers.exchange(to);
    const [before, after, wall] = [from, to, this.wall].map((field) => grid.view(field));
    const [links, next] = [grid.links(), new Int32Array(MOST_LINKS)];
    const overshoot = Math.max(0, courant / SURE_REACH - 1);

    // The kernel has not seen the cells of other ranks.
    const lowOf = (cell: number): number =>
      isWalled[cell] || lows[cell] < Infinity ? lows[cell] : extremesOf(grid.view(from, cell, 1))[0];

    const floorOf = (node: number, cell: number): number => {
      const wanted = isWalled[cell] ? after[node] : Math.max(after[node], 0);
      let least = before[node];
      let level = after[node];
      for (let at = node; ;) {
        let lowest = at;
        const count = this.beside(at, cell, links, next);
        for (let index = 0; index < count; index++) {
          const other = next[index];
          least = Math.min(least, Math.max(before[other], wall[other]));
          if (least <= wanted) return -Infinity;
          const value = Math.max(after[other], wall[other]);
          if (value >= level) continue;
          lowest = other;
          level = value;
        }
        if (count < 0) return -Infinity;
        if (lowest === at)
          return this.isInlet(cell, links) ? -Infinity : least - overshoot * (before[node] - least);
        at = lowest;
      }
    };

    // The walks all see the same values, so their order does not matter.
    const lifts: number[] = [];
    const { address, count } = grid.active;
    suspects.count = kernels.listSinking(
      grid.address,
      address,
      count,
      cellFaces,
      from,
      to,
      this.walled,
      this.lows,
      suspects.address,
    );
    for (const cell of suspects.cells) {
      let least = lowOf(cell);
      if (least <= 0 || grid.isParent?.(cell)) continue;
      for (let at = cell * cellFaces; at < (cell + 1) * cellFaces && !isWalled[cell]; at++)
        if (links[at] >= 0 && isReal(links[at])) least = Math.min(least, lowOf(links[at]));
      for (let node = cell * cellNodes; node < (cell + 1) * cellNodes && least > 0; node++) {
        if (!(after[node] < least && after[node] < before[node] && before[node] > wall[node])) continue;
        const floor = floorOf(node, cell);
        if (floor > after[node]) lifts.push(node, floor);
      }
    }
    for (let at = 0; at < lifts.length; at += 2) after[lifts[at]] = lifts[at + 1];
  }

  /** Whether lower values may come in across the mesh's boundary: with data, or on a slope that is extrapolated. */
  private isInlet(cell: number, links: Int32Array): boolean {
    const { grid } = this.context;
    const { cellFaces } = grid.mesh;
    for (let face = 0; face < cellFaces; face++) {
      const code = links[cell * cellFaces + face];
      if (code >= 0 || code === BAND_EDGE) continue;
      const kind = code === EXTRAPOLATED ? 'extrapolate' : faceOfCode(code).kind;
      if (kind === 'wall') continue;
      if (kind !== 'extrapolate') return true;
      if (this.fallsOutward(grid instanceof TreeGrid ? grid.tree.rootOf(cell) : cell, face)) return true;
    }
    return false;
  }

  /** At the start. Later slopes may be the ripples' own. */
  private fallsOutward(cell: number, face: number): boolean {
    const { mesh } = this.context.grid;
    const key = cell * mesh.cellFaces + face;
    let falls = this.inlets.get(key);
    if (falls !== undefined) return falls;
    const isSimplex = mesh instanceof SimplexMesh;
    const start = mesh.pointIn(
      cell,
      mesh.lower.map(() => 1 / (isSimplex ? mesh.cellFaces : 2)),
    );
    const offset = isSimplex
      ? mesh.gradient(key).map((part) => (-part * mesh.height(cell) ** 2) / 8)
      : mesh.widths(cell).map((width, axis) => (axis === face >> 1 ? ((face & 1) - 0.5) * width : 0));
    const [inner, outer] = this.initial().along([{ start, offset }], 1);
    this.inlets.set(key, (falls = outer < inner - 1e-9 * Math.abs(inner)));
    return falls;
  }
}
