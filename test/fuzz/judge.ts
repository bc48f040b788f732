// Runs a case on finer and finer meshes, until it is cleared or convicted.

import type { Problem, Solution, Solver } from '../../src/index.js';
import { type Bounds, boundsOf, extremes, lattice } from './bounds.js';
import type { Case } from './model.js';
import { cellsAt, problemOf } from './problem.js';
import { centres } from './referee.js';
import { POINTS, PROBES, type Reference, referenceOf, spread } from './reference.js';

export interface Library {
  createSolver(
    problem: Problem,
  ): Promise<Pick<Solver, 'time' | 'step'> & { solution: Pick<Solution, 'values'> & Partial<Solution> }>;
}

/** Shares of the data's range: how far φ may leave its bounds, and the mean gap in a patch that counts as none. */
const OVERSHOOT = 0.02;
const TOLERANCE = 0.004;

/** Per axis, by dimension. Each patch is judged alone, so that progress in one does not hide a stall in another. */
const PATCHES = [16, 4];

/**
 * By dimension, for each mesh after the first: the most that may be left of a gap, and the referee's refinements.
 * A wrong limit can hide under a larger error that falls, so coarse meshes must do better.
 */
const ROUNDS = [
  [
    [0, 0],
    [0, 0],
    [0.55, 0],
    [0.7, 1],
    [0.85, 2],
  ],
  [
    [0.35, 0],
    [0.65, 0],
    [0.85, 1],
  ],
];

/** Steps may be this many times what the speeds call for. */
const PATIENCE = 20;

export type Fault = 'error' | 'runaway' | 'bounds' | 'limit';

/** Places and values are in the model's units, and `overshoot` and `gap` are shares of the data's range. */
export interface Run {
  cells: number;
  steps: number;
  warnings: string[];
  overshoot?: { share: number; at: number[]; value: number };
  /** In the worst patch, the mean difference that the referee's doubt does not explain. */
  gap?: number;
  worst?: { at: number[]; value: number; referee: number; doubt: number };
}

export interface Verdict {
  /** A run that warns is held to nothing else. */
  outcome: 'passed' | 'warned' | Fault;
  detail: string;
  bounds: Bounds;
  runs: Run[];
}

const percent = (share: number) => `${(100 * share).toPrecision(3)}%`;
const placeOf = (point: number[]) => `(${point.map((part) => part.toFixed(3)).join(', ')})`;

function stepBudget({ model, setup }: Case, level: number, travel: number): number {
  const crossings = (travel * cellsAt(setup, level)) / 2;
  const thinness = setup.mesh === 'uneven' || setup.mesh === 'triangles' ? 2 : 1;
  const stiffness = Math.abs(model.decay?.rate ?? 0) * model.time;
  return Math.round(1000 + PATIENCE * ((thinness * crossings * (setup.degree + 1) ** 2) / 3 + stiffness));
}

/** The faces of an even mesh and points between them, and then points just to either side of those. */
function readingPoints({ model, setup }: Case, level: number): number[][] {
  const cells = cellsAt(setup, level);
  const points = lattice(model.dimension, cells * (model.dimension === 1 ? 16 : Math.max(1, 4 >> level)));
  const nudged = (by: number) =>
    points.map((point) => point.map((part) => Math.max(-1, Math.min(1, part + by))));
  return [...points, ...nudged(1e-7), ...nudged(-1e-7)].map((point) => point.slice(0, model.dimension));
}

/** Returns φ at the probes, or nothing if the steps ran out. */
async function solveOn(
  library: Library,
  example: Case,
  level: number,
  budget: number,
  bounds: Bounds,
  run: Run,
) {
  const { units } = example.setup;
  const problem = problemOf(example, level);
  const solver = await library.createSolver(problem);
  for (; solver.time < problem.time && run.steps < budget; run.steps++) solver.step();
  const { solution } = solver;
  run.warnings = solution.warnings?.map(({ code }) => code) ?? []; // older builds have none
  if (solver.time < problem.time) return undefined;

  const read = (points: number[][]) => {
    const flat: number[] = [];
    for (const point of points) point.forEach((part, axis) => flat.push(part * (axis ? units.y : units.x)));
    const values = solution.values(flat).map((value) => value / units.phi);
    const bad = values.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) throw new Error(`φ is ${values[bad]} at ${placeOf(points[bad])}`);
    values.forEach((value, k) => {
      const share = Math.max(bounds.low - value, value - bounds.high) / bounds.range;
      if (share > (run.overshoot?.share ?? 0)) run.overshoot = { share, at: points[k], value };
    });
    return values;
  };
  read(readingPoints(example, level));
  return read(POINTS[example.model.dimension - 1]);
}

