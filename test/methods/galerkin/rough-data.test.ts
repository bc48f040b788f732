import { loadCheckpoint, solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { describe, expect, it } from 'vitest';
import { box } from '../../helpers.js';

const line = (from, to, count) =>
  Float64Array.from({ length: count }, (_, at) => from + ((to - from) * at) / (count - 1));
const extremes = (solution) => {
  const { values } = solution.sample(solution.axes.map(() => (solution.dimension > 1 ? 121 : 2001)));
  return [Math.min(...values), Math.max(...values)];
};

/** The mean error on [−1, 1] along the first axis, with any other at 0.1. */
function meanError(solution, exact) {
  const xs = line(-1, 1, 1000);
  const values = solution.values([...xs].flatMap((x) => (solution.dimension > 1 ? [x, 0.1] : [x])));
  return values.reduce((sum, value, at) => sum + Math.abs(value - exact(xs[at])), 0) / xs.length;
}

describe('a jump in the data converges', () => {
  // Each is Hopf and Lax's formula, worked by hand.
  const JUMPS = {
    'an indicator that is eroded': ['abs(p)', 'x > 0 ? 1 : 0', 0.5, (x) => Number(x > 0.5)],
    'an indicator that spreads': ['-abs(p)', 'x > 0 ? 1 : 0', 0.5, (x) => Number(x > -0.5)],
    'a plateau between two others': [
      'abs(p)',
      'x < -0.8 ? -1 : x > 0.3 ? 1 : 0',
      0.3,
      (x) => (x < -0.5 ? -1 : Number(x > 0.6)),
    ],
    'a jump that opens into a fan': [
      'p^2 / 2',
      'x > 0.3 ? 1 : 0',
      0.1,
      (x) => Math.min(1, Math.max(x - 0.3, 0) ** 2 / 0.2),
    ],
    'an indicator that is carried': [
      'p',
      'abs(x + 0.3) < 0.4 ? 1 : 0',
      0.6,
      (x) => Number(Math.abs(x - 0.3) < 0.4),
    ],
  };

  describe.each([1, 3, 7])('at degree %i', (degree) => {
    it.each(Object.entries(JUMPS))('%s', async (_, [hamiltonian, initial, time, exact]) => {
      // The even counts put the jumps on faces.
      for (const counts of [
        [20, 80],
        [21, 83],
      ]) {
        const solutions = await Promise.all(
          counts.map((cells) => solve({ mesh: box(1, -1, 1, cells), hamiltonian, initial, time, degree })),
        );
        const [coarse, fine] = solutions.map((solution) => meanError(solution, exact));
        // A monotone scheme has order 1/2 at a jump, and so halves its error.
        expect(fine).toBeLessThan(coarse / 2);
        expect(fine).toBeLessThan(0.035);
        for (const solution of solutions) {
          expect(extremes(solution)[0]).toBeGreaterThanOrEqual(exact(-1));
          expect(extremes(solution)[1]).toBeLessThanOrEqual(1);
        }
      }
    });
  });

  it.each([10, 20, 40, 80])(
    'an eroded indicator stays at zero behind its jump, on %i cells',
    async (cells) => {
      for (const [hamiltonian, initial] of [
        ['abs(p)', 'x > 0 ? 1 : 0'],
        [([p]) => Math.abs(p), ([x]) => Number(x > 0)],
      ]) {
        const solution = await solve({ mesh: box(1, -1, 1, cells), hamiltonian, initial, time: 0.5 });
        expect(Math.abs(solution.value([-0.2]))).toBeLessThan(2e-3);
      }
    },
  );

  it('boundary data that jumps away from φ comes in as a jump', async () => {
    for (const hamiltonian of ['p', 'abs(p)']) {
      const errors = [];
      for (const cells of [20, 80]) {
        const boundary = { 'x-': { dirichlet: -1 } };
        const solution = await solve({
          mesh: box(1, -1, 1, cells),
          hamiltonian,
          initial: 0,
          boundary,
          time: 1,
        });
        expect(extremes(solution)[0]).toBeGreaterThanOrEqual(-1);
        expect(extremes(solution)[1]).toBeLessThanOrEqual(0);
        errors.push(meanError(solution, (x) => -Number(x < 0)));
      }
      expect(errors[1]).toBeLessThan(errors[0] / 2);
    }
  });
});

describe('the maximum principle', () => {
  const disk = { hamiltonian: 'x * py - y * px', initial: 'hypot(x - 0.3, y) < 0.4 ? 1 : 0', time: 1 };
  const square = box(2, -1, 1, 10);

  it.each(
    Object.entries({
      boxes: { mesh: square },
      f32: { mesh: square, precision: 'f32' },
      'a tree': { mesh: square, adapt: { levels: 1 } },
      triangles: { mesh: meshes.rectangle({ lower: [-1, -1], upper: [1, 1], size: 0.2 }), degree: 2 },
      'a function': { mesh: square, initial: ([x, y]) => Number(Math.hypot(x - 0.3, y) < 0.4) },
      'a stripe across an inflow': {
        mesh: square,
        hamiltonian: 'px + py',
        initial: 'abs(x + 0.5) < 0.3 ? 1 : 0',
      },
    }),
  )('holds on %s', async (_, more) => {
    const solution = await solve({ ...disk, times: [0, 0.5], ...more });
    for (const time of [0, 0.5, 1]) expect(extremes(solution.at(time))).toEqual([0, 1]);
  });

  it('moves with H at p = 0, and holds after a checkpoint', async () => {
    let bytes;
    const problem = {
      mesh: box(1, -1, 1, 20, true),
      hamiltonian: 'p + 2',
      initial: 'abs(x) < 0.4 ? 1 : 0',
      time: 1,
      times: [0.5],
    };
    await solve({ ...problem, onCheckpoint: (saved) => (bytes = saved) });
    const checkpoint = await loadCheckpoint(bytes);
    const later = await checkpoint.resume({ time: 1.5 });
    for (const [solution, low] of [
      [checkpoint.result.at(0.5), -1],
      [checkpoint.result, -2],
      [later, -3],
    ])
      expect(extremes(solution)).toEqual([expect.closeTo(low, 12), expect.closeTo(low + 1, 12)]);
  });

  // Each true solution leaves the range of its initial data.
  it.each(
    Object.entries({
      'a ramp that flows in': [1, { hamiltonian: '-p', initial: 'x' }, 'x + t'],
      'a ramp under an H that saturates': [
        1,
        { hamiltonian: 'tanh(10 * p)', initial: 'x' },
        'x - tanh(10) * t',
      ],
      'a ramp that steepens': [1, { hamiltonian: '-x * p', initial: 'x' }, 'x * exp(t)'],
      'a saddle that flows in at a corner': [
        2,
        { hamiltonian: '-px - py', initial: 'x * y' },
        '(x + t) * (y + t)',
      ],
      'a source that flows in': [1, { hamiltonian: '-p - x', initial: 0 }, 'x * t + t^2 / 2'],
      'Dirichlet data': [
        1,
        { hamiltonian: 'p', initial: 'x', boundary: { 'x-': { dirichlet: 'x - t' } } },
        'x - t',
      ],
      'Dirichlet data from a function': [
        1,
        { hamiltonian: 'p', initial: 'x', boundary: { 'x-': { dirichlet: ([x], t) => x - t } } },
        'x - t',
      ],
      'Neumann data': [1, { hamiltonian: 'p', initial: 'x', boundary: { 'x-': { neumann: -1 } } }, 'x - t'],
      'a rising bound': [1, { hamiltonian: 'abs(p)', initial: 0, lowerBound: 't' }, 't'],
      'a source in time': [1, { hamiltonian: 'p - 3 * t^2', initial: 0 }, 't^3'],
      'growth in φ': [1, { hamiltonian: 'p - phi', initial: 1 }, 'exp(t)'],
    }),
  )('does not cut off %s', async (_, [dimension, problem, exact]) => {
    const solution = await solve({ mesh: box(dimension, -1, 1, 6), time: 2, ...problem });
    expect(solution.error(exact).linf).toBeLessThan(1e-4);
  });
});

describe('a steep region hides no kink elsewhere', () => {
  const eroded = (x) => Math.max(0, Math.abs(x) - 0.5);
  const steep = 'exp(20 * (x - 2))';

  it.each([1, 3, 7])('at degree %i', async (degree) => {
    for (const [hamiltonian, ramp] of [
      ['abs(p)', 0],
      ['abs(p - 10)', 10],
    ]) {
      const errors = [];
      for (const cells of [40, 80, 160]) {
        const run = (more) =>
          solve({
            mesh: box(1, -1, 3, cells),
            hamiltonian,
            initial: `abs(x) + ${ramp} * x + ${more}`,
            time: 0.5,
            degree,
          });
        const solutions = [await run(steep), await run(0)];
        const [error, alone] = solutions.map((solution) => meanError(solution, (x) => ramp * x + eroded(x)));
        expect(error).toBeLessThan(1.5 * alone);
        expect(Math.abs(solutions[0].value([0]))).toBeLessThan(0.03);
        errors.push(error);
      }
      expect(errors[2]).toBeLessThan(errors[0] / 2);
    }
  });

  it.each(
    Object.entries({
      boxes: { mesh: { lower: [-1, 0], upper: [3, 0.4], cells: [40, 4] } },
      f32: { mesh: { lower: [-1, 0], upper: [3, 0.4], cells: [40, 4] }, precision: 'f32' },
      'a tree': { mesh: { lower: [-1, 0], upper: [3, 0.4], cells: [20, 2] }, adapt: { levels: 1 } },
      triangles: { mesh: meshes.rectangle({ lower: [-1, 0], upper: [3, 0.4], size: 0.1 }), degree: 2 },
    }),
  )('on %s', async (_, more) => {
    const solution = await solve({
      hamiltonian: 'abs(px - 1)',
      initial: 'abs(x) + x + exp(10 * (x - 1.5))',
      time: 0.5,
      ...more,
    });
    expect(meanError(solution, (x) => x + eroded(x))).toBeLessThan(0.015);
  });
});

describe('the bounds are tight', () => {
  const square = (cells) => box(2, -1, 1, cells);

  it.each(
    Object.entries({
      'where two jumps touch': [
        { hamiltonian: 'px + py', initial: '(hypot(x, y) < 0.6 ? 1 : 0) + (y > 0.6 ? 0.5 : 0)' },
        [0, 1],
      ],
      'for moving boundary data with two jumps': [
        {
          hamiltonian: 'px + py',
          initial: '(x > -0.5 ? 1 : 0) - (x > 0.5 ? 0.5 : 0)',
          boundary: { dirichlet: '((x > -0.5 ? 1 : 0) - (x > 0.5 ? 0.5 : 0)) * (1 - t)' },
        },
        [0, 1],
      ],
      'at the walls of a tree': [
        {
          hamiltonian: '-px - py',
          initial: '(y > -0.0625 ? 1 : 0) - (x > -0.375 ? 0.6 : 0) - (y > -0.25 ? 0.3 : 0)',
          boundary: 'wall',
          adapt: { levels: 1 },
          degree: 4,
        },
        [-0.9, 0.7],
      ],
      'where boundary data varies toward an extrapolated side': [
        {
          hamiltonian: '-hypot(px, py)',
          initial: 'x > 0.3 ? 0.5 : 0',
          boundary: { 'x-': { dirichlet: 'sin(2 * y)^2' } },
        },
        [0, 1],
      ],
      'where a bound moves and falls toward an extrapolated side': [
        {
          hamiltonian: 'px + py',
          initial: 'hypot(x, y) < 0.6 ? 1 : 0',
          lowerBound: '1 - hypot(x + 0.5, y) - t',
        },
        [0, 1],
      ],
      'where a source varies toward an extrapolated side': [
        { hamiltonian: 'px + py + phi - sin(2 * x)^2', initial: 'hypot(x, y) < 0.6 ? 1 : 0' },
        [0, 1],
      ],
    }),
  )('%s', async (_, [problem, [low, high]]) => {
    const [least, greatest] = extremes(await solve({ mesh: square(9), time: 0.2, ...problem }));
    expect(least).toBeGreaterThan(low - 0.01);
    expect(greatest).toBeLessThan(high + 0.01);
  });

  it('but spare a peak between nodes that is just above a plateau', async () => {
    const initial = 'max(x < -0.5 ? 1 : 0, 1.02 - 30 * (x - 0.25) * (x - 0.25))';
    const mesh = { ...box(1, -1, 1, 20), periodic: [true] };
    const solution = await solve({ mesh, hamiltonian: 'p', initial, time: 1e-3, degree: 3 });
    expect(solution.value([0.251])).toBeCloseTo(1.02, 3);
  });

  it('but let in the growth that φ has beyond an extrapolated side', async () => {
    const solution = await solve({
      mesh: box(1, 0, 1, 20),
      hamiltonian: 'p + x * phi',
      initial: '1',
      time: 0.5,
    });
    // Exactly, φ = exp(t² / 2 − x t), which is 1.13 here. Extrapolation can only come near that.
    expect(solution.value([0])).toBeGreaterThan(1.05);
  });
});

it('a jump to Dirichlet data on triangles does not carry φ past that data', async () => {
  const errors = [];
  for (const size of [0.2, 0.1]) {
    const solution = await solve({
      mesh: meshes.rectangle({ lower: [0, 0], upper: [1, 0.6], size }),
      hamiltonian: 'hypot(px, py)',
      initial: '0',
      // The lower data at the far end keeps the bounds from hiding the fault.
      boundary: { 'x-': { dirichlet: '-1' }, 'x+': { dirichlet: '-2' } },
      time: 0.3,
      degree: 3,
    });
    errors.push(Math.abs(solution.value([0.03, 0.3]) + 1));
  }
  expect(errors[1]).toBeLessThan(Math.min(0.005, errors[0]));
});

it('erosion digs no trench at the foot of a steep rise on triangles', async () => {
  const solution = await solve({
    mesh: meshes.rectangle({ lower: [-0.25, 0], upper: [1, 0.25], size: 0.06 }),
    boundary: { neumann: '0' },
    hamiltonian: 'max(hypot(px, py) - 0.5, 0)',
    initial: 'x / 2 + 100 * max(0, 1 - 16 * (x - 0.75)^2)^4',
    time: 0.16,
    degree: 3,
  });
  // The ramp is too gentle to move, so φ stays on or above it.
  const xs = [...line(0.3, 0.65, 36)];
  const values = solution.values(xs.flatMap((x) => [x, 0.13]));
  expect(Math.max(...xs.map((x, at) => x / 2 - values[at]))).toBeLessThan(0.1);
});

it('Dirichlet data that jumps in time leaves no dip ahead of it on triangles', async () => {
  const solution = await solve({
    mesh: meshes.rectangle({ lower: [0, 0], upper: [1, 0.6], size: 0.15 }),
    hamiltonian: 'hypot(px, py) + 1.5 * px',
    // The slope at the outflow keeps the bounds from hiding the fault.
    initial: '-max(x - 0.8, 0)',
    boundary: { 'x-': { dirichlet: 't > 0.05 ? 1 : 0' } },
    time: 0.25,
    degree: 3,
  });
  expect(Math.min(...solution.values([...line(0, 0.5, 26)].flatMap((x) => [x, 0.3])))).toBeGreaterThan(
    -0.005,
  );
});
