import { toJsonSchemaDefs } from '@valibot/to-json-schema';
import * as v from 'valibot';
import { type Described, formsOf, isFormula } from '../src/cli/file/forms.js';
import { KINDS, makerSchemas, meshFileSchema, pathSchema, tableFileSchema } from '../src/cli/file/schema.js';
import { fieldSchema, solverEntries, tableSchema } from '../src/problem/schema.js';

// The JSON Schema of problem files, from the schemas that check them. The converter knows neither their choices of
// form nor what files add, so each is first restated in plain Valibot.

const FILE_FORMS = new Map<Described, Described[]>([
  [tableSchema, [tableFileSchema]],
  [solverEntries.mesh, [pathSchema, meshFileSchema, ...makerSchemas.values()]],
]);

/** These are stated once, and referred to. */
const NAMES = new Map<Described, string>([
  [tableSchema, 'table'],
  [fieldSchema, 'field'],
  [solverEntries.mesh, 'mesh'],
  [solverEntries.boundary.wrapped, 'boundary'],
  ...KINDS.map(({ kind, schema }) => [schema, kind] as const),
]);

/** No file can hold these. */
const CODE = ['function', 'custom', 'instance', 'never'];

const described = (schema: v.GenericSchema, { message }: Described): v.GenericSchema =>
  typeof message === 'string' && message
    ? v.pipe(schema, v.description(message[0].toUpperCase() + message.slice(1)))
    : schema;

const anyOf = (forms: v.GenericSchema[]): v.GenericSchema | undefined =>
  forms.length > 1 ? v.union(forms) : forms[0];

function restateNumber({ wholeRange }: Described): v.GenericSchema {
  if (!wholeRange) return v.number();
  const [least, greatest] = wholeRange;
  const whole = v.pipe(v.number(), v.integer(), v.minValue(least));
  return greatest < Infinity ? v.pipe(whole, v.maxValue(greatest)) : whole;
}

function restateObject(entries: Readonly<Record<string, Described>>): v.GenericSchema | undefined {
  const kept: v.ObjectEntries = {};
  for (const [key, entry] of Object.entries(entries)) {
    const own = restated(entry.wrapped ?? entry);
    if (own) kept[key] = entry.wrapped ? v.optional(own) : own;
    else if (!entry.wrapped) return undefined;
  }
  return v.strictObject(kept);
}

function restate(schema: Described): v.GenericSchema | undefined {
  const { type, inFull, entries, item, value, pipe = [] } = schema;
  const forms = formsOf(schema);
  if (forms)
    return anyOf([...forms, ...(FILE_FORMS.get(schema) ?? [])].flatMap((form) => restated(form) ?? []));
  if (inFull) return restated(inFull);
  if (CODE.includes(type)) return undefined;
  if (entries) return restateObject(entries);
  if (type === 'number') return described(v.union([restateNumber(schema), v.string()]), schema);
  if (isFormula(schema)) return described(v.union([v.string(), v.number()]), schema);
  const inner = item ?? value;
  if (!inner) return described(schema, schema);
  const own = restated(inner) ?? v.never();
  if (value) return v.record(v.string(), own);
  const lengths = pipe.filter((action) => action.type.endsWith('length')) as v.GenericPipeAction<unknown[]>[];
  return described(v.pipe(v.array(own), ...lengths), schema);
}

const known = new Map<Described, v.GenericSchema | undefined>();

function restated(schema: Described): v.GenericSchema | undefined {
  if (!known.has(schema)) known.set(schema, restate(schema));
  return known.get(schema);
}

export function problemJsonSchema(): object {
  const named = [...NAMES].map(([schema, name]) => [name, restated(schema) as v.GenericSchema] as const);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: 'hjdg problem',
    description: 'Wherever a number is due, a formula in pi and the parameters may stand.',
    type: 'object',
    anyOf: KINDS.map(({ mark }) => ({ required: [mark] })),
    // By its mark, so that an editor shows the faults of the kind that was meant.
    allOf: KINDS.map(({ kind, mark }) => ({ if: { required: [mark] }, then: { $ref: `#/$defs/${kind}` } })),
    $defs: toJsonSchemaDefs(Object.fromEntries(named), { ignoreActions: ['check'] }),
  };
}
