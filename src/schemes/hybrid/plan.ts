import type { Basis } from '../../basis/basis.js';
import { range } from '../../basis/matrix.js';
import type { Batch } from '../../hamiltonian/batch.js';
import type { BoxMesh } from '../../mesh/box-mesh.js';
import type { Grid } from '../../mesh/grid.js';
import type { Heap } from '../../runtime/heap.js';
import type { Parts } from '../scheme.js';
import { enoStencil, lineOperators } from './operators.js';

// Writes the records of assembly/hybrid/plan.ts.

/** The first of each pair among `count` lines. An odd line out shares a pair with the one before it. */
const pairStarts = (count: number): number[] =>
  range(Math.ceil(count / 2)).map((pair) => Math.max(0, Math.min(2 * pair, count - 2)));

function storeAxis(
  heap: Heap,
  { dimension, cellNodes, basis: { order } }: Grid,
  axis: number,
  gauge: number,
): number {
  const stride = order ** (dimension - 1 - axis);
  const blocks = cellNodes / (stride * order);
  const pairs =
    stride === 1
      ? pairStarts(blocks).map((block) => 8 * block * order)
      : range(blocks).flatMap((block) =>
          pairStarts(stride).map((line) => 8 * (block * stride * order + line)),
        );
  const gap = stride > 1 ? 8 : blocks > 1 ? 8 * order : 0;
  const list = heap.storeI32(pairs);
  return heap.storeI32([axis, 8 * stride, gap, list, list + 4 * pairs.length, gauge]);
}

/** Returns the plan's address, where the kernels count troubled cells. `cells` is the batch's list. */
export function storePlan(
  { runtime, grid, boundary }: Parts<Grid<BoxMesh, Basis>>,
  gauges: readonly number[],
  batch: Batch,
  cells: number,
  hasTwoFluxes: boolean,
  watched: number,
  exempt: number,
): number {
  const { heap, kernels } = runtime;
  const { basis } = grid;
  const operators = lineOperators(basis);
  heap.f64(kernels.LINE_OPERATORS.value as number, operators.length).set(operators);
  return heap.storeI32([
    0,
    grid.address,
    batch.address,
    cells,
    heap.allocate((4 * batch.capacity) / grid.cellNodes),
    watched,
    exempt,
    heap.storeI32(gauges.map((gauge, axis) => storeAxis(heap, grid, axis, gauge))),
    Number(hasTwoFluxes),
    boundary.address,
    ...[basis.nodes, basis.at(1), basis.slopesAt(1), basis.liftAt(1)].map((row) => heap.storeF64(row)),
    heap.allocate(16 * grid.cellNodes),
    heap.allocate(16 * grid.cellNodes),
    heap.storeF64(enoStencil(basis)),
  ]);
}
