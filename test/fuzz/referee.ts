// Forward Euler with an upwind flux for each term of H: Godunov's for a function of one slope, and Rouy and
// Tourin's for a function of |p|. A sum of monotone fluxes is monotone, so the scheme converges to the viscosity
// solution, with boundary data in the viscosity sense. It uses nothing of the library.

import { type Field, type Model, onSide, outwardSlope, type Profile, startOf, type Term } from './model.js';

/**
 * An extrapolated side keeps its `'initial'` slope, which is monotone. The other two only tell whether that is
 * what extrapolation does: they keep the grid's `'first'` slope there, or copy its `'current'` one.
 */
type Continuation = 'initial' | 'first' | 'current';

/** The referee has run out of steps, so it has no ruling. */
export class Unaffordable extends Error {}

/** Values at the centres of n cells per axis, inside a layer of ghosts. */
class Grid {
  readonly h: number;
  readonly rows: number;
  /** From a value to the next along y. In 1D that is itself, so slopes along y vanish. */
  readonly up: number;
  readonly size: number;

  constructor(
    readonly n: number,
    dimension: number,
  ) {
    this.h = 2 / n;
    this.rows = dimension === 2 ? n : 1;
    this.up = dimension === 2 ? n + 2 : 0;
    this.size = (n + 2) ** dimension;
  }

  index(i: number, j: number): number {
    return (j + 1) * this.up + i + 1;
  }

  centre(i: number): number {
    return -1 + (i + 0.5) * this.h;
  }

  /** Along a side, or along y. */
  across(j: number): number {
    return this.up ? this.centre(j) : 0;
  }

  sample(at: Field['at'], time = 0, values: Float64Array = new Float64Array(this.size)): Float64Array {
    for (let j = 0; j < this.rows; j++)
      for (let i = 0; i < this.n; i++) values[this.index(i, j)] = at(this.centre(i), this.across(j), time);
    return values;
  }

  interpolate(values: Float64Array, x: number, y: number): number {
    const [s, r] = [(x + 1) / this.h - 0.5, (y + 1) / this.h - 0.5];
    const [i, j] = [s, r].map((place) => Math.max(0, Math.min(this.n - 2, Math.floor(place))));
    const row = (k: number) => values[k] + (s - i) * (values[k + 1] - values[k]);
    const k = this.index(i, j);
    return row(k) + (r - j) * (row(k + this.up) - row(k));
  }
}

/** Adds a term's flux to `sums`, and returns the largest slope that it used. */
function addDirected(
  grid: Grid,
  term: Term,
  weights: Float64Array,
  rate: number,
  u: Float64Array,
  sums: Float64Array,
) {
  const { n, rows, up, h } = grid;
  const { at, turns, period = 0 }: Profile = term.profile;
  const [a, b] = term.direction!.map((part) => Math.abs(part) / h);
  const [dx, dy] = [Math.sign(term.direction![0]), Math.sign(term.direction![1]) * up].map(
    (step) => step | 0,
  );
  const peaks = turns.map(at);
  let steepest = 0;
  for (let j = 0; j < rows; j++)
    for (let k = grid.index(0, j), end = k + n; k < end; k++) {
      const behind = a * (u[k] - u[k - dx]) + b * (u[k] - u[k - dy]);
      const ahead = a * (u[k + dx] - u[k]) + b * (u[k + dy] - u[k]);
      const weight = rate * weights[k];
      // The least of the term between the two slopes where they rise, and the greatest where they fall.
      const sense = behind <= ahead ? weight : -weight;
      const low = behind <= ahead ? behind : ahead;
      const high = behind <= ahead ? ahead : behind;
      let slope = low;
      let value = at(low);
      const other = at(high);
      if (sense * other < sense * value) {
        slope = high;
        value = other;
      }
      for (let m = 0; m < turns.length; m++) {
        const turn = period ? turns[m] + period * Math.ceil((low - turns[m]) / period) : turns[m];
        if (turn >= low && turn <= high && sense * peaks[m] < sense * value) {
          slope = turn;
          value = peaks[m];
        }
      }
      sums[k] += weight * value;
      if (Math.abs(slope) > steepest) steepest = Math.abs(slope);
    }
  return steepest;
}

function addRadial(
  grid: Grid,
  term: Term,
  weights: Float64Array,
  rate: number,
  u: Float64Array,
  sums: Float64Array,
) {
  const { n, rows, up, h } = grid;
  const { at } = term.profile;
  let steepest = 0;
  for (let j = 0; j < rows; j++)
    for (let k = grid.index(0, j), end = k + n; k < end; k++) {
      const weight = rate * weights[k];
      const sense = (weight < 0 ? -1 : 1) / h;
      const px = Math.max(sense * (u[k] - u[k - 1]), sense * (u[k] - u[k + 1]), 0);
      const py = Math.max(sense * (u[k] - u[k - up]), sense * (u[k] - u[k + up]), 0);
      const slope = Math.sqrt(px * px + py * py);
      sums[k] += weight * at(slope);
      if (slope > steepest) steepest = slope;
    }
  return steepest;
}

