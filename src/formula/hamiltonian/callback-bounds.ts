import { type BatchPoints, ProbePoints } from './callback-points.js';
import type { CallbackSlopes } from './callback-slopes.js';
import { PROBES } from './hamiltonian.js';

/** Spreads, as shares of the gradient's scale, past which the outer and the inner probes are worth their cost. */
const OUTER_FROM = 3e-3;
const INNER_FROM = 0.1;

/** Bounds a callback's ∂H/∂p between p⁻ and p⁺ by sampling it. */
export class CallbackBounds {
  private probes?: ProbePoints;

  /** `capacity` is that of `slopes`, and at least 4. */
  constructor(
    private readonly slopes: CallbackSlopes,
    private readonly capacity: number,
  ) {}

  /** Widens the speed rows upward and `lows` downward. Both start as ∂H/∂p at the mean. */
  widen(points: BatchPoints, scales: readonly number[], lows: readonly Float64Array[]): void {
    const probes = (this.probes ??= new ProbePoints(points, this.capacity));
    const { count, p } = points;
    probes.restart(points);
    for (let axis = 0; axis < p.length; axis++) {
      const spread = points.spread[axis];
      const outer = OUTER_FROM * scales[axis];
      const inner = INNER_FROM * scales[axis];
      for (let index = 0; index < count; index++) {
        const size = Math.abs(spread[index]);
        if (!(size > outer)) continue;
        if (probes.count + 4 > this.capacity) this.flush(probes, points, scales, lows);
        addPair(probes, p, index, axis, PROBES.outer * size);
        if (size > inner) addPair(probes, p, index, axis, PROBES.inner * size);
      }
    }
    if (probes.count > 0) this.flush(probes, points, scales, lows);
  }

  private flush(
    probes: ProbePoints,
    points: BatchPoints,
    scales: readonly number[],
    lows: readonly Float64Array[],
  ): void {
    const { count, owners, speed } = probes;
    this.slopes.evaluate(probes, scales, speed);
    for (let axis = 0; axis < speed.length; axis++) {
      const found = speed[axis];
      const low = lows[axis];
      const high = points.speed[axis];
      for (let at = 0; at < count; at++) {
        // A probe whose slope is NaN passes neither test, and bounds nothing.
        const slope = found[at];
        const owner = owners[at];
        if (slope < low[owner]) low[owner] = slope;
        if (slope > high[owner]) high[owner] = slope;
      }
    }
    probes.restart(points);
  }
}

function addPair(
  probes: ProbePoints,
  gradient: readonly Float64Array[],
  index: number,
  axis: number,
  shift: number,
): void {
  const { p, owners, count: at } = probes;
  for (let other = 0; other < p.length; other++) {
    const mean = gradient[other][index];
    p[other][at] = other === axis ? mean - shift : mean;
    p[other][at + 1] = other === axis ? mean + shift : mean;
  }
  owners[at] = owners[at + 1] = index;
  probes.count = at + 2;
}
