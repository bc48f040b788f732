import { errorMeasure, type Row } from './rows.js';
import { hasCompiler, runYardstick } from './yardstick.js';

interface Target {
  measure: ReturnType<typeof errorMeasure>;
  /** The error to reach. */
  error: number;
  /** Missing without a C compiler. */
  native?: ReturnType<typeof runYardstick>;
}

/** Each side of a comparison is timed this often, and its least time counts. */
export const ROUNDS = 3;

const targets = new Map<Row, Target & { runs: number }>();

/** From the fastest of this many runs of the yardstick. Earlier ones count, so sections share them. */
export function targetOf(row: Row, runs = ROUNDS): Target {
  const target = targets.get(row) ?? { measure: errorMeasure(row), error: row.yardstick.error, runs: 0 };
  targets.set(row, target);
  for (; hasCompiler && target.runs < runs; target.runs++) {
    const native = runYardstick(row, target.measure);
    if (!target.native || native.seconds < target.native.seconds) target.native = native;
    target.error = native.error;
  }
  return target;
}

/** An error as a table's cell. One that misses its target fails the process. */
export function checkedError(error: number, target: number): string {
  if (error <= target) return error.toExponential(2);
  process.exitCode = 1;
  return `${error.toExponential(2)} MISSED`;
}

export const withCompilerNote = (table: string): string =>
  hasCompiler
    ? table
    : `No C compiler was found (set CC), so the yardstick was not run; its errors are the recorded ones.\n\n${table}`;
