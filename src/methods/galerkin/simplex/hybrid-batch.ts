import { identity, subtract } from '../../../base/matrix.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { SparseMap } from '../common/cell-batch.js';
import type { Context } from '../common/scheme.js';
import type { SimplexBatch } from './cells.js';

/** The maxima that a measurement raises. */
export const Seen = { rate: 0, jump: 1, size: 2 } as const;

/** One thread's scratch for the default scheme on simplices, and the kernel calls on one batch. */
export class HybridBatch {
  readonly pointBatch: PointBatch;
  private readonly lifts: SparseMap[];
  /** Gives a multiple of what the nodal values lack of their polynomial. Added to each lift, it damps the rest away. */
  private readonly findExcess?: SparseMap;
  private readonly arrays: Record<'differences' | 'excess' | 'jumps' | 'lifted' | 'slopes', number>;

  /** `boundary` is this thread's record, and `sense` records the batch from its jumps. */
  constructor(
    private readonly context: Context<SimplexGrid>,
    readonly batch: SimplexBatch,
    readonly boundary: AddressOf<'Boundary'>,
    private readonly sense: (jumps: number) => void,
  ) {
    const {
      runtime: { heap, kernels },
      grid,
      hamiltonian,
    } = context;
    const { cellNodes, dimension } = grid;
    const pointBatch = (this.pointBatch = new PointBatch(heap, hamiltonian, batch.capacity * cellNodes));
    pointBatch.coefficientRows.fillWith(() => batch.fillCoefficients(pointBatch));
    pointBatch.valueRow.fillWith(() =>
      kernels.copyValues(batch.values, pointBatch.row(pointBatch.rows.value), 8 * cellNodes * batch.count),
    );
    this.lifts = batch.faces.map((face) => batch.lift(face, dimension / 2));
    const projection = batch.projection();
    this.findExcess =
      projection &&
      batch.sparse(
        subtract(projection, identity(cellNodes)).map((row) => row.map((entry) => entry * grid.basis.order)),
      );
    this.arrays = {
      differences: batch.allocate(cellNodes),
      excess: projection ? batch.allocate(cellNodes) : 0,
      jumps: batch.allocate((dimension + 1) * grid.faceNodes),
      lifted: batch.allocate((dimension + 1) * cellNodes),
      slopes: batch.allocate(dimension * cellNodes),
    };
  }

  /** Fills the batch with the batch's one-sided gradients. A measurement also senses the cells. */
  findGradients(field: number, measures: boolean): void {
    const {
      runtime: { kernels, scheduler },
      grid: { cellNodes, faceNodes },
    } = this.context;
    const { batch, pointBatch, arrays } = this;
    batch.load(field);
    pointBatch.coefficientRows.expire();
    pointBatch.valueRow.expire();
    this.findExcess?.(batch.values, arrays.excess);
    for (const face of batch.faces) {
      const jumps = batch.point(arrays.jumps, face * faceNodes);
      const hasBoundary = batch.across(face, field, arrays.differences, batch.values);
      batch.traces[face](arrays.differences, jumps);
      if (measures) scheduler.raise(Seen.jump, kernels.largestSize(jumps, faceNodes * batch.count));
      if (hasBoundary || scheduler.isRecording)
        kernels.imposeBoundaries(this.boundary, field, batch.cells, batch.count, face, jumps, 0);
      this.lifts[face](jumps, batch.point(arrays.lifted, face * cellNodes), 0, arrays.excess);
    }
    batch.differentiate(batch.values, arrays.slopes);
    kernels.oneSidedGradients(
      pointBatch.address,
      cellNodes,
      batch.count,
      batch.geometry,
      arrays.slopes,
      arrays.lifted,
    );
    if (!measures) return;
    batch.findChords();
    this.sense(arrays.jumps);
  }
}
