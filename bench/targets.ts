import { errorMeasure, type Row } from './rows.js';
import { hasCompiler, runYardstick } from './yardstick.js';

interface Target {
  measure: ReturnType<typeof errorMeasure>;
  /** The error to reach. */
  error: number;
  /** Missing without a C compiler. */
  native?: ReturnType<typeof runYardstick>;
}

const targets = new Map<Row, Target>();

/** The yardstick runs once for a row, however many sections are set against it. */
export function targetOf(row: Row): Target {
  let target = targets.get(row);
  if (!target) {
    const measure = errorMeasure(row);
    const native = hasCompiler ? runYardstick(row, measure) : undefined;
    targets.set(row, (target = { measure, native, error: native?.error ?? row.yardstick.error }));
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
