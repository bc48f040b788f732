import { reach, signedDistance, solve, travelTime } from 'hjdg';
import { expect, it } from 'vitest';
import { hopfLax } from '../../../examples/truth/formulas.js';
import { box, DEGREES, failureOf, largestDifference } from '../../helpers.js';

const f32 = { precision: 'f32' };

async function expectLikeDoubles(problem, tolerance, call = solve) {
  const shape = problem.mesh.lower.map(() => 7);
  const [single, double] = [await call({ ...problem, ...f32 }), await call(problem)];
  expect(largestDifference(single.sample(shape).values, double.sample(shape).values)).toBeLessThan(tolerance);
}

// Lines fill the four lanes in a different way for each order and axis.
it.each(
  [1, 2, 3, 4].flatMap((dimension) =>
    DEGREES.slice(0, dimension > 3 ? 3 : 7).map((degree) => [dimension, degree]),
  ),
)('in %i dimensions at degree %i, f32 differs from f64 by rounding', async (dimension, degree) => {
  const axes = [1, 2, 3, 4].slice(0, dimension);
  await expectLikeDoubles(
    {
      mesh: box(dimension, -1, 1, dimension > 2 ? 2 : 5),
      hamiltonian: `(${axes.map((axis) => `(1 + x${axis} / ${3 + axis}) * p${axis}`).join(' + ')})^2 / 4 + phi / 9`,
      initial: axes.map((axis) => `abs(x${axis} - 0.1${axis}) / ${axis}`).join(' - '),
      boundary: { 'x1-': { neumann: 1 }, [`x${dimension}+`]: 'wall' },
      lowerBound: -1.2,
      time: 0.05,
      degree,
    },
    1e-4,
  );
});

it.each([
  'sin(p) + cos(p / 2) + exp(-p^2) * t',
  'log(2 + p^2) + atan2(p, 2) + tanh(p) + (2 + p^2)^0.3',
  'p > 0.3 ? p^2 : sign(p) * min(abs(p), 0.09) + floor(t)',
  'h(p)',
])('%s means the same in f32', async (hamiltonian) => {
  const h = { lower: [-3], upper: [3], shape: [7], values: [5, 3, 1.5, 1, 2, 4, 7] };
  await expectLikeDoubles(
    { mesh: box(1, -1, 1, 15, true), hamiltonian, tables: { h }, initial: 'sin(pi * x) / 3', time: 0.1 },
    2e-4,
  );
});

it('a smooth solution is right to about a millionth', async () => {
  const wave = {
    mesh: box(2, 0, 1, 8, true),
    hamiltonian: 'px - py / 2',
    initial: 'sin(2*pi*(x + y))',
    time: 1,
    degree: 7,
  };
  expect((await solve({ ...wave, ...f32 })).error('sin(2*pi*(x + y - t/2))').l1).toBeLessThan(3e-6);
});

it.each([undefined, { levels: 2 }])('kinks converge, with adapt: %j', async (adapt) => {
  const time = 1.5 / Math.PI ** 2;
  const exact = ([x]) =>
    hopfLax(
      (s) => -Math.cos(Math.PI * s),
      (v) => v ** 2 / 2 - v,
      [1 - Math.PI, 1 + Math.PI],
      x,
      time,
    );
  const problem = {
    mesh: box(1, -1, 1, adapt ? 40 : 160, true),
    hamiltonian: '(p + 1)^2 / 2',
    initial: '-cos(pi * x)',
    time,
    adapt,
  };
  expect((await solve({ ...problem, ...f32 })).error(exact).l1).toBeLessThan(2e-5);
});

it('fronts, times and tubes work', async () => {
  const mesh = box(2, -2, 2, 20);
  const band = await solve({
    mesh,
    hamiltonian: 'hypot(px, py)',
    initial: 'hypot(x, y) - 0.5',
    time: 1,
    narrowBand: true,
    ...f32,
  });
  expect(band.volume()).toBeCloseTo(Math.PI * 1.5 ** 2, 3);
  expect(
    (await travelTime({ mesh, source: 'hypot(x, y) - 0.5', speed: 2, ...f32 })).value([1.2, 0.5]),
  ).toBeCloseTo(0.4, 4);
  expect((await signedDistance({ mesh, shape: 'x^2 + y^2 - 1', ...f32 })).value([1.2, 0.5])).toBeCloseTo(
    0.3,
    3,
  );
  const walker = {
    dynamics: ['u', 'v'],
    control: { 'u, v': { radius: 1 } },
    target: 'hypot(x, y) - 0.5',
    time: 1,
  };
  expect((await reach({ mesh, ...walker, ...f32 })).arrivalTime([1.2, 0.5])).toBeCloseTo(0.8, 3);
});

it('the solver takes half the memory', async () => {
  const problem = { mesh: box(3, 0, 1, 20), hamiltonian: 'px', initial: 'y', time: 0 };
  const [single, double] = [await solve({ ...problem, ...f32 }), await solve(problem)];
  expect(single.stats.bytes / double.stats.bytes).toBeLessThan(0.54);
});

it.each([{ initial: '1e39 * x' }, { hamiltonian: '1e39 * p^2' }])(
  'what f32 cannot hold is an error: %j',
  async (change) => {
    const error = await failureOf(() =>
      solve({ mesh: box(1, 0, 1, 4), hamiltonian: 'p', initial: 'x', time: 1, ...change, ...f32 }),
    );
    expect([error.code, error.message]).toEqual(['not-finite', expect.stringContaining('f32')]);
  },
);
