import { createSolver, reach, shapes, solve, travelTime } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { ADER_EXAMPLES } from '../../../examples/papers/ader-examples.js';
import { ADER_TABLES, aderRow, aderRows } from '../../../examples/papers/ader-tables.js';
import { problemOf } from '../../../examples/papers/example.js';
import { box, errorsOn, failureOf, orderOf, randomNumbers } from '../../helpers.js';

const integrator = 'ader';
const tableNamed = (name) => ADER_TABLES.find((table) => table.name === name);

describe("Duan and Tang's tables", () => {
  it.each([
    ['5.1', 2, 160, 0.04],
    ['5.1', 3, 40, 0.02],
    ['5.3', 2, 40, 0.05],
    ['5.3', 3, 10, 0.06],
    ['5.4', 2, 20, 0.04],
    ['5.4', 3, 40, 0.02],
    ...['5.5', '5.6', '5.7'].flatMap((name) => [1, 2, 3].map((degree) => [name, degree, 20, 0.04])),
    ['5.8', 1, 20, 0.02],
    ['5.8', 2, 20, 0.02],
  ])('Table %s at degree %i on %i cells is within %f', async (name, degree, cells, tolerance) => {
    const row = aderRows(tableNamed(name)).find((row) => row.degree === degree && row.cells === cells);
    const computed = await aderRow(tableNamed(name), row);
    for (const norm of ['l1', 'l2'])
      expect(Math.abs(computed[norm] / row[norm] - 1), norm).toBeLessThan(tolerance);
  });

  it.each(['5.1', '5.2', '5.3', '5.4', '5.8'].flatMap((name) => [1, 2, 3].map((degree) => [name, degree])))(
    'Table %s at degree %i has full order',
    async (name, degree) => {
      const counts = name === '5.8' ? [20, 40] : [160, 320];
      const errors = [];
      for (const cells of counts) errors.push((await aderRow(tableNamed(name), { degree, cells })).l1);
      expect(orderOf(counts, errors)).toBeGreaterThan(degree + 0.8);
    },
  );
});

it.each([
  ['5.3, kinked', [20, 80], {}],
  ['5.3, kinked', [20, 80], { degree: 3 }],
  ['5.4', [20, 80], {}],
  ['5.4', [20, 80], { degree: 3 }],
  ['5.5, kinked', [20, 80], {}],
  ['5.6', [20, 80], { limiter: 'minmod' }],
  ['5.6', [21, 81], { limiter: 'minmod' }],
  ['5.9, kinked', [8, 24], {}],
  ['5.10, kinked', [10, 40], {}],
  ['5.11', [10, 30], {}],
  ['5.12', [10, 40], { limiter: 'moment' }],
  ['5.12', [10, 40], { limiter: 'moment', degree: 1 }],
  ['5.13', [7, 21], {}],
])('Example %s on %j cells with %j approaches its independent solution', async (name, counts, options) => {
  const example = ADER_EXAMPLES[name];
  const errors = await errorsOn(
    counts,
    (cells) => ({ ...problemOf(example, cells), integrator, degree: 2, ...options }),
    example.truth,
    { points: 3 },
  );
  expect(orderOf(counts, errors)).toBeGreaterThan(0.7);
});

