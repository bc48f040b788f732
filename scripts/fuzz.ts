// Tries the default scheme on generated problems, against a monotone scheme. See test/fuzz/.

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { generate } from '../test/fuzz/grammar.js';
import { judge, type Library, type Verdict } from '../test/fuzz/judge.js';
import type { Case } from '../test/fuzz/model.js';
import { problemOf } from '../test/fuzz/problem.js';
import { Unaffordable } from '../test/fuzz/referee.js';

const USAGE = `npm run fuzz -- [count = 2000] [first seed = 1] [options]
  --seeds 3,17     these seeds only
  --only 2d,^tree  those with all of these traits, and none of those marked ^
  --list           print seeds and traits, and solve nothing
  --show 17        print a seed's problem on its coarsest mesh, and each mesh's errors, as JSON
  --level 2        with --show: the problem after so many refinements
  --build FOLDER   try a built checkout in place of src/`;

const text = { type: 'string' } as const;
const flag = { type: 'boolean' } as const;
const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: text, only: text, show: text, level: text, build: text, list: flag, help: flag },
});
const [count = 2000, first = 1] = positionals.map(Number);
const chosen = (options.show ?? options.seeds)?.split(',').map(Number);
const level = Number(options.level ?? 0);
if (
  options.help ||
  ![count, first, level, ...(chosen ?? [])].every((number) => Number.isInteger(number) && number >= 0)
) {
  console.log(USAGE);
  process.exit(options.help ? 0 : 2);
}

const entry = options.build ? pathToFileURL(resolve(options.build, 'dist/index.js')).href : '../src/index.js';
const library = (await import(entry)) as Library;

function isWanted({ traits }: Case): boolean {
  const wanted = options.only?.split(',') ?? [];
  return wanted.every((trait) => traits.includes(trait.replace('^', '')) !== trait.startsWith('^'));
}

function show(example: Case, { runs, ...verdict }: Verdict): void {
  const short = (_: string, value: unknown) =>
    typeof value === 'number' ? Number(value.toPrecision(4)) : value;
  console.log(JSON.stringify(problemOf(example, level)));
  console.log(
    JSON.stringify({ traits: example.traits.join(' '), units: example.setup.units, ...verdict }, short),
  );
  for (const run of runs) console.log(JSON.stringify(run, short));
}

const counts = { passed: 0, warned: 0, error: 0, runaway: 0, bounds: 0, limit: 0, unjudged: 0 };
for (const seed of chosen ?? Array.from({ length: count }, (_, index) => first + index)) {
  const example = generate(seed);
  if (!isWanted(example)) continue;
  const traits = example.traits.join(' ');
  if (options.list) {
    console.log(seed, traits);
    continue;
  }
  const verdict = await judge(library, example).catch((error: unknown) => {
    if (!(error instanceof Unaffordable)) throw error;
    counts.unjudged++;
    console.log(`${seed} unjudged: ${error.message} [${traits}]`);
  });
  if (!verdict) continue;
  counts[verdict.outcome]++;
  if (options.show) show(example, verdict);
  else if (verdict.outcome !== 'passed')
    console.log(`${seed} ${verdict.outcome}: ${verdict.detail} [${traits}]`);
}

if (!options.list && !options.show) {
  const total = Object.values(counts).reduce((sum, part) => sum + part);
  const { user, system } = process.cpuUsage();
  const parts = Object.entries(counts).map(([outcome, part]) => `${outcome} ${part}`);
  console.log(`${total} problems in ${Math.round((user + system) / 1e6)} s of CPU: ${parts.join(', ')}`);
  if (counts.passed + counts.warned + counts.unjudged < total) process.exitCode = 1;
}
