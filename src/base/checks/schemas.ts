import * as v from 'valibot';
import { LIMITS } from '../limits.js';
import { isNumberList, isRecord } from './guards.js';

// Each message completes "expected …". Where a field has several forms, the input picks its own schema,
// so that an error points into the form that the user meant. Problem files and their JSON Schema derive from these too.

type Case = readonly [isMeant: (input: unknown) => boolean, form: v.GenericSchema];

/** The first form whose test holds, or else the last. Unlike a bare `v.lazy`, it can list its forms. */
export const choice = (cases: readonly Case[], otherwise: v.GenericSchema) =>
  Object.assign(
    v.lazy((input) => cases.find(([isMeant]) => isMeant(input))?.[1] ?? otherwise),
    { forms: [...cases.map(([, form]) => form), otherwise] },
  );

/** For data whose entries are checked as they are used. `inFull` says what they are. */
export const shallow = (schema: v.GenericSchema, inFull: v.GenericSchema) =>
  Object.assign(schema, { inFull });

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
export const listOf = (item: v.GenericSchema) =>
  shallow(v.custom(isNumberList, 'a list of numbers'), v.array(item));
export const numberList = listOf(finite);
export const callback = v.function('a function');
export const positive = number('a number above 0', (value) => value > 0);

export const flag = v.optional(v.boolean('true or false'));
