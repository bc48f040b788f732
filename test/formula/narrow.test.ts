import fc from 'fast-check';
import { expect, test } from 'vitest';
import { differentiate } from '../../src/formula/differentiate.js';
import { enclose } from '../../src/formula/enclose.js';
import { Graph, Uses } from '../../src/formula/graph.js';
import { interpret } from '../../src/formula/interpret.js';
import { type Meaning, parse } from '../../src/formula/parse.js';

const NAMES = new Map<string, Meaning>([
  ['p', { kind: 'gradient', axis: 0 }],
  ['x', { kind: 'position', axis: 0 }],
]);
const PARTS = [
  'p^2',
  'p^3',
  '(p - x)^4',
  'x * p^2',
  'abs(p + 1) * p',
  'exp(p) / 3',
  '2 - p^2 / x',
  'hypot(p, 1)',
  'p',
  'x',
  '2',
];
const FORMS = [
  'min(A, B)',
  'max(A, B)',
  'abs(A - B)',
  '(A < 1 ? B : A)',
  '(A >= B) * A',
  'min(max(A, -1), B) * p',
];

const { source } = fc.letrec((tie) => ({
  part: fc.oneof({ maxDepth: 1 }, fc.constantFrom(...PARTS), tie('source')),
  source: fc
    .tuple(fc.constantFrom(...FORMS), tie('part'), tie('part'))
    .map(([form, a, b]) => form.replaceAll('A', `(${a})`).replaceAll('B', `(${b})`)),
}));
const number = fc.integer({ min: -300, max: 300 }).map((n) => n / 97 + 1e-3);

test('bounds that follow the branches of a choice hold every slope', () => {
  fc.assert(
    fc.property(source, number, number, number, (text, x, a, b) => {
      const graph = new Graph('hamiltonian');
      const [p, low, high] = [1, 2, 3].map((row) => graph.input(row, Uses.gradient));
      const root = parse(text, 'hamiltonian', graph, NAMES, { position: [graph.input(0, 1)], gradient: [p] });
      const slope = differentiate(graph, root, p);
      const [bounds] = enclose(graph, [slope], new Map([[p, { low, high }]]));
      const [least, most] = interpret([bounds.low, bounds.high])([x, 0, Math.min(a, b), Math.max(a, b)], 0);
      const slopeAt = interpret([slope]);
      for (let share = 0.01; share < 1; share += 0.07) {
        const [found] = slopeAt([x, a + share * (b - a)], 0);
        const slack = 1e-9 * (1 + Math.abs(found));
        expect(found >= least - slack && found <= most + slack).toBe(true);
      }
    }),
    { seed: 1, numRuns: 200 },
  );
});
