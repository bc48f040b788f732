import { invalid } from '../errors.js';
import type { Field, Table } from '../types/field.js';
import { checkBounds, checkFinite, checkLength } from './check.js';
import { isSolution } from './guards.js';

/** Checks what the schema cannot, and returns a copy that later edits by the caller do not reach. */
export function resolveTable(field: string, { lower, upper, shape, values }: Table): Table {
  checkBounds(field, lower, upper);
  checkLength(`${field}.shape`, shape, lower.length, `${field}.lower`);
  const size = shape.reduce((product, count) => product * count, 1);
  if (values.length !== size) {
    const message = `has ${values.length} entries, but the shape ${shape.join(' × ')} needs ${size}. Give them as one flat list, last axis fastest.`;
    throw invalid(`${field}.values`, message);
  }
  checkFinite(`${field}.values`, values);
  return { lower: [...lower], upper: [...upper], shape: [...shape], values: Float64Array.from(values) };
}

export function resolveField(field: string, input: Field, dimension: number): Field {
  if (typeof input !== 'object') return input;
  const own = isSolution(input) ? input.dimension : input.shape.length;
  if (own !== dimension)
    throw invalid(field, `has ${own} axes, but the mesh has ${dimension}. Give data on the same axes.`);
  return isSolution(input) ? input : resolveTable(field, input);
}
