import * as v from 'valibot';
import {
  callback,
  fieldSchema,
  finite,
  integer,
  isRecord,
  number,
  object,
  perAxis,
  positive,
  record,
  runEntries,
  solverEntries,
} from '../problem/schema.js';

const numbers = v.array(finite, 'a list of numbers');

const inputSet = v.lazy((input) => {
  const expected = '[lowest, highest], { radius, center? } or { values }';
  if (!isRecord(input)) return v.pipe(v.array(finite, expected), v.length(2, expected));
  if (!('values' in input)) return object({ radius: positive, center: v.optional(numbers) }, expected);
  const value = v.lazy((entry) => (Array.isArray(entry) ? numbers : finite));
  return object({ values: v.pipe(v.array(value, 'a list'), v.minLength(1, 'at least one value')) }, expected);
});

const inputSets = v.optional(record(inputSet, 'sets by name, such as { u: [-1, 1] }'));

export const reachSchema = object(
  {
    dynamics: v.lazy((input) => (typeof input === 'function' ? callback : perAxis(v.string('a formula')))),
    control: inputSets,
    disturbance: inputSets,
    target: fieldSchema,
    goal: v.optional(v.picklist(['reach', 'avoid'])),
    direction: v.optional(v.picklist(['backward', 'forward'])),
    kind: v.optional(v.picklist(['tube', 'set'])),
    cost: v.optional(
      v.lazy((input) =>
        typeof input === 'function'
          ? callback
          : typeof input === 'number'
            ? finite
            : v.string('a formula, a number or a function'),
      ),
    ),
    discount: v.optional(number('a rate of 0 or more', (rate) => rate >= 0)),
    initial: v.optional(fieldSchema),
    tolerance: v.optional(positive),
    samples: v.optional(integer(2, 1000)),
    ...runEntries,
    ...solverEntries,
  },
  'an object with mesh, dynamics, target and time',
);
