import type { Evaluator, Source } from '../../formula/field/evaluator.js';
import type { BatchedHamiltonian } from '../../formula/hamiltonian/hamiltonian.js';
import { BoxMesh } from '../../mesh/box-mesh.js';
import { CellGrid } from '../../mesh/cell-grid.js';
import type { Grid } from '../../mesh/grid.js';
import { ALONE, blockPeers } from '../../mesh/peers.js';
import { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { SimplexMesh } from '../../mesh/simplex-mesh.js';
import { TreeGrid } from '../../mesh/tree-grid.js';
import type { Adaptivity } from '../../problem/adapt.js';
import { isGradientForm } from '../../problem/combinations.js';
import { type Tableau, TABLEAUX } from '../../problem/tableaux.js';
import type { Runtime } from '../../runtime/runtime.js';
import { Adaptation } from './adapt/adaptation.js';
import { TreeFaceData } from './adapt/face-data.js';
import { inheritArrivals } from './adapt/inherit-arrivals.js';
import { LeafRemesher } from './adapt/leaf-remesher.js';
import { LevelRemesher } from './adapt/level-remesher.js';
import { LevelSteps } from './adapt/level-steps.js';
import { Levels } from './adapt/levels.js';
import { Marks } from './adapt/marks.js';
import { NarrowBand } from './band/band.js';
import { bandOfBoxes } from './band/boxes.js';
import { bandOfSimplices } from './band/simplices.js';
import { chengShuScheme } from './cheng-shu/cheng-shu.js';
import { chengWangScheme } from './cheng-wang/cheng-wang.js';
import type { DataSide } from '../../mesh/data-side.js';
import { BoundaryData, heldToBounds } from './common/boundary-data.js';
import type { Context, Scheme } from './common/scheme.js';
import type { GalerkinProblem } from './formulate.js';
import { GradientForm } from './gradient/gradient-form.js';
import type { Arrivals } from './hooks/arrivals.js';
import type { Bounds } from './hooks/bounds.js';
import type { StepHook } from './hooks/hook.js';
import { PathRecovery } from './hooks/path-recovery.js';
import { HybridScheme } from './hybrid/hybrid.js';
import { SimplexChengWang } from './simplex/cheng-wang.js';
import { SimplexHybrid } from './simplex/hybrid.js';
import { Ader } from './time/ader.js';
import type { Integration } from './time/integration.js';
import { RungeKutta } from './time/runge-kutta.js';

/** A problem whose method has passed its checks for its mesh, and what is already made for it. */
interface Inputs {
  problem: GalerkinProblem;
  runtime: Runtime;
  hamiltonian: BatchedHamiltonian;
  evaluatorOf: (source: { field: string; data: Source }) => Evaluator;
}

/** All that differs between kinds of mesh. */
export interface Discretized {
  context: Context;
  scheme: Scheme;
  integration: Integration;
  adaptation?: Adaptation;
  firstHook?: StepHook;
  createBand?(halfWidth: number | true, watchesAll: boolean): NarrowBand;
  /** Call with the hooks that must work within steps, or follow the mesh. */
  attach?(hooks: { bounds?: Bounds; arrivals?: Arrivals }): void;
}

function contextOn<Cells extends Grid>(
  { problem, runtime, hamiltonian, evaluatorOf }: Inputs,
  grid: Cells,
): Context<Cells> {
  const { heap } = runtime;
  const dataOf = (side: DataSide): Evaluator => heldToBounds(side, problem.bounds, evaluatorOf);
  return {
    runtime,
    grid,
    hamiltonian,
    boundary:
      grid instanceof TreeGrid ? new TreeFaceData(heap, grid, dataOf) : new BoundaryData(heap, grid, dataOf),
    method: problem.method,
    warnings: problem.warnings,
    peers: problem.split ? blockPeers(problem.split.ranks, problem.split.block, heap, grid) : ALONE,
    isTube: problem.isTube ?? false,
    hasBounds: problem.bounds.length > 0,
    isFrontOnly: Boolean(problem.method.narrowBand || problem.settlesOnArrival),
    hasBoundJump: problem.bounds.some(({ isInsideOnly }) => isInsideOnly),
    bandCore: problem.method.narrowBand ? heap.allocate(grid.cells) : 0,
  };
}

const tableauOf = ({ method }: GalerkinProblem): Tableau =>
  TABLEAUX[method.integrator as keyof typeof TABLEAUX];

function onBoxes(inputs: Inputs, mesh: BoxMesh): Discretized {
  const { problem, runtime } = inputs;
  const { method, bounds, arrivalTime, settlesBelow } = problem;
  const context = contextOn(
    inputs,
    new CellGrid(runtime.heap, mesh, mesh.basis(method.degree), problem.dataSides),
  );
  const scheme =
    method.scheme === 'hybrid'
      ? new HybridScheme(context)
      : (method.scheme === 'cheng-wang' ? chengWangScheme : chengShuScheme)(context);
  const hasHooks =
    bounds.length > 0 || arrivalTime || settlesBelow !== undefined || Boolean(method.narrowBand);
  return {
    context,
    scheme,
    integration:
      method.integrator === 'ader'
        ? new Ader(context, scheme, hasHooks)
        : new RungeKutta(context, scheme, tableauOf(problem)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(context, scheme, bandOfBoxes(context.grid, halfWidth), watchesAll),
  };
}

function onSimplices(inputs: Inputs, mesh: SimplexMesh): Discretized {
  const { problem, runtime } = inputs;
  const context = contextOn(
    inputs,
    new SimplexGrid(runtime.heap, mesh, problem.method.degree, problem.dataSides),
  );
  const scheme =
    problem.method.scheme === 'hybrid' ? new SimplexHybrid(context) : new SimplexChengWang(context);
  return {
    context,
    scheme,
    integration: new RungeKutta(context, scheme, tableauOf(problem)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(context, scheme, bandOfSimplices(context.grid, halfWidth), watchesAll),
  };
}

function onTree(inputs: Inputs, mesh: BoxMesh, adapt: Adaptivity): Discretized {
  const { problem, runtime, evaluatorOf } = inputs;
  const grid = new TreeGrid(
    runtime.heap,
    mesh,
    mesh.basis(problem.method.degree),
    problem.dataSides,
    adapt.slots,
  );
  const context = contextOn(inputs, grid);
  const marks = new Marks(
    context,
    adapt,
    adapt.region === undefined ? undefined : evaluatorOf({ field: 'adapt.region', data: adapt.region }),
  );
  if (isGradientForm(problem.method)) {
    const scheme = new GradientForm(context);
    const path = problem.method.constant === 'path' ? new PathRecovery(context) : undefined;
    return {
      context,
      scheme,
      integration: new RungeKutta(context, scheme, tableauOf(problem)),
      adaptation: new Adaptation(grid, new LeafRemesher(context, scheme, marks, adapt, () => path?.forget())),
      firstHook: path,
    };
  }
  const scheme = new HybridScheme(context);
  const levels = new Levels(runtime, grid, adapt.levels);
  const integration = new LevelSteps(
    context,
    scheme,
    levels,
    tableauOf(problem),
    adapt.localSteps ? 2 : 1,
    problem.arrivalTime,
  );
  return {
    context,
    scheme,
    integration,
    adaptation: new Adaptation(grid, new LevelRemesher(context, scheme, levels, marks, adapt)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(
        { ...context, grid: grid.roots },
        scheme,
        bandOfBoxes(grid.roots, halfWidth),
        watchesAll,
        (field) => marks.rootsOverFronts(field),
      ),
    attach({ bounds, arrivals }) {
      integration.bounds = bounds;
      if (arrivals) inheritArrivals(context, levels.transfer, arrivals);
    },
  };
}

export function discretize(inputs: Inputs): Discretized {
  const { mesh, adapt, split } = inputs.problem;
  if (!(mesh instanceof BoxMesh)) return onSimplices(inputs, mesh);
  return adapt ? onTree(inputs, mesh, adapt) : onBoxes(inputs, split?.block ?? mesh);
}
