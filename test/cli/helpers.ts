import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterEach, beforeEach, expect } from 'vitest';
import { main } from '../../src/cli/main.js';

export const inProject = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** Gives each test an empty current folder. */
export function useScratchFolder() {
  let folder;
  beforeEach(() => process.chdir((folder = mkdtempSync(join(tmpdir(), 'hjdg-')))));
  afterEach(() => {
    process.chdir(inProject(''));
    rmSync(folder, { recursive: true });
  });
}

export function write(path, contents) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, contents);
}

/** Runs a command line in this process. A string is split at its spaces. */
export async function hjdg(line, terminal = {}) {
  const result = { code: NaN, out: '', err: '' };
  result.code = await main(typeof line === 'string' ? line.split(' ').filter(Boolean) : line, {
    out: (text) => (result.out += text),
    err: (text) => (result.err += text),
    ...terminal,
  });
  return result;
}

/** What a command that must succeed prints with --json. */
export async function jsonOf(line) {
  const { code, out, err } = await hjdg([...(typeof line === 'string' ? line.split(' ') : line), '--json']);
  expect({ code, err }).toEqual({ code: 0, err: '' });
  return JSON.parse(out);
}

/** Its solution is x + 2y − t, which every mesh holds exactly. */
export const PLANE = `mesh:
  lower: [0, -1]
  upper: [2, 1]
  cells: [3, 2]
hamiltonian: px
initial: x + 2*y
time: 0.5
`;
