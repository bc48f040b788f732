import { range } from '../../basis/lists.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { CoefficientTables } from '../coefficients.js';
import { Handover } from '../galerkin/handover.js';
import { Lots, type SparseMap } from '../lots.js';
import { type Discretization, gradientScales, type Reading } from '../scheme.js';
import { FrozenFaces } from './faces.js';
import { ModalFields } from './modal-fields.js';
import { positionsFor, Predictor } from './predictor.js';
import { SpaceTime } from './space-time.js';

/** One step of the ADER paper's (2.9): a predictor in every cell, and then Cheng and Wang's face terms. */
export class AderStep {
  readonly fields: ModalFields;
  private readonly lot: Lots;
  private readonly predictor: Predictor;
  private readonly faces: FrozenFaces;
  private readonly handover: Handover;
  private readonly meanInTime: SparseMap;
  /** The modes of φ averaged over the step: of every cell, and of the lot. */
  private readonly means: number;
  private readonly lotMeans: number;
  private readonly inverseWidths: number;
  private readonly steps: number;
  private scales: number[];

  constructor(private readonly parts: Discretization) {
    const { runtime, grid, hamiltonian } = parts;
    const { dimension, basis } = grid;
    const lot = (this.lot = new Lots(runtime, grid, grid.cellNodes));
    const space = new SpaceTime(dimension, basis.degree);
    const coefficients = new CoefficientTables(runtime, grid, hamiltonian, positionsFor(basis.degree));
    this.fields = new ModalFields(parts, lot);
    this.predictor = new Predictor(parts, lot, space, coefficients);
    this.faces = new FrozenFaces(parts, lot, coefficients);
    this.handover = new Handover(parts, lot, this.faces.size);
    this.meanInTime = lot.sparse(space.meanInTime);
    this.means = runtime.heap.allocate(8 * space.spaceModes * grid.cells);
    [this.lotMeans, this.inverseWidths, this.steps] = [space.spaceModes, dimension, 1].map((points) =>
      lot.allocate(points),
    );
    this.scales = range(dimension).map(() => 0);
  }

  /** From `fields.state` to `fields.trial`. Also returns an estimate of the error in time. */
  take(time: number, dt: number): Reading & { error: number } {
    const { lot, fields, predictor, faces, handover, means, lotMeans, inverseWidths, steps, scales } = this;
    const { runtime, grid } = this.parts;
    const { size } = fields;
    const reading = { rate: 0, jump: 0, damping: 0, error: 0 };
    const slopes = scales.map(() => 0);
    runtime.heap.f64(steps, lot.capacity).fill(-dt);

    lot.forEachLot(() => {
      lot.gatherInverseWidths(inverseWidths);
      runtime.heap.copy(fields.ofLot(fields.state), predictor.modes, 8 * size * lot.count);
      const error = predictor.predict(inverseWidths, steps, time, dt, scales, fields.ofLot(fields.trial));
      reading.error = Math.max(reading.error, error);
      this.meanInTime(predictor.modes, lotMeans);
      lot.keep(lotMeans, means, size);
    });

    const load = (): void => {
      lot.gatherInverseWidths(inverseWidths);
      lot.gather(means, lotMeans, lot.cells, size);
    };
    const findTerms = (axis: number, side: number): number => {
      faces.findTerms(axis, side, lotMeans, means, inverseWidths, time + dt / 2, scales, slopes, reading);
      return faces.own;
    };
    handover.startLeaders((axis) => (load(), findTerms(axis, 0)));
    lot.forEachLot(() => {
      load();
      const modes = fields.ofLot(fields.trial);
      for (let axis = 0; axis < grid.dimension; axis++) {
        findTerms(axis, 1);
        handover.exchange(axis, faces.traces, lot.point(faces.own, faces.size));
        faces.lifts[axis](faces.own, modes, steps, modes);
      }
    });
    this.scales = gradientScales(slopes, grid.mesh.lengths);
    return reading;
  }

  carry(ledger: Ledger): void {
    this.scales = ledger.value('ader.scales', this.scales);
  }
}
