import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createSolver, reach, solve } from '../../../src/index.js';
import { meshes } from 'hjdg/meshes';
import { box, failureOf, largestDifference } from '../../helpers.js';

const line = (cells, periodic = false) => box(1, -1, 1, cells, periodic);

/** φ(0) must come within the tolerance on the finer mesh, with at most half the error of the coarser. */
async function expectConvergence(problem, want, tolerance, counts = [20, 80]) {
  const errors = [];
  for (const cells of counts) {
    const solution = await solve({ mesh: line(cells), ...problem });
    errors.push(Math.abs(solution.value([0]) - want));
  }
  expect(errors[1]).toBeLessThan(tolerance);
  expect(errors[1]).toBeLessThanOrEqual(Math.max(errors[0] / 2, tolerance / 100));
}

describe('the slopes of a kink on a face', () => {
  // The peak of −|x| falls at the largest H between its slopes.
  const peak = { initial: '-abs(x)', time: 0.15 };
  const bell = Array.from({ length: 401 }, (_, at) => Math.exp(-200 * (at / 100 - 2) ** 2));
  const tables = { bell: { lower: [-2], upper: [2], shape: [401], values: bell } };

  test.each([
    ['a formula', { hamiltonian: 'exp(-200*p^2)' }],
    ['in f32', { hamiltonian: 'exp(-200*p^2)', precision: 'f32' }],
    ['on a tree', { hamiltonian: 'exp(-200*p^2)', adapt: { levels: 1 } }],
    ['a quotient', { hamiltonian: '1/(1+(10*p)^4)' }],
    ['a table', { hamiltonian: 'bell(p)', tables }],
    ['a callback', { hamiltonian: ([p]) => Math.exp(-200 * p * p) }],
    ['off centre', { hamiltonian: 'exp(-200*(p-0.4)^2)' }],
    ['a callback off centre', { hamiltonian: ([p]) => Math.exp(-200 * (p - 0.4) ** 2) }],
  ])('%s', (_, form) => expectConvergence({ ...peak, ...form }, -0.15, 0.006));

  test('on triangles', async () => {
    const errors = [];
    for (const cells of [8, 24]) {
      const mesh = meshes.rectangle({ lower: [-1, 0], upper: [1, 4 / cells], size: 2 / cells });
      const solution = await solve({ ...peak, mesh, degree: 2, hamiltonian: 'exp(-200*px^2)' });
      errors.push(Math.abs(solution.value([0, 2 / cells]) + 0.15));
    }
    expect(Math.max(...errors)).toBeLessThan(0.006);
  });
});

describe('a capped Hamiltonian', () => {
  // No speed is above `speed`, however steep the jump makes the slopes.
  test.each([
    ['min(p^2, 9)', 6],
    ['9 - max(9 - p^2, 0)', 6],
    ['abs(p) < 3 ? p^2 : 9', 6],
    ['(abs(p) < 3) * (p^2 - 9)', 6],
    ['min((p + 1)^2 / 2, 2)', 2],
    ['min(abs(p), 3) * abs(p)', 6],
    ['min(max(p, -3), 3)^2', 6],
    ['min(max(p^3, -8), 8)', 12],
    ['min(p^4, 16)', 32],
    ['min((2 + sin(x)) * p^2, 3)', 6],
    ['min(exp(p^2), exp(1))', 2 * Math.E],
  ])('%s takes the steps that its speeds need', async (hamiltonian, speed) => {
    const problem = { mesh: line(40), initial: 'x > 0 ? 10 : 0', time: 0.1 };
    const { stats } = await solve({ ...problem, hamiltonian });
    const plain = await solve({ ...problem, hamiltonian: `${speed} * p` });
    expect(stats.steps).toBeLessThan(1.6 * plain.stats.steps);
  });

  test('in the plane too', async () => {
    const problem = { mesh: box(2, -1, 1, 10), initial: 'x + y > 0 ? 10 : 0', time: 0.1 };
    const { stats } = await solve({ ...problem, hamiltonian: 'min(px^2 + py^2, 9)' });
    const plain = await solve({ ...problem, hamiltonian: '6 * (px + py)' });
    expect(stats.steps).toBeLessThan(1.6 * plain.stats.steps);
  });
});

