import { HjdgError } from '../../base/errors.js';
import { extremesOf } from '../../base/lists.js';
import { tensorMap } from '../../base/matrix.js';
import { type Evaluator, fieldEvaluator, type Source } from '../../formula/field/evaluator.js';
import { callbackHamiltonian } from '../../formula/hamiltonian/callback.js';
import { DerivedHamiltonian, formulaHamiltonian } from '../../formula/hamiltonian/formula.js';
import type { BatchedHamiltonian } from '../../formula/hamiltonian/hamiltonian.js';
import { userFunctions } from '../../formula/hamiltonian/user-functions.js';
import type { Range } from '../../formula/range.js';
import type { NamedField } from '../../problem/equation.js';
import type { ResolvedProblem } from '../../problem/resolve.js';
import { Runtime } from '../../runtime/runtime.js';
import type { MeshField } from '../../solution/mesh-field.js';
import { PiecewisePolynomial } from '../../solution/polynomial.js';
import type { OnInitial } from '../method.js';
import type { NarrowBand } from './band/band.js';
import { isHomogeneous } from './band/homogeneity.js';
import type { Context } from './common/scheme.js';
import { discretize, type Discretized } from './discretize.js';
import { formulate, type GalerkinProblem } from './formulate.js';
import { FrozenCells } from './frozen-cells.js';
import { Arrivals } from './hooks/arrivals.js';
import { Bounds } from './hooks/bounds.js';
import { Convergence } from './hooks/convergence.js';
import type { StepHook } from './hooks/hook.js';
import { AdmissibleRange } from './maximum-principle/admissible.js';
import type { Formula } from './maximum-principle/drift.js';
import { BoundLimiter } from './maximum-principle/limiter.js';

export interface Assembly extends Discretized {
  /** In the order that they run. */
  hooks: StepHook[];
  /** With φ at the start. */
  arrivals?: { hook: Arrivals; initial: MeshField };
  band?: NarrowBand;
  limiter?: BoundLimiter;
}

/** In these cells, or in all. */
function setInitialData(
  { context: { grid }, scheme, integration }: Discretized,
  field: string,
  evaluator: Evaluator,
  cells?: readonly number[],
): void {
  const { mesh, basis, cellNodes } = grid;
  const { initialPoints } = scheme;
  const quadrature = initialPoints === basis.order ? basis : mesh.quadrature(initialPoints);
  const perCell = quadrature.weights.length ** mesh.factors;
  const project = tensorMap(basis.projectionFrom(quadrature), mesh.factors);
  const nodal = grid.view(integration.state);
  grid.tabulate({ field, evaluator, cells, positions: quadrature.nodes }, (values, firstCell) => {
    if (quadrature === basis) return nodal.set(values, firstCell * cellNodes);
    for (let cell = firstCell, at = 0; at < values.length; cell++, at += perCell) {
      nodal.set(project(values.subarray(at, at + perCell)), cell * cellNodes);
    }
  });
  scheme.restrict?.(integration.state);
  scheme.limit?.(integration.state);
}

function copyOf({ grid }: Context, field: number): MeshField {
  const frozen = new FrozenCells(grid);
  return new PiecewisePolynomial(frozen.mesh, grid.basis, frozen.values(grid.view(field)));
}

function rangeOf({ grid, peers }: Context, field: number): Range {
  const [least, greatest] = extremesOf(grid.view(field, 0, grid.mesh.cells));
  const [depth, height] = peers.largest([-least, greatest]);
  return [-depth, height];
}

function createHamiltonian(runtime: Runtime, problem: GalerkinProblem): BatchedHamiltonian {
  const { hamiltonian: source, vocabulary, mesh } = problem;
  const hamiltonian =
    typeof source === 'string' || source instanceof DerivedHamiltonian
      ? formulaHamiltonian(runtime, source, vocabulary, mesh.dimension)
      : callbackHamiltonian(runtime, userFunctions(source), mesh.dimension);
  if (problem.method.narrowBand && !isHomogeneous(runtime.heap, hamiltonian, mesh, problem.endTime)) {
    const message =
      'doubling φ does not double this Hamiltonian, so its zero level set depends on values far from it. Remove narrowBand.';
    throw new HjdgError('unsupported', message, { field: 'narrowBand' });
  }
  return hamiltonian;
}

/**
 * The papers' schemes stay as published, a band or a travel time needs φ only near zero, and a step that is forced to
 * be unstable must show it.
 */
