import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { product, totalDegrees } from '../../../src/base/lists.js';
import { collapsedRule, symmetricRule } from '../../../src/mesh/basis/simplex-rules.js';
import { stencilBytes } from '../../../src/problem/memory.js';
import { resolveSolve } from '../../../src/problem/resolve.js';
import { StencilBuilder } from '../../../src/methods/galerkin/simplex/stencils.js';
import { assemble } from '../../../src/methods/galerkin/assemble.js';
import { randomNumbers } from '../../helpers.js';
import { range, sum } from './reference/cells.js';
import { chengWangResidual, oneSidedGradient, simplex } from './reference/simplices.js';
import { cellsOf, irregular, rows, shuffled } from './simplex-helpers.js';

const CASES = [2, 3].flatMap((dimension) => [1, 2, 3, 4].map((degree) => [dimension, degree]));
const factorial = (n) => (n ? n * factorial(n - 1) : 1);

it.each(CASES)(
  'in %iD at degree %i, the rules are exact to 2k in cells and 2k + 1 on faces',
  (dimension, degree) => {
    for (const [axes, exactness, { nodes, weights }] of [
      [dimension, 2 * degree, symmetricRule(dimension, 2 * degree)],
      [dimension - 1, 2 * degree + 1, symmetricRule(dimension - 1, 2 * degree + 1)],
      [dimension, 2 * degree, collapsedRule(dimension, degree + 2)],
    ]) {
      expect(Math.min(...weights, ...nodes)).toBeGreaterThan(0);
      for (const powers of totalDegrees(axes, exactness)) {
        const mean = sum(
          rows(nodes, axes).map(
            (x, index) => weights[index] * product(x.map((part, axis) => part ** powers[axis])),
          ),
        );
        expect(
          mean / ((factorial(axes) * product(powers.map(factorial))) / factorial(axes + sum(powers))),
        ).toBeCloseTo(1, 12);
      }
    }
  },
);

/** A scheme's −φ_t for random polynomials, with the same cells for the reference. */
function onRandomData(dimension, degree, seed, problem) {
  const mesh = shuffled(irregular(dimension, 0, 1, dimension === 2 ? 4 : 2), seed);
  const { context, scheme, integration } = assemble(
    resolveSolve({ ...problem, mesh, degree, initial: 0, time: 1 }),
  );
  const { grid, runtime } = context;
  const random = randomNumbers(seed);
  const cells = cellsOf(grid.mesh).map((corners) => simplex(corners, degree, () => random() / 10));
  const positions = range(grid.nodes).map((node) => grid.nodePosition(node));
  const cellOf = (node) => cells[Math.floor(node / grid.cellNodes)];
  runtime.heap.f64(integration.state, grid.nodes).set(positions.map((x, node) => cellOf(node).phi(x)));
  scheme.accumulate(integration.state, 0, integration.increments, 0, -1, false);
  const computed = runtime.heap.f64(integration.increments, grid.nodes);
  return {
    cells,
    expectToMatch(residualOf) {
      const residuals = new Map(cells.map((cell) => [cell, residualOf(cell)]));
      const inner = range(grid.nodes).filter((node) => residuals.get(cellOf(node)));
      const expected = inner.map((node) => residuals.get(cellOf(node))(positions[node]));
      const tolerance = 1e-7 * Math.max(...expected.map(Math.abs));
      expect(inner.length).toBeGreaterThan(10);
      inner.forEach((node, index) =>
        expect(Math.abs(computed[node] - expected[index])).toBeLessThan(tolerance),
      );
    },
  };
}

describe.each(CASES)('in %iD at degree %i', (dimension, degree) => {
  const property = (check) => fc.assert(fc.property(fc.nat(), check), { numRuns: dimension === 2 ? 3 : 1 });

  it("the kernels of Cheng and Wang's scheme match the reference", () =>
    property((seed) => {
      const { cells, expectToMatch } = onRandomData(dimension, degree, seed, {
        scheme: 'cheng-wang',
        penalty: 0.3,
        hamiltonian: `(1 + x) * px^2 / 2 + sin(py) * p${dimension}`,
      });
      const hamiltonian = {
        value: (p, x) => ((1 + x[0]) * p[0] ** 2) / 2 + Math.sin(p[1]) * p.at(-1),
        derivative: (p, x) =>
          p.map(
            (_, axis) =>
              (axis === 0 ? (1 + x[0]) * p[0] : 0) +
              (axis === 1 ? Math.cos(p[1]) * p.at(-1) : 0) +
              (axis === dimension - 1 ? Math.sin(p[1]) : 0),
          ),
      };
      expectToMatch((cell) => chengWangResidual(cell, cells, hamiltonian, 0.3));
    }));

  it('the local DG kernels match the reference', () =>
    property((seed) => {
      const { cells, expectToMatch } = onRandomData(dimension, degree, seed, {
        hamiltonian: dimension === 2 ? '(1 + y) * px - py' : '(1 + y) * px - py + pz / 2',
      });
      expectToMatch((cell) => {
        const [px, py, pz = () => 0] = [-1, 1, -1]
          .slice(0, dimension)
          .map((side, axis) => oneSidedGradient(cell, cells, axis, side));
        return px && ((x) => (1 + x[1]) * px(x) - py(x) + pz(x) / 2);
      });
    }));

  it('subcell differences are monotone, and exact for linear functions', () => {
    const mesh = irregular(dimension, 0, 1, dimension === 2 ? 8 : 4, true);
    const { grid } = assemble(resolveSolve({ mesh, degree, hamiltonian: 'px', initial: 0, time: 1 })).context;
    const record = new DataView(new ArrayBuffer(stencilBytes(dimension, grid.cellNodes, 1).cell));
    const builder = new StencilBuilder(grid);
    for (let cell = 0; cell < grid.cells; cell += dimension === 2 ? 11 : 97) {
      builder.write(cell, record, 1);
      for (let stencil = 0, at = 8 * dimension; at < record.byteLength; stencil++) {
        const own = grid.nodePosition(cell * grid.cellNodes + Math.floor(stencil / (2 * dimension)));
        const left = own.map((_, axis) => (axis === (stencil >> 1) % dimension ? 1 - 2 * (stencil % 2) : 0));
        for (let entry = 0; entry < dimension; entry++, at += 12) {
          const [weight, source] = [record.getFloat64(at, true), record.getInt32(at + 8, true)];
          expect(weight).toBeGreaterThan(-1e-4);
          expect(source).toBeGreaterThanOrEqual(0);
          grid.mesh
            .offset(own, grid.nodePosition(source))
            .forEach((part, axis) => (left[axis] -= weight * part));
        }
        expect(Math.hypot(...left)).toBeLessThan(1e-10);
      }
    }
  });
});
