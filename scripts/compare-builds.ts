// Shows that a change leaves results alone: tsx scripts/compare-builds.ts OTHER_CHECKOUT [PART_OF_A_NAME]
// Both checkouts must be built. Nodal values must agree to the bit, and what is read from them to rounding.

import type { Solution } from 'hjdg';
import { execFile } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { allCases, type Case, type Library } from './compare-builds/cases.js';
import { readingGaps } from './compare-builds/readings.js';
import { differingArrays } from './compare-builds/stored-arrays.js';

/** Relative to the data's size. */
const TOLERANCE = 1e-13;

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const PROBLEM_FILES = join(ROOT, 'examples/problems');

interface Build {
  folder: string;
  library: Library;
}

interface Outcome {
  solution: Solution;
  checkpoint: Uint8Array;
}

async function loadBuild(folder: string): Promise<Build> {
  const entry = join(folder, 'dist/index.js');
  if (!existsSync(entry)) {
    console.error(`${entry} is missing. Run npm run build in ${folder}.`);
    process.exit(2);
  }
  return { folder, library: (await import(pathToFileURL(entry).href)) as Library };
}

async function runCase(problem: Case, { library }: Build): Promise<Outcome> {
  let checkpoint: Uint8Array | undefined;
  const solution = await problem.run(library, { onCheckpoint: (bytes) => (checkpoint = bytes) });
  if (!checkpoint) throw new Error('the run saved no checkpoint');
  return { solution, checkpoint };
}

/** Only the command reads problem files. */
async function runFile(file: string, { folder, library }: Build): Promise<Outcome> {
  const scratch = mkdtempSync(join(tmpdir(), 'hjdg-compare-'));
  try {
    const saved = join(scratch, 'run.checkpoint');
    const command = [join(folder, 'dist/cli.js'), 'solve', join(PROBLEM_FILES, file), '--checkpoint', saved];
    await promisify(execFile)(process.execPath, command, { cwd: scratch });
    const checkpoint = new Uint8Array(readFileSync(saved));
    return { solution: (await library.loadCheckpoint(checkpoint)).result, checkpoint };
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** A run that fails shows nothing, even if it fails in both builds. */
async function judge(
  builds: Build[],
  run: (build: Build) => Promise<Outcome>,
): Promise<[verdict: string, detail: string]> {
  const outcomes: Outcome[] = [];
  for (const [index, result] of (await Promise.allSettled(builds.map(run))).entries()) {
    if (result.status === 'rejected')
      return ['FAILED', `in ${builds[index].folder}: ${String(result.reason)}`];
    outcomes.push(result.value);
  }
  const [ours, theirs] = outcomes;
  const gaps = readingGaps(ours.solution, theirs.solution);
  const faults = [
    ...differingArrays(ours.checkpoint, theirs.checkpoint).map((path) => `the bits of ${path}`),
    ...gaps
      .filter(({ size }) => size > TOLERANCE)
      .map(({ name, size }) => `${name} by ${size.toExponential(1)}`),
  ];
  if (faults.length > 0) return ['DIFFERS', faults.join(', ')];
  return ['same', `readings within ${Math.max(...gaps.map(({ size }) => size)).toExponential(1)}`];
}

const [other, filter = ''] = process.argv.slice(2);
if (!other) {
  console.error('Usage: tsx scripts/compare-builds.ts OTHER_CHECKOUT [PART_OF_A_NAME]');
  process.exit(2);
}
const builds = [await loadBuild(ROOT), await loadBuild(resolve(other))];
const runs = [
  ...readdirSync(PROBLEM_FILES)
    .filter((file) => file.endsWith('.yaml'))
    .map((file) => ({ name: file, run: (build: Build) => runFile(file, build) })),
  ...(await allCases()).map((problem) => ({
    name: problem.name,
    run: (build: Build) => runCase(problem, build),
  })),
].filter(({ name }) => name.includes(filter));

let agreed = 0;
for (const { name, run } of runs) {
  const started = performance.now();
  const [verdict, detail] = await judge(builds, run).catch((error: unknown) => ['FAILED', String(error)]);
  if (verdict === 'same') agreed++;
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${verdict.padEnd(7)} ${seconds.padStart(4)} s  ${name}: ${detail}`);
}
console.log(`${agreed} of ${runs.length} problems agree.`);
process.exitCode = runs.length > 0 && agreed === runs.length ? 0 : 1;
