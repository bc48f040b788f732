import { createSolver, HjdgError, type Problem, reach, type ReachProblem, type Solution, solve } from 'hjdg';
import type { Outcome, Progress } from '../messages.js';
import type { Scene } from '../scene.js';
import { faultOf } from './fault.js';
import { taskOf } from './problem.js';
import { Result } from './result.js';

/** Between pauses in which the worker answers the page. */
const BUSY_MILLISECONDS = 60;

export interface Watcher {
  signal: AbortSignal;
  onResult(result: Result): void;
  onProgress(progress: Progress): void;
}

/** Steps by hand, so that each kept time can be shown as soon as it is reached. */
async function march(
  problem: Problem,
  times: number[],
  { signal }: Watcher,
  keep: (solution: Solution) => void,
  report: (fraction: number) => void,
): Promise<void> {
  const solver = await createSolver({ ...problem, times });
  let pauseDue = 0;
  for (const time of times) {
    while (solver.time < time) {
      solver.step();
      if (performance.now() < pauseDue) continue;
      report(solver.time / times[times.length - 1]);
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) return keep(solver.solution);
      pauseDue = performance.now() + BUSY_MILLISECONDS;
    }
    keep(solver.solution);
  }
}

/** `reach` shows nothing until its end, so the target stands in once the run has begun. */
async function search(
  problem: ReachProblem,
  times: number[],
  { signal }: Watcher,
  keep: (solution: Solution) => void,
  report: (fraction: number) => void,
): Promise<void> {
  const { mesh, axes, parameters, tables, degree, target: initial } = problem;
  const still = {
    mesh,
    axes,
    parameters,
    tables,
    degree,
    initial,
    hamiltonian: '0',
    time: 0,
    arrivalTime: true,
  };
  // Whatever is wrong with it, `reach` will say.
  const start = await solve(still).catch(() => undefined);
  const onProgress = ({ fraction }: { fraction: number }): void => {
    if (start) keep(start);
    report(fraction);
  };
  keep(await reach({ ...problem, times, signal, onProgress }));
}

/** A run that fails or is cancelled keeps the times that it reached. */
export async function run(scene: Scene, watcher: Watcher): Promise<Outcome> {
  const { signal } = watcher;
  let result: Result | undefined;
  let keep: ((solution: Solution) => void) | undefined;
  const report = (fraction: number): void => watcher.onProgress({ fraction, extent: result?.extent });
  try {
    const task = await taskOf(scene);
    const { problem, times } = task;
    keep = (solution) => {
      if (result) result.advance(solution);
      else watcher.onResult((result = new Result(task, solution)));
    };
    if ('dynamics' in problem) await search(problem, times, watcher, keep, report);
    else await march(problem, times, watcher, keep, report);
    return { extent: result?.extent, isCancelled: signal.aborted };
  } catch (error) {
    if (error instanceof HjdgError && error.solution) keep?.(error.solution);
    return {
      extent: result?.extent,
      ...(signal.aborted ? { isCancelled: true } : { fault: faultOf(error, scene) }),
    };
  }
}
