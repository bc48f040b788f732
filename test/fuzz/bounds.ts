// The maximum principle: a φ that is the same everywhere, and moves as fast as H at p = 0 lets it, stays on its side
// of the solution if it stays on that side of the data.

import { type Model, onSide, outwardSlope, startOf } from './model.js';

const STEPS = 400;

const line = (count: number) => Array.from({ length: count + 1 }, (_, i) => -1 + (2 * i) / count);

/** A regular grid with both ends. */
export function lattice(dimension: number, count: number): number[][] {
  const along = line(count);
  return dimension === 1 ? along.map((x) => [x, 0]) : along.flatMap((y) => along.map((x) => [x, y]));
}

export function extremes(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    low = Math.min(low, value);
    high = Math.max(high, value);
  }
  return [low, high];
}

export interface Bounds {
  /** At the end time; infinite if there is none. */
  low: number;
  high: number;
  /** Of the initial and Dirichlet data. */
  range: number;
  /** The same without the steep region. */
  gentleRange: number;
}

const POINTS = [lattice(1, 1024), lattice(2, 96)];
const AROUND = [lattice(1, 16), lattice(2, 24)];

/** The extremes of a field. One may lie at a jump, so the lattice's best points are searched about. */
function extremesOf(at: (x: number, y: number) => number, dimension: number): [number, number] {
  const points = POINTS[dimension - 1];
  const values = points.map(([x, y]) => at(x, y));
  const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
  const reach = 2 * (points[1][0] - points[0][0]);
  const inside = (part: number) => Math.max(-1, Math.min(1, part));
  for (const k of [...order.slice(0, 12), ...order.slice(-12)])
    for (const [dx, dy] of AROUND[dimension - 1])
      for (const nudge of [-1e-9, 1e-9])
        values.push(at(inside(points[k][0] + reach * dx + nudge), inside(points[k][1] + reach * dy + nudge)));
  return extremes(values);
}

export function boundsOf(model: Model): Bounds {
  const { dimension, sides, lower, upper, time } = model;
  const points = POINTS[dimension - 1];
  const over = (at: (x: number, y: number) => number) => extremes(points.map(([x, y]) => at(x, y)));
  const along = dimension === 1 ? [0] : line(32);
  const given = (kind: string, t: number) =>
    sides.flatMap((side, number) =>
      'data' in side && side.kind === kind ? along.map((s) => side.data.at(...onSide(number, s), t)) : [],
    );

  let [low, high] = extremesOf((x, y) => startOf(model, x, y), dimension);
  const data = [low, high];
  // A wall is data at the initial maximum, which has no effect if H is least at p = 0.
  const wall =
    sides.some(({ kind }) => kind === 'wall') && model.terms.some((term) => term.direction)
      ? high
      : -Infinity;
  const slopes = sides.flatMap(({ kind }, number) =>
    kind === 'extrapolate' ? along.map((s) => outwardSlope(model, number, s)) : [],
  );
  const atRest = over((x, y) =>
    model.terms.reduce((sum, term) => sum + term.coefficient.at(x, y, 0) * term.profile.at(0), 0),
  );
  const source = over((x, y) => model.source?.at(x, y, 0) ?? 0);
  // Bounds move evenly in time.
  const floors = [0, time].map((t) => over((x, y) => lower?.at(x, y, t) ?? -1e300)[1]);
  const ceilings = [0, time].map((t) => over((x, y) => upper?.at(x, y, t) ?? 1e300)[0]);
  const { rate: decay, level } = model.decay ?? { rate: 0, level: 0 };

  const stops = [...Array.from({ length: STEPS + 1 }, (_, k) => (k * time) / STEPS), ...model.breaks].sort(
    (a, b) => a - b,
  );
  for (let k = 1; k < stops.length; k++) {
    const [t, step] = [stops[k], stops[k] - stops[k - 1]];
    const rate = model.rate?.at(0, 0, t - step / 2) ?? 1;
    const [least, most] = extremes(atRest.map((value) => rate * value));
    const span = decay ? -Math.expm1(-decay * step) / decay : step;
    const values = extremes(given('dirichlet', t));
    const now = ([first, last]: number[]) => first + ((last - first) * t) / time;
    low = Math.min(low - span * (most + source[1] + decay * (low - level)), values[0], now(ceilings));
    high = Math.max(high - span * (least + source[0] + decay * (high - level)), values[1], now(floors), wall);
    data.push(...values.filter(Number.isFinite));
    slopes.push(...extremes(given('neumann', t)).filter(Number.isFinite));
  }

  // A slope at the boundary lets in values that are not in the data.
  const [falling, rising] = extremes(slopes);
  const width = ([least, most]: number[]) => most - least;
  const range = width(extremes(data));
  return {
    low: falling < -1e-6 ? -Infinity : low,
    high: rising > 1e-6 ? Infinity : high,
    range,
    gentleRange: model.gentle ? width(over((x, y) => startOf(model, x, y, model.gentle))) : range,
  };
}
