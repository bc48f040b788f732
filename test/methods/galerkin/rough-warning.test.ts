import fc from 'fast-check';
import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { box } from '../../helpers.js';
import { irregular } from './simplex-helpers.js';

const isWarned = async (problem) => (await solve(problem)).warnings.some(({ code }) => code === 'no-limiter');

const METHODS = [
  { scheme: 'cheng-wang' },
  { integrator: 'ader' },
  { scheme: 'cheng-shu' },
  { scheme: 'li-shu' },
  { scheme: 'hu-shu' },
];
const riemann = { hamiltonian: '(p^2 - 1) * (p^2 - 4) / 4', initial: '-2 * abs(x)', time: 0.05 };
const burgers = { hamiltonian: '(p + 1)^2 / 2', initial: '-cos(pi * x)', time: 0.05 };

describe.each(METHODS)('with %o', (method) => {
  it.each([1, 2, 3])('a nonconvex Riemann problem warns at degree %i, on or off a face', async (degree) => {
    for (const cells of [40, 41])
      expect(await isWarned({ ...method, ...riemann, mesh: box(1, -1, 1, cells), degree }), `${cells}`).toBe(
        true,
      );
  });

  it.each([1, 2, 3])('a smooth solution does not at degree %i', async (degree) => {
    for (const cells of [20, 80])
      expect(
        await isWarned({ ...method, ...burgers, mesh: box(1, -1, 1, cells, true), degree }),
        `${cells}`,
      ).toBe(false);
    for (const initial of ['3', '1e6 + x', 'x^4'])
      expect(
        await isWarned({ ...method, ...burgers, initial, time: 0.01, mesh: box(1, -1, 1, 40), degree }),
        initial,
      ).toBe(false);
  });

  it('a kink that forms on the way warns', async () => {
    expect(
      await isWarned({ ...method, ...burgers, time: 0.2, mesh: box(1, -1, 1, 40, true), degree: 2 }),
    ).toBe(true);
  });

  it('a linear H warns of a jump, but not of a kink', async () => {
    const common = { ...method, hamiltonian: 'p', time: 0.1, mesh: box(1, -1, 1, 40, true), degree: 2 };
    expect(await isWarned({ ...common, initial: 'x > 0 ? 1 : 0' })).toBe(true);
    expect(await isWarned({ ...common, initial: 'abs(x)' })).toBe(false);
  });
});

it('a limiter, or the default scheme, has no such warning', async () => {
  for (const method of [
    {},
    { scheme: 'cheng-wang', limiter: 'minmod' },
    { scheme: 'li-shu', limiter: 'weno' },
  ])
    expect(await isWarned({ ...method, ...riemann, mesh: box(1, -1, 1, 40), degree: 2 })).toBe(false);
});

it('the warning names the place and the remedy', async () => {
  const { warnings } = await solve({
    ...riemann,
    scheme: 'li-shu',
    mesh: box(1, -1, 3, 40),
    degree: 2,
    initial: '-2 * abs(x - 1)',
  });
  expect(warnings[0].message).toMatch(/^scheme: φ has a kink near [^,]*\b1\b.*limiter: 'weno'/);
});

it('a steep region does not hide a kink', async () => {
  const problem = { hamiltonian: 'abs(p)', initial: 'abs(x) + exp(5 * (x - 2))', time: 0.01, degree: 2 };
  expect(await isWarned({ ...problem, scheme: 'cheng-wang', mesh: box(1, -1, 3, 80) })).toBe(true);
});

it.each([
  ['boxes', { scheme: 'cheng-wang', mesh: box(2, -1, 1, 16, true) }],
  ['triangles', { scheme: 'cheng-wang', mesh: irregular(2, -1, 1, 16, true) }],
  ['a tree', { scheme: 'hu-shu', mesh: box(2, -1, 1, 12, true), adapt: { levels: 1, region: 'x' } }],
])('it tells kinks from smooth data on %s', async (_, method) => {
  const common = { ...method, hamiltonian: 'px * py', time: 0.01, degree: 2 };
  expect(await isWarned({ ...common, initial: 'abs(y) - abs(x)' })).toBe(true);
  expect(await isWarned({ ...common, initial: 'sin(pi * x) + cos(pi * y)' })).toBe(false);
});

it('units do not matter', () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: -9, max: 9 }),
      fc.integer({ min: -9, max: 9 }),
      fc.boolean(),
      async (a, b, isKinked) => {
        const [length, height] = [10 ** a, 10 ** b];
        const problem = {
          scheme: 'cheng-wang',
          mesh: box(1, -length, length, 21, true),
          hamiltonian: `${height} * (p * ${length / height})^2 / 2`,
          initial: `${height} * ${isKinked ? 'abs' : 'cos'}(pi * x / ${length})`,
          time: 0.02,
          degree: 2,
        };
        expect(await isWarned(problem)).toBe(isKinked);
      },
    ),
    { numRuns: 12 },
  ));
