import { Adaptation } from '../adapt/adaptation.js';
import { TreeFaceData } from '../adapt/face-data.js';
import { inheritArrivals } from '../adapt/inherit-arrivals.js';
import { LeafRemesher } from '../adapt/leaf-remesher.js';
import { LevelRemesher } from '../adapt/level-remesher.js';
import { LevelSteps } from '../adapt/level-steps.js';
import { Levels } from '../adapt/levels.js';
import { Marks } from '../adapt/marks.js';
import { type Tableau, TABLEAUX } from '../basis/tableaux.js';
import type { Evaluator, Source } from '../field/evaluator.js';
import type { BatchedHamiltonian } from '../hamiltonian/hamiltonian.js';
import type { Arrivals } from '../hooks/arrivals.js';
import { bandOfBoxes } from '../hooks/band-boxes.js';
import { bandOfSimplices } from '../hooks/band-simplices.js';
import { NarrowBand } from '../hooks/band.js';
import type { Bounds } from '../hooks/bounds.js';
import type { StepHook } from '../hooks/hook.js';
import { PathRecovery } from '../hooks/path-recovery.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import { CellGrid } from '../mesh/cell-grid.js';
import type { Grid } from '../mesh/grid.js';
import { ALONE, slabPeers } from '../mesh/peers.js';
import { SimplexGrid } from '../mesh/simplex-grid.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { TreeGrid } from '../mesh/tree-grid.js';
import type { Adaptivity } from '../problem/adapt.js';
import { isGradientForm } from '../problem/combinations.js';
import type { ResolvedProblem } from '../problem/resolve.js';
import type { Runtime } from '../runtime/runtime.js';
import { BoundaryData } from '../schemes/boundary-data.js';
import { chengShuScheme } from '../schemes/cheng-shu/cheng-shu.js';
import { chengWangScheme } from '../schemes/cheng-wang/cheng-wang.js';
import { GradientForm } from '../schemes/gradient/gradient-form.js';
import { HybridScheme } from '../schemes/hybrid/hybrid.js';
import type { Parts, Scheme } from '../schemes/scheme.js';
import { SimplexChengWang } from '../schemes/simplex/cheng-wang.js';
import { SimplexHybrid } from '../schemes/simplex/hybrid.js';
import { Ader } from '../time/ader.js';
import type { Integration } from '../time/integration.js';
import { RungeKutta } from '../time/runge-kutta.js';

/** A problem whose method has passed its checks for its mesh, and what is already made for it. */
interface Groundwork {
  problem: ResolvedProblem;
  runtime: Runtime;
  hamiltonian: BatchedHamiltonian;
  evaluatorOf: (source: { field: string; data: Source }) => Evaluator;
}

/** All that differs between kinds of mesh. */
export interface Discretized {
  parts: Parts;
  scheme: Scheme;
  integration: Integration;
  adaptation?: Adaptation;
  firstHook?: StepHook;
  createBand?(halfWidth: number | true, watchesAll: boolean): NarrowBand;
  /** Call with the hooks that must work within steps, or follow the mesh. */
  attach?(hooks: { bounds?: Bounds; arrivals?: Arrivals }): void;
}

function partsOn<Cells extends Grid>(
  { problem, runtime, hamiltonian, evaluatorOf }: Groundwork,
  grid: Cells,
): Parts<Cells> {
  const { heap } = runtime;
  return {
    runtime,
    grid,
    hamiltonian,
    boundary:
      grid instanceof TreeGrid
        ? new TreeFaceData(heap, grid, evaluatorOf)
        : new BoundaryData(heap, grid, evaluatorOf),
    method: problem.method,
    peers: problem.split ? slabPeers(problem.split.ranks, problem.split.slab, heap, grid) : ALONE,
    isTube: problem.isTube,
    hasBoundJump: problem.bounds.some(({ isInsideOnly }) => isInsideOnly),
    bandCore: problem.narrowBand ? heap.allocate(grid.cells) : 0,
  };
}