test('a jump under a quartic H is not refused for speeds that fall at once', async () => {
  const solution = await solve({ mesh: line(40), hamiltonian: 'p^4', initial: 'x > 0 ? 10 : 0', time: 0.1 });
  // Hopf and Lax's formula.
  expect(solution.value([0.5])).toBeCloseTo(3 * 0.1 * (0.5 / 0.4) ** (4 / 3), 1);
});

describe('∂H/∂φ', () => {
  const decay = { mesh: line(20, true), hamiltonian: 'p + 1000*(phi - 1)', initial: 'sin(pi*x)', time: 1 };

  test.each([
    ...['rk2', 'rk3', 'rk4', 'rk3-7', 'rk4-8', 'ader'].map((integrator) => ({ integrator })),
    ...['cheng-wang', 'cheng-shu', 'li-shu'].map((scheme) => ({ scheme, degree: 2 })),
    { mesh: line(40, true) },
    { precision: 'f32' },
    { cfl: 0.2 },
    { adapt: { levels: 2 } },
    { hamiltonian: ([p], _x, _t, phi) => p + 1000 * (phi - 1) },
    { hamiltonian: 'p + 300*(phi - 1) + 300*(phi - 1)^3' },
    { hamiltonian: 'abs(p) + 1000*tanh(phi - 1)', initial: 'x > 0 ? 3 : 0' },
  ])('a stiff decay settles with %o', async (options) => {
    expect((await solve({ ...decay, ...options })).error('1').linf).toBeLessThan(1e-5);
  });

  test('on triangles', async () => {
    const mesh = meshes.rectangle({ lower: [-1, -1], upper: [1, 1], size: 0.7 });
    const solution = await solve({ ...decay, mesh, hamiltonian: 'px + 1000*(phi - 1)', time: 0.2 });
    expect(solution.error('1').linf).toBeLessThan(1e-9);
  });

  test('what a stiff decay follows converges', async () => {
    // φ = sin(πx) is steady.
    const hamiltonian = 'p - pi*cos(pi*x) + 1000*(phi - sin(pi*x))';
    const errors = [];
    for (const cells of [10, 20])
      errors.push(
        (await solve({ ...decay, mesh: line(cells, true), hamiltonian, initial: 0 })).error('sin(pi*x)').l1,
      );
    expect(errors[1]).toBeLessThan(Math.min(1e-5, errors[0] / 10));
  });

  test.each([-20, 5])('data with a jump changes at the rate %d', async (rate) => {
    const solution = await solve({
      mesh: line(10),
      hamiltonian: `${rate}*phi`,
      initial: 'x > 0.05 ? 1 : 0',
      time: 1,
    });
    expect(solution.value([0.7]) * Math.exp(rate)).toBeCloseTo(1, 1);
  });

  test('a root of φ does not stall the steps', async () => {
    const solution = await solve({
      mesh: line(10),
      hamiltonian: 'sqrt(max(phi, 0))',
      initial: '1 + x/2',
      time: 3,
    });
    expect(solution.error('0').linf).toBeLessThan(1e-3);
    expect(solution.stats.steps).toBeLessThan(5000);
  });

  test('a true blow-up is still called one', async () => {
    const error = await failureOf(() => solve({ mesh: line(4), hamiltonian: '-phi^2', initial: 1, time: 2 }));
    expect(error.code).toBe('blow-up');
    expect(error.time).toBeCloseTo(1, 3);
  });

  test.each([[['1']], [() => [1]]])('a large discount, with dynamics %o', async (dynamics) => {
    const problem = { mesh: line(20, true), target: 'sin(pi*x)', kind: 'set', time: 1 };
    const solution = await reach({ ...problem, dynamics, cost: 1000, discount: 1000 });
    expect(solution.error('1').linf).toBeLessThan(1e-9);
  });
});

