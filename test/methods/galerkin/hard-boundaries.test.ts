import { describe, expect, test } from 'vitest';
import { solve } from '../../../src/index.js';

const line = (cells) => ({ lower: [-1], upper: [1], cells: [cells] });
const QUARTIC = '(p^2 - 1) * (p^2 - 4) / 16';

/** Hopf's formula for a convex corner at the origin, between two slopes. */
function corner(hamiltonian, from, to, x, time) {
  let value = -Infinity;
  for (let p = from; p <= to; p += 1e-3) value = Math.max(value, p * x - time * hamiltonian(p));
  return value;
}

describe('Dirichlet data that disagrees with φ', () => {
  test.each([1, 3, 5])('sends in the first fan of a periodic H, at degree %i', async (degree) => {
    const boundary = { 'x-': { dirichlet: 2 } };
    const problem = { hamiltonian: 'cos(p + 1)', initial: 'x + 1', time: 0.4, boundary, degree };
    const solution = await solve({ ...problem, mesh: line(200) });
    const exact = corner((p) => Math.cos(p + 1), -20, 1, 0.02, 0.4);
    expect(Math.abs(solution.value([-0.98]) - exact)).toBeLessThan(0.03);
  });

  test('comes in across a hump of H that φ has no slope to reach', async () => {
    const boundary = { 'x-': { dirichlet: 0.75 } };
    const solution = await solve({
      mesh: line(80),
      hamiltonian: `-${QUARTIC}`,
      initial: 0,
      time: 0.3,
      boundary,
    });
    // H falls without bound, so the data holds, and φ is the greatest of its rays.
    const quartic = (p) => ((p * p - 1) * (p * p - 4)) / 16;
    const exact = 0.75 - corner(quartic, 2, 6, 0.1, 0.3);
    expect(solution.value([-1])).toBeCloseTo(0.75, 1);
    expect(Math.abs(solution.value([-0.9]) - exact)).toBeLessThan(0.1);
  });

  test('is dropped under a quartic H in few steps, and φ rises as the least of H lets it', async () => {
    const boundary = { 'x-': { dirichlet: 1 } };
    const solution = await solve({ mesh: line(160), hamiltonian: QUARTIC, initial: 0, time: 0.4, boundary });
    expect(Math.abs(solution.value([-1]) - (0.4 * 9) / 64)).toBeLessThan(0.015);
    expect(solution.stats.steps).toBeLessThan(1600);
  });

  test('acts as a bound does where it is beyond that bound', async () => {
    const solution = await solve({
      mesh: line(160),
      degree: 1,
      hamiltonian: '-p - 2',
      initial: 0,
      lowerBound: '-0.25',
      boundary: { 'x+': { dirichlet: -1 } },
      time: 0.4,
    });
    expect(solution.value([0.9])).toBeCloseTo(-0.25 + 2 * 0.1, 2);
  });

  test.each([3, 6])('is not overshot after it drops, at degree %i', async (degree) => {
    const solution = await solve({
      mesh: line(64),
      degree,
      hamiltonian: 'abs(p)',
      initial: 'abs(x + 0.5)',
      boundary: { 'x+': { dirichlet: 't > 0.07 ? 0.94 : 1.5' } },
      time: 0.23,
    });
    expect(Math.abs(solution.value([0.97]) - 0.94)).toBeLessThan(0.005);
  });
});

test.each([3, 5, 7])('a Neumann slope lifts φ off a bound, at degree %i', async (degree) => {
  const solution = await solve({
    mesh: line(65),
    degree,
    hamiltonian: '-p',
    initial: '1 - x',
    lowerBound: '1 - x',
    boundary: { 'x+': { neumann: 0.5 } },
    time: 0.3,
  });
  expect(Math.abs(solution.value([1]) - 0.15)).toBeLessThan(0.02);
});

test('the foot of a steep hill does not sink under a capped H', async () => {
  const solution = await solve({
    mesh: line(193),
    degree: 2,
    hamiltonian: 'min(p^2, 2.25)',
    initial: '0.25 * abs(sin(pi * x + 4.5)) + 100 * max(0, 1 - 16 * (x - 0.75)^2)^4',
    time: 0.24,
  });
  // H is 0 at p = 0, so the least value of the data about the foot stays.
  expect(Math.abs(solution.value([0.51]) - 0.048)).toBeLessThan(0.01);
});

test.each([1, 2, 3])(
  'data that spreads onto a plateau does not pass its own value, at degree %i',
  async (degree) => {
    const solution = await solve({
      mesh: line(192),
      degree,
      hamiltonian: '-abs(p)',
      initial: 'x > 0 ? 2 : 0',
      boundary: { 'x-': { dirichlet: 1 } },
      time: 0.4,
    });
    // A hundredth of the data's range.
    expect(Math.abs(solution.value([-0.95]) - 1)).toBeLessThan(0.02);
  },
);
