import { check } from '../../base/checks/check.js';
import { has, isRecord } from '../../base/checks/guards.js';
import type { Mesh } from '../../index.js';
import { readGmsh } from '../../io/index.js';
import { meshes } from '../../mesh/makers/index.js';
import { withField } from '../failure.js';
import type { DataFiles } from './data-files.js';
import type { Expander, Reader } from './expand.js';
import type { Described } from './forms.js';
import { functionOf } from './formulas.js';
import { type Maker, makerSchemas, meshFileSchema } from './schema.js';

function make(maker: Maker, value: unknown, field: string, expander: Expander): Mesh {
  const [schema, own] = [makerSchemas.get(maker) as Described, `${field}.${maker}`];
  const given = (value as Record<Maker, unknown>)[maker];
  // A size that depends on the place is a function, which no number can stand for.
  const { size, ...others } = isRecord(given) ? given : {};
  const graded = typeof size === 'string' &&
    /\b[xy]\b/.test(size) && { size: functionOf(size, `${own}.size`, expander.constants, ['x', 'y']) };
  const expanded = expander.expand(schema, { ...(value as object), [maker]: graded ? others : given }, field);
  check(schema, expanded, field);
  const options = { ...(expanded as Record<Maker, object>)[maker], ...graded };
  const call = meshes[maker] as (options: unknown) => Mesh;
  return withField(
    (name) => name.replace(/^options/, own),
    () => call(options),
  );
}

/** Reads a Gmsh file's path, `{ file }`, or a maker's name with its options. */
export const meshReader =
  (expander: Expander, files: DataFiles): Reader =>
  (value, field) => {
    const maker = [...makerSchemas.keys()].find((name) => has(value, name));
    if (maker) return make(maker, value, field, expander);
    if (typeof value !== 'string' && !has(value, 'file')) return undefined;
    const given = expander.expand(meshFileSchema, typeof value === 'string' ? { file: value } : value, field);
    check(meshFileSchema, given, field);
    const { file, ...changes } = given as { file: string };
    const onWarning = (message: string): void => files.warn(`${files.pathOf(file)}: ${message}`);
    return { ...files.read(file, field, (bytes) => readGmsh(bytes, { onWarning })), ...changes };
  };
