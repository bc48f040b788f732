import { range } from '../../basis/lists.js';
import type { Lots } from '../lots.js';
import type { Discretization } from '../scheme.js';

/** Interleaved values at the nodes of one face of each cell in the lot. See `Traces` in assembly/flux/faces.ts. */
export class Traces {
  readonly address: number;
  /** Nodes, and Gauss points, per face. */
  readonly nodes: number;
  readonly points: number;
  readonly inside: number;
  readonly outside: number;
  readonly insideSlope: number;
  readonly outsideSlope: number;
  readonly mean: number;
  readonly jump: number;
  /** The cells beyond the face: their list, nodal values and inverse widths. */
  readonly neighbours: number;
  readonly neighbourValues: number;
  readonly neighbourWidths: number;
  /** How many of the faces are boundaries. */
  boundaries = 0;

  constructor(
    private readonly parts: Discretization,
    private readonly lot: Lots,
  ) {
    this.nodes = parts.grid.cellNodes / parts.grid.basis.order;
    this.points = parts.method.quadrature ** (parts.grid.dimension - 1);
    const arrays = range(6).map(() => lot.allocate(this.points));
    [this.inside, this.outside, this.insideSlope, this.outsideSlope, this.mean, this.jump] = arrays;

    this.neighbours = lot.allocateList();
    this.neighbourValues = lot.allocate();
    this.neighbourWidths = lot.allocate(1);
    this.address = parts.runtime.heap.storeI32([...arrays, this.neighbourWidths, parts.boundary.address]);
  }

  findNeighbours(axis: number, side: number): void {
    const {
      lot,
      parts: {
        runtime: { kernels },
        grid,
      },
    } = this;
    this.boundaries = kernels.listNeighbours(grid.address, lot.cells, lot.count, axis, side, this.neighbours);
    kernels.listInverseWidths(grid.address, this.neighbours, lot.count, axis, this.neighbourWidths);
  }

  /** From the traces and slopes on both sides, fills in the rest. Returns the largest jump between cells. */
  join(axis: number, side: number): number {
    const {
      lot,
      nodes,
      parts: {
        runtime: { kernels },
        grid,
      },
    } = this;
    return this.boundaries > 0
      ? kernels.joinAtBoundaries(grid.address, lot.cells, lot.count, axis, side, nodes, this.address)
      : kernels.joinTraces(this.address, nodes * lot.count);
  }

  /** For cells whose face is a boundary, copies some rows of values at `points` points. */
  copyAtBoundaries(
    axis: number,
    side: number,
    points: number,
    from: number,
    to: number,
    rows = 1,
    rowBytes = 0,
  ): void {
    const { lot, parts } = this;
    if (this.boundaries > 0)
      parts.runtime.kernels.copyAtBoundaries(
        parts.grid.address,
        lot.cells,
        lot.count,
        axis,
        side,
        points,
        from,
        to,
        rows,
        rowBytes,
      );
  }
}