describe('events in time', () => {
  // Each has an integral of 1, so φ = x ends as x + 1.
  const PULSES = [
    'abs(t-1) < 0.01 ? 50 : 0',
    '50 * ((t > 0.99) - (t >= 1.01))',
    '25 * (sign(t - 0.99) - sign(t - 1.01))',
    'floor(50 * min(t, 2)) == 49 ? 50 : 0',
    'max(0, 100 - 1e4 * abs(t - 1))',
    '75 * max(0, 1 - 1e4 * (t - 1)^2)',
    '100 / sqrt(pi) * exp(-1e4 * (t - 1) * (t - 1))',
    '100 / sqrt(pi) * exp(-1e4 * (t^2 - 2*t + 1))',
    '25 * (tanh(1e3 * (t - 0.99)) - tanh(1e3 * (t - 1.01)))',
    '50 / cosh(100 * (t - 1))^2',
    '200 / pi / (1 + 1e4 * (t - 1)^2)^2',
    'spike(t)',
  ];
  const values = Array.from({ length: 201 }, (_, at) => (at === 100 ? 100 : 0));
  const tables = { spike: { lower: [0], upper: [2], shape: [201], values } };
  const shifted = (pulse) => ({ mesh: line(4), hamiltonian: `-(${pulse}) * p`, initial: 'x', tables });

  test.each(PULSES)('%s counts in full, whatever the output times', async (pulse) => {
    for (const when of [{ time: 2 }, { times: [1, 20] }, { time: 1e4 }])
      expect((await solve({ ...shifted(pulse), ...when })).value([0])).toBeCloseTo(1, 5);
  });

  test.each([
    ...['rk2', 'rk3', 'rk4-8', 'ader'].map((integrator) => ({ integrator })),
    { precision: 'f32' },
    { cfl: 0.1 },
    { scheme: 'cheng-shu' },
    { adapt: { levels: 1 } },
  ])('with %o', async (options) => {
    expect((await solve({ ...shifted(PULSES[0]), time: 2, ...options })).value([0])).toBeCloseTo(1, 3);
  });

  test('a pulse moves a wave at the order of the scheme', async () => {
    const errors = [];
    for (const cells of [10, 20]) {
      const problem = { ...shifted(PULSES[0]), mesh: line(cells, true), initial: 'sin(pi*x)', time: 2 };
      errors.push((await solve(problem)).error('-sin(pi*x)').l1);
    }
    expect(errors[1]).toBeLessThan(Math.min(1e-5, errors[0] / 12));
  });

  test('any pulse on any background', () =>
    fc.assert(
      fc.asyncProperty(
        fc.double({ min: 0.1, max: 0.9, noNaN: true }),
        fc.integer({ min: 2, max: 8 }),
        fc.boolean(),
        async (at, digits, isSmooth) => {
          const place = `(t - ${at}) * 1e${digits}`;
          const pulse = isSmooth ? `exp(-(${place})^2) / sqrt(pi)` : `(abs(${place}) < 0.5)`;
          const solution = await solve({
            mesh: line(2),
            hamiltonian: `-1e${digits} * ${pulse} - 100 * cos(t)`,
            initial: 0,
            time: 1,
          });
          expect(solution.value([0])).toBeCloseTo(1 + 100 * Math.sin(1), 4);
        },
      ),
      { seed: 1, numRuns: 12 },
    ));

  test.each(['abs(t - 1 - x/10) < 0.01 ? 50 : 0', '100 / sqrt(pi) * exp(-1e4 * (t - 1 - x/10)^2)'])(
    '%s is felt everywhere as it crosses the mesh',
    async (pulse) => {
      const solution = await solve({ mesh: line(20), hamiltonian: `-(${pulse})`, initial: 0, time: 20 });
      expect(solution.error('1').linf).toBeLessThan(0.05);
    },
  );

  test('in boundary data', () => {
    // The pulse lifts φ by 1 at the inflow, and that has passed x = 0 by the end.
    const boundary = { 'x-': { neumann: 'abs(t - 0.5) < 0.001 ? 500 : 0' } };
    return expectConvergence({ hamiltonian: 'p', initial: 0, boundary, time: 2 }, 1, 0.02, [20, 80]);
  });

  test('in Dirichlet data', () => {
    // Erosion keeps the least value that the boundary ever had.
    const boundary = { 'x-': { dirichlet: 'abs(t - 0.5) < 0.001 ? 1 : 2' } };
    return expectConvergence({ hamiltonian: 'abs(p)', initial: 2, boundary, time: 2 }, 1, 0.05, [80, 1280]);
  });

  test.each(['abs(t - 0.7) < 1e-3 ? 1 : -1', '1 - 1e6 * (t - 0.7)^2', '1 - 1e3 * abs(t - 0.7)'])(
    'in the bound %s',
    async (lowerBound) => {
      const solution = await solve({ mesh: line(4), hamiltonian: '0', initial: 0, lowerBound, time: 10 });
      expect(solution.value([0])).toBeCloseTo(1, 9);
    },
  );

  test('an obstacle that darts across leaves its whole track', async () => {
    const obstacle = 'abs(x - 1000 * (t - 0.7)) - 0.2';
    const solution = await solve({ mesh: line(20), hamiltonian: '0', initial: -1, obstacle, time: 10 });
    expect(solution.error('0.2').linf).toBeLessThan(0.03);
  });

  test('a target that is there for a moment', async () => {
    const target = 'abs(t - 0.3) < 1e-3 ? abs(x) - 0.5 : 1';
    const solution = await reach({ mesh: line(20), dynamics: ['0'], target, time: 2 });
    expect(solution.value([0.25])).toBeCloseTo(-0.25, 6);
  });

  test('smooth formulas cost no steps', async () => {
    const problem = { mesh: line(20, true), initial: 'sin(pi*x)', time: 1 };
    const formula = await solve({
      ...problem,
      hamiltonian: '(2 + cos(pi*t) * exp(-t) + sin(pi * (x - t)) / 2) * p',
    });
    const callback = await solve({
      ...problem,
      hamiltonian: ([p], [x], t) =>
        (2 + Math.cos(Math.PI * t) * Math.exp(-t) + Math.sin(Math.PI * (x - t)) / 2) * p,
    });
    expect(formula.stats.steps).toBeLessThanOrEqual(callback.stats.steps);
  });

  test('what cannot be followed is refused', async () => {
    const error = await failureOf(() => solve({ ...shifted('sin(1e12 * t)'), time: 1 }));
    expect([error.code, error.field]).toEqual(['too-many-steps', 'hamiltonian']);
  });
});

