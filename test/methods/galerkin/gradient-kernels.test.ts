import { createSolver } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { DEGREES, largestDifference, randomNumbers } from '../../helpers.js';
import { range, sum } from './reference/cells.js';
import { gaussPoints, gradientForm } from './reference/gradient-form.js';
import { rows } from './simplex-helpers.js';

const { cos, PI, sin } = Math;

const CONDITIONS = [
  'extrapolate',
  { dirichlet: (x) => cos(3 * sum(x)) / 3 },
  'wall',
  { neumann: (x) => sin(1 + 2 * sum(x)) },
];

/** Not convex, and a function of x, t and φ. */
function hamiltonianIn(dimension) {
  const last = `p${dimension}`;
  return {
    formula: `sin(p1 + 2 * ${last}) + cos(2*pi*x1 + 9*t) * ${last}^2 / 9 + phi * p1 / 2`,
    H: (p, x, t, phi) =>
      sin(p[0] + 2 * p.at(-1)) + (cos(2 * PI * x[0] + 9 * t) * p.at(-1) ** 2) / 9 + (phi * p[0]) / 2,
    slopes(p, x, t, phi) {
      const wave = cos(p[0] + 2 * p.at(-1));
      const [first, final] = [wave + phi / 2, 2 * wave + (2 * cos(2 * PI * x[0] + 9 * t) * p.at(-1)) / 9];
      return dimension === 1 ? [first + final] : [first, final];
    },
  };
}

/** Runs the solver and the reference side by side on rough data and an uneven mesh. Returns the cells' levels. */
async function expectSameSteps({ counts, periodic, steps, adapt = undefined, ...method }, seed) {
  const random = randomNumbers(7919 * seed);
  const dimension = counts.length;
  const edges = counts.map((count) =>
    range(count + 1).map((i) => (i + (i % count ? 0.5 * random() - 0.25 : 0)) / count),
  );
  // Four seeds in a row give each side every condition.
  const sides = counts.map((_, axis) => [0, 1].map((side) => CONDITIONS[(seed + 2 * axis + side) % 4]));
  const boundary = Object.fromEntries(
    sides.flatMap((pair, axis) =>
      periodic[axis] ? [] : pair.map((condition, side) => ['xy'[axis] + '-+'[side], condition]),
    ),
  );
  const waves = counts.map(() => 200 + 200 * random());
  const initial = (x) =>
    sum(x.map((c, axis) => sin(2 * PI * c + axis + seed) / 4)) +
    sin(sum(x.map((c, axis) => waves[axis] * c * c))) / (20 * method.degree ** 2);
  const hamiltonian = hamiltonianIn(dimension);

  const solver = await createSolver({
    ...method,
    mesh: { edges, periodic },
    hamiltonian: hamiltonian.formula,
    initial,
    boundary,
    adapt,
    integrator: 'rk3',
    cfl: 0.2 / method.degree ** 2,
    time: 1,
  });
  const { lower, upper, levels } = solver.solution.cells();
  const uppers = rows(upper, dimension);
  const cells = rows(lower, dimension).map((own, cell) => ({ lower: own, upper: uppers[cell] }));
  const reference = gradientForm({ ...method, cells, periodic, sides }, hamiltonian);
  const nodes = cells.flatMap((box, cell) =>
    gaussPoints(box, method.degree + 1).map(({ x }) => ({ cell, x })),
  );
  const expectSame = (field) =>
    expect(
      largestDifference(
        solver.solution.values(nodes.flatMap(({ x }) => x)),
        nodes.map(({ cell, x }) => reference.valueAt(field, cell, x)),
      ),
    ).toBeLessThan(1e-11);

  let state = { field: reference.start(initial), speeds: undefined };
  expectSame(state.field);
  for (let step = 0; step < steps; step++) {
    const { time } = solver;
    solver.step();
    // A step this long moves φ by far more than the tolerance.
    expect(solver.time - time).toBeGreaterThan(1e-5);
    state = reference.step(state.field, time, solver.time - time, state.speeds);
    expectSame(state.field);
  }
  return levels;
}

const VARIANTS = ['local', 'global'].flatMap((flux) =>
  ['path', 'means'].map((constant) => ({ flux, constant })),
);

describe.each(['hu-shu', 'li-shu'])('the scheme %s matches the reference', (scheme) => {
  it.each(DEGREES)('on a line at degree %i', async (degree) => {
    for (const [index, variant] of VARIANTS.entries()) {
      for (const periodic of [[true], [false]])
        await expectSameSteps(
          { scheme, degree, ...variant, counts: [5], periodic, steps: 2 },
          degree + index,
        );
    }
  });

  it.each([1, 2, 3])('on rectangles at degree %i', async (degree) => {
    for (const [index, variant] of VARIANTS.entries()) {
      const periodic = [(degree + index) % 4 < 2, (degree + index) % 2 === 0];
      await expectSameSteps(
        { scheme, degree, ...variant, counts: [3, 2], periodic, steps: 2 },
        degree + 4 * index,
      );
    }
  });

  it.each([4, 5, 7])('on rectangles at degree %i, for one step', async (degree) => {
    const options = {
      scheme,
      degree,
      ...VARIANTS[degree % 4],
      counts: [2, 1],
      periodic: [false, degree > 5],
    };
    await expectSameSteps({ ...options, steps: 1 }, degree);
  });

  it('on more faces than a batch holds', async () => {
    const options = { scheme, degree: 1, ...VARIANTS[2], counts: [9, 8], periodic: [true, false] };
    await expectSameSteps({ ...options, steps: 1 }, 1);
  });

  it.each(VARIANTS.map((variant, index) => ({ ...variant, degree: 1 + ((index + 1) % 3), index })))(
    'across hanging faces at degree $degree, with the $flux flux and the constant by $constant',
    async ({ index, ...variant }) => {
      for (const counts of [[4], [2, 2]]) {
        const region = counts.length === 1 ? 'abs(x - 0.4) - 0.1' : 'hypot(x - 0.9, y - 0.15) - 0.15';
        const periodic = counts.map((_, axis) => (index + axis) % 2 === 0);
        const adapt = { levels: 2, kinks: false, region };
        const levels = await expectSameSteps(
          { scheme, ...variant, counts, periodic, adapt, steps: 1 },
          index + 1,
        );
        expect([Math.min(...levels), Math.max(...levels)]).toEqual([0, 2]);
      }
    },
  );
});