/** Each patch's gap, for each mesh so far. */
function gapsOf({ model }: Case, reference: Reference, bounds: Bounds, results: Float64Array[], runs: Run[]) {
  const { dimension } = model;
  const [probes, patches, points] = [PROBES[dimension - 1], PATCHES[dimension - 1], POINTS[dimension - 1]];
  const width = probes / patches;
  // Near a steep region φ is judged by its size there, and elsewhere by the rest of the data.
  const sizes = model.gentle && spread(reference.values.map(Math.abs), model, probes / 16);
  return results.map((values, level) => {
    const gaps = new Float64Array(patches ** dimension);
    let worst = -1;
    values.forEach((value, k) => {
      const [referee, doubt] = [reference.values[k], reference.doubts[k]];
      const scale = sizes && sizes[k] > 4 * bounds.gentleRange ? sizes[k] : bounds.gentleRange;
      const gap = Math.max(0, Math.abs(value - referee) - doubt) / scale;
      gaps[Math.floor((k % probes) / width) + patches * Math.floor(k / probes / width)] +=
        gap / width ** dimension;
      if (gap <= worst) return;
      worst = gap;
      runs[level].worst = { at: points[k], value, referee, doubt };
    });
    runs[level].gap = extremes(gaps)[1];
    return gaps;
  });
}

export async function judge(library: Library, example: Case): Promise<Verdict> {
  const { model } = example;
  const bounds = boundsOf(model);
  const rounds = [[0, 0], ...ROUNDS[model.dimension - 1]];
  const runs: Run[] = [];
  const results: Float64Array[] = [];
  const close = (outcome: Verdict['outcome'], detail = ''): Verdict => {
    const { warnings, cells } = runs[runs.length - 1];
    if (warnings.length > 0) return { outcome: 'warned', detail: warnings.join(), bounds, runs };
    return { outcome, detail: detail && `${detail}, ${cells} cells`, bounds, runs };
  };

  let reference = referenceOf(model, 0);
  for (let level = 0; ; level++) {
    const [left, refinements] = rounds[level];
    if (refinements > 0) reference = referenceOf(model, refinements);
    const run: Run = { cells: cellsAt(example.setup, level), steps: 0, warnings: [] };
    runs.push(run);
    try {
      const values = await solveOn(
        library,
        example,
        level,
        stepBudget(example, level, reference.travel),
        bounds,
        run,
      );
      if (!values) return close('runaway', `over ${run.steps} steps`);
      results.push(values);
    } catch (error) {
      return close('error', String(error).slice(0, 120));
    }
    const gaps = gapsOf(example, reference, bounds, results, runs);
    const [now, before, earlier] = [...gaps].reverse();
    if (run.overshoot && run.overshoot.share > OVERSHOOT && run.warnings.length === 0)
      return close('bounds', `${percent(run.overshoot.share)} at ${placeOf(run.overshoot.at)}`);
    if (level === 0) continue;
    // An error that depends on where a jump falls in its cell is not steady, so the last mesh also looks two back.
    const isLast = level === rounds.length - 1;
    const isFine = (gap: number, k: number) =>
      gap <= Math.max(TOLERANCE, left * before[k], isLast ? earlier[k] / 2 : 0);
    const stalled = now.map((gap, k) => (isFine(gap, k) ? 0 : gap));
    const widest = extremes(stalled)[1];
    if (widest === 0) return close('passed');
    if (!isLast) continue;
    const patch = stalled.indexOf(widest);
    const middle = centres(model.dimension, PATCHES[model.dimension - 1])[patch];
    return close(
      'limit',
      `gaps ${gaps.map((row) => percent(row[patch])).join(' ')} about ${placeOf(middle)}`,
    );
  }
}
