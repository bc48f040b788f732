import { type BatchPoints, ProbePoints } from './callback-points.js';
import type { CallbackSlopes } from './callback-slopes.js';
import { HUMPS, PROBES } from './hamiltonian.js';
import type { UserFunctions } from './user-functions.js';

/** Spreads, as shares of the gradient's scale, past which the outer and the inner probes are worth their cost. */
const OUTER_FROM = 3e-3;
const INNER_FROM = 0.1;

/** A rise below this share of H may be rounding. */
const NOISE = 1e-10;

/** Bounds a callback's ∂H/∂p between p⁻ and p⁺ by sampling it. */
export class CallbackBounds {
  private probes?: ProbePoints;
  private ends?: ProbePoints;

  /** `capacity` is that of `slopes`, and at least 4. */
  constructor(
    private readonly user: UserFunctions,
    private readonly slopes: CallbackSlopes,
    private readonly capacity: number,
  ) {}

  /** Widens the speed rows upward and `lows` downward. Both start as ∂H/∂p at the mean. Returns the largest hump, if it `scans`. */
  widen(
    points: BatchPoints,
    scales: readonly number[],
    lows: readonly Float64Array[],
    scans: boolean,
  ): number {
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
    return Math.max(
      ...lows.map((low, axis) => this.addChords(points, axis, INNER_FROM * scales[axis], low, scans)),
    );
  }

  /** Takes in the chords between p⁻ and p⁺, which no narrow rise escapes, and returns the largest hump. */
  private addChords(
    points: BatchPoints,
    axis: number,
    least: number,
    low: Float64Array,
    scans: boolean,
  ): number {
    const reach = scans ? HUMPS.reach : 1;
    const chords = (HUMPS.chords * reach) / HUMPS.reach;
    let hump = 0;
    const ends = (this.ends ??= new ProbePoints(points, Math.max(this.capacity, HUMPS.chords + 1)));
    const {
      p,
      owners,
      speed: [values],
    } = ends;
    const [spread, high] = [points.spread[axis], points.speed[axis]];
    for (let index = 0; index < points.count;) {
      ends.restart(points);
      for (; index < points.count && ends.count + chords < owners.length; index++) {
        if (!(Math.abs(spread[index]) > least)) continue;
        for (let end = 0; end <= chords; end++) {
          for (let other = 0; other < p.length; other++) p[other][ends.count] = points.p[other][index];
          p[axis][ends.count] += ((2 * end) / chords - 1) * reach * spread[index];
          owners[ends.count++] = index;
        }
      }
      if (ends.count > 0) this.user.value(ends, values);
      for (let first = 0; first < ends.count; first += chords + 1) {
        const owner = owners[first];
        let [lowest, highest, turn, fall] = [Infinity, -Infinity, 0, 0];
        for (let chord = 0, at = first; chord < chords; chord++, at++) {
          const change = values[at + 1] - values[at];
          const isKnown = Math.abs(change) > NOISE * Math.abs(values[at]) && Number.isFinite(change);
          const slope = isKnown ? (change * chords) / (2 * reach * spread[owner]) : 0;
          lowest = Math.min(lowest, slope);
          highest = Math.max(highest, slope);
          turn = Math.max(turn, Math.min(slope, -lowest));
          fall = Math.max(fall, highest - slope);
          if (!isKnown || reach * Math.abs(2 * chord + 1 - chords) > chords) continue;
          low[owner] = Math.min(low[owner], slope);
          high[owner] = Math.max(high[owner], slope);
        }
        const excused = Math.max(
          HUMPS.excused * Math.max(high[owner], -low[owner]),
          HUMPS.rounding * (highest - lowest),
        );
        hump = Math.max(hump, Math.min(turn, fall) - excused || 0);
      }
    }
    return hump;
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
