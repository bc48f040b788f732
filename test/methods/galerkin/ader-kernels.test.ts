import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { multiply } from '../../../src/base/matrix.js';
import { resolveSolve } from '../../../src/problem/resolve.js';
import { SpaceTime } from '../../../src/methods/galerkin/ader/space-time.js';
import { assemble } from '../../../src/methods/galerkin/assemble.js';
import { finish } from '../../../src/solver/run.js';
import { box, largestDifference, randomNumbers } from '../../helpers.js';
import { aderStep, MODES, NODES, slopesAt, toModes } from './reference/ader.js';
import { range, sum } from './reference/cells.js';

const SPACES = [1, 2, 3].flatMap((dimension) => [1, 2, 3].map((degree) => [dimension, degree]));

const apply = (matrix, vector) => matrix.map((row) => sum(row.map((entry, i) => entry * vector[i])));
const fit = (space, values) => apply(space.fitAll, [...values, ...apply(space.fitSpace, values)]);
const setUp = (problem) => assemble(resolveSolve({ initial: 0, time: 1, ...problem, integrator: 'ader' }));

describe("the matrices are the paper's", () => {
  const space = new SpaceTime(2, 2);
  const inPaper = ({ x, tau }) => [...x.map((position) => position - 0.5), tau];

  it('at the nodes of (3.14) and Remark 3.1', () => {
    expect(space.nodes.map(inPaper)).toEqual(NODES);
    const nodesOf = (dimension, degree) =>
      new SpaceTime(dimension, degree).nodes
        .map(inPaper)
        .map((node) => node.map((x) => Math.round(12 * x)).join())
        .join(' ');
    expect(nodesOf(1, 1)).toBe('6,0 -6,0 0,12');
    expect(nodesOf(1, 2)).toBe('0,0 6,0 -6,0 6,6 -6,6 0,12');
    expect(nodesOf(1, 3)).toBe('0,0 6,0 -6,0 3,0 -3,0 0,4 6,4 -6,4 6,8 -6,8 0,12');
    expect(nodesOf(2, 1)).toBe('6,0,0 -6,0,0 0,6,0 0,-6,0 0,0,12');
    expect(nodesOf(2, 3)).toBe(
      '0,0,0 6,0,0 -6,0,0 0,6,0 0,-6,0 6,6,0 -6,6,0 6,-6,0 -6,-6,0 3,0,0 -3,0,0 0,3,0 0,-3,0 ' +
        '0,0,4 6,6,4 -6,6,4 6,-6,4 -6,-6,4 6,0,8 -6,0,8 0,6,8 0,-6,8 0,0,12',
    );
  });

  it('in (3.15) and (3.16), on random values', () => {
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const random = randomNumbers(seed);
        const values = NODES.map(random);
        const [ours, theirs] = [fit(space, values), toModes(values)];
        const points = [...space.nodes, ...range(4).map(() => ({ x: [random(), random()], tau: random() }))];
        const expected = points.map((point) =>
          sum(theirs.map((mode, m) => mode * MODES[m](...inPaper(point)))),
        );
        expect(largestDifference(apply(space.at(points), ours), expected)).toBeLessThan(1e-12);
        for (const axis of [0, 1])
          expect(
            largestDifference(
              apply(space.at(points, axis), ours),
              points.map((point) => slopesAt(theirs, inPaper(point))[axis]),
            ),
          ).toBeLessThan(1e-12);
      }),
    );
  });

  // Rows are powers of τ in φ from 1, and columns those in H from 0. The middle one and the first are (3.13).
  it.each([
    [1, [[1, 2 / 3]]],
    [
      2,
      [
        [1, 0, -3 / 10],
        [0, 1 / 2, 3 / 5],
      ],
    ],
    [
      3,
      [
        [1, 0, 0, 4 / 35],
        [0, 1 / 2, 0, -3 / 7],
        [0, 0, 1 / 3, 4 / 7],
      ],
    ],
  ])('in the iteration for a space mode with %i powers of τ', (powers, expected) => {
    const { modes, spaceModes, iteration } = new SpaceTime(2, 3);
    const chosen = range(modes.length).filter((mode) => modes[mode].degrees.join() === `${3 - powers},0`);
    const block = chosen
      .slice(1)
      .flatMap((row) => chosen.map((column) => iteration[row - spaceModes][column]));
    expect(largestDifference(block, expected.flat())).toBeLessThan(1e-12);
  });
});

