import { reach, signedDistance, type Solution, solve, travelTime } from '../index.js';
import type { AnyProblem } from './file/load.js';
import type { Kind } from './file/schema.js';
import { ProgressLine } from './progress.js';
import type { Terminal } from './terminal.js';

const SOLVERS = { solve, reach, travelTime, signedDistance } satisfies Record<Kind, unknown>;

/** Solves a problem that has passed its kind's schema, and shows its progress. */
export async function run(
  kind: Kind,
  problem: AnyProblem,
  terminal: Terminal,
  label?: string,
): Promise<Solution> {
  const line = new ProgressLine(terminal, label);
  const solver = SOLVERS[kind] as (problem: AnyProblem) => Promise<Solution>;
  try {
    return await solver({
      ...problem,
      onProgress(progress) {
        line.show(progress);
        return problem.onProgress?.(progress);
      },
    });
  } finally {
    line.erase();
  }
}
