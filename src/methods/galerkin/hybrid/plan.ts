import { AxisRecord, CoefficientRowRecord, PlanRecord, Spread, TRIPLE_BYTES } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { Grid } from '../../../mesh/grid.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Heap } from '../../../runtime/heap.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Context } from '../common/scheme.js';
import { enoStencil } from './operators.js';
import type { Sensor } from './sensor.js';

/** Few enough for a batch's rows to stay in the first cache. A callback gets more, to hide the cost of a call. */
const [BATCH_BYTES, CALLBACK_POINTS] = [32768, 512];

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
  limits: AddressOf<'AxisLimits'>,
  sensors: number,
): AddressOf<'Axis'> {
  const { lanes, realBytes } = heap;
  const stride = order ** (dimension - 1 - axis);
  const [block, blocks] = [stride * order, cellNodes / (stride * order)];
  // Lines that do not fill a vector are joined by those of the next blocks, or else repeated.
  const [width, depth] = [Math.min(stride, lanes), Math.min(blocks, Math.max(1, Math.floor(lanes / stride)))];
  const [gap, gap2, gap3] = [1, 2, 3].map((lane) => {
    const line = Math.min(lane, width * depth - 1);
    return realBytes * (Math.floor(line / width) * block + (line % width));
  });
  const groups = groupStarts(blocks, depth).flatMap((first) =>
    groupStarts(stride, width).map((line) => realBytes * (first * block + line)),
  );
  const list = heap.storeI32(groups);
  return heap.storeRecord(AxisRecord, {
    index: axis,
    stride: realBytes * stride,
    gap,
    gap2,
    gap3,
    isAdjacent: stride >= lanes,
    groups: list,
    groupsEnd: list + 4 * groups.length,
    limits,
    sensors,
  });
}

function storeCoefficient(heap: Heap, { address, offsets }: CoefficientSource, capacity: number): number {
  if (!offsets)
    return heap.storeRecord(CoefficientRowRecord, {
      spread: Spread.Field,
      source: address,
      offsets: 0,
      filledFrom: 0,
    });
  const { lanes, realBytes } = heap;
  const risesBy = (step: number): boolean =>
    offsets.length % lanes === 0 &&
    offsets.every((offset, node) => node % lanes === 0 || offset === offsets[node - 1] + step);
  const spread = risesBy(0) ? Spread.Splats : risesBy(realBytes) ? Spread.Vectors : Spread.Nodes;
  return heap.storeRecord(CoefficientRowRecord, {
    spread,
    source: address,
    offsets: heap.storeI32(offsets),
    filledFrom: heap.allocate(4 * capacity),
  });
}

/** One thread's scratch, and its record for the kernels. */
export class Plan {
  readonly address: AddressOf<'Plan'>;
  readonly pointBatch: PointBatch;

  constructor(
    context: Context<CellGrid | TreeGrid>,
    { limits, sensors, surroundings }: Sensor,
    thread: number,
    shared: Shared,
  ) {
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
    this.address = heap.storeRecord(PlanRecord, {
      rate: 0,
      troubledCells: 0,
      count: 0,
      capacity,
      grid: grid.address,
      batch: pointBatch.address,
      cells: heap.allocate(4 * capacity),
      marks: heap.allocate(4 * capacity),
      watched: shared.watched,
      exempt: shared.exempt,
      regions: surroundings.regions.ofCells,
      axes: heap.storeI32(sensors[thread].map((own, axis) => storeAxis(heap, grid, axis, limits[axis], own))),
      valueRow: pointBatch.row(rows.value),
      coefficientRow: pointBatch.row(rows.coefficient),
      usesValue: hamiltonian.usesValue,
      isLazy: shared.isLazy,
      takesAnySlope: false,
      isMonotone: false,
      coefficients: heap.storeI32(
        shared.coefficients.map((source) => storeCoefficient(heap, source, capacity)),
      ),
      coefficientCount: shared.coefficients.length,
      boundaryData: boundary.address,
      nodes: heap.storeF64(basis.nodes),
      trace: heap.storeF64(basis.at(1)),
      slope: heap.storeF64(basis.slopesAt(1)),
      lift: heap.storeF64(basis.liftAt(1)),
      sideRoughness: heap.allocate(16 * cellNodes),
      ghostSlopes: heap.allocate(16 * cellNodes),
      stencil: heap.storeReals(enoStencil(basis, heap.lanes)),
      triples: heap.allocate(TRIPLE_BYTES * capacity),
      blended: heap.allocate(4 * capacity),
      blendedEnd: 0,
    });
  }
}
