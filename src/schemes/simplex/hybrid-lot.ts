import { identity, subtract } from '../../basis/matrix.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { SparseMap } from '../lots.js';
import type { Parts } from '../scheme.js';
import type { SimplexLots } from './cells.js';

/** The maxima that a survey raises. */
export const Seen = { rate: 0, jump: 1, size: 2 } as const;

/** One thread's scratch for the default scheme on simplices, and the kernel calls on one lot. */
export class HybridLot {
  readonly batch: Batch;
  private readonly lifts: SparseMap[];
  /** Gives a multiple of what the nodal values lack of their polynomial. Added to each lift, it damps the rest away. */
  private readonly findExcess?: SparseMap;
  private readonly arrays: Record<'differences' | 'excess' | 'jumps' | 'lifted' | 'slopes', number>;

  /** `boundary` is this thread's record, and `sense` records the lot from its jumps. */
  constructor(
    private readonly parts: Parts<SimplexGrid>,
    readonly lot: SimplexLots,
    readonly boundary: number,
    private readonly sense: (jumps: number) => void,
  ) {
    const {
      runtime: { heap, kernels },
      grid,
      hamiltonian,
    } = parts;
    const { cellNodes, dimension } = grid;
    const batch = (this.batch = new Batch(heap, hamiltonian, lot.capacity * cellNodes));
    batch.coefficientRows.fillWith(() => lot.fillCoefficients(batch));
    batch.valueRow.fillWith(() =>
      kernels.copyValues(lot.values, batch.row(batch.rows.value), 8 * cellNodes * lot.count),
    );
    this.lifts = lot.faces.map((face) => lot.lift(face, dimension / 2));
    const projection = lot.projection();
    this.findExcess =
      projection &&
      lot.sparse(
        subtract(projection, identity(cellNodes)).map((row) => row.map((entry) => entry * grid.basis.order)),
      );
    this.arrays = {
      differences: lot.allocate(cellNodes),
      excess: projection ? lot.allocate(cellNodes) : 0,
      jumps: lot.allocate((dimension + 1) * grid.faceNodes),
      lifted: lot.allocate((dimension + 1) * cellNodes),
      slopes: lot.allocate(dimension * cellNodes),
    };
  }

  /** Fills the batch with the lot's one-sided gradients. A survey also senses the cells. */
  findGradients(field: number, survey: boolean): void {
    const {
      runtime: { kernels, team },
      grid: { cellNodes, faceNodes },
    } = this.parts;
    const { lot, batch, arrays } = this;
    lot.load(field);
    batch.coefficientRows.expire();
    batch.valueRow.expire();
    this.findExcess?.(lot.values, arrays.excess);
    for (const face of lot.faces) {
      const jumps = lot.point(arrays.jumps, face * faceNodes);
      const hasBoundary = lot.across(face, field, arrays.differences, lot.values);
      lot.traces[face](arrays.differences, jumps);
      if (survey) team.raise(Seen.jump, kernels.largestSize(jumps, faceNodes * lot.count));
      if (hasBoundary || team.isRecording)
        kernels.imposeBoundaries(this.boundary, field, lot.cells, lot.count, face, jumps, 0);
      this.lifts[face](jumps, lot.point(arrays.lifted, face * cellNodes), 0, arrays.excess);
    }
    lot.differentiate(lot.values, arrays.slopes);
    kernels.oneSidedGradients(
      batch.address,
      cellNodes,
      lot.count,
      lot.geometry,
      arrays.slopes,
      arrays.lifted,
    );
    if (!survey) return;
    lot.findChords();
    this.sense(arrays.jumps);
  }
}
