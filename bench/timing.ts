import Benchmark from 'benchmark';
import { type Problem, type Solution, solve } from 'hjdg';

export function median(values: readonly number[]): number {
  const sorted = [...values].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The median seconds of a whole warm `solve` call, set-up included. */
export async function timeSolve(problem: Problem): Promise<{ seconds: number; solution: Solution }> {
  const solution = await solve(problem);
  return new Promise((resolve, reject) => {
    const benchmark = new Benchmark({
      defer: true,
      minSamples: 3,
      maxTime: 1.5,
      fn: (deferred: Benchmark.Deferred) => void solve(problem).then(() => deferred.resolve(), reject),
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
