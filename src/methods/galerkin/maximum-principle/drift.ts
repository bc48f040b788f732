import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import { lowestOver, type Range } from '../../../formula/range.js';
import type { Bounder } from './extremes.js';

export type Formula = BatchedHamiltonian & Required<Pick<BatchedHamiltonian, 'range'>>;

/** A step is cut in this many where H at p = 0 varies within it. */
const PIECES = 8;
/** The most that |∂H/∂φ| times a piece may be, and the most pieces for that. */
const [LONGEST_PIECE, MOST_PIECES] = [0.2, 200];
/** A step that ends on a switch in time does not reach past it. */
const INSET = 1e-9;

function variesInSpace(bound: Bounder, box: readonly Range[], time: Range): boolean {
  const point = box.map(([low, high]): Range => [low + (high - low) / Math.E, low + (high - low) / Math.E]);
  const [all, own] = [bound(box, time), bound(point, time)];
  return all[0] !== own[0] || all[1] !== own[1];
}

/** Moves a constant as fast as H at p = 0 does anywhere: c′ = −max H(0, x, t, c) stays below a solution, and with min above. */
export class Drift {
  /** H at p = 0, if that is one number. */
  private readonly constant?: number;
  private readonly fixed: (number | undefined)[] = [];

  /** The mesh in `box` stands for a part of `whole`, in which the formula goes on. */
  constructor(
    private readonly hamiltonian: Formula,
    private readonly box: readonly Range[],
    private readonly whole: readonly Range[],
    private readonly isTube: boolean,
  ) {
    const [least, greatest] = hamiltonian.range(box, [0, Infinity]);
    if (least === greatest) this.constant = isTube ? Math.max(least, 0) : least;
  }

  /** `end` is 0 for a lower bound and 1 for an upper. The result errs outward. */
  move(value: number, end: number, time: number, dt: number): number {
    const { usesTime, usesValue } = this.hamiltonian;
    const outward = 2 * end - 1;
    if (!Number.isFinite(value)) return value;
    if (this.constant !== undefined) return value - dt * this.constant;
    const span: Range = [time + INSET * dt, time + dt - INSET * dt];
    const rate = this.rate(value, end, span);
    let pieces = usesTime && span.some((when) => this.rate(value, end, [when, when]) !== rate) ? PIECES : 1;
    if (usesValue && rate !== 0) {
      const stiffness = Math.abs(this.rate(value + dt * rate, end, span) / rate - 1);
      pieces = Math.max(pieces, Math.ceil(stiffness / LONGEST_PIECE));
      if (!(pieces <= MOST_PIECES)) return outward * Infinity;
    }
    for (let piece = 0, step = dt / pieces; piece < pieces; piece++) {
      const during: Range = [
        Math.max(span[0], time + piece * step),
        Math.min(span[1], time + (piece + 1) * step),
      ];
      const first = pieces > 1 ? this.rate(value, end, during) : rate;
      if (!usesValue) {
        value += step * first;
        continue;
      }
      // The classical Runge–Kutta step, and its distance from the midpoint rule for a margin.
      const second = this.rate(value + (step / 2) * first, end, during);
      const third = this.rate(value + (step / 2) * second, end, during);
      const mean = (first + 2 * second + 2 * third + this.rate(value + step * third, end, during)) / 6;
      value += step * (mean + outward * Math.abs(mean - second));
    }
    return Number.isFinite(value) ? value : outward * Infinity;
  }

  private rate(value: number, end: number, time: Range): number {
    const { hamiltonian, box, whole } = this;
    const outward = 2 * end - 1;
    const atRest: Bounder = (own, during) => hamiltonian.range(own, during, undefined, [value, value]);
    const lowOf = (own: readonly Range[]): number => outward * atRest(own, time)[1 - end];
    // A speed need not be defined beyond the mesh, and only a source brings anything in from there.
    const reach = (): readonly Range[] => (whole !== box && variesInSpace(atRest, box, time) ? whole : box);
    const extreme =
      outward *
      (hamiltonian.usesTime || hamiltonian.usesValue
        ? lowOf(reach())
        : (this.fixed[end] ??= lowestOver(lowOf, reach(), Infinity)));
    return -(this.isTube ? Math.max(extreme, 0) : extreme);
  }
}
