import fc from 'fast-check';
import { createSolver, reach, shapes, signedDistance, solve, travelTime } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../../examples/papers/cheng-wang-examples.js';
import { problemOf } from '../../../examples/papers/example.js';
import { finestCentres, planeBurgers } from '../../../examples/papers/gradient-examples.js';
import { resolveSolve } from '../../../src/problem/resolve.js';
import { assemble } from '../../../src/methods/galerkin/assemble.js';
import { box, errorsOn, failureOf, largestDifference, orderOf, randomNumbers } from '../../helpers.js';
import { rows } from './simplex-helpers.js';

const { abs, hypot, PI } = Math;
const fixed = (levels, region, more = {}) => ({ levels, region, kinks: false, ...more });
const levelsOf = (solution) => [...new Set(solution.cells().levels)].sort();

it.each([
  ['hybrid', 1],
  ['hybrid', 2],
  ['hybrid', 3],
  ['li-shu', 1],
  ['li-shu', 2],
])('splitting and then merging returns the data, with %s in %iD', (scheme, dimension) =>
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 7 }), fc.nat(), (degree, seed) => {
      const random = randomNumbers(seed);
      const edges = Array.from({ length: dimension }, () => [0, 0.2 + random() / 2, 1]);
      const problem = {
        mesh: { edges },
        scheme,
        degree,
        hamiltonian: '0',
        initial: () => random() + 1,
        time: 1,
      };
      const { context, integration, adaptation } = assemble(
        resolveSolve({ ...problem, adapt: { levels: 1, kinks: false, front: true } }),
      );
      const { grid, runtime } = context;
      const values = (cells = grid.heldCells) => runtime.heap.f64(integration.state, cells * grid.cellNodes);
      // Each remeshing sees the front everywhere or nowhere.
      const [before, { marks }] = [values().slice(), adaptation.remesher];
      for (const isAtFront of [true, false]) {
        marks.followed = () => () => isAtFront;
        adaptation.beforeStep(integration.state);
        expect(grid.tree.leafCount).toBe(2 ** (isAtFront ? 2 * dimension : dimension));
        if (isAtFront) values(grid.mesh.cells).fill(NaN);
        adaptation.remesher.settle?.(integration.state);
      }
      expect(largestDifference(values(grid.mesh.cells), before)).toBeLessThan(1e-10);
    }),
    { numRuns: 8 },
  ),
);

describe.each([
  ['with local steps', {}, {}],
  ['with one step for all', {}, { localSteps: false }],
  ['with the gradient form', { scheme: 'li-shu', integrator: 'rk4', constant: 'means' }, {}],
])('on a fixed mesh of mixed levels, %s,', (_, options, more) => {
  it.each(options.scheme ? [1, 2] : [1, 2, 3])(
    'a polynomial crosses hanging faces exactly in %iD',
    async (dimension) => {
      const exact = `(x - t)^2 * (x${dimension} - t) + (x${dimension} - t)`;
      const hamiltonian = ['px', 'px + py', 'px + py + pz'][dimension - 1];
      const adapt = fixed(2, shapes.ball(new Array(dimension).fill(0.1), 0.2), more);
      const solution = await solve({
        ...options,
        mesh: box(dimension, -1, 1, 6),
        hamiltonian,
        initial: exact,
        boundary: { dirichlet: exact },
        time: 0.3,
        adapt,
      });
      expect(levelsOf(solution)).toEqual([0, 1, 2]);
      expect(solution.error(exact, { points: 4 }).linf).toBeLessThan(1e-11);
    },
  );

  it.each([1, 2, 3, 4])('a smooth problem keeps its order at degree %i', async (degree) => {
    const phase = '(x + y - t)';
    const hamiltonian = `(px + py / 2 + 1)^2 / 2 - (0.15 * cos${phase} + 1)^2 / 2 + cos${phase} / 10`;
    const problem = {
      ...options,
      hamiltonian,
      initial: `sin${phase} / 10`,
      time: 1,
      degree,
      adapt: fixed(2, shapes.ball([0, 0], 1), more),
    };
    // At degree 1 the sensor blends smooth data on the coarsest mesh, refined or not.
    const counts = degree === 1 ? [24, 48] : [12, 24];
    const errors = await errorsOn(
      counts,
      (count) => ({ ...problem, mesh: box(2, -PI, PI, count, true) }),
      problem.initial,
      { points: degree + 2 },
    );
    // A cell's own mean is fed by a gradient of one degree less.
    expect(orderOf(counts, errors)).toBeGreaterThan(degree + (options.scheme ? -0.3 : 0.7));
  });
});

