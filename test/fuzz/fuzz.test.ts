import { expect, test } from 'vitest';
import * as library from '../../src/index.js';
import { generate } from './grammar.js';
import { judge } from './judge.js';

// `npm run fuzz` tries many more, and `npm run fuzz -- --show SEED` explains one.
const SEEDS = Array.from({ length: 40 }, (_, index) => index + 1);

test('generated problems keep their bounds and approach the referee, and few warn', async () => {
  const verdicts = [];
  for (const seed of SEEDS) verdicts.push({ seed, ...(await judge(library, generate(seed))) });
  const faults = verdicts.filter(({ outcome }) => outcome !== 'passed' && outcome !== 'warned');
  expect(faults.map(({ seed, outcome, detail }) => `seed ${seed}, ${outcome}: ${detail}`)).toEqual([]);
  expect(verdicts.filter(({ outcome }) => outcome === 'warned').length).toBeLessThan(0.03 * SEEDS.length);
});
