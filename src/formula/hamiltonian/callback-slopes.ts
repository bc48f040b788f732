import type { Points } from '../../base/types/hamiltonian.js';
import { makeRows } from './callback-points.js';
import type { UserFunctions } from './user-functions.js';

const RELATIVE_STEP = 1e-6;

/** ∂H/∂p of a callback: its own derivative, or central differences. */
export class CallbackSlopes {
  private readonly centre: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(
    private readonly user: UserFunctions,
    capacity: number,
  ) {
    [this.centre, this.above, this.below] = makeRows(3, capacity);
  }

  evaluate(points: Points, scales: readonly number[], out: readonly Float64Array[]): void {
    if (this.user.derivative) this.user.derivative(points, out);
    else out.forEach((row, axis) => this.difference(points, axis, scales[axis], row, false));
  }

  /** Replaces what is not finite: at the corner of |p|, the natural derivative p / |p| is NaN. */
  mend(points: Points, scales: readonly number[], out: readonly Float64Array[]): void {
    out.forEach((row, axis) => this.difference(points, axis, scales[axis], row, true));
  }

  private difference(
    points: Points,
    axis: number,
    scale: number,
    out: Float64Array,
    keepsFinite: boolean,
  ): void {
    const { centre, above, below } = this;
    const { count } = points;
    const component = points.p[axis];
    const least = scale || 1;
    centre.set(component.subarray(0, count));
    for (let index = 0; index < count; index++)
      component[index] += RELATIVE_STEP * (least + Math.abs(centre[index]));
    this.user.value(points, above);
    for (let index = 0; index < count; index++) component[index] = 2 * centre[index] - component[index];
    this.user.value(points, below);
    for (let index = 0; index < count; index++) {
      if (!(keepsFinite && Number.isFinite(out[index])))
        out[index] = (above[index] - below[index]) / (2 * (centre[index] - component[index]));
      component[index] = centre[index];
    }
  }
}