describe.each(SPACES)('in %i dimensions at degree %i', (dimension, degree) => {
  it('modes go to the nodes of the predictor and back', () => {
    const space = new SpaceTime(dimension, degree);
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        const modes = space.modes.map(randomNumbers(seed));
        expect(largestDifference(fit(space, apply(space.at(space.nodes), modes)), modes)).toBeLessThan(1e-12);
      }),
    );
  });

  it("the kernels take modes to a cell's nodes and back", () => {
    const { context, integration } = setUp({
      mesh: box(dimension, 0, 1, dimension === 1 ? 24 : 6),
      degree,
      hamiltonian: 'p1',
    });
    const { fields } = integration.step;
    const view = (modes) => context.runtime.heap.f64(modes, fields.size * context.grid.cells);
    fc.assert(
      fc.property(fc.nat(), (seed) => {
        view(fields.state).set(view(fields.state).map(randomNumbers(seed)));
        fields.intoNodal(fields.state, integration.trial);
        fields.fromNodal(integration.trial, fields.trial);
        expect(largestDifference(view(fields.trial), view(fields.state))).toBeLessThan(1e-13);
      }),
      { numRuns: 5 },
    );
  });

  // At degree 3 a speed that varies makes the iteration converge, as the paper's does, but not end.
  it.each(degree < 3 ? ['linear', 'nonlinear'] : ['linear'])(
    'the predictor is exact for a polynomial solution of a %s problem',
    (kind) => {
      fc.assert(
        fc.property(fc.nat(), (seed) => {
          const random = randomNumbers(seed);
          const waves = range(4).map(() => range(dimension + 2).map(() => random() - 0.5));
          const phase = (wave, x, t) => sum([...x, t, 1].map((coordinate, i) => wave[i] * coordinate));
          const exact = (x, t) => sum(waves.map((wave) => phase(wave, x, t) ** degree));
          const slope = (i, x, t) =>
            sum(waves.map((wave) => degree * wave[i] * phase(wave, x, t) ** (degree - 1)));
          const f = (p) => (kind === 'linear' ? sum(p.map((own, i) => own / (i + 1))) : Math.sin(sum(p)));
          // A callback may depend on φ, which takes the paper's whole iteration; the formula takes the short one.
          const callback = (p, x, t) => f(p) - f(x.map((_, i) => slope(i, x, t))) - slope(dimension, x, t);
          const text = (i) =>
            `(${waves.map((wave) => `${degree * wave[i]} * (${[...range(dimension).map((axis) => `x${axis + 1}`), 't', '1'].map((name, j) => `${wave[j]} * ${name}`).join(' + ')})^${degree - 1}`).join(' + ')})`;
          const g = (p) =>
            kind === 'linear'
              ? `(${p.map((own, i) => `${own} / ${i + 1}`).join(' + ')})`
              : `sin(${p.join(' + ')})`;
          const formula = `${g(range(dimension).map((axis) => `p${axis + 1}`))} - ${g(range(dimension).map(text))} - ${text(dimension)}`;

          for (const hamiltonian of [callback, formula]) {
            const { context, integration } = setUp({
              mesh: box(dimension, 0, 0.5, 1),
              degree,
              hamiltonian,
              initial: exact,
            });
            finish(integration.attempt(0, 0.3, false));
            const { predictor, batch } = integration.step;
            const modes = predictor.space.modes.map((_, mode) => [
              context.runtime.heap.read(batch.point(predictor.modes, mode)),
            ]);
            const points = range(10).map(() => ({ x: range(dimension).map(random), tau: random() }));
            const expected = points.map(({ x, tau }) =>
              exact(
                x.map((position) => position / 2),
                0.3 * tau,
              ),
            );
            expect(
              largestDifference(multiply(predictor.space.at(points), modes).flat(), expected),
            ).toBeLessThan(1e-11);
          }
        }),
        { numRuns: 3 },
      );
    },
  );
});

it("a step of the kernels is one of the paper's explicit formulas", () => {
  const hamiltonian = 'sin(px + 2 * py) + cos(4*pi*x) * py^2 / 9 + t * px';
  const H = ([p, q], [x], t) => Math.sin(p + 2 * q) + (Math.cos(4 * Math.PI * x) * q ** 2) / 9 + t * p;
  const slopes = ([p, q], [x], t) => [
    Math.cos(p + 2 * q) + t,
    2 * Math.cos(p + 2 * q) + (2 * Math.cos(4 * Math.PI * x) * q) / 9,
  ];
  fc.assert(
    fc.property(fc.nat(), fc.constantFrom([2, 3], [20, 17]), (seed, counts) => {
      const random = randomNumbers(seed);
      const options = { counts, dx: 0.25, dt: 0.01, penalty: random() };
      const mesh = {
        lower: [0, 0],
        upper: counts.map((count) => count / 4),
        cells: counts,
        periodic: [true, true],
      };
      const { context, integration } = setUp({ mesh, degree: 2, hamiltonian, penalty: options.penalty });
      const field = range(context.grid.cells).map(() => range(9).map(() => random() / 4));
      context.runtime.heap.f64(integration.state, context.grid.nodes).set(field.flat());
      finish(integration.attempt(0, options.dt, false));
      integration.accept();
      expect(
        largestDifference(
          context.runtime.heap.f64(integration.state, context.grid.nodes),
          aderStep(options, { H, slopes }, field),
        ),
      ).toBeLessThan(1e-11);
    }),
    { numRuns: 6 },
  );
});
