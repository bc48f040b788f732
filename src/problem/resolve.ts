import { check } from '../base/checks/check.js';
import { resolveField } from '../base/checks/data.js';
import type { Problem, Ranks } from '../base/types/problem.js';
import type { Source } from '../formula/field/evaluator.js';
import type { DerivedHamiltonian } from '../formula/hamiltonian/formula.js';
import type { Vocabulary } from '../formula/parse.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { DataSide } from '../mesh/data-side.js';
import { Slab } from '../mesh/slab.js';
import { type Adaptivity, resolveAdapt } from './adapt.js';
import { resolveBoundary } from './boundary.js';
import { type Bound, resolveBounds } from './bounds.js';
import { hasCallback } from './combinations.js';
import { countsOf, resolveMesh, type SizedMesh } from './mesh.js';
import { type Method, resolveMethod } from './method.js';
import { resolveAxes, resolveVocabulary } from './names.js';
import { checkRanks } from './ranks.js';
import { problemSchema } from './schema.js';
import { resolveThreads, type Threads } from './threads.js';
import { resolveTimes } from './times.js';

/** A problem that has passed its checks, with defaults filled in and data copied. */
export interface ResolvedProblem extends SizedMesh, Pick<Problem, 'signal' | 'onProgress' | 'narrowBand'> {
  method: Method;
  threads: Threads;
  /** If the mesh is split over ranks. `dataSides` are then the slab's. */
  split?: { ranks: Ranks; slab: Slab };
  /** If the solver runs on a tree. */
  adapt?: Adaptivity;
  axes: string[];
  vocabulary: Vocabulary;
  hamiltonian: Problem['hamiltonian'] | DerivedHamiltonian;
  /** With its name in errors. */
  initial: { field: string; data: Source };
  bounds: Bound[];
  arrivalTime: boolean;
  /** φ may only fall. */
  isTube: boolean;
  /** The run ends early once no value changes faster than this, or once no more nodes will be reached. */
  settlesBelow?: number;
  settlesOnArrival?: boolean;
  /** The time that fields are given in, from the solver's own. */
  clock?: (time: number) => number;
  dataSides: DataSide[];
  endTime: number;
  /** Increasing. */
  outputTimes: number[];
}

/** All of a problem but its equation. */
export type Setting = Omit<ResolvedProblem, 'hamiltonian' | 'initial'>;

/** For fields that have passed their schema. */
export function resolveChecked(problem: Omit<Problem, 'hamiltonian' | 'initial'>): Setting {
  const method = resolveMethod(problem);
  const { obstacle, lowerBound, upperBound, arrivalTime = false } = problem;
  const extraFields =
    [obstacle, lowerBound, upperBound].filter((bound) => bound !== undefined).length + Number(arrivalTime);
  const { ranks } = problem;
  checkRanks(problem, method, 'simplices' in problem.mesh ? 0 : countsOf(problem.mesh)[0]);
  const { mesh, bytes } = resolveMesh(problem.mesh, method, extraFields, ranks?.size);
  const slab = ranks && ranks.size > 1 ? new Slab(mesh as BoxMesh, ranks.rank, ranks.size) : undefined;
  const adapt = mesh instanceof BoxMesh ? resolveAdapt(problem.adapt, mesh, method, extraFields) : undefined;
  const axes = resolveAxes(problem.axes, mesh.dimension);
  const nodes =
    (slab ? Math.ceil(mesh.cells / (ranks as Ranks).size) : mesh.cells) *
    mesh.basis(method.degree).weights.length ** mesh.factors;
  const unshared =
    method.scheme !== 'hybrid'
      ? 'only the default scheme shares its work'
      : slab && problem.threads === 'auto'
        ? 'the ranks may already use the cores'
        : hasCallback(problem)
          ? 'workers cannot call a JavaScript function'
          : undefined;
  const sides = resolveBoundary(problem.boundary ?? 'extrapolate', axes, mesh);
  return {
    mesh,
    split: ranks && slab && { ranks, slab },
    threads: resolveThreads(problem.threads, nodes * 2 ** (adapt?.levels ?? 0), unshared),
    bytes: adapt?.bytes ?? bytes,
    adapt,
    method,
    vocabulary: resolveVocabulary(problem, axes),
    axes,
    bounds: resolveBounds(problem, axes.length),
    arrivalTime,
    narrowBand: problem.narrowBand,
    isTube: false,
    dataSides: slab
      ? sides.map((side) => ({ ...side, faces: slab.facesOn(side.faces[0] % mesh.cellFaces) }))
      : sides,
    ...resolveTimes(problem, nodes),
    signal: problem.signal,
    onProgress: problem.onProgress,
  };
}

export function resolveProblem(problem: Problem): ResolvedProblem {
  check(problemSchema, problem);
  const setting = resolveChecked(problem);
  const initial = { field: 'initial', data: resolveField('initial', problem.initial, setting.axes.length) };
  return { ...setting, hamiltonian: problem.hamiltonian, initial };
}
