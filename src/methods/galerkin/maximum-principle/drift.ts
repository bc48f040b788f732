import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import { lowestOver, type Range } from '../../../formula/range.js';

export type Formula = BatchedHamiltonian & Required<Pick<BatchedHamiltonian, 'range'>>;

/** A step is cut in this many where H at p = 0 varies within it. */
const PIECES = 8;
/** The most that |∂H/∂φ| times a piece may be, and the most pieces for that. */
const [LONGEST_PIECE, MOST_PIECES] = [0.2, 200];
/** A step that ends on a switch in time does not reach past it. */
const INSET = 1e-9;

/** Moves a constant as fast as H at p = 0 does anywhere: c′ = −max H(0, x, t, c) stays below a solution, and with min above. */
export class Drift {
  /** H at p = 0, if that is one number. */
  readonly constant?: number;
  private readonly fixed: (number | undefined)[] = [];

  constructor(
    private readonly hamiltonian: Formula,
    private readonly box: readonly Range[],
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
    const whole: Range = [time + INSET * dt, time + dt - INSET * dt];
    const rate = this.rate(value, end, whole);
    let pieces = usesTime && whole.some((when) => this.rate(value, end, [when, when]) !== rate) ? PIECES : 1;
    if (usesValue && rate !== 0) {
      const stiffness = Math.abs(this.rate(value + dt * rate, end, whole) / rate - 1);
      pieces = Math.max(pieces, Math.ceil(stiffness / LONGEST_PIECE));
      if (!(pieces <= MOST_PIECES)) return outward * Infinity;
    }
    for (let piece = 0, step = dt / pieces; piece < pieces; piece++) {
      const during: Range = [
        Math.max(whole[0], time + piece * step),
        Math.min(whole[1], time + (piece + 1) * step),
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
    const { hamiltonian, box } = this;
    const outward = 2 * end - 1;
    const lowOf = (own: readonly Range[]): number =>
      outward * hamiltonian.range(own, time, undefined, [value, value])[1 - end];
    const extreme =
      outward *
      (hamiltonian.usesTime || hamiltonian.usesValue
        ? lowOf(box)
        : (this.fixed[end] ??= lowestOver(lowOf, box, Infinity)));
    return -(this.isTube ? Math.max(extreme, 0) : extreme);
  }
}
