import { closeSync, openSync, readSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Ranks } from '../index.js';
import { readBytes, unwritable, writeAtomically } from './disk.js';
import { Failure } from './failure.js';
import { FILE_LIMITS } from './limits.js';

// Ranks save a file each, under a new name. A short index then replaces the last one, so the whole changes at once.

const INDEX = /^hjdg checkpoint in (\d{1,7}) parts: ([^/\\\n]+)\n$/;

/** The files that the index at a path names. None if it is no index. */
function partsOf(path: string): string[] {
  const head = Buffer.alloc(512);
  let length;
  try {
    const file = openSync(path, 'r');
    length = readSync(file, head);
    closeSync(file);
  } catch {
    return [];
  }
  const [, count = '0', stem] = INDEX.exec(head.toString('utf8', 0, length)) ?? [];
  return Array.from({ length: Number(count) }, (_, part) => join(dirname(path), `${stem}.part${part}`));
}

const readFile = (path: string): Uint8Array =>
  readBytes(path, FILE_LIMITS.dataBytes, 'Open it from JavaScript, with loadCheckpoint.');

export function readCheckpoint(path: string): Uint8Array | ((part: number) => Uint8Array) {
  const parts = partsOf(path);
  return parts.length > 0 ? (part) => readFile(parts[part]) : readFile(path);
}

export function removeCheckpoint(path: string): void {
  for (const file of [path, ...partsOf(path)]) rmSync(file, { force: true });
}

/** Runs `work`, and throws on every rank if it failed on any. */
export function together(ranks: Ranks, path: string, work: () => void): void {
  let failure: Failure | undefined;
  try {
    work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    failure = error;
  }
  const [failed] = ranks.largest(Float64Array.of(Number(failure !== undefined)));
  if (failed) throw failure ?? unwritable(path, 'another rank could not write its part.');
}

export function writeCheckpoint(path: string, bytes: Uint8Array, ranks: Ranks): void {
  const replace = (contents: Uint8Array | string): void => {
    const earlier = partsOf(path);
    writeAtomically(path, contents);
    for (const file of earlier) rmSync(file, { force: true });
  };
  if (ranks.size === 1) return replace(bytes);
  const [mark] = ranks.largest(Float64Array.of(Math.floor(Math.random() * 2 ** 48)));
  const stem = `${path}.${mark.toString(36)}`;
  const own = `${stem}.part${ranks.rank}`;
  try {
    together(ranks, path, () => writeAtomically(own, bytes));
    together(ranks, path, () => {
      if (ranks.rank === 0) replace(`hjdg checkpoint in ${ranks.size} parts: ${basename(stem)}\n`);
    });
  } catch (error) {
    rmSync(own, { force: true });
    throw error;
  }
}
