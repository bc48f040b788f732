import { GridRecord } from '../../build/abi.js';
import { range, runningTotals } from '../base/lists.js';
import type { Heap } from '../runtime/heap.js';
import type { AddressOf } from '../runtime/records.js';
import type { Basis } from './basis/basis.js';
import type { BoxMesh } from './box-mesh.js';
import type { DataSide } from './data-side.js';
import { Grid } from './grid.js';

/** A grid of boxes. See assembly/mesh/grid.ts. */
export class CellGrid extends Grid<BoxMesh, Basis> {
  readonly address: AddressOf<'Grid'>;
  readonly facePositions: readonly number[];
  readonly faceNodes: number;
  /** Segments are numbered through all axes; these are each axis's first. */
  readonly firstSegments: readonly number[];

  constructor(heap: Heap, mesh: BoxMesh, basis: Basis, dataSides: readonly DataSide[]) {
    super(heap, mesh, basis, dataSides);
    const { dimension, cells, counts } = mesh;
    this.facePositions = basis.nodes;
    this.faceNodes = this.cellNodes / basis.order;
    this.firstSegments = runningTotals(counts);

    const segments = heap.allocate(4 * dimension * cells);
    const inverseWidths = heap.allocate(8 * this.firstSegments[dimension]);
    this.address = heap.storeRecord(GridRecord, {
      dimension,
      order: basis.order,
      cellBytes: this.cellBytes,
      neighbours: this.neighbours,
      segments,
      inverseWidths,
    });
    counts.forEach((count, axis) => {
      const first = this.firstSegments[axis];
      const [widths, list] = [
        heap.f64(inverseWidths + 8 * first, count),
        heap.i32(segments, dimension * cells),
      ];
      for (let segment = 0; segment < count; segment++) widths[segment] = 1 / mesh.width(axis, segment);
      for (let cell = 0; cell < cells; cell++)
        list[cell * dimension + axis] = first + mesh.segment(cell, axis);
    });
  }

  nodesBeside(node: number): number[] {
    return nodesBesideInBoxes(this, node, (cell, face) => this.mesh.across(cell, face));
  }
}

/** The next nodes along each axis. `across` gives the cell beyond a face, or a negative number. */
export function nodesBesideInBoxes(
  { cellNodes, dimension, basis: { order } }: Grid,
  node: number,
  across: (cell: number, face: number) => number,
): number[] {
  const [cell, within] = [Math.floor(node / cellNodes), node % cellNodes];
  return range(2 * dimension).flatMap((face) => {
    const [axis, side] = [face >> 1, face & 1];
    const stride = order ** (dimension - 1 - axis);
    const step = side ? stride : -stride;
    if (Math.floor(within / stride) % order !== side * (order - 1)) return [node + step];
    const other = across(cell, face);
    return other < 0 ? [] : [other * cellNodes + within - (order - 1) * step];
  });
}