it.each([
  ['rk2', 1],
  ['rk3', 2],
  ['rk4', 3],
  ['rk3-7', 2],
  ['rk4-8', 3],
])('local steps with %s keep order %i + 1 through four levels', async (integrator, degree) => {
  const problem = {
    hamiltonian: 'p',
    initial: 'sin(x - t)',
    time: 2 * PI,
    degree,
    integrator,
    adapt: fixed(3, 'abs(x) - 1'),
  };
  expect(
    orderOf(
      [20, 80],
      await errorsOn(
        [20, 80],
        (count) => ({ ...problem, mesh: box(1, -PI, PI, count, true) }),
        problem.initial,
      ),
    ),
  ).toBeGreaterThan(degree + 0.8);
});

it.each([1, 3, 7])('noise does not grow across levels at degree %i', async (degree) => {
  const random = randomNumbers(degree);
  const mesh = box(2, -1, 1, 6, true);
  const solver = await createSolver({
    mesh,
    hamiltonian: 'px - py / 3',
    initial: () => random() - 0.5,
    time: 1000,
    degree,
    adapt: fixed(2, shapes.ball([0, 0.1], 0.15)),
  });
  const size = solver.solution.error(0).l2;
  for (let step = 0; step < 150; step++) solver.step();
  expect(solver.solution.error(0).l2).toBeLessThan(size / 2);
});

