import { Basis } from '../basis/basis.js';
import { gaussLegendre } from '../basis/legendre.js';
import { tensorMap } from '../basis/matrix.js';
import { HjdgError } from '../errors.js';
import { type Evaluator, fieldEvaluator, type Source } from '../field/evaluator.js';
import { CellPoints } from '../field/tabulate.js';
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
import { BoxMesh } from '../mesh/box-mesh.js';
import { CellGrid } from '../mesh/cell-grid.js';
import { stateBytes } from '../problem/mesh.js';
import type { Method } from '../problem/method.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import { Runtime } from '../runtime/runtime.js';

import { BoundaryData } from '../schemes/boundary-data.js';
import { chengShuScheme } from '../schemes/cheng-shu/cheng-shu.js';
import { chengWangScheme } from '../schemes/cheng-wang/cheng-wang.js';
import { HybridScheme } from '../schemes/hybrid/hybrid.js';
import type { Discretization, Scheme } from '../schemes/scheme.js';
import { Ader } from '../time/ader.js';
import type { Integration } from '../time/integration.js';
import { RungeKutta } from '../time/runge-kutta.js';
import { TABLEAUX } from '../time/tableaux.js';

const SCHEMES: Record<Method['scheme'], (parts: Discretization) => Scheme> = {
  hybrid: (parts) => new HybridScheme(parts),
  'cheng-wang': chengWangScheme,
  'cheng-shu': chengShuScheme,
};

export interface Assembly {
  parts: Discretization;
  scheme: Scheme;
  integration: Integration;
  /** In the order that they run. */
  hooks: StepHook[];
  arrivals?: Arrivals;
  band?: NarrowBand;
}

function setInitialData(
  { runtime, grid }: Discretization,
  scheme: Scheme,
  name: string,
  initial: Evaluator,
  field: number,
): void {
  const { mesh, basis, cellNodes } = grid;
  const quadrature = gaussLegendre(scheme.initialPoints);
  const points = CellPoints.inCells(mesh, quadrature.nodes);
  const project = tensorMap(basis.projectionFrom(quadrature), mesh.dimension);
  const nodal = runtime.heap.f64(field, grid.nodes);
  points.evaluateFinite(name, initial, 0, (values, firstCell) => {
    if (points.perCell === cellNodes) return nodal.set(values, firstCell * cellNodes);
    for (let cell = firstCell, at = 0; at < values.length; cell++, at += points.perCell) {
      nodal.set(project(values.subarray(at, at + points.perCell)), cell * cellNodes);
    }
  });
  scheme.restrict?.(field);
  scheme.limit?.(field);
}

function createHamiltonian(runtime: Runtime, problem: ResolvedProblem, mesh: BoxMesh): BatchedHamiltonian {
  const { hamiltonian: source, vocabulary } = problem;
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
  const { method, vocabulary, dataSides, narrowBand, settlesBelow, clock } = problem;
  const mesh = new BoxMesh(problem.box);
  const runtime = new Runtime(
    stateBytes(mesh.counts, method, problem.bounds.length + Number(problem.arrivalTime)),
  );
  const evaluatorOf = ({ field, data }: { field: string; data: Source }): Evaluator => {
    const evaluator = fieldEvaluator(field, data, mesh.dimension, vocabulary, () => runtime);
    return clock
      ? { ...evaluator, evaluate: (x, count, time, out) => evaluator.evaluate(x, count, clock(time), out) }
      : evaluator;
  };

  // Formulas come first, so that a typo is reported before any real work.
  const hamiltonian = createHamiltonian(runtime, problem, mesh);
  const initial = evaluatorOf(problem.initial);

  const grid = new CellGrid(runtime.heap, mesh, new Basis(method.degree), dataSides);
  const boundary = new BoundaryData(runtime.heap, grid, dataSides, evaluatorOf);
  const parts = {
    runtime,
    grid,
    hamiltonian,
    boundary,
    method,
    isTube: problem.isTube,
    bandCore: narrowBand ? runtime.heap.allocate(grid.cells) : 0,
  };
  const scheme = SCHEMES[method.scheme](parts);
  const hasHooks =
    problem.bounds.length > 0 || problem.arrivalTime || settlesBelow !== undefined || Boolean(narrowBand);
  const integration =
    method.integrator === 'ader'
      ? new Ader(parts, scheme, hasHooks)
      : new RungeKutta(parts, scheme, TABLEAUX[method.integrator]);
  const { state, trial, increments } = integration;
  setInitialData(parts, scheme, problem.initial.field, initial, state);

  const bounds =
    problem.bounds.length > 0 ? new Bounds(parts, scheme, problem.bounds, evaluatorOf) : undefined;
  bounds?.start(state);
  boundary.raiseWalls(runtime.heap.f64(state, grid.nodes));
  const deadline = problem.settlesOnArrival ? problem.endTime : undefined;
  const arrivals = problem.arrivalTime ? new Arrivals(parts, scheme, state, increments, deadline) : undefined;
  const convergence = settlesBelow === undefined ? undefined : new Convergence(parts, settlesBelow);
  const band = narrowBand ? new NarrowBand(parts, narrowBand, bounds?.isMoving ?? false) : undefined;
  band?.fit(trial, state);

  const hooks = [bounds, arrivals, convergence, band].filter((hook) => hook !== undefined);
  return { parts, scheme, integration, hooks, arrivals, band };
}
