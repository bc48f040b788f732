import * as v from 'valibot';
import { LIMITS } from '../limits.js';
import type { Solution } from './types.js';

// Each message completes "expected …". Where a field has several forms, the input picks its own schema,
// so that an error points into the form that the user meant. Problem files and their JSON Schema derive from these too.

export const isRecord = (input: unknown): input is Record<string, unknown> =>
  typeof input === 'object' && input !== null && !Array.isArray(input) && !ArrayBuffer.isView(input);

export const isNumberList = (input: unknown): input is ArrayLike<number> =>
  Array.isArray(input) || (ArrayBuffer.isView(input) && 'length' in input);

// By its shape, since a solution may come from the other module format's copy of this library.
export const isSolution = (input: unknown): input is Solution =>
  isRecord(input) && typeof input.values === 'function';

export const has = (input: unknown, ...keys: string[]): boolean =>
  isRecord(input) && keys.some((key) => key in input);

export const isFunction = (input: unknown): boolean => typeof input === 'function';
export const isNumber = (input: unknown): boolean => typeof input === 'number';

type Case = readonly [isMeant: (input: unknown) => boolean, form: v.GenericSchema];

/** The first form whose test holds, or else the last. Unlike a bare `v.lazy`, it can list its forms. */
export const choice = (cases: readonly Case[], otherwise: v.GenericSchema) =>
  Object.assign(
    v.lazy((input) => cases.find(([isMeant]) => isMeant(input))?.[1] ?? otherwise),
    { forms: [...cases.map(([, form]) => form), otherwise] },
  );

/** For data whose entries are checked as they are used. `inFull` says what they are. */
const shallow = (schema: v.GenericSchema, inFull: v.GenericSchema) => Object.assign(schema, { inFull });

export const object = (entries: v.ObjectEntries, expected: string) =>
  choice([[isRecord, v.strictObject(entries, Object.keys(entries).join(' '))]], v.never(expected));

// Valibot passes over entries with these keys, which would leave them unchecked.
const UNCHECKED_KEYS = ['__proto__', 'prototype', 'constructor'];

export const record = (value: v.GenericSchema, expected: string) =>
  choice(
    [
      [(input) => !isRecord(input), v.never(expected)],
      [
        (input) => UNCHECKED_KEYS.some((key) => Object.hasOwn(input as object, key)),
        v.never(`names other than ${UNCHECKED_KEYS.join(', ')}`),
      ],
    ],
    v.record(v.string(), value),
  );

export const number = (expected: string, holds: (value: number) => boolean) =>
  v.pipe(
    v.number(expected),
    v.check((value) => Number.isFinite(value) && holds(value), expected),
  );

export const integer = (least: number, greatest = Infinity) =>
  Object.assign(
    number(
      greatest === Infinity
        ? `a whole number of at least ${least}`
        : `a whole number from ${least} to ${greatest}`,
      (value) => Number.isInteger(value) && value >= least && value <= greatest,
    ),
    { wholeRange: [least, greatest] },
  );

export const perAxis = <Item extends v.GenericSchema>(item: Item) => {
  const expected = `a list with one entry per axis, for 1 to ${LIMITS.dimensions} axes`;
  return v.pipe(v.array(item, expected), v.minLength(1, expected), v.maxLength(LIMITS.dimensions, expected));
};

export const finite = number('a finite number', () => true);
const listOf = (item: v.GenericSchema) => shallow(v.custom(isNumberList, 'a list of numbers'), v.array(item));
const numberList = listOf(finite);
const rows = listOf(choice([[Array.isArray, numberList]], finite));
export const callback = v.function('a function');
const periodic = v.optional(perAxis(v.boolean('true or false')));

const PERIOD = 'true, false, a pair of tags or a vector';
const period = choice(
  [
    [(input) => !Array.isArray(input), v.boolean(PERIOD)],
    [
      (input) => typeof (input as unknown[])[0] === 'string',
      v.pipe(v.array(v.string('a tag')), v.length(2, PERIOD)),
    ],
  ],
  perAxis(finite),
);

export const periodsSchema = v.optional(
  v.pipe(v.array(period, 'a list'), v.maxLength(LIMITS.periods, `at most ${LIMITS.periods} periods`)),
);

