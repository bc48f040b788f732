import * as v from 'valibot';
import type { RunState } from '../../base/archive.js';
import { damaged } from '../../base/archive.js';
import type { MethodOptions } from '../../base/types/problem.js';
import { samplesSchema } from '../../problem/dynamics/schema.js';
import { type Verb, VERBS } from '../../problem/method.js';
import { methodEntries, solverEntries } from '../../problem/schema.js';
import { unpack } from './container.js';
import { methodOfFormat1 } from './format-1.js';

export interface Contents {
  kind: Verb;
  /** If ranks saved it: its number, and how many there are. */
  part?: [number, number];
  problem: Record<string, unknown>;
  /** See `storeMethod`. */
  method: Partial<MethodOptions>;
  /** One for each run of the solver so far; a signed distance takes two. */
  runs: RunState[];
}

const anyRecord = v.record(v.string(), v.unknown());
const methodSchema = v.strictObject({
  ...methodEntries,
  mesh: v.optional(solverEntries.mesh),
  samples: samplesSchema,
});
const contentsSchema = v.object({
  kind: v.picklist(VERBS),
  part: v.optional(v.tuple([v.number(), v.number()])),
  problem: anyRecord,
  method: v.optional(v.unknown()),
  runs: v.pipe(v.array(v.object({ values: anyRecord, cells: anyRecord })), v.minLength(1)),
});

export function readContents(bytes: Uint8Array, field: string): Contents {
  const { version, contents } = unpack(bytes, field);
  if (!v.is(contentsSchema, contents)) throw damaged('the checkpoint holds no run', field);
  const method = version === 1 ? methodOfFormat1(contents.kind, contents.problem) : contents.method;
  if (version > 1 && !v.is(methodSchema, method)) throw damaged('the checkpoint holds no method', field);
  return { ...contents, method } as Contents;
}
