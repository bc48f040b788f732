import { solve } from 'hjdg';
import { describe, expect, it } from 'vitest';
import { EXAMPLES } from '../../examples/papers/cheng-wang-examples.js';
import { problemOf } from '../../examples/papers/example.js';
import { riemann } from '../../examples/truth/formulas.js';
import { box, errorsOn, largestDifference } from '../helpers.js';

/** One Hamiltonian in each of the forms that a callback can take. */
function callbacks(value, derivative) {
  const each = (points, use) => {
    for (let i = 0; i < points.count; i++)
      use(i, [points.p.map((row) => row[i]), points.x.map((row) => row[i]), points.t, points.phi[i]]);
  };
  const batch = (points, out) => each(points, (i, args) => (out[i] = value(...args)));
  const batchDerivative = (points, out) =>
    each(points, (i, args) => derivative(...args).forEach((slope, axis) => (out[axis][i] = slope)));
  return {
    function: value,
    'value and derivative': { value, derivative },
    batch: { batch },
    'batch and derivative': { batch, batchDerivative },
  };
}

const FORMS = Object.keys(callbacks());
const quartic = (p) => ((p * p - 1) * (p * p - 4)) / 4;

describe.each(FORMS)('a Hamiltonian given as a %s', (form) => {
  it.each(['hybrid', 'cheng-wang'])(
    'gets the gradient, position, time and φ in the %s scheme',
    async (scheme) => {
      // The last term makes φ = sin(x − t) cos(y) the solution.
      const source = ([x, y], t) =>
        Math.cos(x - t) * Math.cos(y) * (1 - (Math.cos(x - t) * Math.cos(y)) / 2) +
        Math.sin(x - t) * (t * Math.sin(y) - Math.cos(y));
      const hamiltonian = callbacks(
        (p, x, t, phi) => p[0] ** 2 / 2 + t * p[1] + phi + source(x, t),
        (p, _, t) => [p[0], t],
      )[form];
      const solution = await solve({
        mesh: box(2, 0, 2 * Math.PI, 12, true),
        hamiltonian,
        initial: 'sin(x) * cos(y)',
        time: 0.3,
        scheme,
        space: 'tensor',
      });
      expect(solution.error('sin(x - t) * cos(y)').l1).toBeLessThan(5e-5);
    },
  );

  it('finds the viscosity solution of a nonconvex Riemann problem', async () => {
    const hamiltonian = callbacks(
      ([p]) => quartic(p),
      ([p]) => [p ** 3 - 2.5 * p],
    )[form];
    const errors = await errorsOn(
      [20, 80],
      (count) => ({ ...problemOf(EXAMPLES['3.7'], count), hamiltonian }),
      EXAMPLES['3.7'].truth,
    );
    expect(errors[1]).toBeLessThan(Math.min(errors[0] / 3, 2e-3));
  });

  it('is not fooled by a jump of whole periods', async () => {
    const hamiltonian = callbacks(
      ([p]) => Math.sin(p),
      ([p]) => [Math.cos(p)],
    )[form];
    const problem = (count) => ({
      mesh: box(1, -1, 1, count),
      hamiltonian,
      initial: '2 * pi * abs(x)',
      time: 0.5,
    });
    const errors = await errorsOn([80, 320], problem, ([x], t) =>
      riemann(Math.sin, -2 * Math.PI, 2 * Math.PI, x, t),
    );
    expect(errors[1]).toBeLessThan(Math.min(errors[0] / 3.5, 3e-3));
  });

  it('copes with a corner, where the natural derivative is NaN', async () => {
    const hamiltonian = callbacks(
      (p) => Math.hypot(...p),
      (p) => p.map((component) => component / Math.hypot(...p)),
    )[form];
    const solution = await solve({
      mesh: box(2, -1, 1, 15),
      hamiltonian,
      initial: 'min(hypot(x, y), 0.5)',
      time: 0.2,
      degree: 2,
    });
    expect(solution.error('max(min(hypot(x, y) - t, 0.5), 0)').l1).toBeLessThan(3e-3);
  });

  it('gives mirrored output for mirrored input', async () => {
    const run = async (sign) => {
      const hamiltonian = callbacks(
        ([p, q]) => Math.sin(sign * p + q),
        ([p, q]) => [sign, 1].map((factor) => factor * Math.cos(sign * p + q)),
      )[form];
      const solution = await solve({
        mesh: box(2, -1, 1, 7),
        hamiltonian,
        initial: ([x, y]) => 3 * (Math.abs(y) - Math.abs(sign * x - 0.2)),
        time: 0.2,
      });
      return solution.values([0.1 * sign, 0.3, 0.4 * sign, -0.1]);
    };
    expect(largestDifference(await run(1), await run(-1))).toBeLessThan(1e-8);
  });
});

