import { HjdgError, solve } from 'hjdg';
import { expect } from 'vitest';

export const DEGREES = [1, 2, 3, 4, 5, 6, 7];

/** A cube with the same interval and cell count on every axis. */
export function box(dimension, lower, upper, cells, periodic = false) {
  const each = (value) => new Array(dimension).fill(value);
  return { lower: each(lower), upper: each(upper), cells: each(cells), periodic: each(periodic) };
}

/** The L1 errors of a problem, given as a function of the cell count, on several meshes. */
export async function errorsOn(counts, problemFor, truth, options?) {
  const errors = [];
  for (const count of counts) errors.push((await solve(problemFor(count))).error(truth, options).l1);
  return errors;
}

/** The order between the first mesh and the last. */
export const orderOf = (counts, errors) =>
  Math.log(errors[0] / errors.at(-1)) / Math.log(counts.at(-1) / counts[0]);

export const largestDifference = (a, b) =>
  Array.from(a).reduce((largest, value, index) => Math.max(largest, Math.abs(value - b[index])), 0);

/** The HjdgError that `work` throws or rejects with. */
export async function failureOf(work) {
  const outcome = await (async () => work())().then(
    () => 'no error',
    (error) => error,
  );
  expect(outcome).toBeInstanceOf(HjdgError);
  return outcome;
}

/** Numbers in [0, 1) from a seed. */
export function randomNumbers(seed) {
  let state = (Math.abs(seed) % 2147483646) + 1;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  next();
  return next;
}