const tableauOf = ({ method }: ResolvedProblem): Tableau =>
  TABLEAUX[method.integrator as keyof typeof TABLEAUX];

function onBoxes(groundwork: Groundwork, mesh: BoxMesh): Discretized {
  const { problem, runtime } = groundwork;
  const { method, bounds, arrivalTime, settlesBelow, narrowBand } = problem;
  const parts = partsOn(
    groundwork,
    new CellGrid(runtime.heap, mesh, mesh.basis(method.degree), problem.dataSides),
  );
  const scheme =
    method.scheme === 'hybrid'
      ? new HybridScheme(parts)
      : (method.scheme === 'cheng-wang' ? chengWangScheme : chengShuScheme)(parts);
  const hasHooks = bounds.length > 0 || arrivalTime || settlesBelow !== undefined || Boolean(narrowBand);
  return {
    parts,
    scheme,
    integration:
      method.integrator === 'ader'
        ? new Ader(parts, scheme, hasHooks)
        : new RungeKutta(parts, scheme, tableauOf(problem)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(parts, scheme, bandOfBoxes(parts.grid, halfWidth), watchesAll),
  };
}

function onSimplices(groundwork: Groundwork, mesh: SimplexMesh): Discretized {
  const { problem, runtime } = groundwork;
  const parts = partsOn(
    groundwork,
    new SimplexGrid(runtime.heap, mesh, problem.method.degree, problem.dataSides),
  );
  const scheme = problem.method.scheme === 'hybrid' ? new SimplexHybrid(parts) : new SimplexChengWang(parts);
  return {
    parts,
    scheme,
    integration: new RungeKutta(parts, scheme, tableauOf(problem)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(parts, scheme, bandOfSimplices(parts.grid, halfWidth), watchesAll),
  };
}

function onTree(groundwork: Groundwork, mesh: BoxMesh, adapt: Adaptivity): Discretized {
  const { problem, runtime, evaluatorOf } = groundwork;
  const grid = new TreeGrid(
    runtime.heap,
    mesh,
    mesh.basis(problem.method.degree),
    problem.dataSides,
    adapt.slots,
  );
  const parts = partsOn(groundwork, grid);
  const marks = new Marks(
    parts,
    adapt,
    adapt.region === undefined ? undefined : evaluatorOf({ field: 'adapt.region', data: adapt.region }),
  );
  if (isGradientForm(problem.method)) {
    const scheme = new GradientForm(parts);
    const path = problem.method.constant === 'path' ? new PathRecovery(parts) : undefined;
    return {
      parts,
      scheme,
      integration: new RungeKutta(parts, scheme, tableauOf(problem)),
      adaptation: new Adaptation(grid, new LeafRemesher(parts, scheme, marks, adapt, () => path?.forget())),
      firstHook: path,
    };
  }
  const scheme = new HybridScheme(parts);
  const levels = new Levels(runtime, grid, adapt.levels);
  const integration = new LevelSteps(
    parts,
    scheme,
    levels,
    tableauOf(problem),
    adapt.localSteps ? 2 : 1,
    problem.arrivalTime,
  );
  return {
    parts,
    scheme,
    integration,
    adaptation: new Adaptation(grid, new LevelRemesher(parts, scheme, levels, marks, adapt)),
    createBand: (halfWidth, watchesAll) =>
      new NarrowBand(
        { ...parts, grid: grid.roots },
        scheme,
        bandOfBoxes(grid.roots, halfWidth),
        watchesAll,
        (field) => marks.rootsOverFronts(field),
      ),
    attach({ bounds, arrivals }) {
      integration.bounds = bounds;
      if (arrivals) inheritArrivals(parts, levels.transfer, arrivals);
    },
  };
}

export function discretize(groundwork: Groundwork): Discretized {
  const { mesh, adapt, split } = groundwork.problem;
  if (!(mesh instanceof BoxMesh)) return onSimplices(groundwork, mesh);
  return adapt ? onTree(groundwork, mesh, adapt) : onBoxes(groundwork, split?.slab ?? mesh);
}
