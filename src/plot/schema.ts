import * as v from 'valibot';
import { choice, finite, flag, integer, number, object, perAxis, record } from '../base/checks/schemas.js';
import { coordinatesSchema, fieldSchema, solverEntries } from '../problem/schema.js';
import { PLOT_LIMITS } from './limits.js';

// Each message completes "expected …".

const text = v.optional(
  v.pipe(
    v.string('a text'),
    v.maxLength(PLOT_LIMITS.textLength, `at most ${PLOT_LIMITS.textLength} characters`),
  ),
);
const side = v.optional(integer(PLOT_LIMITS.leastSide));

const increasing = (most: number, expected: string) =>
  v.pipe(
    v.array(finite, expected),
    v.minLength(2, expected),
    v.maxLength(most, expected),
    v.check(
      (list) => list.every((value, at) => at === 0 || (value > list[at - 1] && value - list[0] < Infinity)),
      expected,
    ),
  );
const interval = increasing(2, 'two increasing numbers, such as [0, 1]');

export const plotOptionsSchema = object(
  {
    title: text,
    width: side,
    height: side,
    fontSize: v.optional(number('a size from 4 to 400', (size) => size >= 4 && size <= 400)),
    labels: v.optional(object({ x: text, y: text, value: text }, '{ x, y, value }')),
    slice: v.optional(coordinatesSchema),
    view: v.optional(record(interval, 'intervals by axis, such as { x: [0, 1] }')),
    equalScales: flag,
    show: v.optional(v.picklist(['value', 'arrivalTime', 'fronts'])),
    times: v.optional(
      v.pipe(
        v.array(finite, 'a list of times'),
        v.maxLength(PLOT_LIMITS.times, `at most ${PLOT_LIMITS.times} times`),
      ),
    ),
    range: v.optional(interval),
    levels: v.optional(
      choice(
        [[Array.isArray, increasing(PLOT_LIMITS.levels, `2 to ${PLOT_LIMITS.levels} increasing numbers`)]],
        integer(2, PLOT_LIMITS.levels),
      ),
    ),
    colors: v.optional(v.picklist(['viridis', 'magma', 'blue-red', 'greys'])),
    obstacle: v.optional(fieldSchema),
    compare: v.optional(record(fieldSchema, "fields by name, such as { exact: 'sin(x - t)' }")),
    parameters: solverEntries.parameters,
    tables: solverEntries.tables,
    paths: v.optional(v.array(v.array(perAxis(finite), 'a list of points'), 'a list of paths')),
    mesh: flag,
    legend: flag,
    colorBar: flag,
  },
  "options such as { title: 'Fronts' }, or nothing",
);
