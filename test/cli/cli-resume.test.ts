import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadCheckpoint } from 'hjdg';
import { expect, it } from 'vitest';
import { hjdg, inProject, jsonOf, PLANE, useScratchFolder, write } from './helpers.js';

useScratchFolder();

const FRONTS = `mesh: { lower: [-2, -2], upper: [2, 2], cells: [20, 20] }
hamiltonian: hypot(px, py)
initial: min(hypot(x - 0.5, y), hypot(x + 0.5, y)) - 0.3
degree: 2
cfl: 0.01
times: [0.002, 0.6]
arrivalTime: true
`;

const stamp = (path) => statSync(path, { throwIfNoEntry: false, bigint: true })?.mtimeNs;

/** Runs the bundled command. Sends it the signal, if any, a while after it has next saved r.checkpoint. */
async function child(line, signal?, delay?) {
  const before = stamp('r.checkpoint');
  const command = spawn(process.execPath, [inProject('dist/cli.js'), ...line.split(' ')], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let err = '';
  command.stderr.on('data', (text) => (err += text));
  const closed = once(command, 'close');
  if (signal) {
    while (command.exitCode === null && stamp('r.checkpoint') === before) await sleep(1);
    await sleep(delay);
    command.kill(signal);
  }
  const [code, killer] = await closed;
  return { end: code ?? killer, err };
}

it.each([
  ['a narrow band', 'narrowBand: true'],
  ['an adaptive mesh', 'adapt: { levels: 1 }'],
])('with %s, a run killed again and again ends on the same bits', async (_, option) => {
  write('p.yaml', FRONTS + option);
  expect(await child('solve p.yaml -o whole.npz')).toEqual({ end: 0, err: '' });

  // It saves after every step, so most kills land while it is saving.
  const line = 'solve p.yaml -o r.npz --resume';
  let reached = -1;
  for (const [signal, delay, end] of [
    ['SIGKILL', 0, 'SIGKILL'],
    ['SIGKILL', 7, 'SIGKILL'],
    ['SIGINT', 3, 130],
    ['SIGKILL', 31, 'SIGKILL'],
    ['SIGTERM', 0, 143],
  ]) {
    const stopped = await child(`${line} --checkpoint-every 0`, signal, delay);
    expect(stopped.end).toBe(end);
    if (signal !== 'SIGKILL')
      expect(stopped.err).toMatch(/^hjdg: stopped at t = .* Saved r.checkpoint; add --resume/);
    const { time } = await loadCheckpoint(readFileSync('r.checkpoint'));
    expect([time >= reached, time < 0.6, existsSync('r.npz')]).toEqual([true, true, false]);
    reached = time;
  }
  expect(reached).toBeGreaterThan(0);
  expect(await child(line)).toEqual({ end: 0, err: '' });
  expect(readFileSync('r.npz').equals(readFileSync('whole.npz'))).toBe(true);
  expect(readdirSync('.')).toEqual(['p.yaml', 'r.npz', 'whole.npz']);
});

it('Ctrl-C saves a run that had no checkpoint yet, and --resume goes on from there', async () => {
  write('p.yaml', FRONTS);
  const stopped = await hjdg('solve p.yaml', { columns: 80, err: () => process.emit('SIGINT', 'SIGINT') });
  expect([stopped.code, readdirSync('.')]).toEqual([130, ['p.checkpoint', 'p.yaml']]);
  expect(process.listenerCount('SIGINT')).toBe(0);
  expect((await jsonOf('export p.checkpoint')).time).toBeLessThan(0.6);
  expect((await jsonOf('solve p.yaml --resume')).time).toBe(0.6);
});

it.each(['format-1.yaml', 'format-1-reach.yaml', 'format-1-travel.yaml', 'format-1-distance.yaml'])(
  'a finished checkpoint of %s gives its outputs with no more steps',
  async (name) => {
    const solve = [
      'solve',
      inProject(`test/fixtures/problems/${name}`),
      '-s',
      'sampling=',
      '--checkpoint',
      'c',
    ];
    const first = await jsonOf([...solve, '-o', 'first.npz']);
    for (const line of [
      ['export', 'c'],
      [...solve, '--resume'],
    ]) {
      expect((await jsonOf([...line, '-o', 'again.npz'])).stats.stages).toBe(first.stats.stages);
      expect(readFileSync('again.npz').equals(readFileSync('first.npz'))).toBe(true);
    }
  },
);

it('--resume takes a finished run to a later time', async () => {
  write('p.yaml', `${PLANE}exact: x + 2*y - t\n`);
  await jsonOf('solve p.yaml --checkpoint c');
  const { time, error } = await jsonOf('solve p.yaml --checkpoint c --resume -s time=2');
  expect([time, error.linf < 1e-10]).toEqual([2, true]);
});

it("a damaged checkpoint, or another problem's, is refused by name and left as it is", async () => {
  write('p.yaml', PLANE);
  await jsonOf('solve p.yaml --checkpoint saved');
  const whole = readFileSync('saved');
  expect(await hjdg('solve p.yaml --checkpoint saved --resume -s degree=2')).toMatchObject({
    code: 3,
    err: expect.stringMatching(/^hjdg: saved: .*another problem.*degree/),
  });
  expect((await hjdg('solve saved')).err).toMatch(/^hjdg: saved:1:1: .*hjdg export/);
  for (const damaged of [
    whole.subarray(0, 0),
    whole.subarray(0, -9),
    whole.with(500, ~whole[500]),
    Buffer.from(PLANE),
  ]) {
    write('saved', damaged);
    for (const line of ['solve p.yaml --checkpoint saved --resume', 'export saved -o r.npz'])
      expect(await hjdg(line)).toEqual({ code: 3, out: '', err: expect.stringMatching(/^hjdg: saved: /) });
    expect(readFileSync('saved').equals(damaged)).toBe(true);
  }
});

it("an earlier run's checkpoint outlives a run without --resume, finished or stopped", async () => {
  write('p.yaml', PLANE);
  write('p.checkpoint', 'earlier');
  expect(await hjdg('solve p.yaml')).toMatchObject({ code: 0, err: expect.stringMatching(/add --resume/) });
  expect(readFileSync('p.checkpoint', 'utf8')).toBe('earlier');
  write('p.yaml', FRONTS);
  const stopped = await hjdg('solve p.yaml', { columns: 80, err: () => process.emit('SIGINT', 'SIGINT') });
  expect([stopped.code, readFileSync('p.checkpoint.previous', 'utf8')]).toEqual([130, 'earlier']);
});
