import { readFileSync } from 'node:fs';
import { loadCheckpoint } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { digest } from './checkpoint-problems.js';

const FOLDER = 'test/fixtures/checkpoints-1';

/** JSON has null where a value was not finite. */
const difference = (result, shown) =>
  Math.max(
    ...digest(result).values[0].map((value, at) =>
      shown[at] === null ? Number(Number.isFinite(value)) : Math.abs(value - shown[at]),
    ),
  );

describe('a stored checkpoint of format 1', () => {
  const shown = JSON.parse(readFileSync(`${FOLDER}/shown.json`, 'utf8'));

  it.each(Object.entries(shown))('%s opens whole, and resumes', async (name, { kind, time, saved, end }) => {
    const bytes = readFileSync(`${FOLDER}/${name}.hjdg`);
    expect(bytes.readUInt32LE(8)).toBe(1);
    const checkpoint = await loadCheckpoint(bytes);
    expect(checkpoint.kind).toBe(kind);
    expect(checkpoint.time).toBeCloseTo(time, 8);
    expect(difference(checkpoint.result, saved)).toBeLessThan(1e-8);
    // A later release may step differently, within these coarse meshes' error.
    expect(difference(await checkpoint.resume(), end)).toBeLessThan(5e-3);
  });
});
