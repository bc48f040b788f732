import type { Basis } from '../basis/basis.js';
import { product, unravel } from '../basis/matrix.js';
import type { DataSide } from '../problem/boundary.js';
import type { Heap } from '../runtime/heap.js';
import type { BoxMesh } from './box-mesh.js';

const EXTRAPOLATED = -1;

/** A mesh as the kernels see it: a list of cells with explicit neighbours. See assembly/tensor/grid.ts. */
export class CellGrid {
  /** Of the kernels' record. */
  readonly address: number;
  /** The cells to update, as i32. */
  readonly cellList: number;
  readonly dimension: number;
  readonly cells: number;
  readonly cellNodes: number;
  readonly nodes: number;
  /** Segments are numbered through all axes; these are each axis's first. */
  readonly firstSegments: readonly number[];
  /** Faces with data are numbered side after side, each in the order of its cells; the last entry is their count. */
  readonly firstDataFaces: readonly number[];

  constructor(
    private readonly heap: Heap,
    readonly mesh: BoxMesh,
    readonly basis: Basis,
    dataSides: readonly DataSide[],
  ) {
    const { dimension, cells, counts } = mesh;
    this.dimension = dimension;
    this.cells = cells;
    this.cellNodes = basis.order ** dimension;
    this.nodes = cells * this.cellNodes;
    this.firstSegments = runningTotals(counts);
    this.firstDataFaces = runningTotals(dataSides.map(({ axis }) => cells / counts[axis]));

    const neighbours = heap.allocate(8 * dimension * cells);
    const segments = heap.allocate(4 * dimension * cells);
    const inverseWidths = heap.allocate(8 * this.firstSegments[dimension]);
    this.cellList = heap.allocate(4 * cells);
    this.address = heap.storeI32([
      dimension,
      basis.order,
      8 * this.cellNodes,
      neighbours,
      segments,
      inverseWidths,
    ]);

    const list = heap.i32(this.cellList, cells);
    for (let cell = 0; cell < cells; cell++) list[cell] = cell;
    counts.forEach((count, axis) => {
      const widths = heap.f64(inverseWidths + 8 * this.firstSegments[axis], count);
      for (let segment = 0; segment < count; segment++) widths[segment] = 1 / mesh.width(axis, segment);
      this.connect(
        axis,
        heap.i32(neighbours, 2 * dimension * cells),
        heap.i32(segments, dimension * cells),
        dataSides,
      );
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

  private connect(
    axis: number,
    neighbours: Int32Array,
    segments: Int32Array,
    dataSides: readonly DataSide[],
  ): void {
    const count = this.mesh.counts[axis];
    const stride = product(this.mesh.counts.slice(axis + 1));
    for (const side of [0, 1]) {
      const [step, end] = side ? [stride, count - 1] : [-stride, 0];
      const data = dataSides.findIndex((candidate) => candidate.axis === axis && candidate.side === side);
      let face = this.firstDataFaces[data];
      for (let cell = 0; cell < this.cells; cell++) {
        const segment = Math.floor(cell / stride) % count;
        let neighbour = cell + step;
        if (segment === end) {
          if (this.mesh.periodic[axis]) neighbour -= count * step;
          else
            neighbour =
              data < 0 ? EXTRAPOLATED : -2 - (2 * face++ + Number(dataSides[data].kind === 'neumann'));
        }
        segments[cell * this.dimension + axis] = this.firstSegments[axis] + segment;
        neighbours[2 * (cell * this.dimension + axis) + side] = neighbour;
      }
    }
  }
}

function runningTotals(counts: readonly number[]): number[] {
  return counts.reduce((totals, count, index) => [...totals, totals[index] + count], [0]);
}
