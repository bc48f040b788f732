import { type Discretization, gradientScales, type Reading, type Scheme } from '../scheme.js';
import { penaltyCfl, upwindCfl } from '../stability.js';
import { cellTerm } from './cell-term.js';
import { type FaceTerm, faceTerms } from './face-terms.js';
import { Integrals } from './integrals.js';
import { InterleavedCells } from './interleaved.js';
import { createLimiter } from './limiter.js';
import { Modes } from './modes.js';

/** Cheng and Wang (2014), section 2.2: DG on φ itself, with Roe's speed and an entropy penalty. */
export class ChengWangScheme implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  troubledCells = 0;
  readonly limit?: (field: number) => void;
  private readonly lot: InterleavedCells;
  private readonly integrals: Integrals;
  private readonly modes: Modes;
  private readonly cellTerm: ReturnType<typeof cellTerm>;
  private readonly faceTerms: FaceTerm[];
  private scales: number[];

  constructor(private readonly parts: Discretization) {
    const { runtime, grid, method } = parts;
    this.stableCfl = Math.min(upwindCfl(method), penaltyCfl(method));
    this.initialPoints = grid.dimension <= 3 ? Math.max(6, method.degree + 2) : method.degree + 2;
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

  restrict(field: number): void {
    const { values } = this.integrals;
    this.lot.forEachLot(() => {
      this.lot.gather(field, values);
      this.modes.truncate(values);
      this.lot.scatter(values, field);
    });
  }

  accumulate(field: number, time: number, increments: number, carry: number, dt: number): Reading {
    const { lot, integrals, scales } = this;
    const slopes = scales.map(() => 0);
    const reading = { rate: 0, jump: 0 };
    lot.forEachLot(() => {
      integrals.load(field);
      reading.rate = Math.max(reading.rate, this.cellTerm(time, scales, slopes));
      for (const faceTerm of this.faceTerms) faceTerm(field, time, scales, reading);
      this.modes.truncate(integrals.residual);
      lot.scatter(integrals.residual, increments, carry, -dt);
    });
    this.scales = gradientScales(slopes, this.parts.grid.mesh.lengths);
    return reading;
  }
}
