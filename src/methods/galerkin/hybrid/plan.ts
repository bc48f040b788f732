import { range } from '../../../base/lists.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { Grid } from '../../../mesh/grid.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Heap } from '../../../runtime/heap.js';
import type { Context } from '../common/scheme.js';
import { enoStencil } from './operators.js';

// Writes the records of assembly/methods/galerkin/hybrid/plan.ts and inputs.ts.

/** Few enough for a batch's rows to stay in the first cache. A callback gets more, to hide the cost of a call. */
const [BATCH_BYTES, CALLBACK_POINTS] = [32768, 512];

const TRIPLE_BYTES = 144;

/** Byte offsets in the record. */
export const [RATE, TROUBLED] = [0, 8];

/** A field, or with `offsets` a table's record and where each node's value is among a cell's. */
export interface CoefficientSource {
  address: number;
  offsets?: number[];
}

/** What all threads' plans have in common. */
export interface Shared {
  coefficients: readonly CoefficientSource[];
  watched: number;
  exempt: number;
  isLazy: boolean;
}

/** The starts of groups of `size` among `count`. The last may overlap the one before it. */
const groupStarts = (count: number, size: number): number[] =>
  range(Math.ceil(count / size)).map((group) => Math.max(0, Math.min(size * group, count - size)));

function storeAxis(
  heap: Heap,
  { dimension, cellNodes, basis: { order } }: Grid,
  axis: number,
  sensor: number,
): number {
  const { lanes, realBytes } = heap;
  const stride = order ** (dimension - 1 - axis);
  const [block, blocks] = [stride * order, cellNodes / (stride * order)];
  // Lines that do not fill a vector are joined by those of the next blocks, or else repeated.
  const [width, depth] = [Math.min(stride, lanes), Math.min(blocks, Math.max(1, Math.floor(lanes / stride)))];
  const gaps = [1, 2, 3].map((lane) => {
    const line = Math.min(lane, width * depth - 1);
    return realBytes * (Math.floor(line / width) * block + (line % width));
  });
  const groups = groupStarts(blocks, depth).flatMap((first) =>
    groupStarts(stride, width).map((line) => realBytes * (first * block + line)),
  );
  const list = heap.storeI32(groups);
  return heap.storeI32([
    axis,
    realBytes * stride,
    ...gaps,
    Number(stride >= lanes),
    list,
    list + 4 * groups.length,
    sensor,
  ]);
}

function storeCoefficient(heap: Heap, { address, offsets }: CoefficientSource, capacity: number): number {
  if (!offsets) return heap.storeI32([0, address]);
  const { lanes, realBytes } = heap;
  const risesBy = (step: number): boolean =>
    offsets.length % lanes === 0 &&
    offsets.every((offset, node) => node % lanes === 0 || offset === offsets[node - 1] + step);
  const spread = risesBy(0) ? 1 : risesBy(realBytes) ? 2 : 3;
  return heap.storeI32([spread, address, heap.storeI32(offsets), heap.allocate(4 * capacity)]);
}

/** One thread's scratch, and its record for the kernels. */
export class Plan {
  readonly address: number;
  readonly pointBatch: PointBatch;

  constructor(context: Context<CellGrid | TreeGrid>, sensors: readonly number[], shared: Shared) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
      boundary,
    } = context;
    const { basis, cellNodes } = grid;
    const { rows } = hamiltonian;
    const points = shared.isLazy
      ? CALLBACK_POINTS
      : BATCH_BYTES / heap.realBytes / (rows.coefficient + shared.coefficients.length);
    const capacity = Math.max(1, Math.floor(points / cellNodes));
    const pointBatch = (this.pointBatch = new PointBatch(heap, hamiltonian, capacity * cellNodes));
    this.address = heap.storeI32([
      ...[0, 0, 0, 0],
      capacity,
      grid.address,
      pointBatch.address,
      heap.allocate(4 * capacity),
      heap.allocate(4 * capacity),
      shared.watched,
      shared.exempt,
      heap.storeI32(sensors.map((sensor, axis) => storeAxis(heap, grid, axis, sensor))),
      pointBatch.row(rows.value),
      pointBatch.row(rows.coefficient),
      Number(hamiltonian.usesValue),
      Number(shared.isLazy),
      heap.storeI32(shared.coefficients.map((source) => storeCoefficient(heap, source, capacity))),
      shared.coefficients.length,
      boundary.address,
      ...[basis.nodes, basis.at(1), basis.slopesAt(1), basis.liftAt(1)].map((row) => heap.storeF64(row)),
      heap.allocate(16 * cellNodes),
      heap.allocate(16 * cellNodes),
      heap.storeReals(enoStencil(basis, heap.lanes)),
      heap.allocate(TRIPLE_BYTES * capacity),
      heap.allocate(4 * capacity),
      0,
    ]);
  }
}
