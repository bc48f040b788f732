import { createHash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { EXIT, Failure } from './failure.js';

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder. Check the path.',
  ENOTDIR: 'a part of the path is a file, not a folder. Check the path.',
  EISDIR: 'it is a folder. Name a file.',
  EACCES: 'permission is denied. Change it, or use another path.',
  EPERM: 'permission is denied. Change it, or use another path.',
  EROFS: 'the disk is read-only. Use another path.',
  ENOSPC: 'the disk is full. Make room, or use another disk.',
  ENAMETOOLONG: 'the name is too long. Shorten it.',
};

export function systemReason(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? `${message}.`;
}

const unreadable = (path: string, reason: string): Failure =>
  new Failure(EXIT.input, `cannot read ${path}: ${reason}`);

export const unwritable = (path: string, reason: string): Failure =>
  new Failure(EXIT.output, `cannot write ${path}: ${reason}`);

/** Reads no further than the limit, since a pipe has no size to ask for. */
export function readBytes(path: string, limit: number, remedy: string): Uint8Array {
  const tooLarge = unreadable(path, `it has more than ${limit} bytes. ${remedy}`);
  let file: number | undefined;
  try {
    file = fs.openSync(path, 'r');
    const { size } = fs.fstatSync(file);
    if (size > limit) throw tooLarge;
    const parts: Uint8Array[] = [];
    for (let total = 0; total <= limit;) {
      const part = Buffer.allocUnsafeSlow(Math.max(size - total, 2 ** 16));
      const count = fs.readSync(file, part);
      if (count === 0) return parts.length === 1 ? parts[0] : Buffer.concat(parts);
      parts.push(part.subarray(0, count));
      total += count;
    }
    throw tooLarge;
  } catch (error) {
    throw error instanceof Failure ? error : unreadable(path, systemReason(error));
  } finally {
    if (file !== undefined) fs.closeSync(file);
  }
}

/** With links followed, whether or not the file exists yet. */
function realPath(path: string): string {
  if (fs.existsSync(path)) return fs.realpathSync(path);
  const folder = dirname(path);
  return join(fs.existsSync(folder) ? fs.realpathSync(folder) : resolve(folder), basename(path));
}

/** Equal for two names of one file, hard links and other spellings included. */
export function identityOf(path: string): string {
  if (!fs.existsSync(path)) return realPath(path);
  const { dev, ino } = fs.statSync(path, { bigint: true });
  return ino ? `${dev}:${ino}` : realPath(path);
}

const draftPrefix = (target: string): string =>
  `.hjdg-${createHash('sha256').update(basename(target)).digest('hex').slice(0, 8)}-`;

/** On the same disk, so that renaming it is atomic. */
const draftBeside = (target: string): string =>
  join(dirname(target), `${draftPrefix(target)}${randomBytes(4).toString('hex')}.part`);

/** Removes what a process that was killed while writing this path has left. */
export function removeDrafts(path: string): void {
  try {
    const target = realPath(path);
    const [folder, prefix] = [dirname(target), draftPrefix(target)];
    for (const name of fs.readdirSync(folder)) if (name.startsWith(prefix)) fs.rmSync(join(folder, name));
  } catch {
    // Drafts that cannot be removed only take up room.
  }
}

/** The file to replace, if it is one that may be replaced. */
function replaceable(path: string): { target: string; mode?: number } {
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing && !existing.isFile())
    throw new Error(`it is ${existing.isDirectory() ? 'a folder' : 'no ordinary file'}. Name a file`);
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  if (!fs.existsSync(dirname(path))) throw new Error(`the folder ${dirname(path)} does not exist. Create it`);
  return { target: realPath(path), mode: existing?.mode };
}

/** By trying it, which is the only sure test. */
export function checkWritable(path: string): void {
  try {
    if (!/[^/\\]$/.test(path)) throw new Error('the path has no file name. Add one');
    const draft = draftBeside(replaceable(path).target);
    fs.writeFileSync(draft, '', { flag: 'wx' });
    fs.rmSync(draft);
  } catch (error) {
    throw unwritable(path, systemReason(error));
  }
}

/** Whenever the process dies, the path holds the old contents or the new ones in full. */
export function writeAtomically(path: string, contents: Uint8Array | string): void {
  let draft: string | undefined;
  try {
    const { target, mode } = replaceable(path);
    const name = draftBeside(target);
    const file = fs.openSync(name, 'wx', mode);
    draft = name;
    try {
      const bytes = typeof contents === 'string' ? Buffer.from(contents) : contents;
      for (let at = 0; at < bytes.length;) at += fs.writeSync(file, bytes.subarray(at, at + 2 ** 30));
      fs.fsyncSync(file);
    } finally {
      fs.closeSync(file);
    }
    fs.renameSync(draft, target);
  } catch (error) {
    if (draft) fs.rmSync(draft, { force: true });
    throw unwritable(path, systemReason(error));
  }
}
