import { range } from '../basis/matrix.js';
import type { Points } from '../problem/types.js';
import type { UserFunctions } from './user-functions.js';

const RELATIVE_STEP = 1e-6;

export const makeRows = (count: number, length: number): Float64Array[] => range(count).map(() => new Float64Array(length));

/** ∂H/∂p of a callback: its own derivative where it has a finite one, and central differences elsewhere. */
export class CallbackSlopes {
  private readonly shifted: Float64Array;
  private readonly above: Float64Array;
  private readonly below: Float64Array;

  constructor(
    private readonly user: UserFunctions,
    capacity: number,
  ) {
    [this.shifted, this.above, this.below] = makeRows(3, capacity);
  }

  /** `isFinite` tells whether a row of `out` is; the kernels do that faster for rows in their memory. */
  evaluate(points: Points, scales: readonly number[], out: readonly Float64Array[], isFinite: (axis: number) => boolean): void {
    this.user.derivative?.(points, out);
    for (let axis = 0; axis < out.length; axis++) {
      // At the corner of |p|, the natural p / |p| is NaN.
      if (!this.user.derivative || !isFinite(axis)) this.difference(points, axis, scales[axis], out[axis]);
    }
  }

  private difference(points: Points, axis: number, scale: number, out: Float64Array): void {
    const { shifted, above, below } = this;
    const { count } = points;
    const centre = points.p[axis];
    const moved = { ...points, p: points.p.map((row) => (row === centre ? shifted : row)) };
    const step = (index: number): number => RELATIVE_STEP * (scale + Math.abs(centre[index]) || 1);
    for (let index = 0; index < count; index++) shifted[index] = centre[index] + step(index);
    this.user.value(moved, above);
    for (let index = 0; index < count; index++) shifted[index] = centre[index] - step(index);
    this.user.value(moved, below);
    const keepsOwn = this.user.derivative !== undefined;
    for (let index = 0; index < count; index++) {
      if (!(keepsOwn && Number.isFinite(out[index]))) out[index] = (above[index] - below[index]) / (2 * step(index));
    }
  }
}
