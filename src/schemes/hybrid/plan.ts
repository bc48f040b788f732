import { range } from '../../basis/matrix.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { CellGrid } from '../../mesh/cell-grid.js';
import type { Heap } from '../../runtime/heap.js';
import type { Discretization } from '../scheme.js';
import { enoStencil, lineOperators } from './operators.js';

// Writes the records of assembly/hybrid/plan.ts.

/** An i32 at the start of a record, which the kernels count up. */
export class Counter {
  constructor(
    private readonly heap: Heap,
    readonly address: number,
  ) {}

  get count(): number {
    return this.heap.readI32(this.address);
  }

  reset(): void {
    this.heap.writeI32(this.address, 0);
  }
}

export class Queue extends Counter {
  readonly cells: number;
  readonly batch: Batch;

  constructor(
    { runtime: { heap }, grid, hamiltonian }: Discretization,
    readonly capacity: number,
  ) {
    const cells = heap.allocate(4 * capacity);
    const batch = new Batch(heap, hamiltonian.rows, hamiltonian.coefficients.length, capacity * grid.cellNodes);
    super(heap, heap.storeI32([0, capacity, cells, batch.address]));
    this.cells = cells;
    this.batch = batch;
  }
}

/** The first of each pair among `count` lines. An odd line out shares a pair with the one before it. */
const pairStarts = (count: number): number[] => range(Math.ceil(count / 2)).map((pair) => Math.max(0, Math.min(2 * pair, count - 2)));

function storeAxis(heap: Heap, { dimension, cellNodes, basis: { order } }: CellGrid, axis: number, gauge: number): number {
  const stride = order ** (dimension - 1 - axis);
  const blocks = cellNodes / (stride * order);
  const pairs =
    stride === 1
      ? pairStarts(blocks).map((block) => 8 * block * order)
      : range(blocks).flatMap((block) => pairStarts(stride).map((line) => 8 * (block * stride * order + line)));
  const gap = stride > 1 ? 8 : blocks > 1 ? 8 * order : 0;
  const list = heap.storeI32(pairs);
  return heap.storeI32([8 * stride, gap, list, list + 4 * pairs.length, gauge]);
}

/** Returns the plan, whose count is that of the troubled cells. */
export function storePlan({ runtime, grid, hamiltonian, boundary }: Discretization, gauges: readonly number[], smooth: Queue, rough: Queue): Counter {
  const { heap, kernels } = runtime;
  const { basis } = grid;
  const operators = lineOperators(basis);
  heap.f64(kernels.LINE_OPERATORS.value as number, operators.length).set(operators);
  const scratch = (cells: number): number => heap.allocate(8 * cells * grid.cellNodes);
  const address = heap.storeI32([
    0,
    grid.address,
    heap.storeI32(gauges.map((gauge, axis) => storeAxis(heap, grid, axis, gauge))),
    smooth.address,
    rough.address,
    Number(!hamiltonian.isLinear),
    boundary.address,
    ...[basis.nodes, basis.at(1), basis.slopesAt(1), basis.liftAt(1)].map((row) => heap.storeF64(row)),
    scratch(1),
    scratch(2),
    scratch(2),
    heap.storeF64(enoStencil(basis)),
  ]);
  return new Counter(heap, address);
}
