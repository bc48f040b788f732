import { tensorMap } from '../basis/matrix.js';
import { HjdgError } from '../errors.js';
import { type Evaluator, fieldEvaluator, type Source } from '../field/evaluator.js';
import { callbackHamiltonian } from '../hamiltonian/callback.js';
import { DerivedHamiltonian, formulaHamiltonian } from '../hamiltonian/formula.js';
import type { BatchedHamiltonian } from '../hamiltonian/hamiltonian.js';
import { isHomogeneous } from '../hamiltonian/homogeneity.js';
import { userFunctions } from '../hamiltonian/user-functions.js';
import { Arrivals } from '../hooks/arrivals.js';
import { NarrowBand } from '../hooks/band.js';
import { Bounds } from '../hooks/bounds.js';
import { Convergence } from '../hooks/convergence.js';
import type { StepHook } from '../hooks/hook.js';
import type { Grid } from '../mesh/grid.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import { Runtime } from '../runtime/runtime.js';
import { BoundaryData } from '../schemes/boundary-data.js';
import type { Parts, Scheme } from '../schemes/scheme.js';
import type { Integration } from '../time/integration.js';
import { discretize } from './discretize.js';

export interface Assembly {
  parts: Parts;
  scheme: Scheme;
  integration: Integration;
  /** In the order that they run. */
  hooks: StepHook[];
  arrivals?: Arrivals;
  band?: NarrowBand;
}

function setInitialData(
  { runtime, grid }: Parts,
  scheme: Scheme,
  name: string,
  initial: Evaluator,
  field: number,
): void {
  const { mesh, basis, cellNodes } = grid;
  const { initialPoints } = scheme;
  const quadrature = initialPoints === basis.order ? basis : mesh.quadrature(initialPoints);
  const points = mesh.points(quadrature.nodes);
  const project = tensorMap(basis.projectionFrom(quadrature), mesh.factors);
  const nodal = runtime.heap.f64(field, grid.nodes);
  points.evaluateFinite(name, initial, 0, (values, firstCell) => {
    if (quadrature === basis) return nodal.set(values, firstCell * cellNodes);
    for (let cell = firstCell, at = 0; at < values.length; cell++, at += points.perCell) {
      nodal.set(project(values.subarray(at, at + points.perCell)), cell * cellNodes);
    }
  });
  scheme.restrict?.(field);
  scheme.limit?.(field);
}

function createHamiltonian(runtime: Runtime, problem: ResolvedProblem): BatchedHamiltonian {
  const { hamiltonian: source, vocabulary, mesh } = problem;
  const hamiltonian =
    typeof source === 'string' || source instanceof DerivedHamiltonian
      ? formulaHamiltonian(runtime, source, vocabulary, mesh.dimension)
      : callbackHamiltonian(runtime, userFunctions(source), mesh.dimension);
  if (problem.narrowBand && !isHomogeneous(runtime.heap, hamiltonian, mesh, problem.endTime)) {
    const message =
      'doubling φ does not double this Hamiltonian, so its zero level set depends on values far from it. Remove narrowBand.';
    throw new HjdgError('unsupported', message, { field: 'narrowBand' });
  }
  return hamiltonian;
}

/** Builds a problem's parts on a fresh runtime, with the initial data in place. */
export function assemble(problem: ResolvedProblem): Assembly {
  const { mesh, method, vocabulary, narrowBand, settlesBelow, clock } = problem;
  const runtime = new Runtime(problem.bytes);
  const evaluatorOf = ({ field, data }: { field: string; data: Source }): Evaluator => {
    const evaluator = fieldEvaluator(field, data, mesh.dimension, vocabulary, () => runtime);
    return clock
      ? { ...evaluator, evaluate: (x, count, time, out) => evaluator.evaluate(x, count, clock(time), out) }
      : evaluator;
  };

  // Formulas come first, so that a typo is reported before any real work.
  const hamiltonian = createHamiltonian(runtime, problem);
  const initial = evaluatorOf(problem.initial);

  const partsOn = <Cells extends Grid>(grid: Cells): Parts<Cells> => ({
    runtime,
    grid,
    hamiltonian,
    boundary: new BoundaryData(runtime.heap, grid, evaluatorOf),
    method,
    isTube: problem.isTube,
    bandCore: narrowBand ? runtime.heap.allocate(grid.cells) : 0,
  });
  const hasHooks =
    problem.bounds.length > 0 || problem.arrivalTime || settlesBelow !== undefined || Boolean(narrowBand);
  const { parts, scheme, integration, bandShape } = discretize(runtime.heap, problem, partsOn, hasHooks);
  const { state, trial, increments } = integration;
  setInitialData(parts, scheme, problem.initial.field, initial, state);

  const bounds =
    problem.bounds.length > 0 ? new Bounds(parts, scheme, problem.bounds, evaluatorOf) : undefined;
  bounds?.start(state);
  parts.boundary.raiseWalls(runtime.heap.f64(state, parts.grid.nodes));
  const deadline = problem.settlesOnArrival ? problem.endTime : undefined;
  const arrivals = problem.arrivalTime ? new Arrivals(parts, scheme, state, increments, deadline) : undefined;
  const convergence = settlesBelow === undefined ? undefined : new Convergence(parts, settlesBelow);
  const band = narrowBand
    ? new NarrowBand(parts, bandShape(narrowBand), bounds?.isMoving ?? false)
    : undefined;
  band?.fit(trial, state);

  const hooks = [bounds, arrivals, convergence, band].filter((hook) => hook !== undefined);
  return { parts, scheme, integration, hooks, arrivals, band };
}
