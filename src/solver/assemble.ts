import { Basis } from '../basis/basis.js';
import { gaussLegendre } from '../basis/legendre.js';
import { tensorMap } from '../basis/matrix.js';
import { type Evaluator, fieldEvaluator } from '../field/evaluator.js';
import { CellPoints } from '../field/tabulate.js';
import { callbackHamiltonian } from '../hamiltonian/callback.js';
import { formulaHamiltonian } from '../hamiltonian/formula.js';
import { userFunctions } from '../hamiltonian/user-functions.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import { CellGrid } from '../mesh/cell-grid.js';
import { stateBytes } from '../problem/mesh.js';
import type { Method } from '../problem/method.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import type { Field } from '../problem/types.js';
import { Runtime } from '../runtime/runtime.js';
import { BoundaryData } from '../schemes/boundary-data.js';
import { ChengWangScheme } from '../schemes/cheng-wang/cheng-wang.js';
import { HybridScheme } from '../schemes/hybrid/hybrid.js';
import type { Discretization, Scheme } from '../schemes/scheme.js';
import { RungeKutta } from '../time/runge-kutta.js';

const SCHEMES: Record<Method['scheme'], new (parts: Discretization) => Scheme> = {
  hybrid: HybridScheme,
  'cheng-wang': ChengWangScheme,
};

function setInitialData(
  { runtime, grid }: Discretization,
  scheme: Scheme,
  initial: Evaluator,
  field: number,
): void {
  const { mesh, basis, cellNodes } = grid;
  const quadrature = gaussLegendre(scheme.initialPoints);
  const points = new CellPoints(mesh.counts.map((_, axis) => mesh.pointsAlong(axis, quadrature.nodes)));
  const project = tensorMap(basis.projectionFrom(quadrature), mesh.dimension);
  const nodal = runtime.heap.f64(field, grid.nodes);
  points.evaluateFinite('initial', initial, 0, (values, firstCell) => {
    if (points.perCell === cellNodes) return nodal.set(values, firstCell * cellNodes);
    for (let cell = firstCell, at = 0; at < values.length; cell++, at += points.perCell) {
      nodal.set(project(values.subarray(at, at + points.perCell)), cell * cellNodes);
    }
  });
  scheme.restrict?.(field);
  scheme.limit?.(field);
}

/** Builds a problem's parts on a fresh runtime, with the initial data in place. */
export function assemble(problem: ResolvedProblem): {
  parts: Discretization;
  scheme: Scheme;
  rungeKutta: RungeKutta;
} {
  const { method, vocabulary, dataSides } = problem;
  const mesh = new BoxMesh(problem.box);
  const runtime = new Runtime(stateBytes(mesh.counts, method));
  const evaluator = (field: string, input: Field): Evaluator =>
    fieldEvaluator(field, input, mesh.dimension, vocabulary, () => runtime);

  // Formulas come first, so that a typo is reported before any real work.
  const hamiltonian =
    typeof problem.hamiltonian === 'string'
      ? formulaHamiltonian(runtime, problem.hamiltonian, vocabulary, mesh.dimension)
      : callbackHamiltonian(runtime, userFunctions(problem.hamiltonian), mesh.dimension);
  const initial = evaluator('initial', problem.initial);

  const grid = new CellGrid(runtime.heap, mesh, new Basis(method.degree), dataSides);
  const boundary = new BoundaryData(runtime.heap, grid, dataSides, ({ field, data }) =>
    evaluator(field, data),
  );
  const parts = { runtime, grid, hamiltonian, boundary, method };
  const scheme = new SCHEMES[method.scheme](parts);
  const rungeKutta = new RungeKutta(parts, scheme);
  setInitialData(parts, scheme, initial, rungeKutta.state);
  return { parts, scheme, rungeKutta };
}
