import { range } from '../../basis/lists.js';
import { multiply } from '../../basis/matrix.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { BatchKernel } from '../../hamiltonian/hamiltonian.js';
import type { CellList } from '../../mesh/grid.js';
import type { TreeGrid } from '../../mesh/tree-grid.js';
import type { Lots, SparseMap } from '../lots.js';
import type { Parts, Reading } from '../scheme.js';
import type { CurlFree } from './curl-free.js';
import { FACE_FIELDS, FaceList } from './face-list.js';

const FACES_AT_ONCE = 64;

/** Below this share of the steepest slope, a jump is rounding. */
const NOISE = 1e-9;

/** What the gradient-form schemes do at faces: the flux, and the indicator. See assembly/gradient/faces.ts. */
export class Faces {
  readonly list: FaceList;
  /** The address of each cell's fluxes, face after face. */
  readonly fluxes: number;
  private readonly record: number;
  private readonly batch: Batch;
  private readonly hamiltonian: BatchKernel;
  private readonly trace: SparseMap;
  private readonly traceSize: number;
  private readonly arrays: Record<
    'values' | 'lotTraces' | 'traces' | 'inflows' | 'numbers' | 'troubled',
    number
  >;

  constructor(
    private readonly parts: Parts<TreeGrid>,
    private readonly lot: Lots,
    space: CurlFree,
  ) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
    } = parts;
    const { dimension, faceNodes, cells } = grid;
    const rows = range(2 * dimension).flatMap((face) => [
      ...space.derivatives.flatMap((derivative) => multiply(space.trace(face), derivative)),
      ...space.trace(face),
    ]);
    this.list = new FaceList(parts);
    this.trace = lot.sparse(rows);
    this.traceSize = rows.length;
    this.batch = new Batch(heap, hamiltonian, 2 * FACES_AT_ONCE * faceNodes);
    this.hamiltonian = hamiltonian.pointwise(this.batch.capacity);
    this.fluxes = heap.allocate(16 * dimension ** 2 * faceNodes * cells);
    const { traces, inflows, numbers } = (this.arrays = {
      values: lot.allocate(),
      lotTraces: lot.allocate(rows.length),
      traces: heap.allocate(8 * rows.length * cells),
      inflows: heap.allocate(8 * (dimension + 1) * cells),
      numbers: heap.allocate(8 * (3 * dimension + 1)),
      troubled: heap.allocate(4 * cells),
    });
    const weights = heap.storeF64(dimension > 1 ? grid.basis.weights : [1]);
    this.record = heap.storeI32([
      grid.address,
      this.batch.address,
      faceNodes,
      weights,
      traces,
      this.fluxes,
      inflows,
      parts.boundary.address,
      numbers,
    ]);
  }

  carry(ledger: Ledger): void {
    const { runtime, grid } = this.parts;
    ledger.array('faces.speeds', runtime.heap.f64(this.arrays.numbers, 3 * grid.dimension + 1));
  }

  /** Fills the fluxes. A survey also renews the global flux's speeds. */
  findFluxes(field: number, time: number, scales: readonly number[], survey: boolean): Reading {
    const {
      runtime: { heap, kernels },
      grid,
      method,
    } = this.parts;
    const { dimension } = grid;
    heap.f64(this.fluxes, 2 * dimension ** 2 * grid.faceNodes * grid.heldCells).fill(0);
    this.visit(field, time, scales, kernels.addFluxes);
    const numbers = heap.f64(this.arrays.numbers, 3 * dimension + 1);
    const reading = { rate: 0, jump: numbers[3 * dimension] / grid.basis.order, damping: 0 };
    for (let at = 0; at < 3 * dimension; at += 3) {
      reading.rate += numbers[at + 1];
      if (survey && method.flux === 'global') numbers[at + 2] = numbers[at];
      numbers.fill(0, at, at + 2);
    }
    numbers[3 * dimension] = 0;
    return reading;
  }

  /** By the KXRCF indicator. The list holds until the next call. */
  findTroubled(field: number, time: number, scales: readonly number[]): CellList {
    const {
      runtime: { heap, kernels },
      grid,
    } = this.parts;
    const { inflows, troubled } = this.arrays;
    heap.f64(inflows, (grid.dimension + 1) * grid.heldCells).fill(0);
    this.visit(field, time, scales, kernels.addInflows);
    return {
      address: troubled,
      count: kernels.listTroubled(
        this.record,
        grid.all.address,
        grid.all.count,
        NOISE * Math.max(...scales),
        troubled,
      ),
    };
  }

  /** Calls a kernel on every face, with H and its speeds on both sides. */
  private visit(
    field: number,
    time: number,
    scales: readonly number[],
    kernel: (record: number, list: number, count: number) => void,
  ): void {
    const {
      runtime: { heap, kernels },
      grid,
    } = this.parts;
    const { lot, batch, list, arrays } = this;
    lot.forEachLot(() => {
      lot.gather(field, arrays.values);
      this.trace(arrays.values, arrays.lotTraces);
      lot.keep(arrays.lotTraces, arrays.traces, this.traceSize);
    }, grid.all);
    for (let first = 0; first < list.count; first += FACES_AT_ONCE) {
      const [faces, count] = [
        list.address + 4 * FACE_FIELDS * first,
        Math.min(FACES_AT_ONCE, list.count - first),
      ];
      const bytes = 8 * count * grid.faceNodes;
      kernels.loadFaces(this.record, faces, count);
      list.coefficients.forEach((table, index) => {
        for (const half of [0, bytes])
          heap.copy(
            table + 8 * first * grid.faceNodes,
            batch.row(batch.rows.coefficient + index) + half,
            bytes,
          );
      });
      this.hamiltonian(batch, 0, bytes / 4, time, scales);
      kernel(this.record, faces, count);
    }
  }
}