describe('the default scheme, refined,', () => {
  it.each([
    ['kinked Burgers', planeBurgers(1.5 / PI ** 2), 16, 2],
    ['the Riemann problem in 1D', EXAMPLES['3.7'], 20, 3],
    ['the same with the corner inside a cell', EXAMPLES['3.7'], 21, 3],
    ['the Riemann problem in 2D', EXAMPLES['3.14'], 10, 2],
  ])('is within 1.5× of the finest uniform mesh on %s', async (_, example, roots, levels) => {
    const [adaptive, uniform] = [
      await solve({ ...problemOf(example, roots), adapt: { levels } }),
      await solve(problemOf(example, roots << levels)),
    ];
    expect(adaptive.error(example.truth, { points: 5 }).l1).toBeLessThan(
      1.5 * uniform.error(example.truth, { points: 5 }).l1,
    );
    expect(adaptive.stats.meanCells).toBeLessThan(0.7 * uniform.stats.cells);
  });

  it('carries its finest cells along with a kink, and merges behind it', async () => {
    const initial = 'abs(x - t - 2 * floor((x - t + 1) / 2))';
    const solution = await solve({
      mesh: box(1, -1, 1, 21, true),
      hamiltonian: 'p',
      initial,
      time: 0.5,
      times: [0],
      adapt: { levels: 4 },
    });
    const levelAt = (own, x) => {
      const { lower, upper, levels } = own.cells();
      return levels.find((_, cell) => lower[cell] <= x && x < upper[cell]);
    };
    expect([0, 0.5].map((x) => levelAt(solution.at(0), x))).toEqual([4, 0]);
    expect(levelAt(solution, 0.5)).toBe(4);
    expect(levelAt(solution, 0)).toBeLessThan(2);
    expect(solution.error(initial).linf).toBeLessThan(3e-3);
  });

  it('follows kinks in 3D', async () => {
    const problem = {
      hamiltonian: '(px^2 + py^2 + pz^2) / 2',
      initial: '-abs(x + y / 3 - z / 5)',
      time: 0.1,
      degree: 2,
    };
    const truth = `${problem.initial} - t * (1 + 1/9 + 1/25) / 2`;
    const errorOf = async (cells, adapt) =>
      (await solve({ ...problem, mesh: box(3, -1, 1, cells), boundary: { dirichlet: truth }, adapt })).error(
        truth,
        { points: 3 },
      ).l1;
    expect(await errorOf(7, { levels: 1 })).toBeLessThan(1.5 * (await errorOf(14, undefined)));
  });

  const disks = {
    hamiltonian: 'hypot(px, py)',
    initial: 'min(hypot(x - 0.53, y - 0.21), hypot(x + 0.47, y + 0.33)) - 0.3',
    time: 0.6,
    degree: 2,
  };
  const offFront = (solution) =>
    Math.max(
      ...solution
        .contours()
        .flat()
        .map(([x, y]) => abs(Math.min(hypot(x - 0.53, y - 0.21), hypot(x + 0.47, y + 0.33)) - 0.9)),
    );

  it.each([false, true])('follows the front, with a narrow band: %s', async (narrowBand) => {
    const solution = await solve({
      ...disks,
      mesh: box(2, -2, 2, 24),
      narrowBand,
      arrivalTime: true,
      adapt: { levels: 2, front: true, kinks: false },
    });
    expect(solution.contours()).toHaveLength(1);
    expect(offFront(solution)).toBeLessThan(4e-3);
    expect(offFront(await solve({ ...disks, mesh: box(2, -2, 2, 24) }))).toBeGreaterThan(
      2 * offFront(solution),
    );
    for (const point of finestCentres(solution)) expect(abs(solution.value(point))).toBeLessThan(0.35);
    expect(solution.value([-2, 2]) === Infinity).toBe(narrowBand);
    expect([
      solution.arrivalTime([1.13, 0.21]),
      solution.arrivalTime([0.53, 0.21]),
      solution.arrivalTime([1.6, 0]),
    ]).toEqual([expect.closeTo(0.3, 2), 0, Infinity]);
  });

  it('keeps a front thinner than the roots in its band', async () => {
    const problem = {
      mesh: box(2, -1, 1, 16),
      hamiltonian: 'px',
      initial: 'hypot(x + 0.47, y - 0.03) - 0.02',
      time: 0.8,
      narrowBand: true,
    };
    const [line] = (await solve({ ...problem, adapt: { levels: 3, front: true } })).contours();
    for (const [x, y] of line) expect(hypot(x - 0.33, y - 0.03)).toBeCloseTo(0.02, 2);
  });

  it('lets no front through an obstacle thinner than the roots', async () => {
    const obstacle = shapes.box([0, -2], [0.05, 0.5]);
    const times = await travelTime({
      mesh: box(2, -1, 1, 10),
      source: shapes.ball([-0.5, 0], 0.2),
      obstacle,
      adapt: { levels: 2, region: obstacle, front: true },
    });
    expect(abs(times.value([0.55, 0]) - (2 * hypot(0.5, 0.5) - 0.15))).toBeLessThan(0.04);
  });

  it('takes moving bounds, coefficients and callbacks onto new cells', async () => {
    for (const [truth, problem] of [
      ['max(0, t - abs(x - 0.03))', { hamiltonian: '0', initial: 0, lowerBound: 't - abs(x - 0.03)' }],
      ['abs(x * exp(-t) - 0.33)', { hamiltonian: 'x * p', initial: 'abs(x - 0.33)' }],
      ['abs(x * exp(-t) - 0.33)', { hamiltonian: (p, x) => x[0] * p[0], initial: 'abs(x - 0.33)' }],
    ]) {
      const errorOf = async (cells, adapt) =>
        (await solve({ ...problem, mesh: box(1, -1, 1, cells), time: 0.5, adapt })).error(truth).l1;
      expect(await errorOf(10, { levels: 3 })).toBeLessThan(1.5 * (await errorOf(80, undefined)));
    }
  });

  it('serves reach and signedDistance', async () => {
    const common = { mesh: box(2, -1, 1, 10), adapt: { levels: 2, front: true } };
    const tube = await reach({
      ...common,
      dynamics: ['u', 'v'],
      control: { 'u, v': { radius: 1 } },
      target: shapes.box([-0.2, -0.2], [0.2, 0.2]),
      time: 0.4,
    });
    // The roots alone miss by 0.033.
    expect(abs(tube.volume() - (0.16 + 0.64 + 0.16 * PI))).toBeLessThan(0.01);
    expect(tube.trajectory([0.38, 0.44]).times.at(-1)).toBeCloseTo(0.3, 1);
    const distance = await signedDistance({ ...common, shape: 'x^2 + y^2 - 0.25' });
    expect(distance.error('hypot(x, y) - 0.5').l1).toBeLessThan(1e-3);
  });
});

