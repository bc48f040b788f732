import { check } from '../base/checks/check.js';
import type { Problem } from '../base/types/problem.js';
import type { Solution, Solver } from '../base/types/solution.js';
import { resolveSolve } from '../problem/resolve.js';
import { problemSchema } from '../problem/schema.js';
import { Job, type Loaded } from './job.js';
import { finish } from './run.js';

export async function runSolve(problem: Problem, loaded?: Loaded): Promise<Solution> {
  check(problemSchema, problem);
  const job = new Job('solve', problem, loaded);
  return (await job.complete(resolveSolve(job.problem))).solution;
}

/** Solves φ_t + H = 0 up to the problem's end time. */
export const solve = (problem: Problem): Promise<Solution> => runSolve(problem);

/** Sets a problem up at t = 0. The solver is synchronous from then on, and needs no disposing. */
export async function createSolver(problem: Problem): Promise<Solver> {
  check(problemSchema, problem);
  const job = new Job('solve', problem, undefined, true);
  const run = await job.start(resolveSolve(job.problem));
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
