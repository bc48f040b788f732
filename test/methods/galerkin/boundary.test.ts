import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { characteristics } from '../../../examples/truth/formulas.js';
import { box, errorsOn, orderOf } from '../../helpers.js';

const burgers = (shift, initial, slope) => (x, t) =>
  characteristics(
    {
      hamiltonian: ([p]) => (p + shift) ** 2 / 2,
      speed: ([p]) => [p + shift],
      initial: ([s]) => initial(s),
      gradient: ([s]) => [slope(s)],
    },
    x,
    t,
  );
const drifting = burgers(2, Math.sin, Math.cos);
const wave = 'sin(2*x - y - 2.5*t)';

describe.each([
  ['hybrid', [1, 2, 3, 5]],
  ['cheng-wang', [1, 2, 3]],
])('with the %s scheme', (scheme, degrees) => {
  const cases = [
    [
      'Dirichlet data that moves',
      2,
      { hamiltonian: 'px - py/2', initial: wave, boundary: { dirichlet: wave } },
      wave,
    ],
    [
      'Neumann data that moves',
      2,
      {
        hamiltonian: 'px - py/2',
        initial: wave,
        boundary: {
          'x-': { neumann: '-2 * cos(2*x - y - 2.5*t)' },
          'y+': { neumann: '-cos(2*x - y - 2.5*t)' },
        },
      },
      wave,
    ],
    [
      'an outflow',
      1,
      { hamiltonian: 'p^2 / 2', initial: 'cosh(2*x) / 4' },
      burgers(
        0,
        (x) => Math.cosh(2 * x) / 4,
        (x) => Math.sinh(2 * x) / 2,
      ),
    ],
  ];
  it.each(cases.flatMap((entry) => degrees.map((degree) => [entry[0], degree, ...entry.slice(1)])))(
    '%s keeps the order at degree %i',
    async (_, degree, dimension, fields, truth) => {
      const problem = (count) => ({
        ...fields,
        mesh: box(dimension, -1, 1, count),
        time: 0.2,
        degree,
        scheme,
      });
      const counts = degree > 3 ? [4, 8] : [10, 20];
      expect(orderOf(counts, await errorsOn(counts, problem, truth))).toBeGreaterThan(degree + 0.6);
    },
  );

  it('Dirichlet data is dropped where characteristics leave, at no great cost in steps', async () => {
    const problem = {
      mesh: box(1, 0, 2, 16),
      hamiltonian: '(p + 2)^2 / 2',
      initial: 'sin(x)',
      time: 0.5,
      scheme,
    };
    const plain = await solve({ ...problem, boundary: { 'x-': { dirichlet: drifting } } });
    const wrong = await solve({
      ...problem,
      boundary: { x: { dirichlet: drifting }, 'x+': { dirichlet: (x, t) => drifting(x, t) + 0.5 } },
    });
    expect(wrong.error(drifting).linf).toBeLessThan(1e-6);
    expect(wrong.stats.steps).toBeLessThan(2 * plain.stats.steps);
  });

  it('a plane enters through extrapolated sides exactly', async () => {
    const solution = await solve({
      mesh: box(2, 0, 1, 4),
      hamiltonian: 'px - 2*py + hypot(px, py)',
      initial: '3*x + 4*y',
      time: 0.7,
      scheme,
    });
    expect(solution.error('3*x + 4*y').linf).toBeLessThan(1e-10);
  });

  it('the distance to a Dirichlet boundary grows from flat data', async () => {
    const problem = (count) => ({
      mesh: box(2, -1, 1, count),
      hamiltonian: 'hypot(px, py) - 1',
      initial: 0,
      boundary: { dirichlet: 0 },
      time: 1.5,
      degree: 2,
      scheme,
    });
    const errors = await errorsOn([6, 18], problem, '1 - max(abs(x), abs(y))');
    expect(errors[1]).toBeLessThan(Math.min(1e-3, errors[0] / 6));
  });
});

describe.each([1, 3, 7])('at degree %i', (degree) => {
  it.each([
    [
      'an extrapolated inflow continues the data along its tangent',
      { hamiltonian: 'p', initial: 'sin(x + 1)' },
      'x > t ? sin(x - t + 1) : sin(1) + cos(1) * (x - t)',
    ],
    [
      'Dirichlet data above φ lets nothing in',
      { hamiltonian: '(p + 0.5)^2 / 2', initial: 'x', boundary: { dirichlet: 5 } },
      'x < 1.5*t ? x^2 / (2*t) - x/2 : x - 1.125*t',
    ],
    [
      'Dirichlet data below φ sends a step in',
      { hamiltonian: 'abs(p)', initial: 0, boundary: { dirichlet: -1 } },
      'abs(x - 1) > 1 - t ? -1 : 0',
    ],
    [
      'a zero Neumann slope lets nothing in',
      { hamiltonian: 'abs(p)', initial: 'x', boundary: { neumann: 0 } },
      'max(x - t, 0)',
    ],
  ])('%s', async (_, fields, truth) => {
    const errors = await errorsOn(
      [16, 256],
      (count) => ({ ...fields, mesh: box(1, 0, 2, count), time: 0.5, degree }),
      truth,
    );
    expect(errors[1]).toBeLessThan(Math.min(errors[0] / 4, 0.02));
  });

  it('no false front comes in while a disk circles twice', async () => {
    const solution = await solve({
      mesh: box(2, -1, 1, 12),
      hamiltonian: 'x*py - y*px',
      initial: 'hypot(x - 0.4, y) - 0.3',
      time: 4 * Math.PI,
      degree,
    });
    const rim = Array.from({ length: 41 }, (_, i) => i / 20 - 1).flatMap((s) => [s, -1, s, 1, -1, s, 1, s]);
    expect(Math.min(...solution.values(rim))).toBeGreaterThan(0.2);
    expect(solution.value([0.7, 0])).toBeCloseTo(0, 1);
  });
});

it.each([(_, t = 0) => -t, (...args) => -args[1], ((_, t) => -t).bind(null)])(
  'data moves however its function takes the time (%#)',
  async (dirichlet) => {
    const solution = await solve({
      mesh: box(1, 0, 1, 4),
      hamiltonian: 'p',
      initial: 'x',
      boundary: { 'x-': { dirichlet } },
      time: 2,
    });
    expect(solution.error('x - t').linf).toBeLessThan(1e-9);
  },
);
