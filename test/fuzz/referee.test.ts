import { describe, expect, test } from 'vitest';
import { createSolver } from '../../src/index.js';
import { boundsOf } from './bounds.js';
import { generate } from './grammar.js';
import { judge } from './judge.js';
import { KNOWN } from './known.js';
import { problemOf } from './problem.js';
import { POINTS, referenceOf } from './reference.js';

const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;

/** A library whose answer is a function of the point and the number of cells. */
const answering = (answer, warnings = []) => ({
  async createSolver({ time, mesh }) {
    const dimension = mesh.cells.length;
    const values = (flat) =>
      Float64Array.from({ length: flat.length / dimension }, (_, k) =>
        answer(flat.slice(dimension * k, dimension * (k + 1)), mesh.cells[0]),
      );
    const solver = { time: 0, step: () => (solver.time = time), solution: { values, warnings } };
    return solver;
  },
});

describe.each(Object.entries(KNOWN))('%s', (_, { example, exact }) => {
  const { model } = example;

  test('the referee is right to within its doubt, which is small', () => {
    const { values, doubts } = referenceOf(model, 1); // the coarsest that may convict
    const truth = POINTS[model.dimension - 1].map(([x, y]) => exact(x, y));
    const { low, high, gentleRange } = boundsOf(model);
    const scale = (k) => Math.max(gentleRange, Math.abs(truth[k]));
    expect(
      mean(values.map((value, k) => Math.max(0, Math.abs(value - truth[k]) - doubts[k]) / scale(k))),
    ).toBeLessThan(5e-4);
    const median = doubts.map((doubt, k) => doubt / scale(k)).sort((a, b) => a - b)[doubts.length / 2];
    expect(median).toBeLessThan(0.005);
    expect(Math.min(...truth)).toBeGreaterThan(low - 1e-6);
    expect(Math.max(...truth)).toBeLessThan(high + 1e-6);
  });

  test('the judge clears the exact solution', async () => {
    const verdict = await judge(
      answering(([x, y]) => exact(x, y)),
      example,
    );
    expect(verdict.outcome).toBe('passed');
  });
});

describe('the judge', () => {
  const outcomeOf = async ({ example, exact }, error, warnings) =>
    (
      await judge(
        answering(([x, y], cells) => exact(x, y) + error(x, cells), warnings),
        example,
      )
    ).outcome;
  const { jump, steep, square } = KNOWN;

  test('convicts a limit that is off by 1% in a tenth of the line', async () => {
    const offset = (x) => (x > -0.4 && x < -0.2 ? 0.01 : 0);
    expect(await outcomeOf(jump, offset)).toBe('limit');
    expect(await outcomeOf(steep, (x) => 3 * offset(x))).toBe('limit'); // its gentle part spans 3
    expect(await outcomeOf(jump, (x, cells) => offset(x) * (1 + 50 / cells))).toBe('limit');
  });

  test('convicts a limit that is off by 1% in a quarter of the square', async () => {
    expect(await outcomeOf(square, (x) => (x < -0.5 ? 0.01 : 0))).toBe('limit');
  });

  test('clears an error that falls as slowly as √h', async () => {
    expect(await outcomeOf(jump, (x, cells) => (x < 0 ? 0.5 / Math.sqrt(cells) : 0))).toBe('passed');
  });

  test('convicts an overshoot on a face, a NaN and a run that stalls', async () => {
    expect(await outcomeOf(jump, (x) => (x === 0 ? -0.03 : 0))).toBe('bounds');
    expect(await outcomeOf(jump, (x) => (x === 1 ? NaN : 0))).toBe('error');
    const stalled = { createSolver: async () => ({ time: 0, step() {}, solution: { warnings: [] } }) };
    expect((await judge(stalled, jump.example)).outcome).toBe('runaway');
  });

  test('counts a run that warns apart', async () => {
    expect(await outcomeOf(jump, () => 0.5, [{ code: 'any' }])).toBe('warned');
  });
});

test('formulas and functions state the same problem', async () => {
  for (let seed = 1; seed <= 60; seed++) {
    const example = generate(seed);
    const { model, setup } = example;
    const { x: X, y: Y, t: T, phi: F } = setup.units;
    const problem = problemOf(example, 0);
    // With numbers for its variables, a formula can be read back as constant initial data.
    const [x, y, t, px, py, phi] = [
      0.613,
      model.dimension === 2 ? -0.277 : 0,
      0.77 * model.time,
      -0.83,
      0.41,
      0.3,
    ];
    const valueOf = async (text) => {
      const numbers = { x: x * X, y: y * Y, t: t * T, px: (px * F) / X, py: (py * F) / Y, phi: phi * F };
      const initial = text.replace(/\b(x|y|t|px|py|phi)\b/g, (name) => `(${numbers[name]})`);
      const mesh = { lower: [0], upper: [1], cells: [1] };
      return (await createSolver({ mesh, hamiltonian: '0', initial, time: 0, degree: 1 })).solution.value([
        0.5,
      ]);
    };
    const p = [px, model.dimension === 2 ? py : 0];
    const terms = model.terms.map(
      ({ coefficient, profile, direction }) =>
        coefficient.at(x, y, t) *
        profile.at(direction ? direction[0] * p[0] + direction[1] * p[1] : Math.hypot(...p)),
    );
    const hamiltonian =
      (model.rate?.at(x, y, t) ?? 1) * terms.length * mean(terms) +
      (model.source?.at(x, y, t) ?? 0) +
      (model.decay ? model.decay.rate * (phi - model.decay.level) : 0);
    expect(((await valueOf(problem.hamiltonian)) * T) / F, `seed ${seed}`).toBeCloseTo(hamiltonian, 6);
    expect((await valueOf(problem.initial)) / F, `seed ${seed}`).toBeCloseTo(model.initial.at(x, y, t), 6);
  }
});