function createLimiter(
  problem: GalerkinProblem,
  { context, scheme, integration }: Discretized,
  coarse: Range | undefined,
  initial: Evaluator,
  evaluatorOf: (field: NamedField) => Evaluator,
): BoundLimiter | undefined {
  const {
    mesh,
    method: { scheme: name, narrowBand, cfl = 0 },
  } = problem;
  const { hamiltonian } = context;
  if (name !== 'hybrid' || narrowBand || problem.settlesOnArrival || cfl > scheme.stableCfl) return undefined;
  if (!hamiltonian.range) return undefined;
  const admissible = new AdmissibleRange(
    context,
    problem,
    hamiltonian as Formula,
    integration.state,
    coarse,
    initial,
    evaluatorOf,
  );
  const cellsAcross = Math.max(...mesh.lengths.map((length, axis) => length / mesh.spacings[axis]));
  // Transport keeps a jump in its place by keeping means. At a kink or a bound, a mean that is out of range is itself the error.
  const keepsMeans = hamiltonian.isLinear && problem.bounds.length === 0 && !problem.isTube;
  return admissible.isUnbounded ? undefined : new BoundLimiter(context, admissible, cellsAcross, keepsMeans);
}

/** Builds all that a run needs on a fresh runtime, with the initial data in place. */
export function assemble(resolved: ResolvedProblem, onInitial?: OnInitial): Assembly {
  const problem = formulate(resolved);
  const { mesh, vocabulary, settlesBelow, clock } = problem;
  const { narrowBand } = problem.method;
  const runtime = new Runtime(problem.bytes, problem.method.precision, problem.threads.count);
  const evaluatorOf = ({ field, data }: { field: string; data: Source }): Evaluator => {
    const evaluator = fieldEvaluator(field, data, mesh.dimension, vocabulary, () => runtime);
    if (!clock) return evaluator;
    const { usesTime, range } = evaluator;
    return {
      usesTime,
      evaluate: (x, count, time, out) => evaluator.evaluate(x, count, clock(time), out),
      range:
        range && ((box, times) => range(box, times.map(clock).sort((a, b) => a - b) as [number, number])),
    };
  };

  // Formulas come first, so that a typo is reported before any real work.
  const hamiltonian = createHamiltonian(runtime, problem);
  const initial = evaluatorOf(problem.initial);

  const discretized = discretize({ problem, runtime, hamiltonian, evaluatorOf });
  const { context, scheme, integration, adaptation } = discretized;
  const { grid } = context;
  const { state, trial, increments } = integration;
  const bounds =
    problem.bounds.length > 0 ? new Bounds(context, scheme, problem.bounds, evaluatorOf) : undefined;
  const fill = (cells?: readonly number[]): void => {
    setInitialData(discretized, problem.initial.field, initial, cells);
    if (!cells) onInitial?.(() => new FrozenCells(grid).values(grid.view(state)));
    bounds?.apply(state, 0, grid.all);
  };
  fill();
  context.peers.exchange(state);
  const hasWall = problem.dataSides.some(({ kind }) => kind === 'wall');
  const coarse = hasWall || adaptation ? rangeOf(context, state) : undefined;
  if (hasWall && coarse) context.boundary.raiseWalls(coarse[1]);
  adaptation?.start(state, problem.adapt?.levels ?? 0, () => integration.inspect(0), fill);

  const limiter = createLimiter(problem, discretized, coarse, initial, evaluatorOf);
  limiter?.apply(state);

  const deadline = problem.settlesOnArrival ? problem.endTime : undefined;
  const arrivals = problem.arrivalTime
    ? {
        hook: new Arrivals(context, scheme, state, increments, deadline),
        initial: copyOf(context, state),
      }
    : undefined;
  const convergence = settlesBelow === undefined ? undefined : new Convergence(context, settlesBelow);
  // Where the jump of φ at a wall meets a band's edge, it can undershoot into false fronts.
  const band = narrowBand
    ? discretized.createBand?.(scheme.hasWall ? Infinity : narrowBand, bounds?.isMoving ?? false)
    : undefined;
  band?.fit(trial, state);
  discretized.attach?.({ bounds, arrivals: arrivals?.hook });

  const hooks = [discretized.firstHook, limiter, bounds, arrivals?.hook, convergence, band].filter(
    (hook) => hook !== undefined,
  );
  return { ...discretized, hooks, arrivals, band, limiter };
}
