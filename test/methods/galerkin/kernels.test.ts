import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { gaussLegendre } from '../../../src/mesh/basis/legendre.js';
import { resolveSolve } from '../../../src/problem/resolve.js';
import { assemble } from '../../../src/methods/galerkin/assemble.js';
import { DEGREES, largestDifference, randomNumbers } from '../../helpers.js';
import { range, sum } from './reference/cells.js';
import { chengShuRate } from './reference/cheng-shu.js';
import { chengWangRate, limitLine } from './reference/cheng-wang.js';
import { burgersFlux, godunovSquare, oneSidedGradients } from './reference/hybrid.js';

/** Sets a problem up with the given nodal data, and exposes its scheme. */
function withData(problem, valueAt) {
  const { context, scheme, integration } = assemble(resolveSolve({ ...problem, initial: 0, time: 1 }));
  const { runtime, grid } = context;
  const increments = grid.allocateField();
  const read = (address) => Array.from(runtime.heap.f64(address, grid.nodes));
  const values = range(grid.nodes).map((node) => valueAt(grid.nodePosition(node)));
  runtime.heap.f64(integration.state, grid.nodes).set(values);
  return {
    field: range(grid.cells).map((cell) => values.slice(cell * grid.cellNodes, (cell + 1) * grid.cellNodes)),
    rate(measurements = [true, true]) {
      for (const measures of measurements)
        scheme.accumulate(integration.state, 0, increments, 0, 1, measures);
      return read(increments);
    },
    limited() {
      scheme.limit(integration.state);
      return read(integration.state);
    },
  };
}

function unevenMesh(random, dimension, cells, isPeriodic) {
  const axis = () => range(cells + 1).map((i) => (i + (i % cells ? 0.5 * random() - 0.25 : 0)) / cells);
  return { edges: range(dimension).map(axis), periodic: range(dimension).map(isPeriodic) };
}

const expectClose = (actual, expected) =>
  expect(largestDifference(actual, expected)).toBeLessThan(1e-9 * Math.max(1, ...expected.map(Math.abs)));

describe('the hybrid kernels match the reference', () => {
  const cases = [
    ...DEGREES.flatMap((degree) => [
      [1, degree, 25],
      [2, degree, 3],
    ]),
    [2, 3, 7],
    [3, 1, 3],
    [3, 2, 3],
    [3, 3, 2],
    [4, 1, 2],
  ];
  it.each(cases)('in %i dimensions at degree %i on %i cells', (dimension, degree, cells) => {
    const total = range(dimension).map((axis) => `p${axis + 1}`);
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = randomNumbers(seed);
        const mesh = unevenMesh(random, dimension, cells, () => random() < 0.6);
        // From smooth to rough, so that every share of ENO occurs.
        const noise = 10 ** (-1 - 5 * random());
        const [squares, burgers] = [
          total.map((p) => `${p}^2`).join('+'),
          `(${total.join('+')} + 1)^2 / 2`,
        ].map((hamiltonian) => {
          const draw = randomNumbers(seed + 1);
          return withData(
            { mesh, degree, hamiltonian },
            (x) => sum(x.map((c, axis) => Math.sin(2 * Math.PI * c + axis) / 3)) + noise * draw(),
          );
        });
        const gradients = oneSidedGradients(mesh, degree, squares.field);
        expectClose(
          squares.rate(),
          gradients.flatMap(({ sides }) => sides.map((node) => -godunovSquare(node))),
        );
        const expected = gradients.flatMap(({ sides, isRough }) =>
          sides.map((node) => -burgersFlux(node, isRough)),
        );
        expectClose(burgers.rate(), expected);
        expectClose(burgers.rate([false]), expected);
      }),
      { numRuns: dimension === 1 ? 10 : 3 },
    );
  });
});

