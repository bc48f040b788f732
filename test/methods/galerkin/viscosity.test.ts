import fc from 'fast-check';
import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../../examples/papers/cheng-wang-examples.js';
import { problemOf } from '../../../examples/papers/example.js';
import { hopfLax, minimum, riemann } from '../../../examples/truth/formulas.js';
import { box, DEGREES, errorsOn, orderOf, randomNumbers } from '../../helpers.js';

const line = { interval: [-1, 1], dimension: 1, periodic: false, time: 0.4 };
const cosine = (p) => -Math.cos(p + 1);

function expectConvergence(counts, errors, order, bound) {
  expect(errors.at(-1)).toBeLessThan(bound);
  if (errors[0] < 1e-12) return;
  errors.slice(1).forEach((error, index) => expect(error).toBeLessThan(errors[index]));
  expect(orderOf(counts, errors)).toBeGreaterThan(order);
}

describe.each([
  ['Burgers after the kink', EXAMPLES['3.3, kinked'], 1.7, 1e-4],
  ['Burgers from a corner', EXAMPLES['3.4'], 0.85, 3e-3],
  [
    '|p| from a valley',
    { ...line, hamiltonian: 'abs(p)', initial: 'abs(x)', truth: 'max(abs(x) - t, 0)' },
    0.7,
    1e-3,
  ],
  [
    '|p| from a ridge',
    { ...line, hamiltonian: 'abs(p)', initial: '-abs(x)', truth: '-abs(x) - t' },
    1.7,
    2e-5,
  ],
  [
    '−|p| from a valley',
    { ...line, hamiltonian: '-abs(p)', initial: 'abs(x)', truth: 'abs(x) + t' },
    1.7,
    2e-5,
  ],
  [
    '−|p| from a ridge',
    { ...line, hamiltonian: '-abs(p)', initial: '-abs(x)', truth: 'min(t - abs(x), 0)' },
    0.7,
    1e-3,
  ],
  ['−cos(p + 1) after its kinks', EXAMPLES['3.6, kinked'], 1.3, 1e-4],
  [
    '−cos(p + 1) from a corner',
    {
      ...line,
      hamiltonian: '-cos(p + 1)',
      initial: '5 * abs(x)',
      truth: ([x], t) => riemann(cosine, -5, 5, x, t),
    },
    0.9,
    1e-3,
  ],
  ['Example 3.7', EXAMPLES['3.7'], 0.9, 7e-3],
  ['a speed that changes sign at a face', EXAMPLES['3.2'], 0.9, 4e-3],
  [
    'a speed too steep for the mesh',
    { ...line, hamiltonian: 'tanh(1e4 * x) * p', initial: 'x^2', truth: 'max(abs(x) - t, 0)^2' },
    0.9,
    3e-4,
    // The maximum principle makes the plateau exact. What is left is at its edge, and has its order only on finer meshes.
    [80, 160, 640],
  ],
])('with defaults, %s', (_, example, order, bound, meshes = [40, 80, 160]) => {
  it.each(
    DEGREES.flatMap((degree) => [
      [degree, 0],
      [degree, 1],
    ]),
  )('converges at degree %i, parity %i', async (degree, odd) => {
    const counts = meshes.map((count) => count + odd);
    expectConvergence(
      counts,
      await errorsOn(counts, (count) => ({ ...problemOf(example, count), degree }), example.truth),
      order,
      bound,
    );
  });
});

it.each(
  DEGREES.flatMap((degree) => [
    [degree, 0],
    [degree, 1],
  ]),
)('Example 3.14 converges at degree %i, parity %i', async (degree, odd) => {
  const example = EXAMPLES['3.14'];
  const counts = (degree < 4 ? [8, 16, 32] : [4, 8, 16]).map((count) => count + odd);
  expectConvergence(
    counts,
    await errorsOn(counts, (count) => ({ ...problemOf(example, count), degree }), example.truth),
    0.8,
    0.025,
  );
});

it.each([1, 2, 3])('convergence does not stall on fine meshes at degree %i', async (degree) => {
  const problem = (count) => ({
    mesh: box(1, -1, 1, count),
    hamiltonian: '-cos(p + 1)',
    initial: '5 * abs(x)',
    time: 0.4,
    degree,
  });
  const counts = [320, 1280];
  expect(
    orderOf(counts, await errorsOn(counts, problem, ([x], t) => riemann(cosine, -5, 5, x, t), { points: 3 })),
  ).toBeGreaterThan(0.9);
});