describe.each([1, 2, 3])('at degree %i', (degree) => {
  const expectFullOrder = async (counts, problemFor, truth) =>
    expect(
      orderOf(
        counts,
        await errorsOn(counts, (cells) => ({ ...problemFor(cells), degree, integrator }), truth),
      ),
    ).toBeGreaterThan(degree + 0.7);

  it('the order is full in three dimensions, on uneven cells', async () => {
    const truth = 'sin(x + y - z - t) / 4';
    const edges = (cells) =>
      Array.from({ length: cells + 1 }, (_, i) => (2 * Math.PI * i) / cells).map(
        (x) => x + 0.3 * Math.sin(x),
      );
    const hamiltonian = 'px + (py - pz)^2 - cos(x + y - z - t)^2 / 4';
    await expectFullOrder(
      [10, 20],
      (cells) => ({
        mesh: { edges: [0, 1, 2].map(() => edges(cells)), periodic: [true, true, true] },
        hamiltonian,
        initial: truth,
        time: 0.2,
      }),
      truth,
    );
  });

  it.each([
    ['a formula', 'cos(t) * (1 + sin(x) / 2) * p + phi - cos(t) * (1 + sin(x) / 2) * exp(-t) * cos(x)'],
    [
      'a callback',
      ([p], [x], t, phi) => Math.cos(t) * (1 + Math.sin(x) / 2) * (p - Math.exp(-t) * Math.cos(x)) + phi,
    ],
  ])('the order is full for %s in x, t and φ', async (_, hamiltonian) => {
    await expectFullOrder(
      [20, 80],
      (cells) => ({ mesh: box(1, 0, 2 * Math.PI, cells, true), hamiltonian, initial: 'sin(x)', time: 1 }),
      'exp(-t) * sin(x)',
    );
  });

  it.each([
    ['Dirichlet', { dirichlet: 'sin(x + 2*y - 2*t)' }],
    [
      'Neumann and Dirichlet',
      {
        'x-': { dirichlet: 'sin(2*y - 2*t)' },
        'y-': { dirichlet: 'sin(x - 2*t)' },
        'x+': { neumann: 'cos(1 + 2*y - 2*t)' },
      },
    ],
  ])('the order is full with moving %s data', async (_, boundary) => {
    await expectFullOrder(
      [8, 24],
      (cells) => ({
        mesh: box(2, 0, 1, cells),
        hamiltonian: 'px + py / 2',
        initial: 'sin(x + 2*y)',
        boundary,
        time: 0.7,
      }),
      'sin(x + 2*y - 2*t)',
    );
  });

  it.each([[[1]], [[1, 0]], [[1, -1]], [[1, 0.3]], [[1, 1, 1]], [[1, -0.5, 0.1]]])(
    'noise carried along %j does not grow at the automatic step',
    async (speeds) => {
      const dimension = speeds.length;
      const problem = {
        mesh: box(dimension, 0, 1, [0, 16, 8, 4][dimension], true),
        hamiltonian: speeds.map((speed, axis) => `${speed} * p${axis + 1}`).join(' + '),
        degree,
        integrator,
      };
      const random = randomNumbers(1);
      const solver = await createSolver({ ...problem, initial: () => random() - 0.5, time: 60 / dimension });
      const before = solver.solution.error(0).l2;
      solver.advanceTo(60 / dimension);
      expect(solver.solution.error(0).l2).toBeLessThan(before);
    },
  );
});

