import { describe, expect, it } from 'vitest';
import { createSolver, loadCheckpoint, reach, signedDistance, solve, travelTime } from '../../src/index.js';

const mesh = { lower: [-1], upper: [1], cells: [10] };
const problem = { mesh, hamiltonian: 'abs(p)', initial: 'abs(x) - 0.3', time: 0.3 };
const game = { mesh, dynamics: ['u'], control: { u: [-1, 1] }, target: 'abs(x) - 0.3', time: 0.3 };
const VERBS = {
  solve: (options) => solve({ ...problem, ...options }),
  reach: (options) => reach({ ...game, ...options }),
  travelTime: (options) => travelTime({ mesh, source: [[0]], ...options }),
  signedDistance: (options) => signedDistance({ mesh, shape: 'abs(x) - 0.3', ...options }),
};
const soon = () => new Promise((resolve) => setTimeout(resolve, 1));
const cause = new Error('disk full');
const FAILURES = {
  throws() {
    throw cause;
  },
  rejects: () => soon().then(() => Promise.reject(cause)),
};

describe.each(Object.entries(VERBS))('the callbacks of %s', (_, run) => {
  it('awaits each checkpoint before the next, and the last before it ends', async () => {
    const events = [];
    async function onCheckpoint() {
      events.push('begun');
      await soon();
      events.push('written');
    }
    await run({ onCheckpoint, checkpointSeconds: 0 });
    expect(events.join(' ')).toMatch(/^(begun written ?){3,}$/);
  });

  it('awaits the checkpoint of an abort', async () => {
    const controller = new AbortController();
    let saved;
    const error = await run({
      signal: controller.signal,
      onProgress: () => controller.abort(),
      onCheckpoint: (bytes) => soon().then(() => (saved = bytes)),
    }).catch((error) => error);
    expect(error.code).toBe('aborted');
    expect((await loadCheckpoint(saved)).time).toBe(error.solution.time);
  });

  it.each(Object.keys(FAILURES).flatMap((how) => [0, 600].map((seconds) => [how, seconds])))(
    'rejects with the solution if onCheckpoint %s, every %d s',
    async (how, checkpointSeconds) => {
      const error = await run({ onCheckpoint: FAILURES[how], checkpointSeconds }).catch((error) => error);
      expect(error).toMatchObject({ code: 'callback-failed', field: 'onCheckpoint', cause });
      expect(error.solution.time > 0).toBe(checkpointSeconds > 0);
    },
  );

  it('rejects with the solution if onProgress rejects', async () => {
    const error = await run({ onProgress: () => Promise.reject(cause) }).catch((error) => error);
    expect(error).toMatchObject({ code: 'callback-failed', field: 'onProgress', cause });
    expect(error.solution.value([0.9])).toBeGreaterThan(0);
  });
});

it('has a stepped solver throw a rejection at its next call, and then go on', async () => {
  let calls = 0;
  const onCheckpoint = () => (calls++ ? undefined : Promise.reject(cause));
  const solver = await createSolver({ ...problem, onCheckpoint, checkpointSeconds: 0 });
  solver.step();
  await soon();
  expect(() => solver.step()).toThrow(expect.objectContaining({ field: 'onCheckpoint', cause }));
  solver.advanceTo(0.3);
  expect(solver.solution.value([0.8])).toBeCloseTo(0.2, 3);
});

describe('an error speaks of what the user wrote', () => {
  it.each([
    ['reach', { dynamics: ['u * sqrt(x)'] }, 'dynamics[0]'],
    ['reach', { dynamics: ([x], { u }) => [u * Math.sqrt(x)] }, 'dynamics'],
    ['reach', { cost: 'log(x)' }, 'cost'],
    ['reach', { cost: ([x]) => Math.log(x) }, 'cost'],
    ['reach', { cost: 1, narrowBand: true }, 'narrowBand'],
    ['reach', { dynamics: ['u + sqrt(t - 0.2)'] }, undefined],
    ['reach', { time: -1 }, 'time'],
    ['travelTime', { time: -1 }, 'time'],
    ['travelTime', { speed: 1e39, source: 'abs(x) - 0.3', precision: 'f32' }, undefined],
    ['signedDistance', { shape: '1e39 * (abs(x) - 0.3)', precision: 'f32' }, 'shape'],
  ])('%s with %o', async (verb, options, field) => {
    const error = await VERBS[verb](options).catch((error) => error);
    expect(error.name).toBe('HjdgError');
    expect(`${error.field} ${error.message}`).not.toMatch(/hamiltonian|initial/i);
    if (field) expect(error.field).toBe(field);
  });
});
