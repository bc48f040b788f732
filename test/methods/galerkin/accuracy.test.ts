import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../../examples/papers/cheng-wang-examples.js';
import { problemOf } from '../../../examples/papers/example.js';
import { characteristics } from '../../../examples/truth/formulas.js';
import { chooseMethod } from '../../../src/problem/method.js';
import { upwindCfl } from '../../../src/methods/galerkin/common/stability.js';
import { box, DEGREES, errorsOn, orderOf, randomNumbers } from '../../helpers.js';
import { range, sum } from './reference/cells.js';

/** Burgers' equation along the diagonal of a periodic cube. */
function diagonalBurgers(dimension, time) {
  const total = (prefix) =>
    range(dimension)
      .map((axis) => prefix + (axis + 1))
      .join(' + ');
  const line = {
    hamiltonian: ([p]) => (p + 1) ** 2 / 2,
    speed: ([p]) => [p + 1],
    initial: ([s]) => Math.sin(s) / 2,
    gradient: ([s]) => [Math.cos(s) / 2],
  };
  const known = new Map();
  return {
    problem: (cells, degree) => ({
      mesh: box(dimension, 0, 2 * Math.PI, cells, true),
      hamiltonian: `((${total('p')}) / ${dimension} + 1)^2 / 2`,
      initial: `sin(${total('x')}) / 2`,
      time,
      degree,
    }),
    truth(x, t) {
      const s = sum(x);
      if (!known.has(s)) known.set(s, characteristics(line, [s], t));
      return known.get(s);
    },
  };
}

describe('smooth problems show order k + 1', () => {
  // Spans of meshes that are past the first coarse cells and, at high degrees, short of rounding.
  const meshes = [[], [80, 320], [20, 80], [20, 80], [16, 64], [8, 64], [6, 32], [6, 16]];
  it.each(DEGREES)('on a wave and on Burgers at degree %i', async (degree) => {
    const wave = (count) => ({
      mesh: box(1, 0, 2 * Math.PI, count, true),
      hamiltonian: 'p',
      initial: 'sin(x)',
      time: 1,
      degree,
    });
    const burgers = diagonalBurgers(1, 0.3);
    for (const [problem, truth] of [
      [wave, 'sin(x - t)'],
      [(count) => burgers.problem(count, degree), burgers.truth],
    ]) {
      expect(orderOf(meshes[degree], await errorsOn(meshes[degree], problem, truth))).toBeGreaterThan(
        degree + 0.6,
      );
    }
  });

  it.each([
    [2, 1, 40, 80],
    [2, 2, 20, 40],
    [2, 3, 20, 40],
    [2, 4, 12, 24],
    [2, 5, 8, 32],
    [2, 7, 8, 16],
    [3, 1, 20, 40],
    [3, 2, 12, 24],
    [3, 3, 10, 20],
    [3, 5, 7, 12],
    [4, 2, 8, 12],
    [4, 3, 7, 10],
  ])('in %i dimensions at degree %i', async (dimension, degree, ...counts) => {
    const { problem, truth } = diagonalBurgers(dimension, 0.3);
    const errors = await errorsOn(counts, (count) => problem(count, degree), truth, { points: degree + 2 });
    expect(orderOf(counts, errors)).toBeGreaterThan(degree + 0.6);
  });

  it.each(['hybrid', 'cheng-wang'])('on an uneven mesh with the %s scheme', async (scheme) => {
    const example = EXAMPLES['3.11'];
    const edges = (count, random) =>
      range(count + 1).map(
        (i) => Math.PI * ((2 * (i + (i % count ? 0.5 * random() - 0.25 : 0))) / count - 1),
      );
    const problem = (count) => ({
      ...problemOf(example, count),
      time: 0.4,
      scheme,
      mesh: { edges: [1, 2].map((seed) => edges(count, randomNumbers(seed))), periodic: [true, true] },
    });
    expect(orderOf([12, 36], await errorsOn([12, 36], problem, example.truth))).toBeGreaterThan(3.6);
  });
});

