import type { Evaluator } from '../../../formula/field/evaluator.js';
import { ANY, hull, type Range } from '../../../formula/range.js';
import type { Bound } from '../../../problem/bounds.js';
import type { NamedField } from '../../../problem/equation.js';
import type { Context } from '../common/scheme.js';
import type { GalerkinProblem } from '../formulate.js';
import { Drift, type Formula } from './drift.js';
import { type Bounder, initialRange, tightRange } from './extremes.js';
import { boxOf, extended, EXTRAPOLATED_SIZES, findInflows, type Inflow, outwardChanges } from './inflows.js';

/** Bounds on the data are sought until they are within this share of its range of a nodal value. */
const CLOSE = 1e-3;
/** Data that moves is bounded anew at each step, and so only to this share. */
const CLOSE_IN_TIME = 5e-3;
/** If an extrapolated slope brings in more than this share of the range, there is no bound. */
const NEGLIGIBLE = 1e-2;

/** Keeps what does not depend on the time. */
function overTime(
  usesTime: boolean,
  bound: Bounder | undefined,
  box: readonly Range[],
): (time: Range) => Range {
  let fixed: Range | undefined;
  if (!bound) return () => ANY;
  return usesTime ? (time) => bound(box, time) : () => (fixed ??= tightRange(bound, box, [0, 0]));
}

/** Of the nodal values, and of those that a whole cell has. */
function nodalExtremes({ grid, peers }: Context, field: number): { all: Range; flat: Range } {
  const values = grid.view(field);
  const found = [-Infinity, -Infinity, -Infinity, -Infinity];
  for (const cell of grid.all.cells) {
    let [least, greatest] = [Infinity, -Infinity];
    for (let node = cell * grid.cellNodes, end = node + grid.cellNodes; node < end; node++) {
      if (values[node] < least) least = values[node];
      if (values[node] > greatest) greatest = values[node];
    }
    for (let at = 0; at < (least === greatest ? 4 : 2); at += 2)
      [found[at], found[at + 1]] = [Math.max(found[at], -least), Math.max(found[at + 1], greatest)];
  }
  const [depth, height, flatDepth, flatHeight] = peers.largest(found);
  return { all: [-depth, height], flat: [-flatDepth, flatHeight] };
}

const negated = ([low, high]: Range): Range => [-high, -low];

/** A bound's own values, where it is given by minus them. */
function valuesOf({ isNegated }: Bound, data: Evaluator): Evaluator {
  const { usesTime, range } = data;
  if (!isNegated) return data;
  return {
    usesTime,
    range: range && ((box, time) => negated(range(box, time))),
    evaluate(x, count, time, out) {
      data.evaluate(x, count, time, out);
      for (let at = 0; at < count; at++) out[at] = -out[at];
    },
  };
}

const [NO_LOWER, NO_UPPER, NOTHING]: Range[] = [
  [-Infinity, -Infinity],
  [Infinity, Infinity],
  [Infinity, -Infinity],
];

/**
 * The values that the viscosity solution can take. By comparison with constants, φ stays between the data's extremes as
 * H at p = 0 moves them, and whatever boundaries and bounds bring in. An end is infinite where that gives none.
 */
export class AdmissibleRange {
  range: Range;
  /** Of the initial nodal values. */
  readonly size: number;
  /** Each gives the range anew for a stretch of time. */
  private readonly sources: ((range: Range, time: Range) => Range)[] = [];
  private readonly drift: Drift;
  private readonly box: readonly Range[];
  /** The extrapolated inflows. What varies toward one goes on varying beyond it, and comes in from there. */
  private readonly open: Inflow[];

