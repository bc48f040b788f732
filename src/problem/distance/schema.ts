import * as v from 'valibot';
import { choice, finite, object, perAxis } from '../../base/checks/schemas.js';
import { fieldSchema, runEntries, solverEntries } from '../schema.js';

export const distanceSchema = object(
  { shape: fieldSchema, ...solverEntries },
  'an object with mesh and shape',
);

const points = v.pipe(v.array(perAxis(finite)), v.minLength(1, 'at least one point'));

export const travelSchema = object(
  {
    speed: v.optional(fieldSchema),
    source: choice([[Array.isArray, points]], fieldSchema),
    obstacle: runEntries.obstacle,
    time: runEntries.time,
    ...solverEntries,
  },
  'an object with mesh, speed and source',
);
