import { TracesRecord } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { CellBatch } from '../common/cell-batch.js';
import type { Discretization } from '../common/scheme.js';

/** Interleaved values at the nodes of one face of each cell in the batch. See `Traces` in assembly/methods/galerkin/flux/faces.ts. */
export class Traces {
  readonly address: AddressOf<'Traces'>;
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
    private readonly context: Discretization,
    private readonly batch: CellBatch,
  ) {
    this.nodes = context.grid.cellNodes / context.grid.basis.order;
    this.points = context.method.quadrature ** (context.grid.dimension - 1);
    const arrays = range(6).map(() => batch.allocate(this.points));
    [this.inside, this.outside, this.insideSlope, this.outsideSlope, this.mean, this.jump] = arrays;

    this.neighbours = batch.allocateList();
    this.neighbourValues = batch.allocate();
    this.neighbourWidths = batch.allocate(1);
    this.address = context.runtime.heap.storeRecord(TracesRecord, {
      inside: this.inside,
      outside: this.outside,
      insideSlope: this.insideSlope,
      outsideSlope: this.outsideSlope,
      mean: this.mean,
      jump: this.jump,
      outsideWidths: this.neighbourWidths,
      boundaryData: context.boundary.address,
    });
  }

  findNeighbours(axis: number, side: number): void {
    const {
      batch,
      context: {
        runtime: { kernels },
        grid,
      },
    } = this;
    this.boundaries = kernels.listNeighbours(
      grid.address,
      batch.cells,
      batch.count,
      axis,
      side,
      this.neighbours,
    );
    kernels.listInverseWidths(grid.address, this.neighbours, batch.count, axis, this.neighbourWidths);
  }

  /** From the traces and slopes on both sides, fills in the rest. Returns the largest jump between cells. */
  join(axis: number, side: number): number {
    const {
      batch,
      nodes,
      context: {
        runtime: { kernels },
        grid,
      },
    } = this;
    return this.boundaries > 0
      ? kernels.joinAtBoundaries(grid.address, batch.cells, batch.count, axis, side, nodes, this.address)
      : kernels.joinTraces(this.address, nodes * batch.count);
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
    const { batch, context } = this;
    if (this.boundaries > 0)
      context.runtime.kernels.copyAtBoundaries(
        context.grid.address,
        batch.cells,
        batch.count,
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