  /** `coarse` is the range of the nodal values before any refinement, whose top is the height of walls. */
  constructor(
    private readonly context: Context,
    private readonly problem: GalerkinProblem,
    hamiltonian: Formula,
    state: number,
    coarse: Range | undefined,
    initial: Evaluator,
    evaluatorOf: (field: NamedField) => Evaluator,
  ) {
    const { mesh, split, dataSides, isTube = false } = problem;
    const box = (this.box = boxOf(mesh));
    const { all, flat } = nodalExtremes(context, state);
    this.size = all[1] - all[0];
    // Refinement may interpolate, and so overshoot.
    const [least, greatest] = coarse ?? all;
    // Where they conflict, lower bounds win.
    const bounds = [...problem.bounds]
      .sort((a, b) => Number(a.isLower) - Number(b.isLower))
      .map((bound) => ({ isLower: bound.isLower, data: valuesOf(bound, evaluatorOf(bound)) }));
    const atStart =
      (given: Bounder): Bounder =>
      (own, time) =>
        bounds.reduce(
          (range, { isLower, data }) => clamped(range, isLower, data.range?.(own, time) ?? ANY),
          given(own, time),
        );
    // A function can be bounded only where its extreme is a plateau.
    this.range = initial.range
      ? initialRange(
          atStart(initial.range),
          box,
          [least - CLOSE * this.size, greatest + CLOSE * this.size],
          all,
          flat,
        )
      : [flat[0] === all[0] ? all[0] : -Infinity, flat[1] === all[1] ? all[1] : Infinity];

    const inflows = findInflows(mesh, split?.dataSides ?? dataSides, hamiltonian.range);
    this.open = inflows.filter(({ side }) => !side);
    for (const inflow of this.open) this.extrapolate(inflow, initial);
    this.drift = new Drift(
      hamiltonian,
      box,
      this.open.length > 0 ? extended(mesh, box, this.open) : box,
      isTube,
    );
    for (const { side, box: own } of inflows) {
      if (side?.kind === 'wall') this.sources.push(([low, high]) => [low, Math.max(high, greatest)]);
      else if (side) this.addSide(side.kind === 'dirichlet', evaluatorOf(side), own);
    }
    for (const { isLower, data } of bounds) this.addBound(isLower, data);
    this.renew([0, 0]);
  }

  get isUnbounded(): boolean {
    return this.range[0] === -Infinity && this.range[1] === Infinity;
  }

  advance(time: number, dt: number): void {
    if (this.isUnbounded) return;
    // What comes in at the step's start drifts with the rest, and what comes in at its end does not.
    this.renew([time, time + dt]);
    const [low, high] = this.range.map((value, end) => this.drift.move(value, end, time, dt));
    this.range = [Math.min(low, high), Math.max(low, high)];
    this.renew([time, time + dt]);
  }

  private renew(time: Range): void {
    for (const source of this.sources) this.range = source(this.range, time);
  }

  /** How far a field may fall and rise if it goes on beyond a side at its slope there. */
  private beyond(inflow: Inflow, field: Evaluator, time = 0): number[] {
    return outwardChanges(this.problem.mesh, inflow, this.context.grid.facePositions, field, time).map(
      (change) => {
        const reach = EXTRAPOLATED_SIZES * Math.abs(change);
        return reach <= NEGLIGIBLE * this.size ? reach : Infinity;
      },
    );
  }

  private extrapolate(inflow: Inflow, field: Evaluator, [falls, rises] = [true, true]): void {
    if (this.isUnbounded) return;
    const [fall, rise] = this.beyond(inflow, field);
    this.range = [this.range[0] - (falls ? fall : 0), this.range[1] + (rises ? rise : 0)];
  }

  private addSide(isDirichlet: boolean, { usesTime, range }: Evaluator, side: readonly Range[]): void {
    const { open, problem } = this;
    // A side that meets an extrapolated one goes on beyond it.
    const box = isDirichlet ? extended(problem.mesh, side, open) : side;
    const dataOver = overTime(usesTime, range, box);
    this.sources.push((own, time) => {
      if (isDirichlet)
        return hull(
          own,
          usesTime && range ? tightRange(range, box, time, own, CLOSE_IN_TIME * this.size) : dataOver(time),
        );
      const [low, high] = dataOver(time);
      return [low < 0 ? NO_LOWER : NOTHING, high > 0 ? NO_UPPER : NOTHING].reduce(hull, own);
    });
  }

  private addBound(isLower: boolean, data: Evaluator): void {
    const { usesTime, range } = data;
    const dataOver = overTime(usesTime, range, this.box);
    for (const inflow of this.open) {
      // It pushes φ toward the other end, if it goes on that way beyond the side.
      if (!usesTime) this.extrapolate(inflow, data, [!isLower, isLower]);
      else
        this.sources.push((own, time) => {
          const [low, high] = range?.(inflow.box, time) ?? ANY;
          const mayAct = isLower ? high > own[0] : low < own[1];
          const end = Number(isLower);
          return mayAct && Number.isFinite(own[end]) && this.beyond(inflow, data, time[0])[end] === Infinity
            ? hull(own, isLower ? NO_UPPER : NO_LOWER)
            : own;
        });
    }
    this.sources.push((own, time) => clamped(own, isLower, dataOver(time)));
  }
}

/** The range of a value once a bound with this range is applied. */
function clamped([low, high]: Range, isLower: boolean, [least, greatest]: Range): Range {
  const apply = isLower ? Math.max : Math.min;
  return [apply(low, least), apply(high, greatest)];
}