describe('random convex problems approach Hopf–Lax', () => {
  it.each(DEGREES)('at degree %i', async (degree) => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.nat(1), fc.boolean(), async (seed, odd, isQuadratic) => {
        const random = randomNumbers(seed);
        const [a, b, c, d, shift] = [
          0.5 + random(),
          2 * random() - 1,
          2 * random() - 1,
          0.2 + random(),
          6 * random(),
        ];
        const initial = (x) => d * Math.sin(x + shift) + c * Math.abs(Math.sin(x - shift));
        const hamiltonian = isQuadratic ? 'a * p^2 / 2 + b * p' : 'a * sqrt(1 + p^2) + b * p';
        const lagrangian = isQuadratic
          ? (v) => (v - b) ** 2 / (2 * a)
          : (v) => -Math.sqrt(Math.max(0, a * a - (v - b) ** 2));
        const reach = isQuadratic ? 2.2 * a : a;
        const problem = (count) => ({
          mesh: box(1, 0, 2 * Math.PI, count, true),
          hamiltonian,
          initial: ([x]) => initial(x),
          parameters: { a, b },
          time: 1.5,
          degree,
        });
        const errors = await errorsOn(
          [20 + odd, 160 + odd],
          problem,
          ([x], t) => hopfLax(initial, lagrangian, [b - reach, b + reach], x, t),
          { points: 4 },
        );
        expect(errors[1]).toBeLessThan(Math.min(errors[0] / 4, 5e-3));
      }),
      { numRuns: 6 },
    );
  });

  it('in two dimensions, with kinks across the axes', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const random = randomNumbers(seed);
        const parameters = {
          a: random() - 0.5,
          b: random() - 0.5,
          c: random() - 0.5,
          d: random() - 0.5,
          u: 0.4 * random(),
        };
        // Hopf–Lax commutes with min, and spreads each paraboloid.
        const bowls = (scale) => `min((x - a - u*t)^2 + (y - b)^2, (x - c - u*t)^2 + (y - d)^2) / ${scale}`;
        const problem = (count) => ({
          mesh: box(2, -2, 2, count),
          hamiltonian: '(px^2 + py^2) / 2 + u * px',
          initial: bowls(2),
          parameters,
          time: 0.5,
        });
        const errors = await errorsOn([7, 28], problem, bowls('(2 + 2*t)'));
        expect(errors[1]).toBeLessThan(Math.min(errors[0] / 6, 1e-4));
      }),
      { numRuns: 4 },
    );
  });
});

describe('a weak kink is still seen', () => {
  const quartic = (p) => ((p * p - 1) * (p * p - 4)) / 4;
  const centreError = (solution, offset = () => 0) =>
    Math.max(
      ...[-0.3, -0.1, 0, 0.2].map((x) =>
        Math.abs(solution.value([x]) - offset(x) - riemann(quartic, 2, -2, x, solution.time)),
      ),
    );

  it('beside a slope a thousand times steeper', async () => {
    // Written with min(p^2, 9), the same H has loose bounds on its speed, and takes far shorter steps.
    const hamiltonian = '(min(abs(p), 3)^2 - 1) * (min(abs(p), 3)^2 - 4) / 4';
    const solution = await solve({
      mesh: box(1, -4, 4, 320),
      hamiltonian,
      initial: '-2 * abs(x) + 2000 * max(x - 3, 0)',
      time: 0.5,
    });
    expect(centreError(solution)).toBeLessThan(0.01);
  });

  it('on top of a steep ramp', async () => {
    const hamiltonian = '((p - 1000)^2 - 1) * ((p - 1000)^2 - 4) / 4';
    const solution = await solve({
      mesh: box(1, -1, 1, 80),
      hamiltonian,
      initial: '1000 * x - 2 * abs(x)',
      time: 0.5,
    });
    expect(centreError(solution, (x) => 1000 * x)).toBeLessThan(0.01);
  });
});

it('a speed of either sign moves a front both ways', async () => {
  const solution = await solve({
    mesh: box(1, -2, 2, 80),
    hamiltonian: 'sign(x) * abs(p)',
    initial: 'abs(abs(x) - 1)',
    time: 0.25,
  });
  for (const x of [0.6, 1, 1.5]) {
    expect(solution.value([x])).toBeCloseTo(
      minimum((y) => Math.abs(y - 1), x - 0.25, x + 0.25),
      2,
    );
    expect(solution.value([-x])).toBeCloseTo(Math.abs(x - 1) + 0.25, 2);
  }
});