describe('the Cheng–Wang kernels match the reference', () => {
  const cases = [
    [1, 1, 'total', 2],
    [1, 4, 'total', 7],
    [1, 7, 'total', 8],
    [2, 2, 'total', 3],
    [2, 2, 'tensor', 5],
    [2, 3, 'total', 4],
    [3, 1, 'tensor', 2],
    [3, 2, 'total', 4],
  ];
  it.each(cases)(
    'in %i dimensions at degree %i in the %s space with %i points',
    (dimension, degree, space, quadrature) => {
      const last = `p${dimension}`;
      const hamiltonian = `sin(p1 + ${last}) + cos(2*pi*x1) * ${last}^2 / 9`;
      const H = (p, x) => Math.sin(p[0] + p.at(-1)) + (Math.cos(2 * Math.PI * x[0]) * p.at(-1) ** 2) / 9;
      const slopes = (p, x) =>
        p.map(
          (own, axis) =>
            Math.cos(p[0] + p.at(-1)) * (Number(axis === 0) + Number(axis === dimension - 1)) +
            (axis === dimension - 1 ? (2 * Math.cos(2 * Math.PI * x[0]) * own) / 9 : 0),
        );
      fc.assert(
        fc.property(fc.nat(), (seed) => {
          const random = randomNumbers(seed);
          const options = {
            mesh: unevenMesh(random, dimension, dimension > 2 ? 2 : 3, () => true),
            degree,
            space,
            quadrature,
            penalty: random(),
          };
          const data = withData(
            { ...options, scheme: 'cheng-wang', hamiltonian },
            () => random() / degree ** 2,
          );
          expectClose(data.rate(), chengWangRate(options, { H, slopes }, data.field));
        }),
        { numRuns: 3 },
      );
    },
  );

  it.each(['minmod', 'moment'])('in the %s limiter', (limiter) => {
    fc.assert(
      fc.property(fc.nat(), fc.integer({ min: 1, max: 4 }), (seed, degree) => {
        const random = randomNumbers(seed);
        const mesh = { lower: [0], upper: [1], cells: [9], periodic: [true] };
        const data = withData(
          { mesh, degree, scheme: 'cheng-wang', limiter, hamiltonian: 'p' },
          ([x]) => Math.sin(2 * Math.PI * x) + 0.05 * random(),
        );
        expectClose(data.limited(), limitLine(limiter, degree, data.field));
      }),
    );
  });
});

it.each([
  [1, 1],
  [1, 3],
  [2, 2],
  [3, 1],
])('the Cheng–Shu kernels match the reference in %i dimensions at degree %i', (dimension, degree) => {
  const axes = range(dimension);
  const hamiltonian = `(${axes.map((axis) => `p${axis + 1}^2`).join(' + ')}) / 2 + p1 * p${dimension} / 4 - 0.01`;
  const H = (p) => sum(p.map((own) => own ** 2)) / 2 + (p[0] * p.at(-1)) / 4 - 0.01;
  const slopes = (p) =>
    p.map((own, axis) => own + (Number(axis === 0) * p.at(-1) + Number(axis === dimension - 1) * p[0]) / 4);
  const counts = axes.map(() => (dimension === 1 ? 20 : 3));
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const mesh = {
        lower: axes.map(() => 0),
        upper: counts.map((count) => count / 2),
        cells: counts,
        periodic: axes.map(() => true),
      };
      const random = randomNumbers(seed);
      const data = withData({ mesh, degree, scheme: 'cheng-shu', hamiltonian }, () => random() / 4);
      expectClose(data.rate(), chengShuRate({ counts, h: 0.5, degree }, { H, slopes }, data.field));
    }),
    { numRuns: 4 },
  );
});

it('Gauss–Legendre rules integrate every monomial that they should', () => {
  for (let count = 1; count <= 12; count++) {
    const { nodes, weights } = gaussLegendre(count);
    for (const power of range(2 * count))
      expect(sum(nodes.map((x, i) => weights[i] * x ** power))).toBeCloseTo(1 / (power + 1), 14);
  }
});
