import { FaceRecord, FacesRecord } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { multiply } from '../../../base/matrix.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { CellBatch, SparseMap } from '../common/cell-batch.js';
import type { Context, Measurement } from '../common/scheme.js';
import type { CurlFree } from './curl-free.js';
import { FaceList } from './face-list.js';

const FACES_AT_ONCE = 64;

/** Below this share of the steepest slope, a jump is rounding. */
const NOISE = 1e-9;

/** What the gradient-form schemes do at faces: the flux, and the indicator. See assembly/methods/galerkin/gradient/faces.ts. */
export class Faces {
  readonly list: FaceList;
  /** The address of each cell's fluxes, face after face. */
  readonly fluxes: number;
  private readonly record: AddressOf<'Faces'>;
  private readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  private readonly trace: SparseMap;
  private readonly troubled: CellList;
  private readonly traceSize: number;
  private readonly arrays: Record<'values' | 'batchTraces' | 'traces' | 'inflows' | 'numbers', number>;

  constructor(
    private readonly context: Context<TreeGrid>,
    private readonly batch: CellBatch,
    space: CurlFree,
  ) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
    } = context;
    const { dimension, faceNodes, cells } = grid;
    const rows = range(2 * dimension).flatMap((face) => [
      ...space.derivatives.flatMap((derivative) => multiply(space.trace(face), derivative)),
      ...space.trace(face),
    ]);
    this.list = new FaceList(context);
    this.troubled = CellList.allocate(heap, cells);
    this.trace = batch.sparse(rows);
    this.traceSize = rows.length;
    this.pointBatch = new PointBatch(heap, hamiltonian, 2 * FACES_AT_ONCE * faceNodes);
    this.hamiltonian = hamiltonian.pointwise(this.pointBatch.capacity);
    this.fluxes = heap.allocate(16 * dimension ** 2 * faceNodes * cells);
    const { traces, inflows, numbers } = (this.arrays = {
      values: batch.allocate(),
      batchTraces: batch.allocate(rows.length),
      traces: heap.allocate(8 * rows.length * cells),
      inflows: heap.allocate(8 * (dimension + 1) * cells),
      numbers: heap.allocate(8 * (3 * dimension + 1)),
    });
    const weights = heap.storeF64(dimension > 1 ? grid.basis.weights : [1]);
    this.record = heap.storeRecord(FacesRecord, {
      grid: grid.address,
      batch: this.pointBatch.address,
      nodes: faceNodes,
      weights,
      traces,
      fluxes: this.fluxes,
      inflows,
      boundaryData: context.boundary.address,
      numbers,
    });
  }

  serialize(archive: Archive): void {
    const { runtime, grid } = this.context;
    archive.array('faces.speeds', runtime.heap.f64(this.arrays.numbers, 3 * grid.dimension + 1));
  }

  /** Fills the fluxes. A measurement also renews the global flux's speeds. */
  findFluxes(field: number, time: number, scales: readonly number[], measures: boolean): Measurement {
    const {
      runtime: { heap, kernels },
      grid,
      method,
    } = this.context;
    const { dimension } = grid;
    heap.f64(this.fluxes, 2 * dimension ** 2 * grid.faceNodes * grid.heldCells).fill(0);
    this.visit(field, time, scales, kernels.addFluxes);
    const numbers = heap.f64(this.arrays.numbers, 3 * dimension + 1);
    const measurement = { rate: 0, jump: numbers[3 * dimension] / grid.basis.order, damping: 0 };
    for (let at = 0; at < 3 * dimension; at += 3) {
      measurement.rate += numbers[at + 1];
      if (measures && method.flux === 'global') numbers[at + 2] = numbers[at];
      numbers.fill(0, at, at + 2);
    }
    numbers[3 * dimension] = 0;
    return measurement;
  }

  /** By the KXRCF indicator. The list holds until the next call. */
  findTroubled(field: number, time: number, scales: readonly number[]): CellList {
    const {
      runtime: { heap, kernels },
      grid,
    } = this.context;
    const {
      arrays: { inflows },
      troubled,
    } = this;
    heap.f64(inflows, (grid.dimension + 1) * grid.heldCells).fill(0);
    this.visit(field, time, scales, kernels.addInflows);
    troubled.count = kernels.listTroubled(
      this.record,
      grid.all.address,
      grid.all.count,
      NOISE * Math.max(...scales),
      troubled.address,
    );
    return troubled;
  }

  /** Calls a kernel on every face, with H and its speeds on both sides. */
  private visit(
    field: number,
    time: number,
    scales: readonly number[],
    kernel: (record: AddressOf<'Faces'>, list: number, count: number) => void,
  ): void {
    const {
      runtime: { heap, kernels },
      grid,
    } = this.context;
    const { batch, pointBatch, list, arrays } = this;
    batch.forEachBatch(() => {
      batch.gather(field, arrays.values);
      this.trace(arrays.values, arrays.batchTraces);
      batch.keep(arrays.batchTraces, arrays.traces, this.traceSize);
    }, grid.all);
    for (let first = 0; first < list.count; first += FACES_AT_ONCE) {
      const [faces, count] = [
        list.address + FaceRecord.bytes * first,
        Math.min(FACES_AT_ONCE, list.count - first),
      ];
      const bytes = 8 * count * grid.faceNodes;
      kernels.loadFaces(this.record, faces, count);
      list.coefficients.forEach((table, index) => {
        for (const half of [0, bytes])
          heap.copy(
            table + 8 * first * grid.faceNodes,
            pointBatch.row(pointBatch.rows.coefficient + index) + half,
            bytes,
          );
      });
      this.hamiltonian(pointBatch, 0, bytes / 4, time, scales);
      kernel(this.record, faces, count);
    }
  }
}
