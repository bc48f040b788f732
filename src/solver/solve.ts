import { resolveProblem } from '../problem/resolve.js';
import type { Problem, Solution, Solver } from '../problem/types.js';
import { Run } from './run.js';

/** Lets timers, input and messages run. A timeout would do, but browsers hold each for 4 ms. */
function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => {
    const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
    if (setImmediate) return setImmediate(resolve);
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(undefined);
  });
}

export function finish(work: Generator<void, void>): void {
  while (!work.next().done);
}

/** Takes a run to its end, and lets the event loop turn meanwhile. */
export async function complete(run: Run): Promise<Run> {
  const work = run.advanceTo(run.endTime);
  while (!work.next().done) await yieldToEventLoop();
  return run;
}

/** Solves φ_t + H = 0 up to the problem's end time. */
export async function solve(problem: Problem): Promise<Solution> {
  return (await complete(new Run(resolveProblem(problem)))).solution;
}

/** Sets a problem up at t = 0. The solver is synchronous from then on, and needs no disposing. */
export async function createSolver(problem: Problem): Promise<Solver> {
  const run = await Promise.resolve(new Run(resolveProblem(problem)));
  return {
    get time() {
      return run.time;
    },
    get solution() {
      return run.solution;
    },
    step: () => finish(run.step()),
    advanceTo: (time) => finish(run.advanceTo(time)),
  };
}