// The lists may be long, so simplices.ts checks their entries as it copies them.
const simplices = {
  vertices: rows,
  simplices: rows,
  dimension: v.optional(integer(2, 3)),
  tags: v.optional(
    shallow(v.custom(isRecord, 'faces by name, such as { inlet: [[0, 1]] }'), v.record(v.string(), rows)),
  ),
  periodic: periodsSchema,
};

const mesh = choice(
  [
    [(input) => has(input, 'vertices', 'simplices'), object(simplices, '{ vertices, simplices }')],
    [(input) => has(input, 'edges'), object({ edges: perAxis(numberList), periodic }, '{ edges }')],
  ],
  object(
    { lower: perAxis(finite), upper: perAxis(finite), cells: perAxis(integer(1)), periodic },
    '{ lower, upper, cells }, { edges } or { vertices, simplices }',
  ),
);

export const tableSchema = object(
  { lower: perAxis(finite), upper: perAxis(finite), shape: perAxis(integer(2)), values: numberList },
  'a table { lower, upper, shape, values }',
);

export const fieldSchema = choice(
  [
    [isNumber, finite],
    [isSolution, v.custom(isSolution)],
    [isRecord, tableSchema],
    [isFunction, callback],
  ],
  v.string('a formula, a number, a function, a table or a solution'),
);

const HAMILTONIAN = 'a formula, a function, { value, derivative? } or { batch, batchDerivative? }';

// An instance of a user's class may keep its own fields beside the methods.
const methods = (entries: v.ObjectEntries) =>
  choice(
    [[(input) => Object.getPrototypeOf(input) === Object.prototype, object(entries, HAMILTONIAN)]],
    v.object(entries, ''),
  );

const hamiltonian = choice(
  [
    [
      (input) => has(input, 'batch', 'batchDerivative'),
      methods({ batch: callback, batchDerivative: v.optional(callback) }),
    ],
    [isRecord, methods({ value: callback, derivative: v.optional(callback) })],
    [isFunction, callback],
  ],
  v.string(HAMILTONIAN),
);

const condition = choice(
  [[(input) => typeof input === 'string', v.picklist(['extrapolate', 'wall'])]],
  object(
    { dirichlet: v.optional(fieldSchema), neumann: v.optional(fieldSchema) },
    "'extrapolate', 'wall', { dirichlet } or { neumann }",
  ),
);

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
const boundary = choice([[isCondition, condition]], shallow(v.unknown(), v.record(v.string(), condition)));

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
  tables: v.optional(record(tableSchema, 'named tables, such as { c: { lower, upper, shape, values } }')),
  boundary: v.optional(boundary),
  narrowBand: v.optional(choice([[isNumber, positive]], v.boolean('true, false or a half-width'))),
  adapt: v.optional(adapt),
  degree: v.optional(integer(1, LIMITS.degree)),
  scheme: v.optional(v.picklist(['hybrid', 'cheng-wang', 'cheng-shu', 'hu-shu', 'li-shu'])),
  space: v.optional(v.picklist(['tensor', 'total'])),
  integrator: v.optional(v.picklist(['rk2', 'rk3', 'rk4', 'rk3-7', 'rk4-8', 'ader'])),
  limiter: v.optional(v.picklist(['none', 'minmod', 'moment', 'weno'])),
  flux: v.optional(v.picklist(['local', 'global'])),
  constant: v.optional(v.picklist(['path', 'means'])),
  penalty: v.optional(number('a number of 0 or more', (penalty) => penalty >= 0)),
  quadrature: v.optional(integer(2, LIMITS.quadrature)),
  cfl: v.optional(positive),
  precision: v.optional(v.picklist(['f64', 'f32'])),
  threads: v.optional(
    choice([[(input) => typeof input === 'string', v.picklist(['auto'])]], integer(1, LIMITS.threads)),
  ),
  ranks: v.optional(v.custom((input) => has(input, 'shift'), 'the result of world() from hjdg/mpi')),
  signal: v.optional(v.custom<AbortSignal>((input) => has(input, 'aborted'), 'an AbortSignal')),
  onProgress: v.optional(callback),
  onCheckpoint: v.optional(callback),
  checkpointSeconds: v.optional(number('a number of 0 or more', (seconds) => seconds >= 0)),
  resume: v.optional(
    v.custom(
      (input) => input instanceof Uint8Array || isFunction(input),
      "a checkpoint's bytes, as a Uint8Array, or a function from a part's number to them",
    ),
  ),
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
