import type { Places } from '../mesh/domain.js';
import { betweenNodes } from './between-nodes.js';
import { MeshField } from './mesh-field.js';
import type { PiecewisePolynomial } from './polynomial.js';

/** When φ first reached zero, from the times at the nodes. */
export class ArrivalField extends MeshField {
  /** `times` may go on below 0 and past `endTime`, and is infinite at nodes that the front is not about to reach. */
  constructor(
    private readonly times: PiecewisePolynomial,
    private readonly initial: MeshField,
    private readonly final: PiecewisePolynomial,
    private readonly endTime: number,
  ) {
    super(final.mesh, final.order);
  }

  value(places: Places): number {
    const { time, isComplete, beganInside } = this.estimate(places);
    if (beganInside) return 0;
    if (this.final.value(places) <= 0) return Math.min(time, this.endTime);
    return isComplete && time <= this.endTime ? time : Infinity;
  }

  /** What the nodes about a point say, and whether they all have a time. */
  estimate(places: Places): { time: number; isComplete: boolean; beganInside?: true } {
    if (this.initial.valueFor(this.mesh, places) <= 0)
      return { time: 0, isComplete: true, beganInside: true };
    const { linear, range, isComplete } = betweenNodes(
      this.mesh,
      this.final.basis,
      this.times.nodal,
      places[0],
    );
    // Arrival times jump where a front is stopped or turned away. The polynomial counts only where it is smooth.
    const polynomial = isComplete ? this.times.value(places) : NaN;
    const time = Math.abs(polynomial - linear) <= range / 8 ? polynomial : linear;
    return { time: Number.isNaN(time) ? Infinity : Math.max(0, time), isComplete };
  }
}
