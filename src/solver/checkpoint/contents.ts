import * as v from 'valibot';
import type { RunState } from '../../base/archive.js';
import { damaged } from '../../base/archive.js';
import { unpack } from './container.js';

export const KINDS = ['solve', 'reach', 'travelTime', 'signedDistance'] as const;
export type Kind = (typeof KINDS)[number];

export interface Contents {
  kind: Kind;
  /** If ranks saved it: its number, and how many there are. */
  part?: [number, number];
  problem: Record<string, unknown>;
  /** One for each run of the solver so far; a signed distance takes two. */
  runs: RunState[];
}

const anyRecord = v.record(v.string(), v.unknown());
const contentsSchema = v.object({
  kind: v.picklist(KINDS),
  part: v.optional(v.tuple([v.number(), v.number()])),
  problem: anyRecord,
  runs: v.pipe(v.array(v.object({ values: anyRecord, cells: anyRecord })), v.minLength(1)),
});

export function readContents(bytes: Uint8Array, field: string): Contents {
  const contents = unpack(bytes, field);
  if (!v.is(contentsSchema, contents)) throw damaged('the checkpoint holds no run', field);
  return contents as Contents;
}
