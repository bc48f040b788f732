import { isNumberList, isRecord, isSolution } from '../../base/checks/guards.js';
import { mapValues } from './container.js';

/** Fields that say how to run a problem, not what it is. */
const CONTROLS = ['signal', 'onProgress', 'onCheckpoint', 'checkpointSeconds', 'resume', 'threads', 'ranks'];

/** Stands for a function or a solution, which cannot be stored. */
const CODE = null;

function copy(value: unknown): unknown {
  if (typeof value === 'function' || isSolution(value)) return CODE;
  if (Array.isArray(value)) return value.map(copy);
  if (isNumberList(value)) return value instanceof Int32Array ? value.slice() : Float64Array.from(value);
  return isRecord(value) ? mapValues(value, copy) : value;
}

/** A copy as plain data. */
export function storeProblem(problem: object): Record<string, unknown> {
  const entries = Object.entries(problem).filter(
    ([key, value]) => value !== undefined && !CONTROLS.includes(key),
  );
  return mapValues(Object.fromEntries(entries), (value, key) =>
    key === 'hamiltonian' && typeof value !== 'string' ? CODE : copy(value),
  );
}

export const holdsCode = (value: unknown): boolean =>
  value === CODE || (isRecord(value) && Object.values(value).some(holdsCode));

/** The path to the first difference between two stored problems, or nothing. */
export function firstDifference(a: unknown, b: unknown, path = ''): string | undefined {
  if (isNumberList(a) && isNumberList(b)) {
    let isSame = a.length === b.length;
    for (let at = 0; at < a.length && isSame; at++) isSame = firstDifference(a[at], b[at]) === undefined;
    return isSame ? undefined : path;
  }
  if (!isRecord(a) || !isRecord(b)) return a === b || Object.is(a, b) ? undefined : path;
  return Object.keys({ ...a, ...b })
    .map((key) => firstDifference(a[key], b[key], path ? `${path}.${key}` : key))
    .find((found) => found !== undefined);
}