describe('a solution on a tree', () => {
  const field = (dimension, initial, mesh = box(dimension, -1, 1, 4)) =>
    solve({
      mesh,
      hamiltonian: '0',
      initial,
      time: 0,
      degree: 2,
      adapt: fixed(2, shapes.ball(new Array(dimension).fill(0.4), 0.1)),
    });

  it('has cells that tile the box, and gives a polynomial back in them and on their corners', async () => {
    const solution = await field(2, 'x^2 - x * y', {
      edges: [
        [-1, -0.3, 0.5, 1],
        [-1, 0, 1],
      ],
    });
    const { lower, upper, levels } = solution.cells();
    expect(levels).toHaveLength(solution.stats.cells);
    expect(
      rows(lower, 2).reduce(
        (area, [x, y], cell) => area + (upper[2 * cell] - x) * (upper[2 * cell + 1] - y),
        0,
      ),
    ).toBeCloseTo(4, 12);
    const random = randomNumbers(1);
    for (const [x, y] of [
      ...rows(lower, 2),
      ...Array.from({ length: 50 }, () => [2 * random() - 1, 2 * random() - 1]),
    ])
      expect([solution.value([x, y]), ...solution.gradient([x, y])]).toEqual(
        [x * x - x * y, 2 * x - y, -x].map((own) => expect.closeTo(own, 11)),
      );
    expect((await failureOf(() => solution.value([2, 0]))).code).toBe('outside-mesh');
  });

  it('has contours and isosurfaces without cracks, volumes and slices', async () => {
    const flat = await field(2, 'hypot(x, y)');
    expect(flat.contours(0.6).map((line) => line[0])).toEqual([flat.contours(0.6)[0].at(-1)]);
    expect(flat.contours(1.2)).toHaveLength(4);
    const solid = await field(3, 'x^2 + y^2 + z^2 - 0.49');
    const edges = rows(solid.isosurface().triangles, 3).flatMap(([a, b, c]) => [
      [a, b],
      [b, c],
      [c, a],
    ]);
    expect(edges.length).toBeGreaterThan(100);
    expect(edges.map(String).sort()).toEqual(edges.map(([a, b]) => `${b},${a}`).sort());
    expect(solid.volume()).toBeCloseTo((4 / 3) * PI * 0.343, 1);
    expect(solid.slice({ z: 0.4 }).volume()).toBeCloseTo(0.33 * PI, 2);
  });
});

describe('refusals', () => {
  const problem = problemOf(planeBurgers(1.5 / PI ** 2), 30);

  it.each(['hybrid', 'hu-shu'])(
    'refinement past the room for cells stops %s with a readable last state',
    async (scheme) => {
      const error = await failureOf(() =>
        solve({ ...problem, scheme, adapt: { levels: 4, maxCells: 1100 } }),
      );
      expect(error).toMatchObject({
        code: 'too-large',
        field: 'adapt',
        message: expect.stringMatching(/1100 cells.*fewer levels/),
      });
      expect(error.solution.time).toBeGreaterThan(0);
      expect(error.solution.error(planeBurgers(0).truth, { points: 3 }).l1).toBeLessThan(0.01);
    },
  );

  it.each([
    [{ adapt: {} }, 'invalid-field', 'adapt.levels'],
    [{ adapt: { levels: 13 } }, 'invalid-field', 'adapt.levels'],
    [{ adapt: { levels: 1, fronts: true } }, 'unknown-field', 'adapt.fronts'],
    [{ adapt: { levels: 1, region: 'w' } }, 'unknown-name', 'adapt.region'],
    [{ adapt: { levels: 1, maxCells: 10 } }, 'too-large', 'adapt.maxCells'],
    [{ adapt: { levels: 1 }, mesh: box(2, 0, 1, 2000) }, 'too-large', 'mesh'],
    [{ adapt: { levels: 12 }, mesh: box(2, 1e9, 1e9 + 1, 10) }, 'invalid-field', 'adapt.levels'],
    [{ adapt: { levels: 1 }, scheme: 'cheng-wang' }, 'unsupported', 'adapt'],
    [
      {
        adapt: { levels: 1 },
        mesh: {
          vertices: [
            [0, 0],
            [1, 0],
            [0, 1],
          ],
          simplices: [[0, 1, 2]],
        },
      },
      'unsupported',
      'adapt',
    ],
  ])('%j', async (change, code, field) =>
    expect(await failureOf(() => solve({ ...problem, ...change }))).toMatchObject({ code, field }),
  );
});
