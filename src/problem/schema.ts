import * as v from 'valibot';
import { LIMITS } from '../limits.js';
import type { Solution } from './types.js';

// Each message completes "expected …". Where a field has several forms, the input picks its own schema,
// so that an error points into the form that the user meant.

export const isRecord = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input) && !ArrayBuffer.isView(input);

export const isNumberList = (input: unknown): input is ArrayLike<number> =>
  Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input);

// By its shape, since a solution may come from the other module format's copy of this library.
export const isSolution = (input: unknown): input is Solution =>
  isRecord(input) && typeof input.values === 'function';

const has = (input: unknown, ...keys: string[]): boolean =>
  isRecord(input) && keys.some((key) => key in input);

export const object = <Entries extends v.ObjectEntries>(entries: Entries, expected: string) =>
  v.lazy((input) =>
    isRecord(input) ? v.strictObject(entries, Object.keys(entries).join(' ')) : v.never(expected),
  );

// Valibot passes over entries with these keys, which would leave them unchecked.
const UNCHECKED_KEYS = ['__proto__', 'prototype', 'constructor'];

export const record = <Value extends v.GenericSchema>(value: Value, expected: string) =>
  v.lazy((input) => {
    if (!isRecord(input)) return v.never(expected);
    const isChecked = !UNCHECKED_KEYS.some((key) => Object.hasOwn(input, key));
    return isChecked ? v.record(v.string(), value) : v.never(`names other than ${UNCHECKED_KEYS.join(', ')}`);
  });

export const number = (expected: string, holds: (value: number) => boolean) =>
  v.pipe(
    v.number(expected),
    v.check((value) => Number.isFinite(value) && holds(value), expected),
  );

export const integer = (least: number, greatest = Infinity) =>
  number(
    greatest === Infinity
      ? `a whole number of at least ${least}`
      : `a whole number from ${least} to ${greatest}`,
    (value) => Number.isInteger(value) && value >= least && value <= greatest,
  );

export const perAxis = <Item extends v.GenericSchema>(item: Item) => {
  const expected = `a list with one entry per axis, for 1 to ${LIMITS.dimensions} axes`;
  return v.pipe(v.array(item, expected), v.minLength(1, expected), v.maxLength(LIMITS.dimensions, expected));
};

export const finite = number('a finite number', () => true);
const numberList = v.custom<ArrayLike<number>>(isNumberList, 'a list of numbers');
export const callback = v.function('a function');
const periodic = v.optional(perAxis(v.boolean('true or false')));

const period = v.lazy((input) => {
  const expected = 'true, false, a pair of tags or a vector';
  if (!Array.isArray(input)) return v.boolean(expected);
  return typeof input[0] === 'string'
    ? v.pipe(v.array(v.string('a tag')), v.length(2, expected))
    : perAxis(finite);
});

// The lists may be long, so simplices.ts checks their entries as it copies them.
const simplices = {
  vertices: numberList,
  simplices: numberList,
  dimension: v.optional(integer(2, 3)),
  tags: v.optional(v.custom(isRecord, 'faces by name, such as { inlet: [[0, 1]] }')),
  periodic: v.optional(
    v.pipe(v.array(period, 'a list'), v.maxLength(LIMITS.periods, `at most ${LIMITS.periods} periods`)),
  ),
};

const mesh = v.lazy((input) => {
  if (has(input, 'vertices', 'simplices')) return object(simplices, '{ vertices, simplices }');
  return has(input, 'edges')
    ? object({ edges: perAxis(numberList), periodic }, '{ edges }')
    : object(
        { lower: perAxis(finite), upper: perAxis(finite), cells: perAxis(integer(1)), periodic },
        '{ lower, upper, cells }, { edges } or { vertices, simplices }',
      );
});

const table = object(
  { lower: perAxis(finite), upper: perAxis(finite), shape: perAxis(integer(2)), values: numberList },
  'a table { lower, upper, shape, values }',
);

export const fieldSchema = v.lazy((input) => {
  if (typeof input === 'number') return finite;
  if (isSolution(input)) return v.unknown();
  if (isRecord(input)) return table;
  return typeof input === 'function'
    ? callback
    : v.string('a formula, a number, a function, a table or a solution');
});

