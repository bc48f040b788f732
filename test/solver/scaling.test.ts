import { describe, expect, it } from 'vitest';
import { reach, shapes, signedDistance, solve, travelTime } from '../../src/index.js';

// Each problem is stated in units of X for lengths, T for times and P for φ.

function triangles(X) {
  const count = 7;
  const vertices = [];
  const simplices = [];
  for (let i = 0; i <= count; i++) {
    for (let j = 0; j <= count; j++) {
      const moved = (index, phase) => index + (index % count ? 0.2 * Math.sin(phase + 5 * i + 3 * j) : 0);
      vertices.push([moved(i, 1), moved(j, 2)].map((place) => (X * 10 * place) / count));
      const corner = i * (count + 1) + j;
      if (i < count && j < count)
        simplices.push(
          [corner, corner + count + 1, corner + 1],
          [corner + 1, corner + count + 1, corner + count + 2],
        );
    }
  }
  return { mesh: { vertices, simplices }, degree: 2 };
}
const MESHES = {
  boxes: (X) => ({ mesh: { lower: [0, 0], upper: [10 * X, 10 * X], cells: [8, 7] } }),
  triangles,
};

const ball = ({ X, P }, centre, radius) =>
  `${P / X} * (${shapes.ball(
    centre.map((x) => X * x),
    X * radius,
  )})`;
const source = (units) => ball(units, [7.9, 3.1], 1.3);
const disc = (units) => ball(units, [4.6, 5.2], 1.7);
const wall = ({ X, P }) => `${P} * max(abs((x + y/5) / ${X} - 5.7) - 0.01, y / ${X} - 6.6)`;

const front = (obstacle) => (units, setting) =>
  solve({
    ...setting,
    hamiltonian: `${units.X / units.T} * hypot(px, py)`,
    initial: source(units),
    obstacle: obstacle(units),
    time: 5 * units.T,
    arrivalTime: true,
  });
const travel = (start, obstacle) => (units, setting) => {
  const { X, T } = units;
  return travelTime({
    ...setting,
    speed: `${X / T} * (1 + y / ${30 * X})`,
    source: start(units),
    obstacle: obstacle(units),
  });
};
const game = (options) => (units, setting) => {
  const { X, T } = units;
  const control = { 'u, v': { radius: X / T } };
  return reach({
    ...setting,
    dynamics: [`u + ${(0.2 * X) / T}`, 'v'],
    control,
    target: source(units),
    obstacle: disc(units),
    time: 5 * T,
    ...options,
  });
};
/** With the unit of each one's values. */
const PROBLEMS = {
  'solve with an obstacle': ['P', front(disc)],
  'solve with a thin wall': ['P', front(wall)],
  'reach a tube': ['P', game({})],
  'reach a set': ['P', game({ kind: 'set' })],
  'travelTime from a point': ['T', travel(({ X }) => [[7.9 * X, 3.1 * X]], disc)],
  'travelTime from a shape': ['T', travel(source, wall)],
  signedDistance: ['X', (units, setting) => signedDistance({ ...setting, shape: disc(units) })],
};
const POINTS = [
  [8.6, 6.9],
  [6.9, 7.7],
  [9.1, 0.7],
  [6.6, 5.1],
  [1.3, 8.4],
];

/** All that a result says, without its units. */
async function read(kind, name, units) {
  const { X, T } = units;
  const [unit, run] = PROBLEMS[name];
  const result = await run(units, MESHES[kind](X));
  const points = POINTS.map((point) => point.map((x) => x * X));
  const path = result.trajectory?.(points[1]);
  return {
    steps: result.stats.steps,
    warnings: result.warnings.map(({ code, message }) => [code, /cells: \[.*\]/.exec(message)?.[0]]),
    numbers: [
      ...points.map((point) => result.value(point) / units[unit]),
      ...(unit === 'P' ? points.map((point) => result.arrivalTime(point) / T) : []),
      ...(path?.times ?? []).map((time) => time / T),
      ...(path?.states ?? result.ray?.(points[1]) ?? []).flat().map((x) => x / X),
    ],
  };
}

const ONE = { X: 1, T: 1, P: 1 };

describe.each(Object.keys(MESHES))('a change of units on %s', (kind) => {
  it.each(Object.keys(PROBLEMS))('only scales the result of %s', async (name) => {
    const { numbers, ...rest } = await read(kind, name, ONE);
    for (const [index, unit] of Object.keys(ONE).entries()) {
      // Triangles cost more, so each unit goes one way there.
      for (const scale of kind === 'boxes' ? [1e9, 1e-9] : [(index + name.length) % 2 ? 1e9 : 1e-9]) {
        const label = `${unit} = ${scale}`;
        const { numbers: scaled, ...others } = await read(kind, name, { ...ONE, [unit]: scale });
        expect.soft(others, label).toEqual(rest);
        expect.soft(scaled.length, label).toBe(numbers.length);
        const errors = numbers.map((number, index) =>
          number === scaled[index] ? 0 : Math.abs(number - scaled[index]),
        );
        expect.soft(Math.max(...errors), label).toBeLessThan(1e-6);
      }
    }
  });
});
