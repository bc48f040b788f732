import type { Archive } from '../../../base/archive.js';
import { type Discretization, gradientScales, type Measurement, type Scheme } from '../common/scheme.js';
import { cellTerm } from './cell-term.js';
import type { FaceTerms } from './faces.js';
import { Integrals } from './integrals.js';
import { InterleavedCells } from './interleaved.js';
import { createLimiter } from './limiter.js';
import { Modes } from './modes.js';

/** DG on φ itself. Schemes of this kind differ only in their face terms. */
export class GalerkinScheme implements Scheme {
  troubledCells = 0;
  readonly limit?: (field: number) => void;
  private readonly batch: InterleavedCells;
  private readonly integrals: Integrals;
  private readonly modes: Modes;
  private readonly cellTerm: ReturnType<typeof cellTerm>;
  private readonly faceTerms: FaceTerms;
  private scales: number[];

  constructor(
    private readonly context: Discretization,
    faceTerms: (integrals: Integrals) => FaceTerms,
    readonly stableCfl: number,
    readonly initialPoints: number,
  ) {
    const { runtime, grid, method } = context;
    this.batch = new InterleavedCells(runtime, grid, method.quadrature ** grid.dimension);
    this.integrals = new Integrals(context, this.batch);
    this.modes = new Modes(context, this.batch);
    this.cellTerm = cellTerm(this.integrals);
    this.faceTerms = faceTerms(this.integrals);
    this.scales = grid.mesh.lengths.map(() => 0);
    if (method.limiter !== 'none') {
      const limiter = createLimiter(context, this.batch, this.modes);
      this.limit = (field) => void (this.troubledCells = limiter(field));
    }
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    this.troubledCells = archive.value('troubled', this.troubledCells);
  }

  restrict(field: number): void {
    if (this.context.method.space === 'tensor') return;
    const { values } = this.integrals;
    this.batch.forEachBatch(() => {
      this.batch.gather(field, values);
      this.modes.truncate(values);
      this.batch.scatter(values, field);
    });
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    measures: boolean,
  ): Measurement {
    const { batch, integrals, scales } = this;
    const slopes = scales.map(() => 0);
    const measurement = { rate: 0, jump: 0, damping: 0 };
    this.faceTerms.prepare?.(field, time, scales, measurement);
    batch.forEachBatch(() => {
      integrals.load(field);
      measurement.rate = Math.max(
        measurement.rate,
        this.cellTerm(time, scales, measures ? slopes : undefined),
      );
      this.faceTerms.add(field, time, scales, measurement);
      this.modes.truncate(integrals.residual);
      batch.scatter(integrals.residual, increments, carry, -dt);
    });
    if (measures) this.scales = gradientScales(slopes, this.context.grid.mesh.lengths);
    return measurement;
  }
}