const hamiltonian = v.lazy((input) => {
  const expected = 'a formula, a function, { value, derivative? } or { batch, batchDerivative? }';
  if (!isRecord(input)) return typeof input === 'function' ? callback : v.string(expected);
  const entries: v.ObjectEntries = has(input, 'batch', 'batchDerivative')
    ? { batch: callback, batchDerivative: v.optional(callback) }
    : { value: callback, derivative: v.optional(callback) };
  // An instance of a user's class may keep its own fields beside the methods.
  return Object.getPrototypeOf(input) === Object.prototype
    ? object(entries, expected)
    : v.object(entries, '');
});

const condition = v.lazy((input) => {
  if (typeof input === 'string') return v.picklist(['extrapolate', 'wall']);
  const expected = "'extrapolate', 'wall', { dirichlet } or { neumann }";
  return object({ dirichlet: v.optional(fieldSchema), neumann: v.optional(fieldSchema) }, expected);
});

/** A tag may itself be called dirichlet or neumann. It then holds a condition, where a condition holds a field. */
export const isCondition = (input: unknown): boolean =>
  !isRecord(input) ||
  ['dirichlet', 'neumann'].some(
    (key) =>
      key in input &&
      input[key] !== 'wall' &&
      input[key] !== 'extrapolate' &&
      !has(input[key], 'dirichlet', 'neumann'),
  );

// The names of sides depend on the axes, so boundary.ts checks the entries of that form.
const boundary = v.lazy((input) => (isCondition(input) ? condition : v.unknown()));

export const conditionSchema = condition;
export const timeSchema = number(
  'a finite time of 0 or more (to run backward, negate the Hamiltonian)',
  (time) => time >= 0,
);
export const sampleShapeSchema = perAxis(integer(1));
export const errorOptionsSchema = object({ points: v.optional(integer(1, LIMITS.quadrature)) }, '{ points }');

export const coordinatesSchema = record(finite, 'coordinates by axis, such as { z: 0 }');
export const positive = number('a number above 0', (value) => value > 0);

const flag = v.optional(v.boolean('true or false'));
const adapt = object(
  {
    levels: integer(0, LIMITS.levels),
    kinks: flag,
    front: flag,
    region: v.optional(fieldSchema),
    localSteps: flag,
    maxCells: v.optional(integer(1)),
  },
  '{ levels }',
);

/** The fields that every kind of problem passes on to the solver. */
export const solverEntries = {
  mesh,
  axes: v.optional(perAxis(v.string('a name'))),
  parameters: v.optional(record(finite, 'named numbers, such as { a: 2 }')),
  tables: v.optional(record(table, 'named tables, such as { c: { lower, upper, shape, values } }')),
  boundary: v.optional(boundary),
  narrowBand: v.optional(
    v.lazy((input) => (typeof input === 'number' ? positive : v.boolean('true, false or a half-width'))),
  ),
  adapt: v.optional(adapt),
  degree: v.optional(integer(1, LIMITS.degree)),
  scheme: v.optional(v.picklist(['hybrid', 'cheng-wang', 'cheng-shu', 'hu-shu', 'li-shu'])),
  space: v.optional(v.picklist(['tensor', 'total'])),
  integrator: v.optional(v.picklist(['rk2', 'rk3', 'rk4', 'ader'])),
  limiter: v.optional(v.picklist(['none', 'minmod', 'moment', 'weno'])),
  flux: v.optional(v.picklist(['local', 'global'])),
  constant: v.optional(v.picklist(['path', 'means'])),
  penalty: v.optional(number('a number of 0 or more', (penalty) => penalty >= 0)),
  quadrature: v.optional(integer(2, LIMITS.quadrature)),
  cfl: v.optional(positive),
  signal: v.optional(v.custom<AbortSignal>((input) => has(input, 'aborted'), 'an AbortSignal')),
  onProgress: v.optional(callback),
};

/** The fields of a problem in time. */
export const runEntries = {
  time: v.optional(timeSchema),
  times: v.optional(numberList),
  obstacle: v.optional(fieldSchema),
  lowerBound: v.optional(fieldSchema),
  upperBound: v.optional(fieldSchema),
  arrivalTime: v.optional(v.boolean('true or false')),
};

export const problemSchema = object(
  { hamiltonian, initial: fieldSchema, ...runEntries, ...solverEntries },
  'an object with mesh, hamiltonian, initial and time',
);
