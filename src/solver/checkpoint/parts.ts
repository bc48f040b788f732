import { damaged, type StoredArray } from '../../base/archive.js';
import { callbackFailed, invalid } from '../../base/errors.js';
import { mapValues } from '../../base/plain-data.js';
import type { Problem, Ranks } from '../../base/types/problem.js';
import { layersOf } from '../../mesh/block.js';
import { type Contents, readContents } from './contents.js';

/** Reads a checkpoint, and cuts and joins its parts into the one that this rank holds. It reads only those that it needs, and the first. */
export function readOwnPart(
  source: NonNullable<Problem['resume']>,
  field: string,
  { rank, size }: Pick<Ranks, 'rank' | 'size'> = { rank: 0, size: 1 },
): Contents {
  const read = (part: number): Contents => {
    let bytes;
    try {
      bytes = typeof source === 'function' ? source(part) : source;
    } catch (cause) {
      throw callbackFailed(field, cause);
    }
    return readContents(bytes, field);
  };
  const head = read(0);
  const { part: [, parts] = [0, 1], problem, runs } = head;
  if (parts > 1 && typeof source !== 'function')
    throw invalid(
      field,
      `this is one of a checkpoint's ${parts} parts. Give a function from a part's number to its bytes.`,
    );
  const mesh = (head.method.mesh ?? problem.mesh) as { cells?: number[]; edges?: number[][] } | undefined;
  const layers = mesh?.cells?.[0] ?? (mesh?.edges?.[0].length ?? 1) - 1;
  if ((parts === 1 && size === 1) || layers === 0) return head;
  if (!(parts <= layers)) throw damaged('the checkpoint has more parts than layers of cells', field);

  const own = layersOf(layers, rank, size);
  const cells = mapValues(runs[0].cells, (stored) => {
    const kind = stored.constructor as new (length: number) => StoredArray;
    return new kind((stored.length / layersOf(layers, 0, parts).count) * own.count);
  });
  for (let part = 0; part < parts; part++) {
    const theirs = layersOf(layers, part, parts);
    const first = Math.max(own.first, theirs.first);
    const end = Math.min(own.first + own.count, theirs.first + theirs.count);
    if (first >= end) continue;
    const {
      part: [number, count] = [0, 1],
      runs: [run],
    } = part === 0 ? head : read(part);
    if (number !== part || count !== parts || run.values.time !== runs[0].values.time)
      throw damaged(`part ${part} is not from the same checkpoint as part 0`, field);
    for (const [name, joined] of Object.entries(cells)) {
      const perLayer = joined.length / own.count;
      if (run.cells[name]?.length !== perLayer * theirs.count)
        throw damaged(`part ${part} does not fit the others`, field);
      joined.set(
        run.cells[name].subarray(perLayer * (first - theirs.first), perLayer * (end - theirs.first)),
        perLayer * (first - own.first),
      );
    }
  }
  return { ...head, runs: [{ values: runs[0].values, cells }] };
}
