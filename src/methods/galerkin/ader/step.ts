import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { CellBatch, type SparseMap } from '../common/cell-batch.js';
import { CoefficientTables } from '../common/coefficients.js';
import { type Discretization, gradientScales, type Measurement } from '../common/scheme.js';
import { FaceExchange } from '../weak-form/face-exchange.js';
import { FrozenFaces } from './faces.js';
import { ModalFields } from './modal-fields.js';
import { positionsFor, Predictor } from './predictor.js';
import { SpaceTime } from './space-time.js';

/** One step of the ADER paper's (2.9): a predictor in every cell, and then Cheng and Wang's face terms. */
export class AderStep {
  readonly fields: ModalFields;
  private readonly batch: CellBatch;
  private readonly predictor: Predictor;
  private readonly faces: FrozenFaces;
  private readonly faceExchange: FaceExchange;
  private readonly meanInTime: SparseMap;
  /** The modes of φ averaged over the step: of every cell, and of the batch. */
  private readonly means: number;
  private readonly batchMeans: number;
  private readonly inverseWidths: number;
  private readonly steps: number;
  private scales: number[];

  constructor(private readonly context: Discretization) {
    const { runtime, grid, hamiltonian } = context;
    const { dimension, basis } = grid;
    const batch = (this.batch = new CellBatch(runtime, grid, grid.cellNodes));
    const space = new SpaceTime(dimension, basis.degree);
    const coefficients = new CoefficientTables(runtime, grid, hamiltonian, positionsFor(basis.degree));
    this.fields = new ModalFields(context, batch);
    this.predictor = new Predictor(context, batch, space, coefficients);
    this.faces = new FrozenFaces(context, batch, coefficients);
    this.faceExchange = new FaceExchange(context, batch, this.faces.size);
    this.meanInTime = batch.sparse(space.meanInTime);
    this.means = runtime.heap.allocate(8 * space.spaceModes * grid.cells);
    [this.batchMeans, this.inverseWidths, this.steps] = [space.spaceModes, dimension, 1].map((points) =>
      batch.allocate(points),
    );
    this.scales = range(dimension).map(() => 0);
  }

  /** From `fields.state` to `fields.trial`. Also returns an estimate of the error in time. */
  take(time: number, dt: number): Measurement & { error: number } {
    const { batch, fields, predictor, faces, faceExchange, means, batchMeans, inverseWidths, steps, scales } =
      this;
    const { runtime, grid } = this.context;
    const { size } = fields;
    const measurement = { rate: 0, jump: 0, damping: 0, error: 0 };
    const slopes = scales.map(() => 0);
    runtime.heap.f64(steps, batch.capacity).fill(-dt);

    batch.forEachBatch(() => {
      batch.gatherInverseWidths(inverseWidths);
      runtime.heap.copy(fields.ofBatch(fields.state), predictor.modes, 8 * size * batch.count);
      const error = predictor.predict(inverseWidths, steps, time, dt, scales, fields.ofBatch(fields.trial));
      measurement.error = Math.max(measurement.error, error);
      this.meanInTime(predictor.modes, batchMeans);
      batch.keep(batchMeans, means, size);
    });

    const load = (): void => {
      batch.gatherInverseWidths(inverseWidths);
      batch.gather(means, batchMeans, batch.cells, size);
    };
    const findTerms = (axis: number, side: number): number => {
      faces.findTerms(
        axis,
        side,
        batchMeans,
        means,
        inverseWidths,
        time + dt / 2,
        scales,
        slopes,
        measurement,
      );
      return faces.own;
    };
    faceExchange.startLeaders((axis) => (load(), findTerms(axis, 0)));
    batch.forEachBatch(() => {
      load();
      const modes = fields.ofBatch(fields.trial);
      for (let axis = 0; axis < grid.dimension; axis++) {
        findTerms(axis, 1);
        faceExchange.exchange(axis, faces.traces, batch.point(faces.own, faces.size));
        faces.lifts[axis](faces.own, modes, steps, modes);
      }
    });
    this.scales = gradientScales(slopes, grid.mesh.lengths);
    return measurement;
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('ader.scales', this.scales);
  }
}
