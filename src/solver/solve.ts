import type { Problem } from '../base/types/problem.js';
import type { Solution, Solver } from '../base/types/solution.js';
import { resolveProblem } from '../problem/resolve.js';
import { Job, type Loaded } from './job.js';
import { finish } from './run.js';

export async function runSolve(problem: Problem, loaded?: Loaded): Promise<Solution> {
  const resolved = resolveProblem(problem);
  return (await new Job('solve', problem, loaded).complete(resolved)).solution;
}

/** Solves φ_t + H = 0 up to the problem's end time. */
export const solve = (problem: Problem): Promise<Solution> => runSolve(problem);

/** Sets a problem up at t = 0. The solver is synchronous from then on, and needs no disposing. */
export async function createSolver(problem: Problem): Promise<Solver> {
  const resolved = resolveProblem(problem);
  const job = new Job('solve', problem, undefined, true);
  const run = await job.start(resolved);
  return {
    get time() {
      return run.time;
    },
    get solution() {
      return run.solution;
    },
    step: () => finish(run.step()),
    advanceTo: (time) => finish(run.advanceTo(time)),
    checkpoint: () => job.checkpoint(),
  };
}