describe('ADER combines with', () => {
  const disk = {
    mesh: box(2, -1, 1, 40),
    hamiltonian: 'hypot(px, py)',
    initial: 'hypot(x, y) - 0.3',
    time: 0.4,
    degree: 2,
    integrator,
  };

  it('tables', async () => {
    const speed = { lower: [0], upper: [1], shape: [2], values: [1, 2] };
    const solution = await solve({
      mesh: box(1, 0, 1, 16),
      hamiltonian: 'c(x) * p',
      tables: { c: speed },
      initial: 'x',
      time: 0.3,
      integrator,
    });
    expect(solution.error('(x + 1) * exp(-t) - 1').linf).toBeLessThan(1e-8);
  });

  it.each(['extrapolate', 'wall', { neumann: 0 }])(
    'the boundary %j, through which no front comes',
    async (boundary) => {
      const solution = await solve({ ...disk, boundary });
      expect(solution.volume() / (Math.PI * 0.7 ** 2)).toBeCloseTo(1, 2);
    },
  );

  it('Neumann data at an inflow', async () => {
    const problem = {
      hamiltonian: 'p',
      initial: 'sin(x)',
      boundary: { 'x-': { neumann: '-cos(t)' } },
      time: 1,
      integrator,
    };
    const errors = await errorsOn(
      [10, 40],
      (cells) => ({ ...problem, mesh: box(1, 0, 1, cells) }),
      'sin(x - t)',
    );
    expect(orderOf([10, 40], errors)).toBeGreaterThan(2.7);
  });

  it('a narrow band and arrival times', async () => {
    const solution = await solve({ ...disk, narrowBand: true, arrivalTime: true });
    expect(solution.stats.activeCells).toBeLessThan(0.7 * solution.stats.cells);
    for (const [x, y] of solution.contours()[0]) expect(Math.hypot(x, y)).toBeCloseTo(0.7, 3);
    expect(solution.arrivalTime([0.3, 0.4])).toBeCloseTo(0.2, 3);
  });

  it('an obstacle', async () => {
    const solution = await solve({
      mesh: box(1, -1, 1, 160, true),
      hamiltonian: 'p',
      initial: '0.5 + sin(pi * x)',
      lowerBound: 'sin(pi * x)',
      time: 0.5,
      integrator,
      degree: 2,
    });
    const highest = (x) =>
      Math.max(...Array.from({ length: 501 }, (_, i) => Math.sin(Math.PI * (x - i / 1000))));
    expect(
      solution.error(([x]) => Math.max(0.5 + Math.sin(Math.PI * (x - 0.5)), highest(x))).l1,
    ).toBeLessThan(3e-4);
  });

  it('reach and travelTime', async () => {
    const { mesh } = disk;
    const source = shapes.ball([0, 0], 0.3);
    const times = await travelTime({ mesh, source, degree: 2, integrator });
    const tube = await reach({
      mesh,
      dynamics: ['u', 'v'],
      control: { 'u, v': { radius: 1 } },
      target: source,
      time: 0.4,
      degree: 2,
      integrator,
    });
    for (const result of [times, tube]) expect(result.arrivalTime([0.3, -0.4])).toBeCloseTo(0.2, 3);
  });

  it('output times and stepping by hand, which change no bit', async () => {
    const problem = { ...problemOf(ADER_EXAMPLES['5.3'], 20), integrator };
    const solver = await createSolver(problem);
    const seen = [];
    while (solver.time < problem.time) {
      solver.step();
      seen.push(solver.solution.value([0.3]));
    }
    expect(new Set(seen).size).toBe(solver.solution.stats.stages);
    expect(seen.at(-1)).toBe((await solve(problem)).value([0.3]));
    const kept = await solve({ ...problem, times: [0.02] });
    expect(kept.at(0.02).error(ADER_EXAMPLES['5.3'].truth).linf).toBeLessThan(1e-4);
  });

  it('an H that is stiff in φ', async () => {
    const solution = await solve({
      mesh: box(1, 0, 1, 4),
      hamiltonian: '30 * phi',
      initial: 1,
      time: 0.2,
      integrator,
    });
    expect(solution.value([0.5]) / Math.exp(-6)).toBeCloseTo(1, 6);
  });
});

describe('ADER refuses', () => {
  const good = {
    mesh: box(1, 0, 1, 20, true),
    hamiltonian: 'p',
    initial: 'sin(2 * pi * x)',
    time: 5,
    integrator,
  };
  it.each([
    ['integrator', { scheme: 'hybrid' }],
    ['integrator', { scheme: 'cheng-shu' }],
    ['degree', { degree: 4 }],
    ['mesh', { mesh: box(4, 0, 1, 2) }],
    ['space', { space: 'tensor' }],
    ['quadrature', { quadrature: 5 }],
  ])('%s in %j by name', async (field, change) => {
    expect(await failureOf(() => solve({ ...good, ...change }))).toMatchObject({
      code: 'unsupported',
      field,
      message: expect.stringContaining('"ader"'),
    });
  });

  it.each([{ cfl: 0.2 }, { cfl: 5 }, { hamiltonian: 'p + sqrt(0.1 - t)' }])(
    'to return the blown-up field of %j',
    async (change) => {
      const error = await failureOf(() => solve({ ...good, ...change }));
      expect(error.code).toBe('blow-up');
      expect(error.solution.error(0).linf).toBeLessThan(2);
    },
  );
});