describe('the same bits', () => {
  const problem = {
    mesh: box(2, -1, 1, 13),
    degree: 2,
    hamiltonian: 'exp(-50*px^2) + py * (abs(t - 0.02) < 0.004 ? 3 : 1) + 200 * (phi - 2)^3',
    initial: '2 - abs(x) + sin(y) / 4',
    time: 0.04,
  };
  const valuesOf = (solution) => [solution.stats.steps, ...solution.values([0.1, 0.2, -0.7, 0.9, 0, 0])];

  test('come from threads', async () => {
    const wide = { ...problem, mesh: box(2, -1, 1, 41), time: 0.018 };
    expect(valuesOf(await solve({ ...wide, threads: 2 }))).toEqual(
      valuesOf(await solve({ ...wide, threads: 1 })),
    );
  });

  test('come from a resumed run', async () => {
    const whole = valuesOf(await solve(problem));
    const solver = await createSolver(problem);
    while (solver.time < 0.02) solver.step();
    expect(valuesOf(await solve({ ...problem, resume: solver.checkpoint() }))).toEqual(whole);
  });
});

describe('units', () => {
  const FORMS = {
    formula: (x, t, phi) =>
      `${phi / t} * (exp(-20 * (p * ${x / phi})^2) + (abs(t / ${t} - 0.1) < 0.01 ? 5 : 0) + 30 * phi / ${phi})`,
    callback:
      (x, t, phi) =>
      ([p], _x, _t, value) =>
        (phi / t) * (Math.exp(-20 * ((p * x) / phi) ** 2) + (30 * value) / phi),
  };

  test.each(Object.keys(FORMS))('change nothing for a %s', async (form) => {
    const run = async (x, t, phi) => {
      const solution = await solve({
        mesh: box(1, -x, x, 10),
        hamiltonian: FORMS[form](x, t, phi),
        initial: `-${phi} * abs(x / ${x} - 0.03)`,
        time: 0.15 * t,
      });
      return {
        steps: solution.stats.steps,
        values: [-0.5, 0.1, 0.7].map((at) => solution.value([at * x]) / phi),
      };
    };
    const plain = await run(1, 1, 1);
    for (const factor of [1e9, 1e-9]) {
      for (const scaled of [await run(factor, 1, 1), await run(1, factor, 1), await run(1, 1, factor)]) {
        expect(scaled.steps).toBe(plain.steps);
        expect(largestDifference(scaled.values, plain.values)).toBeLessThan(1e-7);
      }
    }
  });
});
