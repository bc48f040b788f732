import { createSolver, shapes, solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { box, errorsOn, failureOf } from '../../helpers.js';

const SCHEMES = ['hybrid', 'cheng-wang', 'cheng-shu'];

describe.each(SCHEMES)('with the %s scheme', (scheme) => {
  it.each([
    ['a lower bound', { hamiltonian: '1', lowerBound: 'x - 0.5' }, 'max(-t, x - 0.5)'],
    ['an obstacle', { hamiltonian: '1', obstacle: '0.5 - x' }, 'max(-t, x - 0.5)'],
    [
      'a moving upper bound',
      { hamiltonian: '0', upperBound: ([x], t) => (x < 0 ? Infinity : x - t) },
      'x < 0 ? 0 : min(0, x - t)',
    ],
    ['bounds that conflict', { hamiltonian: '1', lowerBound: 1, upperBound: 0 }, '1'],
  ])('%s holds', async (_, fields, truth) => {
    const solution = await solve({ ...fields, mesh: box(2, -1, 1, 8), initial: 0, time: 0.75, scheme });
    expect(solution.error(truth).linf).toBeLessThan(1e-10);
  });

  it('no front comes in through a wall', async () => {
    const problem = (count) => ({
      mesh: box(1, 0, 2, count),
      hamiltonian: 'abs(p)',
      initial: 'x + 0.1',
      boundary: 'wall',
      time: 0.5,
      degree: 2,
      scheme,
    });
    const errors = await errorsOn([16, 64], problem, 'max(x - t, 0) + 0.1');
    expect(errors[1]).toBeLessThan(Math.min(errors[0] / 1.5, 0.01));
  });

  it('a band carries a disk round', async () => {
    const problem = {
      mesh: box(2, -2, 2, 32),
      hamiltonian: 'x*py - y*px',
      initial: shapes.ball([1, 0], 0.5),
      time: Math.PI,
      degree: 2,
      scheme,
    };
    const [circle] = (await solve({ ...problem, narrowBand: true })).contours();
    expect(Math.max(...circle.map(([x, y]) => Math.abs(Math.hypot(x + 1, y) - 0.5)))).toBeLessThan(2e-3);
  });
});

describe('the narrow band', () => {
  const disks = shapes.union(shapes.ball([0.53, 0.21], 0.3), shapes.ball([-0.47, -0.33], 0.3));
  const slowed = (t) => 1.5 - 1.2 * Math.exp(-t);

  it.each([
    [
      'merge',
      { hamiltonian: 'hypot(px, py)', initial: disks, time: 0.6 },
      ([x, y]) => Math.min(Math.hypot(x - 0.53, y - 0.21), Math.hypot(x + 0.47, y + 0.33)) - 0.9,
    ],
    [
      'shrink',
      { hamiltonian: '-hypot(px, py)', initial: 'x^2 + y^2 - 2.25', time: 1 },
      ([x, y]) => Math.hypot(x, y) - 0.5,
    ],
    [
      'leave the domain',
      { hamiltonian: 'hypot(px, py)', initial: shapes.ball([1, 1], 0.3), time: 2 },
      ([x, y]) => Math.hypot(x - 1, y - 1) - 2.3,
    ],
    [
      'slow down',
      { hamiltonian: '(1.5 - hypot(x, y)) * hypot(px, py)', initial: shapes.ball([0, 0], 0.3), time: 2 },
      ([x, y]) => Math.hypot(x, y) - slowed(2),
    ],
  ])('keeps the accuracy of the full mesh when fronts %s', async (_, fields, distance) => {
    const frontError = async (narrowBand) => {
      const points = (await solve({ ...fields, mesh: box(2, -2, 2, 40), narrowBand })).contours().flat();
      return points.reduce((sum, point) => sum + Math.abs(distance(point)), 0) / points.length;
    };
    expect(await frontError(true)).toBeLessThan(1.5 * (await frontError(false)) + 2e-6);
  });

  it.each(['rk3-7', 'rk4-8'])('is not outrun at degree 1 by the long steps of %s', async (integrator) => {
    const options = { degree: 1, integrator, narrowBand: true };
    const circle = await solve({
      ...options,
      mesh: box(2, -2, 2, 60),
      hamiltonian: 'hypot(px, py)',
      initial: shapes.ball([-0.5, -0.5], 0.5),
      time: 0.8,
    });
    const [front, ...others] = circle.contours();
    expect([others, front.at(-1)]).toEqual([[], front[0]]);
    expect(Math.max(...front.map(([x, y]) => Math.abs(Math.hypot(x + 0.5, y + 0.5) - 1.3)))).toBeLessThan(
      1.5e-3,
    );
    expect(circle.stats.activeCells).toBeLessThan(circle.stats.cells / 3);

    // On a line a whole step goes along one axis. This band is the thinnest, and the front crosses 30 cells.
    const line = { mesh: box(1, 0, 4, 40), hamiltonian: 'abs(p)', initial: 'x - 0.53', time: 3 };
    const point = await solve({ ...options, ...line, narrowBand: 0.01 });
    expect(point.value([3.53])).toBeCloseTo(0, 10);
    expect(30 / point.stats.steps).toBeLessThan(0.679);
  });

  it('keeps a front that is wound into a thin spiral and back, and makes no other', async () => {
    const hamiltonian = 'cos(pi*t/4) * (sin(2*pi*x) * sin(pi*y)^2 * py - sin(pi*x)^2 * sin(2*pi*y) * px)';
    const problem = { mesh: box(2, 0, 1, 40), hamiltonian, initial: shapes.ball([0.5, 0.75], 0.15), time: 4 };
    const errorOf = (solution) =>
      Math.max(
        ...solution
          .contours()
          .flat()
          .map(([x, y]) => Math.abs(Math.hypot(x - 0.5, y - 0.75) - 0.15)),
      );
    expect(errorOf(await solve({ ...problem, narrowBand: true }))).toBeLessThan(
      1.5 * errorOf(await solve(problem)),
    );
  });

  it('empties when the front vanishes, and the run ends', async () => {
    const solution = await solve({
      mesh: box(2, -2, 2, 30),
      hamiltonian: '-hypot(px, py)',
      initial: shapes.ball([0, 0], 0.5),
      time: 1000,
      narrowBand: true,
    });
    expect([
      solution.stats.activeCells,
      solution.value([0, 0]),
      solution.volume(),
      solution.contours(),
    ]).toEqual([0, Infinity, 0, []]);
  });

  it('gives only the sign outside, and follows the front in its size', async () => {
    const solveOn = (cells, narrowBand) =>
      solve({
        mesh: box(2, -2, 2, cells),
        hamiltonian: 'hypot(px, py)',
        initial: shapes.ball([0, 0], 1),
        time: 0.2,
        narrowBand,
        arrivalTime: true,
      });
    const [coarse, fine, wide] = [await solveOn(40, true), await solveOn(160, true), await solveOn(160, 0.5)];
    expect(
      [
        [0, 0],
        [2, 2],
        [0.8, 0],
      ].map((point) => fine.value(point)),
    ).toEqual([-Infinity, Infinity, -Infinity]);
    expect(wide.value([0.8, 0])).toBeCloseTo(-0.4, 5);
    expect(fine.stats.activeCells / coarse.stats.activeCells).toBeLessThan(4.5);
    expect(fine.volume()).toBeCloseTo(1.44 * Math.PI, 3);
    expect([0, 1.1, 1.9].map((x) => fine.arrivalTime([x, 0]))).toEqual([0, expect.closeTo(0.1, 6), Infinity]);
  });

  it.each([1, 3, 4])('works in %i dimensions', async (dimension) => {
    const axes = (prefix) =>
      [1, 2, 3, 4]
        .slice(0, dimension)
        .map((axis) => prefix + axis)
        .join(', ');
    const mesh = box(dimension, 0, 3, [60, 0, 14, 9][dimension - 1]);
    const solution = await solve({
      mesh,
      hamiltonian: `hypot(${axes('p')})`,
      initial: `hypot(${axes('x')}) - 0.7`,
      time: 0.5,
      degree: 2,
      narrowBand: true,
      boundary: 'wall',
    });
    expect(Math.abs(solution.value(mesh.lower.map(() => 1.2 / Math.sqrt(dimension))))).toBeLessThan(0.01);
    expect(solution.stats.activeCells).toBeLessThan(solution.stats.cells);
  });

  it('sees fronts that come from boundary data or a moving bound', async () => {
    const line = { mesh: box(1, 0, 4, 64), narrowBand: true, time: 2 };
    const entering = await solve({
      ...line,
      hamiltonian: 'p',
      initial: 'x + 1',
      boundary: { 'x-': { dirichlet: '1 - t' } },
    });
    expect(entering.value([1])).toBeCloseTo(0, 6);
    const appearing = await solve({
      ...line,
      hamiltonian: 'abs(p)',
      initial: 1,
      upperBound: 'abs(x - 2) + 1 - t',
    });
    expect(appearing.value([3])).toBeCloseTo(0, 2);
  });

  it('gives the same bits in steps as in one go', async () => {
    const problem = {
      mesh: box(2, -2, 2, 24),
      hamiltonian: 'hypot(px, py)',
      initial: disks,
      time: 0.6,
      narrowBand: true,
      arrivalTime: true,
    };
    const solver = await createSolver(problem);
    while (solver.solution.time < 0.6) solver.step();
    expect(solver.solution.sample([40, 40])).toEqual((await solve(problem)).sample([40, 40]));
  });

  it.each(['px^2 + py^2', 'hypot(px, py) - 1', ([p]) => p * p])(
    'is refused for %s, whose front depends on far values',
    async (hamiltonian) => {
      expect(
        await failureOf(() =>
          solve({ mesh: box(2, -1, 1, 8), hamiltonian, initial: 'x', time: 1, narrowBand: true }),
        ),
      ).toMatchObject({ code: 'unsupported', field: 'narrowBand' });
    },
  );
});
