import Benchmark from 'benchmark';
import { type Problem, reach, type ReachProblem, type Solution, solve } from 'hjdg';

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median seconds of a whole warm call, set-up included. */
export async function timeSolve(
  problem: Problem | ReachProblem,
): Promise<{ seconds: number; solution: Solution }> {
  const run = (): Promise<Solution> => ('dynamics' in problem ? reach(problem) : solve(problem));
  let solution = await run();
  return new Promise((resolve, reject) => {
    const benchmark = new Benchmark({
      defer: true,
      minSamples: 3,
      maxTime: 1.5,
      fn: (deferred: Benchmark.Deferred) =>
        void run().then((latest) => {
          solution = latest;
          deferred.resolve();
        }, reject),
      onComplete: () => resolve({ seconds: median(benchmark.stats.sample), solution }),
    });
    benchmark.run();
  });
}

export const nanosecondsPerNodeStage = ({
  seconds,
  solution: { stats },
}: {
  seconds: number;
  solution: Solution;
}): number => (1e9 * seconds) / (stats.nodes * stats.stages);
