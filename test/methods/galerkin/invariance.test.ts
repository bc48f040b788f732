import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { largestDifference, randomNumbers } from '../../helpers.js';

// Each problem is a function of what stands for x, y, px, py and φ, so that it can be written in other units.
const PROBLEMS = {
  'smooth data': {
    H: (p, q) => `(${p} + 2*${q} + 1)^2 / 2`,
    initial: (x, y) => `sin(pi*${x} + 1) * cos(pi*${y}) / 4`,
    periodic: true,
    time: 0.03,
  },
  'a kink that forms': {
    H: (p, q) => `(${p} + 2*${q} + 1)^2 / 2`,
    initial: (x, y) => `sin(pi*${x} + 1) * cos(pi*${y}) / 4`,
    periodic: true,
    time: 0.25,
  },
  'a nonconvex Riemann problem': {
    H: (p, q) => `sin(${p} + ${q})`,
    initial: (x, y) => `pi * (abs(${y} - 0.1) - abs(${x}))`,
    time: 0.3,
  },
  'fronts that merge': {
    H: (p, q) => `hypot(${p}, ${q})`,
    initial: (x, y) => `min(hypot(${x} - 0.3, ${y}), hypot(${x} + 0.4, ${y} - 0.2), 0.6)`,
    time: 0.3,
  },
  'a game with boundary data': {
    H: (p, q, x, y) => `abs(${q}) - abs(${y} * ${p}) + ${x} * ${q}`,
    initial: (x, y) => `${x}^2 + ${y}`,
    time: 0.3,
    hasData: true,
  },
};

const random = randomNumbers(7);
const POINTS = [
  [0, 0],
  [1, -1],
  [0.2, 0.5],
  ...Array.from({ length: 200 }, () => [2 * random() - 1, 2 * random() - 1]),
];

/** The solution at POINTS, after solving for `size` · φ + `offset` with x scaled by `stretch`, and the axes swapped or not. */
async function solveAs(
  { H, initial, periodic = false, time, hasData },
  options,
  { size = 1, offset = 0, stretch = 1, swap = false } = {},
) {
  const ordered = (a, b) => (swap ? [b, a] : [a, b]);
  const [x, y] = ['(u / stretch)', 'v'];
  const data = `size * (${initial(x, y)}) + offset`;
  const solution = await solve({
    mesh: {
      lower: ordered(-Math.abs(stretch), -1),
      upper: ordered(Math.abs(stretch), 1),
      cells: ordered(10, 8),
      periodic: [periodic, periodic],
    },
    axes: ordered('u', 'v'),
    hamiltonian: `size * (${H('(pu * stretch / size)', '(pv / size)', x, y)})`,
    initial: data,
    boundary: hasData ? { v: { dirichlet: data } } : undefined,
    parameters: { size, offset, stretch },
    time,
    ...options,
  });
  return solution
    .values(POINTS.flatMap(([a, b]) => ordered(a * stretch, b)))
    .map((value) => (value - offset) / size);
}

const CHANGES = [
  { size: 1e6 },
  { size: 1e-6 },
  { size: -1 },
  { stretch: 1e6 },
  { stretch: 1e-6 },
  { offset: 1e3 },
  { stretch: -1 },
  { swap: true },
];

describe.each(Object.entries(PROBLEMS))('units and orientation do not matter for %s', (_, problem) => {
  it.each([1, 2, 3, 4, 7])('at degree %i', async (degree) => {
    const plain = await solveAs(problem, { degree });
    for (const change of CHANGES) {
      expect(
        largestDifference(await solveAs(problem, { degree }, change), plain),
        JSON.stringify(change),
      ).toBeLessThan(change.offset ? 1e-9 : 1e-11);
    }
  });
});

it.each([
  ['none', 'smooth data'],
  ['minmod', 'a kink that forms'],
  ['moment', 'a kink that forms'],
])('nor for Cheng and Wang with limiter %s', async (limiter, name) => {
  const options = { scheme: 'cheng-wang', degree: 2, limiter };
  const plain = await solveAs(PROBLEMS[name], options);
  for (const change of CHANGES) {
    expect(
      largestDifference(await solveAs(PROBLEMS[name], options, change), plain),
      JSON.stringify(change),
    ).toBeLessThan(change.offset ? 1e-8 : 1e-11);
  }
});