it("an instance of a user's class keeps its own fields", async () => {
  class Drift {
    speed = 2;
    value([p]) {
      return this.speed * p;
    }
  }
  expect(
    (await solve({ mesh: box(1, 0, 1, 4), hamiltonian: new Drift(), initial: 'x', time: 1 })).value([0.5]),
  ).toBeCloseTo(-1.5, 9);
});

describe('tables', () => {
  const tabulate = (f, lower, upper, count) => ({
    lower: [lower],
    upper: [upper],
    shape: [count],
    values: Float64Array.from({ length: count }, (_, i) => f(lower + ((upper - lower) * i) / (count - 1))),
  });

  it('in the gradient give the viscosity solution', async () => {
    const solution = await solve({
      ...problemOf(EXAMPLES['3.7'], 80),
      hamiltonian: 'h(p)',
      tables: { h: tabulate(quartic, -2, 2, 401) },
    });
    expect(solution.error(EXAMPLES['3.7'].truth).l1).toBeLessThan(2e-3);
  });

  it('in position are read with the last axis fastest', async () => {
    const c = { lower: [0, 0], upper: [1, 1], shape: [2, 3], values: [1, 1.5, 2, 4, 4.5, 5] };
    const solution = await solve({
      mesh: box(2, 0, 1, 3),
      hamiltonian: 'c(x, y)',
      tables: { c },
      initial: c,
      time: 0.25,
    });
    expect(solution.error('0.75 * (1 + 3*x + y)').linf).toBeLessThan(1e-12);
  });
});

describe('coefficients', () => {
  it.each(['hybrid', 'cheng-wang'])(
    'of any subset of the axes land on their nodes in the %s scheme',
    async (scheme) => {
      const mesh = {
        edges: [
          [0, 0.3, 1],
          [1, 2, 2.5, 3],
          [-1, 0, 0.5, 1, 2],
        ],
      };
      const solution = await solve({
        mesh,
        hamiltonian: 't * (x*z) + t^2 * y^2 + t^3 * (x*y*z) + (t + z)',
        initial: 0,
        time: 1,
        degree: 2,
        scheme,
        space: 'tensor',
      });
      expect(solution.error('-(x*z/2 + y^2/3 + x*y*z/4 + 1/2 + z)').linf).toBeLessThan(1e-7);
    },
  );

  it.each([
    ['hybrid', 1e-3],
    ['cheng-wang', 1e-6],
  ])('may jump at a face in the %s scheme', async (scheme, bound) => {
    const wave = 'sin(2 * pi * (x < 1 ? x : (x + 1) / 2) / 1.5)';
    const solution = await solve({
      mesh: box(1, 0, 2, 64, true),
      hamiltonian: '(x < 1 ? 1 : 2) * p',
      initial: wave,
      time: 1.5,
      scheme,
    });
    expect(solution.error(wave).l1).toBeLessThan(bound);
  });

  it('may be undefined where the formula does not use them', async () => {
    const solution = await solve({
      mesh: box(1, -1, 1, 4),
      hamiltonian: 'x > 0 ? exp(log(x)) * t : 0',
      initial: 0,
      time: 1,
    });
    expect(solution.error('-max(x, 0) / 2').linf).toBeLessThan(1e-10);
  });
});

it.each([
  ['sqrt(px^2 + px*py + py^2)', 'sqrt(4/3 * (x^2 - x*y + y^2))'],
  ['(abs(px)^3 + abs(py)^3)^(1/3)', '(abs(x)^1.5 + abs(y)^1.5)^(2/3)'],
  ['max(abs(px), abs(py))', 'abs(x) + abs(y)'],
  ['sqrt(4*px^2 + py^2)', 'hypot(x/2, y)'],
])('the norm %s moves its dual distance at unit speed', async (hamiltonian, distance) => {
  const errors = await errorsOn(
    [8, 24],
    (count) => ({ mesh: box(2, -1, 1, count), hamiltonian, initial: distance, time: 0.3, degree: 2 }),
    `max(${distance} - t, 0)`,
  );
  expect(errors[1]).toBeLessThan(Math.min(errors[0] / 2, 4e-3));
});
