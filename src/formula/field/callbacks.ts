import { callbackFailed, describe, invalid } from '../../base/errors.js';
import type { FieldFunction } from '../../base/types/field.js';

/**
 * Whether a function could read its argument at `index`. One that declares fewer parameters cannot, unless it has
 * defaults, a rest parameter or `arguments`, or its source is hidden.
 */
export function mayRead(callback: (...args: never[]) => unknown, index: number): boolean {
  if (callback.length > index) return true;
  const source = Function.prototype.toString.call(callback);
  const parameters = source.slice(0, source.search(/=>|\)/));
  return /=|\.\.\.|\//.test(parameters) || /\barguments\b|\[native code\]/.test(source);
}

export function notANumber(field: string, result: unknown): Error {
  return invalid(
    field,
    `the function returned ${describe(result)}. It must return a number, and cannot be async.`,
  );
}

/** A user's function at a point. */
export function callField(
  field: string,
  callback: FieldFunction,
  point: readonly number[],
  time: number,
): number {
  let result: unknown;
  try {
    result = callback(point, time);
  } catch (cause) {
    throw callbackFailed(field, cause);
  }
  if (typeof result !== 'number') throw notANumber(field, result);
  return result;
}
