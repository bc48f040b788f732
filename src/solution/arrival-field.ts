import type { Places } from '../mesh/domain.js';
import { betweenNodes } from './between-nodes.js';
import { MeshField } from './mesh-field.js';
import { PiecewisePolynomial } from './polynomial.js';

/** When φ first reached zero, from the times at the nodes. */
export class ArrivalField extends MeshField {
  private readonly polynomial: PiecewisePolynomial;

  /** `times` may go on below 0 and past `endTime`, and is infinite at nodes that the front is not about to reach. */
  constructor(
    private readonly times: Float64Array,
    private readonly initial: PiecewisePolynomial,
    private readonly final: PiecewisePolynomial,
    private readonly endTime: number,
  ) {
    super(final.mesh, final.order);
    this.polynomial = new PiecewisePolynomial(final.mesh, final.basis, times);
  }

  value(places: Places): number {
    const { time, isComplete } = this.estimate(places);
    if (time === 0 || this.final.value(places) <= 0) return Math.min(time, this.endTime);
    return isComplete && time <= this.endTime ? time : Infinity;
  }

  /** What the nodes about a point say, and whether they all have a time. */
  estimate(places: Places): { time: number; isComplete: boolean } {
    if (this.initial.value(places) <= 0) return { time: 0, isComplete: true };
    const { linear, range, isComplete } = betweenNodes(this.mesh, this.final.basis, this.times, places[0]);
    // Arrival times jump where a front is stopped or turned away. The polynomial counts only where it is smooth.
    const polynomial = isComplete ? this.polynomial.value(places) : NaN;
    const time = Math.abs(polynomial - linear) <= range / 8 ? polynomial : linear;
    return { time: Number.isNaN(time) ? Infinity : Math.max(0, time), isComplete };
  }
}
