import type { Basis } from '../basis/basis.js';
import { range, unravel } from '../basis/matrix.js';
import type { DataSide } from '../problem/boundary.js';
import type { Heap } from '../runtime/heap.js';
import type { BoxMesh } from './box-mesh.js';
import type { CellList } from './grid.js';

const [EXTRAPOLATED, BAND_EDGE] = [-1, -2];
const KINDS = ['dirichlet', 'neumann', 'wall'];

/** A mesh as the kernels see it: a list of cells with explicit neighbours. See assembly/tensor/grid.ts. */
export class CellGrid {
  /** Of the kernels' record. */
  readonly address: number;
  readonly all: CellList;
  /** The cells to update. */
  active: CellList;
  readonly dimension: number;
  readonly cells: number;
  readonly cellNodes: number;
  readonly nodes: number;
  /** Segments are numbered through all axes; these are each axis's first. */
  readonly firstSegments: readonly number[];
  /** Faces with data are numbered side after side, each in the order of its cells; the last entry is their count. */
  readonly firstDataFaces: readonly number[];

  private readonly neighbours: number;

  constructor(
    private readonly heap: Heap,
    readonly mesh: BoxMesh,
    readonly basis: Basis,
    private readonly dataSides: readonly DataSide[],
  ) {
    const { dimension, cells, counts } = mesh;
    this.dimension = dimension;
    this.cells = cells;
    this.cellNodes = basis.order ** dimension;
    this.nodes = cells * this.cellNodes;
    this.firstSegments = runningTotals(counts);
    this.firstDataFaces = runningTotals(dataSides.map(({ axis }) => cells / counts[axis]));

    const neighbours = (this.neighbours = heap.allocate(8 * dimension * cells));
    const segments = heap.allocate(4 * dimension * cells);
    const inverseWidths = heap.allocate(8 * this.firstSegments[dimension]);
    this.all = this.active = { address: heap.allocate(4 * cells), count: cells };
    this.address = heap.storeI32([
      dimension,
      basis.order,
      8 * this.cellNodes,
      neighbours,
      segments,
      inverseWidths,
    ]);

    const list = heap.i32(this.all.address, cells);
    for (let cell = 0; cell < cells; cell++) list[cell] = cell;
    counts.forEach((count, axis) => {
      const widths = heap.f64(inverseWidths + 8 * this.firstSegments[axis], count);
      for (let segment = 0; segment < count; segment++) widths[segment] = 1 / mesh.width(axis, segment);
      this.connect(axis, heap.i32(neighbours, 2 * dimension * cells), heap.i32(segments, dimension * cells));
    });
  }

  /** Room for one value per node. */
  allocateField(): number {
    return this.heap.allocate(8 * this.nodes);
  }

  nodePosition(node: number): number[] {
    const within = unravel(
      node % this.cellNodes,
      this.mesh.counts.map(() => this.basis.order),
    );
    return this.mesh.pointIn(
      Math.floor(node / this.cellNodes),
      within.map((index) => this.basis.nodes[index]),
    );
  }

  /** The next nodes along each axis, in this cell or across a face. */
  nodesBeside(node: number): number[] {
    const {
      cellNodes,
      basis: { order },
    } = this;
    const [cell, within] = [Math.floor(node / cellNodes), node % cellNodes];
    return range(2 * this.dimension).flatMap((face) => {
      const [axis, side] = [face >> 1, face & 1];
      const stride = order ** (this.dimension - 1 - axis);
      const step = side ? stride : -stride;
      if (Math.floor(within / stride) % order !== side * (order - 1)) return [node + step];
      const other = this.mesh.neighbour(cell, axis, side);
      return other < 0 ? [] : [other * cellNodes + within - (order - 1) * step];
    });
  }

  /** Runs `work` with other cells active. */
  within(cells: CellList, work: () => void): void {
    const { active } = this;
    this.active = cells;
    try {
      work();
    } finally {
      this.active = active;
    }
  }

  /** Makes each inner face of these cells a boundary unless the cells on both sides are in use. */
  relink(cells: readonly number[], isUsed: (cell: number) => boolean): void {
    const { dimension } = this;
    const links = this.heap.i32(this.neighbours, 2 * dimension * this.cells);
    for (const cell of cells) {
      for (let face = 0; face < 2 * dimension; face++) {
        const other = this.mesh.neighbour(cell, face >> 1, face & 1);
        if (other < 0) continue;
        const isLinked = isUsed(cell) && isUsed(other);
        links[2 * dimension * cell + face] = isLinked ? other : BAND_EDGE;
        links[2 * dimension * other + (face ^ 1)] = isLinked ? cell : BAND_EDGE;
      }
    }
  }

  /** Those with Dirichlet or Neumann data. */
  cellsWithData(): number[] {
    const sides = this.dataSides.filter(({ kind }) => kind !== 'wall');
    return sides.length === 0
      ? []
      : range(this.cells).filter((cell) =>
          sides.some(({ axis, side }) => this.mesh.neighbour(cell, axis, side) < 0),
        );
  }

  private connect(axis: number, neighbours: Int32Array, segments: Int32Array): void {
    const { mesh, dataSides } = this;
    for (const side of [0, 1]) {
      const data = dataSides.findIndex((candidate) => candidate.axis === axis && candidate.side === side);
      let face = this.firstDataFaces[data];
      for (let cell = 0; cell < this.cells; cell++) {
        let neighbour = mesh.neighbour(cell, axis, side);
        if (neighbour < 0)
          neighbour = data < 0 ? EXTRAPOLATED : -3 - (4 * face++ + KINDS.indexOf(dataSides[data].kind));
        segments[cell * this.dimension + axis] = this.firstSegments[axis] + mesh.segment(cell, axis);
        neighbours[2 * (cell * this.dimension + axis) + side] = neighbour;
      }
    }
  }
}

function runningTotals(counts: readonly number[]): number[] {
  return counts.reduce((totals, count, index) => [...totals, totals[index] + count], [0]);
}
