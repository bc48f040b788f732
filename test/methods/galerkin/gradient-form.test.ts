import fc from 'fast-check';
import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { problemOf } from '../../../examples/papers/example.js';
import {
  finestCentres,
  LEVELS,
  liShuError,
  liShuProblem,
  solveAdaptively,
  ZHU_QIU_EXAMPLES,
} from '../../../examples/papers/gradient-examples.js';
import printed from '../../../examples/papers/gradient-printed.json';
import { box, DEGREES, errorsOn, failureOf, largestDifference, orderOf } from '../../helpers.js';

const { PI } = Math;

it('the two formulations agree to rounding', () =>
  fc.assert(
    fc.asyncProperty(
      fc.record({
        degree: fc.integer({ min: 1, max: 5 }),
        flux: fc.constantFrom('local', 'global'),
        constant: fc.constantFrom('path', 'means'),
      }),
      fc.integer({ min: 3, max: 8 }),
      async (options, cells) => {
        const problem = {
          ...liShuProblem(cells, options.degree),
          ...options,
          hamiltonian: 'sin(px) + (py + cos(pi * x / 2))^2 / 2',
        };
        const [second, first] = [await solve(problem), await solve({ ...problem, scheme: 'hu-shu' })];
        expect(largestDifference(first.sample([17, 19]).values, second.sample([17, 19]).values)).toBeLessThan(
          1e-12,
        );
      },
    ),
    { numRuns: 12 },
  ));

it.each(printed.liShu.filter(({ cells }) => cells <= 40))(
  "Li and Shu's Table 3.1 is met within a factor of 2 at %j",
  async ({ degree, cells, linf }) => {
    expect(
      Math.abs(Math.log2(liShuError(await solve(liShuProblem(cells, degree)), degree) / linf)),
    ).toBeLessThan(1);
  },
);

it.each(DEGREES.slice(0, 5).flatMap((degree) => ['local', 'global'].map((flux) => [degree, flux])))(
  'in 1D, degree %i with the %s flux has at least that order, with H of x, t and φ',
  async (degree, flux) => {
    const hamiltonian = '(p + 2)^2 / 2 + phi - (cos(x - t) + 2)^2 / 2 + cos(x - t) - sin(x - t)';
    const problemFor = (count) => ({
      mesh: box(1, 0, 2 * PI, count, true),
      scheme: 'li-shu',
      integrator: 'rk4',
      flux,
      degree,
      hamiltonian,
      initial: 'sin(x)',
      time: 0.5,
    });
    expect(orderOf([12, 48], await errorsOn([12, 48], problemFor, 'sin(x - t)'))).toBeGreaterThan(
      degree - 0.2,
    );
  },
);

it.each([
  [{ dirichlet: 'sin(x + y - 3 * t)' }, 'sin(x + y - 3 * t)'],
  [
    { 'x-': { neumann: '-cos(x + y - 3 * t)' }, 'y-': { neumann: '-cos(x + y - 3 * t)' } },
    'sin(x + y - 3 * t)',
  ],
  ['extrapolate', 'x - y / 4 - t / 2'],
])('takes the boundary %j', async (boundary, exact) => {
  const solution = await solve({
    mesh: box(2, 0, 1, 8),
    scheme: 'li-shu',
    hamiltonian: 'px + 2 * py',
    initial: exact,
    boundary,
    time: 0.5,
  });
  expect(solution.error(exact).l1).toBeLessThan(2e-4);
});

it('keeps to a bound and a wall, and records arrivals', async () => {
  const common = {
    mesh: box(1, 0, 1, 40),
    scheme: 'li-shu',
    hamiltonian: 'abs(p)',
    initial: 'x - 0.2',
    time: 0.5,
    degree: 2,
  };
  expect((await solve({ ...common, lowerBound: -0.4 })).error('max(x - 0.2 - t, -0.4)').l1).toBeLessThan(
    2e-3,
  );
  const walled = await solve({ ...common, boundary: 'wall', constant: 'means', arrivalTime: true });
  expect(walled.error('max(x - t, 0) - 0.2').l1).toBeLessThan(0.01);
  expect(walled.arrivalTime([0.6])).toBeCloseTo(0.4, 2);
});

describe("Zhu and Qiu's examples", () => {
  it.each(printed.zhuQiu.filter(({ example }) => example < '4.4'))(
    'Example $example at degree $degree has a like PR, and its finest cells on the kinks',
    async (row) => {
      const example = ZHU_QIU_EXAMPLES[row.example];
      const solution = await solveAdaptively(example, row.degree);
      expect(
        Math.abs(Math.log2((100 * solution.stats.meanCells) / (example.roots << LEVELS) / row.pr)),
      ).toBeLessThan(0.6);
      const distances = finestCentres(solution)
        .map(example.kinkDistance)
        .sort((a, b) => a - b);
      expect(distances[distances.length >> 1]).toBeLessThan(4 / example.roots);
      expect(solution.error(example.truth).l1).toBeLessThan(0.02);
    },
  );

  it.each([
    ['4.3', 2, 80, 0.02],
    ['4.3', 3, 81, 0.02],
    ['4.5', 2, 24, 0.1],
    ['4.5', 3, 25, 0.1],
  ])(
    'Example %s at degree %i on %i cells needs the limiter for the viscosity solution',
    async (name, degree, cells, bound) => {
      const example = ZHU_QIU_EXAMPLES[name];
      const errorWith = async (limiter) =>
        (
          await solve({
            ...problemOf(example, cells),
            ...example.options,
            scheme: 'hu-shu',
            flux: 'global',
            degree,
            limiter,
          })
        ).error(example.truth, { points: 4 }).l1;
      const limited = await errorWith('weno');
      expect(limited).toBeLessThan(bound);
      expect(await errorWith('none')).toBeGreaterThan(limited);
    },
  );

  it('Example 4.5 gains from refinement', async () => {
    const example = ZHU_QIU_EXAMPLES['4.5'];
    expect((await solveAdaptively(example, 2, 6)).error(example.truth, { points: 3 }).l1).toBeLessThan(0.08);
  });
});

it.each([
  [{ mesh: box(3, 0, 1, 2) }, 'mesh'],
  [{ space: 'tensor' }, 'space'],
  [{ limiter: 'minmod' }, 'limiter'],
  [{ limiter: 'weno', degree: 4 }, 'degree'],
  [{ narrowBand: true }, 'narrowBand'],
  [{ adapt: { levels: 1, localSteps: true } }, 'adapt.localSteps'],
  [{ adapt: { levels: 1 }, arrivalTime: true }, 'adapt'],
  [{ constant: 'path', lowerBound: 0 }, 'constant'],
  [{ scheme: 'hybrid', flux: 'local' }, 'flux'],
  [{ scheme: 'cheng-wang', limiter: 'weno' }, 'limiter'],
])('%j is refused', async (change, field) => {
  expect(await failureOf(() => solve({ ...liShuProblem(4, 2), ...change }))).toMatchObject({
    code: 'unsupported',
    field,
  });
});