const largest = (values: Float64Array) => values.reduce((most, value) => Math.max(most, value), -Infinity);

/** Returns what fills the ghosts at a time. */
function ghostsOf(model: Model, grid: Grid, u: Float64Array, continuation: Continuation) {
  const { n, h, up } = grid;
  const wallHeight = largest(grid.sample((x, y) => startOf(model, x, y), 0, u.slice().fill(-Infinity)));
  const fills = model.sides.flatMap((side, number) =>
    Array.from({ length: grid.rows }, (_, m): ((time: number) => number) => {
      const last = number % 2 ? n - 1 : 0;
      const k = number < 2 ? grid.index(last, m) : grid.index(m, last);
      const out = (number % 2 ? 1 : -1) * (number < 2 ? 1 : up);
      const [x, y] = onSide(number, grid.across(m));
      // Data beyond a bound acts as the bound does, but would keep up a slope of 1 / h, and its speed.
      if (side.kind === 'dirichlet')
        return (time) =>
          (u[k + out] = Math.max(
            Math.min(side.data.at(x, y, time), model.upper?.at(x, y, time) ?? Infinity),
            model.lower?.at(x, y, time) ?? -Infinity,
          ));
      if (side.kind === 'neumann') return (time) => (u[k + out] = u[k] + h * side.data.at(x, y, time));
      if (side.kind === 'periodic') return () => (u[k + out] = u[k - (n - 1) * out]);
      if (side.kind === 'wall') return () => (u[k + out] = Math.max(u[k], wallHeight));
      if (continuation === 'current') return () => (u[k + out] = 2 * u[k] - u[k - out]);
      const rise =
        continuation === 'first' ? u[k] - u[k - out] : h * outwardSlope(model, number, grid.across(m));
      return () => (u[k + out] = u[k] + rise);
    }),
  );
  return (time: number) => fills.forEach((fill) => fill(time));
}

/** Returns what applies a bound at a time: a lower one if `sense` is 1, and an upper one if it is −1. */
function clampOf(bound: Field | undefined, sense: number, grid: Grid, u: Float64Array) {
  if (!bound) return () => {};
  const values = grid.sample(bound.at);
  const moves = /\bt\b/.test(bound.text);
  return (time: number) => {
    if (moves) grid.sample(bound.at, time, values);
    for (let k = 0; k < u.length; k++) if (sense * u[k] < sense * values[k]) u[k] = values[k];
  };
}

export interface Ruling {
  /** φ at the end, at the points asked for. */
  values: number[];
  /** The integral in time of max Σ |∂H/∂pᵢ|, or a little more. */
  travel: number;
}

/** Solves on n cells per axis. */
export function referee(
  model: Model,
  n: number,
  points: number[][],
  continuation: Continuation = 'initial',
): Ruling {
  const grid = new Grid(n, model.dimension);
  const u = grid.sample((x, y) => startOf(model, x, y));
  const sums = new Float64Array(grid.size);
  const source = grid.sample(model.source?.at ?? (() => 0));
  const { rate: decay, level } = model.decay ?? { rate: 0, level: 0 };
  const fillGhosts = ghostsOf(model, grid, u, continuation);
  const clamps = [clampOf(model.upper, -1, grid, u), clampOf(model.lower, 1, grid, u)];
  const parts = model.terms.map((term) => {
    const weights = grid.sample(term.coefficient.at);
    const { direction } = term;
    const length = direction ? Math.abs(direction[0]) + Math.abs(direction[1]) : Math.sqrt(model.dimension);
    return {
      term,
      weights,
      add: direction ? addDirected : addRadial,
      reach: length * largest(weights.map(Math.abs)),
    };
  });

  let [time, travel, steps] = [0, 0, 0];
  for (const stop of [...model.breaks, model.time])
    while (time < stop) {
      const after = time + 1e-12; // past a break
      const rate = model.rate?.at(0, 0, after) ?? 1;
      fillGhosts(after);
      sums.set(source);
      // Slopes that no flux used do not count: H may be cut off beyond the others, and the step is the same.
      let speed = 0;
      for (const { term, weights, add, reach } of parts)
        speed +=
          Math.abs(rate) * reach * term.profile.speed(Math.max(1, add(grid, term, weights, rate, u, sums)));
      const step = Math.min(0.9 / (Math.max(speed, 1) / grid.h + Math.abs(decay)), stop - time);
      if (!(step > 0 && ++steps < 2000 * n))
        throw new Unaffordable(`the referee needs too many steps on ${n} cells`);
      for (let k = 0; k < u.length; k++) u[k] -= step * (sums[k] + decay * (u[k] - level));
      time = step === stop - time ? stop : time + step;
      travel += step * speed;
      for (const clamp of clamps) clamp(time);
    }
  return { values: points.map(([x, y = 0]) => grid.interpolate(u, x, y)), travel };
}

/** The centres of n cells per axis, with x fastest. */
export function centres(dimension: number, n: number): number[][] {
  const line = Array.from({ length: n }, (_, i) => -1 + (2 * i + 1) / n);
  return dimension === 1 ? line.map((x) => [x]) : line.flatMap((y) => line.map((x) => [x, y]));
}
