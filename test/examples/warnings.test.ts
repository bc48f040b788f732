import { readdirSync } from 'node:fs';
import * as hjdg from 'hjdg';
import { expect, it } from 'vitest';
import { ENTRIES } from '../../examples/playground/examples.js';
import { taskOf } from '../../examples/playground/worker/problem.js';
import { car4d, dubinsAmongObstacles } from '../../examples/reach-problems.js';
import { loadProblem } from '../../src/cli/file/load.js';
import { inProject } from '../cli/helpers.js';

/** What is known before the first step. */
async function warningsOf(kind, problem) {
  const controller = new AbortController();
  const stopped = { ...problem, threads: 1, signal: controller.signal, onProgress: () => controller.abort() };
  const result = await hjdg[kind](stopped).catch((error) => error.solution);
  return result.warnings;
}

const files = readdirSync(inProject('examples/problems')).filter((name) => name.endsWith('.yaml'));

it.each(files)('%s carries no warning about its shapes', async (name) => {
  const { kind, problem } = loadProblem(inProject(`examples/problems/${name}`), [], () => {});
  expect(await warningsOf(kind, problem)).toEqual([]);
});

it('nor do the cars', async () => {
  for (const problem of [dubinsAmongObstacles, car4d]) expect(await warningsOf('reach', problem)).toEqual([]);
});

it.each(ENTRIES.map(({ setup: { scene } }) => [scene.title, scene]))('nor does "%s"', async (_, scene) => {
  const { problem } = await taskOf(scene);
  const warnings = await warningsOf('dynamics' in problem ? 'reach' : 'solve', problem);
  expect(warnings.filter(({ code }) => code !== 'no-limiter')).toEqual([]);
});
