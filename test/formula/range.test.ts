import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fieldEvaluator } from '../../src/formula/field/evaluator.js';
import { lowestOver } from '../../src/formula/range.js';
import { resolveVocabulary } from '../../src/problem/names.js';
import { Runtime } from '../../src/runtime/runtime.js';

const runtime = new Runtime();
const tables = { c: { lower: [-1, -1], upper: [1, 1], shape: [3, 2], values: [0, 5, -2, 1, 3, 3] } };
const evaluatorOf = (formula) =>
  fieldEvaluator('initial', formula, 2, resolveVocabulary({ tables }, ['x', 'y']), () => runtime);

const UNARY = 'abs sign sqrt exp log floor sin cos tan asin acos atan sinh cosh tanh -'.split(' ');
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom('x', 'y', 't', '0.5', '2'),
    fc.tuple(fc.constantFrom(...UNARY), tie('formula')).map(([name, a]) => `${name}(${a})`),
    fc
      .tuple(tie('formula'), fc.constantFrom(...'+-*/^'), tie('formula'))
      .map(([a, op, b]) => `(${a})${op}(${b})`),
    fc
      .tuple(fc.constantFrom('min', 'max', 'atan2', 'hypot', 'mod', 'c'), tie('formula'), tie('formula'))
      .map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc
      .tuple(tie('formula'), fc.constantFrom('<', '>=', '=='), tie('formula'))
      .map(([a, op, b]) => `((${a}) ${op} 0.5 ? ${b} : y)`),
  ),
}));
const range = fc
  .tuple(fc.integer({ min: -20, max: 20 }), fc.nat(30))
  .map(([low, width]) => [low / 8, (low + width) / 8]);

it('a range holds every value in its box', () => {
  fc.assert(
    fc.property(formula, range, range, range, (text, xs, ys, times) => {
      const evaluator = evaluatorOf(text);
      const [low, high] = evaluator.range([xs, ys], times);
      const along = ([from, to], share) => from + (to - from) * share;
      const x = [
        Float64Array.from({ length: 49 }, (_, at) => along(xs, (at % 7) / 6)),
        Float64Array.from({ length: 49 }, (_, at) => along(ys, Math.floor(at / 7) / 6)),
      ];
      const values = new Float64Array(49);
      for (const share of [0, 0.3, 1]) {
        evaluator.evaluate(x, 49, along(times, share), values);
        const slack = (value) => 1e-12 * (1 + Math.abs(value));
        expect(
          values.filter(
            (value) => Number.isFinite(value) && (value + slack(value) < low || value - slack(value) > high),
          ),
        ).toEqual(new Float64Array());
      }
    }),
    { seed: 7, numRuns: 1500 },
  );
});

it.each([
  ['x > 0 ? 1 : 0', 0],
  ['hypot(x - 0.3, y) - 0.5', -0.5],
  ['x > 0.1 ? x - 1 : 0', -0.9],
  ['sin(3 * x) * cos(3 * x)', -0.5],
  ['c(x, y)', -2],
])('branch and bound finds the least of %s', (text, least) => {
  const { range } = evaluatorOf(text);
  const found = lowestOver(
    (box) => range(box, [0, 0])[0],
    [
      [-1, 1],
      [-1, 1],
    ],
    Infinity,
  );
  expect(found).toBeLessThanOrEqual(least + 1e-15);
  expect(found).toBeGreaterThan(least - 0.02);
});
