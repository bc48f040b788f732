import { TINY } from '../formula/graph.js';
import type { Points } from '../problem/types.js';
import { type CallbackSlopes, makeRows } from './callback-slopes.js';
import { PROBES } from './hamiltonian.js';
import type { UserFunctions } from './user-functions.js';

/** Spreads, as shares of the gradient's scale, past which the outer and the inner probes are worth their cost. */
const OUTER_FROM = 1e-3;
const INNER_FROM = 0.1;

/** A batch's rows as JavaScript sees them. */
export interface Views {
  p: Float64Array[];
  x: Float64Array[];
  phi: Float64Array;
  spread: Float64Array[];
  speed: Float64Array[];
  result: Float64Array;
}

/** The rough flux of `Fluxes` for a callback, with ∂H/∂p bounded by sampling. */
export class CallbackRoughFlux {
  private readonly low: Float64Array[];
  private readonly probes: Pick<Views, 'p' | 'x' | 'phi' | 'speed'>;
  /** The point that each waiting probe belongs to. */
  private readonly owners: Int32Array;
  private waiting = 0;

  constructor(
    private readonly user: UserFunctions,
    private readonly slopes: CallbackSlopes,
    dimension: number,
    capacity: number,
  ) {
    const rows = (): Float64Array[] => makeRows(dimension, capacity);
    this.low = rows();
    this.probes = { p: rows(), x: rows(), phi: new Float64Array(capacity), speed: rows() };
    this.owners = new Int32Array(capacity);
  }

  /** The speed rows hold ∂H/∂p at the mean on entry, and its upper bound while probing. */
  evaluate(views: Views, points: Points, scales: readonly number[]): void {
    const { count } = points;
    views.speed.forEach((row, axis) => this.low[axis].set(row.subarray(0, count)));
    this.waiting = 0;
    views.spread.forEach((spread, axis) => {
      const [outer, inner] = [OUTER_FROM * scales[axis], INNER_FROM * scales[axis]];
      for (let index = 0; index < count; index++) {
        const size = Math.abs(spread[index]);
        if (size > outer) this.probePair(views, points.t, scales, index, axis, PROBES.outer * size);
        if (size > inner) this.probePair(views, points.t, scales, index, axis, PROBES.inner * size);
      }
    });
    this.flush(views, points.t, scales);

    const dissipation = this.probes.phi.fill(0, 0, count);
    for (let axis = 0; axis < views.p.length; axis++) {
      const [mean, spread, speed, low] = [views.p[axis], views.spread[axis], views.speed[axis], this.low[axis]];
      for (let index = 0; index < count; index++) {
        // Twice the positive and negative parts, without a branch.
        const forward = Math.abs(speed[index]) + speed[index];
        const backward = Math.abs(low[index]) - low[index];
        const weighted = spread[index] / (forward + backward + TINY);
        mean[index] -= (forward - backward) * weighted;
        dissipation[index] += forward * backward * weighted;
        speed[index] = (forward + backward + Math.abs(forward - backward)) / 4;
      }
    }
    const { result } = views;
    this.user.value(points, result);
    for (let index = 0; index < count; index++) result[index] -= dissipation[index];
  }

  private probePair(views: Views, time: number, scales: readonly number[], index: number, axis: number, shift: number): void {
    if (this.waiting + 2 > this.owners.length) this.flush(views, time, scales);
    const { p, x, phi } = this.probes;
    const at = this.waiting;
    for (let other = 0; other < p.length; other++) {
      p[other][at] = p[other][at + 1] = views.p[other][index];
      x[other][at] = x[other][at + 1] = views.x[other][index];
    }
    p[axis][at] -= shift;
    p[axis][at + 1] += shift;
    phi[at] = phi[at + 1] = views.phi[index];
    this.owners[at] = this.owners[at + 1] = index;
    this.waiting += 2;
  }

  private flush(views: Views, t: number, scales: readonly number[]): void {
    const { waiting: count, owners } = this;
    if (count === 0) return;
    const { p, x, phi, speed } = this.probes;
    // A probe without a finite slope bounds nothing: the comparisons below drop a NaN.
    this.slopes.evaluate({ count, p, x, t, phi }, scales, speed, () => true);
    for (let axis = 0; axis < p.length; axis++) {
      const [found, low, high] = [speed[axis], this.low[axis], views.speed[axis]];
      for (let at = 0; at < count; at++) {
        if (found[at] < low[owners[at]]) low[owners[at]] = found[at];
        if (found[at] > high[owners[at]]) high[owners[at]] = found[at];
      }
    }
    this.waiting = 0;
  }
}
