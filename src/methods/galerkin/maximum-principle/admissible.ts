import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import { ANY, hull, lowestOver, type Range } from '../../../formula/range.js';
import type { NamedField } from '../../../problem/equation.js';
import type { Context } from '../common/scheme.js';
import type { GalerkinProblem } from '../formulate.js';
import { boxOf, EVER, findInflows, type Inflow, outwardChanges } from './inflows.js';

type Bounder = (box: readonly Range[], time: Range) => Range;

/** Bounds on the data are sought until they are within this share of its range of a nodal value. */
const CLOSE = 1e-3;
/** An extrapolated slope may go on for this many sizes of the mesh. If that passes a share of the range, there is no bound. */
const [EXTRAPOLATED_SIZES, NEGLIGIBLE] = [1e3, 1e-2];

function tightRange(
  bound: Bounder,
  box: readonly Range[],
  time: Range,
  enough: Range = [Infinity, -Infinity],
): Range {
  return [
    lowestOver((own) => bound(own, time)[0], box, enough[0]),
    -lowestOver((own) => -bound(own, time)[1], box, -enough[1]),
  ];
}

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

function variesInSpace(bound: Bounder, box: readonly Range[], time: Range): boolean {
  const point = box.map(([low, high]): Range => [low + (high - low) / Math.E, low + (high - low) / Math.E]);
  const [all, own] = [bound(box, time), bound(point, time)];
  return all[0] !== own[0] || all[1] !== own[1];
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

/**
 * The values that the viscosity solution can take, where H ignores φ. A constant c becomes c − ∫ H(0) dt, so by
 * comparison φ stays between the data's extremes, each moved so, and whatever boundaries and bounds bring in.
 * An end is infinite where that gives none.
 */
export class AdmissibleRange {
  range: Range;
  /** Of the initial nodal values. */
  readonly size: number;
  /** Each widens the range for a stretch of time. */
  private readonly sources: ((range: Range, time: Range) => Range)[] = [];
  private readonly atRest: (time: Range) => Range;

  constructor(
    private readonly context: Context,
    private readonly problem: GalerkinProblem,
    hamiltonian: NonNullable<BatchedHamiltonian['range']>,
    state: number,
    initial: Evaluator,
    evaluatorOf: (field: NamedField) => Evaluator,
  ) {
    const { mesh, bounds } = problem;
    const box = boxOf(mesh);
    const { all, flat } = nodalExtremes(context, state);
    this.size = all[1] - all[0];
    // A function can be bounded only where its extreme is a plateau.
    this.range = initial.range
      ? tightRange(initial.range, box, [0, 0], [all[0] - CLOSE * this.size, all[1] + CLOSE * this.size])
      : [flat[0] === all[0] ? all[0] : -Infinity, flat[1] === all[1] ? all[1] : Infinity];
    this.atRest = overTime(context.hamiltonian.usesTime, hamiltonian, box);

    const inflows = findInflows(mesh, problem.split?.dataSides ?? problem.dataSides, hamiltonian);
    const open = inflows.filter(({ side }) => !side);
    for (const inflow of open) this.extrapolate(inflow, initial);
    // What varies in space may go on varying beyond an extrapolated side, and come in from there.
    const watch = (
      { range: bound, usesTime }: Pick<Evaluator, 'range' | 'usesTime'>,
      own: readonly Range[],
      lost: Range,
    ): void => {
      if (open.length === 0) return;
      if (usesTime && bound)
        this.sources.push((range, time) => (variesInSpace(bound, own, time) ? hull(range, lost) : range));
      else if (!bound || variesInSpace(bound, own, EVER)) this.range = hull(this.range, lost);
    };
    watch({ range: hamiltonian, usesTime: context.hamiltonian.usesTime }, box, ANY);

    for (const { side, box: own } of inflows) {
      if (!side) continue;
      if (side.kind === 'wall') {
        this.sources.push(([low, high]) => [low, Math.max(high, all[1])]);
        continue;
      }
      const data = evaluatorOf(side);
      const dataOver = overTime(data.usesTime, data.range, own);
      if (side.kind === 'dirichlet') watch(data, own, ANY);
      this.sources.push((range, time) => {
        const [low, high] = dataOver(time);
        return hull(
          range,
          side.kind === 'dirichlet'
            ? [low, high]
            : [low < 0 ? -Infinity : Infinity, high > 0 ? Infinity : -Infinity],
        );
      });
    }
    for (const bound of bounds) {
      const data = evaluatorOf(bound);
      const dataOver = overTime(data.usesTime, data.range, box);
      watch(data, box, bound.isLower ? [Infinity, Infinity] : [-Infinity, -Infinity]);
      this.sources.push(([low, high], time) => {
        const [least, greatest] = bound.isNegated
          ? dataOver(time)
              .map((end) => -end)
              .reverse()
          : dataOver(time);
        return bound.isLower ? [low, Math.max(high, greatest)] : [Math.min(low, least), high];
      });
    }
    this.widen([0, 0]);
  }

  get isUnbounded(): boolean {
    return this.range[0] === -Infinity && this.range[1] === Infinity;
  }

  advance(time: number, dt: number): void {
    if (this.isUnbounded) return;
    const during: Range = [time, time + dt];
    // What comes in at the step's start drifts with the rest, and what comes in at its end does not.
    this.widen(during);
    const [least, greatest] = this.atRest(during).map((end) =>
      this.problem.isTube ? Math.max(end, 0) : end,
    );
    const [low, high] = [this.range[0] - dt * greatest, this.range[1] - dt * least];
    this.range = low <= high ? [low, high] : ANY;
    this.widen(during);
  }

  private widen(time: Range): void {
    for (const source of this.sources) this.range = source(this.range, time);
  }

  /** Data that falls toward an extrapolated side goes on falling beyond it. */
  private extrapolate(inflow: Inflow, initial: Evaluator): void {
    if (this.isUnbounded) return;
    const changes = outwardChanges(this.problem.mesh, inflow, this.context.grid.facePositions, initial);
    const [fall, rise] = changes.map((change) => {
      const reach = EXTRAPOLATED_SIZES * Math.abs(change);
      return reach <= NEGLIGIBLE * this.size ? reach : Infinity;
    });
    this.range = [this.range[0] - fall, this.range[1] + rise];
  }
}