describe.each([5, 6])('in %i dimensions', (dimension) => {
  const over = (term) =>
    range(dimension)
      .map((axis) => term(axis + 1))
      .join(' + ');

  it('a spreading paraboloid is exact', async () => {
    const hamiltonian = `(${over((i) => `p${i}^2`)}) / 2`;
    const solution = await solve({
      mesh: box(dimension, -1, 1, 2),
      hamiltonian,
      initial: `(${over((i) => `${i} * x${i}^2`)}) / 2`,
      time: 0.05,
      degree: 2,
    });
    expect(
      solution.error(`(${over((i) => `${i} * x${i}^2 / (1 + ${i} * t)`)}) / 2`, { points: 3 }).linf,
    ).toBeLessThan(1e-9);
  });

  it('a wave along each axis moves at its own speed', async () => {
    const mesh = box(dimension, 0, 2 * Math.PI, 3, true);
    const solution = await solve({
      mesh,
      hamiltonian: over((i) => `${i / 4} * p${i}`),
      initial: over((i) => `sin(x${i})`),
      time: 0.25,
    });
    expect(
      solution.error(
        over((i) => `sin(x${i} - ${i / 4} * t)`),
        { points: 3 },
      ).l1,
    ).toBeLessThan(0.02);
    expect(solution.value(range(dimension).map(() => 1))).toBeCloseTo(
      sum(range(dimension).map((i) => Math.sin(1 - (i + 1) / 16))),
      1,
    );
  });
});

describe('the automatic step', () => {
  const periodic = box(1, 0, 2 * Math.PI, 20, true);
  it.each([
    ['nothing moves, and H oscillates', 'cos(40 * t)', '0', '-sin(40 * t) / 40', 1e-9],
    ['H is switched on', 't < 0.3 ? 0 : 1', '0', '0.3 - t', 1e-5],
    ['H grows from nothing', 't^5', '0', '-t^6 / 6', 1e-9],
    ['a stiff term in φ', '200 * (phi - 1)', '0', '1', 1e-9],
    ['φ decays as it moves', 'p + phi', 'sin(x)', 'exp(-t) * sin(x - t)', 1e-5],
    ['the speed starts at zero', '6 * t^2 * p', 'sin(x)', 'sin(x - 2 * t^3)', 3e-5],
    ['the speed passes through zero', '3 * cos(pi * t) * p', 'sin(x)', 'sin(x)', 3e-5],
  ])('is right when %s', async (_, hamiltonian, initial, truth, bound) => {
    expect((await solve({ mesh: periodic, hamiltonian, initial, time: 1 })).error(truth).linf).toBeLessThan(
      bound,
    );
  });

  it('is right for flat data under a potential', async () => {
    const solution = await solve({
      mesh: box(1, -1, 1, 10),
      hamiltonian: 'p^2 / 2 - x^2 / 2',
      initial: 0,
      time: 2,
    });
    expect(solution.error('x^2 * tanh(t) / 2').linf).toBeLessThan(1e-7);
  });

  describe.each(['rk2', 'rk3', 'rk4', 'rk3-7', 'rk4-8'])('with %s', (integrator) => {
    it.each(DEGREES)('keeps noise from growing at degree %i', async (degree) => {
      const cfl = upwindCfl(chooseMethod('solve', { mesh: {}, degree, integrator }));
      const random = randomNumbers(degree);
      const problem = {
        mesh: box(1, 0, 1, 12, true),
        hamiltonian: 'p',
        initial: () => random() - 0.5,
        time: 10,
        degree,
        integrator,
      };
      expect((await solve({ ...problem, cfl })).error(0).l2).toBeLessThan(0.3);
      if (integrator !== 'rk2')
        await expect(solve({ ...problem, cfl: 1.08 * cfl })).rejects.toMatchObject({ code: 'blow-up' });
    });
  });

  const errorAtKinks = async (cells, options) =>
    (await solve({ ...problemOf(EXAMPLES['3.5'], cells), ...options })).error(EXAMPLES['3.5'].truth).l1;

  describe.each([1, 3, 7])('at degree %i', (degree) => {
    it.each(['rk2', 'rk3', 'rk4', 'rk4-8'])('follows kinks with %s', async (integrator) => {
      expect(await errorAtKinks(81, { degree, integrator })).toBeLessThan(degree === 1 ? 5e-3 : 1e-4);
    });

    it("follows kinks with rk3-7 at second order, within four times rk4's error", async () => {
      const errors = [];
      // At degree 1 the maximum principle cuts the error of coarse meshes most, so the order shows on finer ones.
      const counts = degree === 1 ? [321, 1281] : [81, 321];
      for (const cells of counts) errors.push(await errorAtKinks(cells, { degree, integrator: 'rk3-7' }));
      expect(orderOf(counts, errors)).toBeGreaterThan(1.7);
      expect(errors[0]).toBeLessThan(4 * (await errorAtKinks(counts[0], { degree })));
    });
  });
});
