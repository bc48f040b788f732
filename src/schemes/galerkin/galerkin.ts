import type { Ledger } from '../../checkpoint/ledger.js';
import { type Discretization, gradientScales, type Reading, type Scheme } from '../scheme.js';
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
  private readonly lot: InterleavedCells;
  private readonly integrals: Integrals;
  private readonly modes: Modes;
  private readonly cellTerm: ReturnType<typeof cellTerm>;
  private readonly faceTerms: FaceTerms;
  private scales: number[];

  constructor(
    private readonly parts: Discretization,
    faceTerms: (integrals: Integrals) => FaceTerms,
    readonly stableCfl: number,
    readonly initialPoints: number,
  ) {
    const { runtime, grid, method } = parts;
    this.lot = new InterleavedCells(runtime, grid, method.quadrature ** grid.dimension);
    this.integrals = new Integrals(parts, this.lot);
    this.modes = new Modes(parts, this.lot);
    this.cellTerm = cellTerm(this.integrals);
    this.faceTerms = faceTerms(this.integrals);
    this.scales = grid.mesh.lengths.map(() => 0);
    if (method.limiter !== 'none') {
      const limiter = createLimiter(parts, this.lot, this.modes);
      this.limit = (field) => void (this.troubledCells = limiter(field));
    }
  }

  carry(ledger: Ledger): void {
    this.scales = ledger.value('scales', this.scales);
    this.troubledCells = ledger.value('troubled', this.troubledCells);
  }

  restrict(field: number): void {
    if (this.parts.method.space === 'tensor') return;
    const { values } = this.integrals;
    this.lot.forEachLot(() => {
      this.lot.gather(field, values);
      this.modes.truncate(values);
      this.lot.scatter(values, field);
    });
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    survey: boolean,
  ): Reading {
    const { lot, integrals, scales } = this;
    const slopes = scales.map(() => 0);
    const reading = { rate: 0, jump: 0, damping: 0 };
    this.faceTerms.prepare?.(field, time, scales, reading);
    lot.forEachLot(() => {
      integrals.load(field);
      reading.rate = Math.max(reading.rate, this.cellTerm(time, scales, survey ? slopes : undefined));
      this.faceTerms.add(field, time, scales, reading);
      this.modes.truncate(integrals.residual);
      lot.scatter(integrals.residual, increments, carry, -dt);
    });
    if (survey) this.scales = gradientScales(slopes, this.parts.grid.mesh.lengths);
    return reading;
  }
}
