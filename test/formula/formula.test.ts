import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { expressionEvaluator } from '../../src/formula/field/evaluator.js';
import { differentiate } from '../../src/formula/differentiate.js';
import { enclose } from '../../src/formula/enclose.js';
import { Graph, Uses } from '../../src/formula/graph.js';
import { parse } from '../../src/formula/parse.js';
import { isEven, signOf } from '../../src/formula/symmetry.js';
import { resolveVocabulary } from '../../src/problem/names.js';
import { Runtime } from '../../src/runtime/runtime.js';

const runtime = new Runtime();
const tables = {
  ramp: { lower: [0], upper: [2], shape: [3], values: [0, 1, 4] },
  plane: { lower: [0, 0], upper: [1, 2], shape: [2, 3], values: [0, 1, 2, 10, 11, 12] },
};
const vocabulary = resolveVocabulary({ parameters: { a: 3 }, tables }, ['x', 'y']);

/** A formula in x, y, px and py, and a way to evaluate expressions of its graph. */
function formula(source) {
  const graph = new Graph('test');
  const position = [0, 1].map((row) => graph.input(row, 1 << row));
  const gradient = [2, 3].map((row) => graph.input(row, Uses.gradient));
  const root = parse(source, 'test', graph, vocabulary, { position, gradient });
  const at = (expression, inputs) => {
    const out = new Float64Array(1);
    expressionEvaluator(runtime, expression, 4).evaluate(
      [0, 1, 2, 3].map((row) => Float64Array.of(inputs[row] ?? 0)),
      1,
      0.5,
      out,
    );
    return out[0];
  };
  return { graph, gradient, root, at };
}

function valueOf(source, ...inputs) {
  const { root, at } = formula(source);
  return at(root, inputs);
}

describe('formulas read as on paper', () => {
  it.each([
    ['-x^2', -9],
    ['(-x)^2', 9],
    ['2^-x*y', 0.25],
    ['y^x^2', 512],
    ['y**x', 8],
    ['x - y - 1', 0],
    ['12 / x / y', 2],
    ['-x * -y', 6],
    ['+x', 3],
    ['1 + x * y ^ 2', 13],
    ['x^-2', 1 / 9],
    ['(x + 1)^1.5', 8],
    ['x^0', 1],
    ['1e1 + .5 + 2.', 12.5],
    ['x > y ? 1 : 2', 1],
    ['x < y ? 1 : y <= 2 ? 5 : 6', 5],
    ['(x == 3) + (x != 3) + (x >= 4)', 1],
    ['x - 3 ? 7 : 8', 8],
    ['min(x, y, 2.5)', 2],
    ['max(x, y, 2.5)', 3],
    ['hypot(x, 4, 12)', 13],
    ['mod(-x, y)', 1],
    ['floor(-x / y)', -2],
    ['sign(y - x) + sign(x - 3)', -1],
    ['a * t * x1 * x2', 9],
    ['cos(pi * x)', -1],
    ['x\n+\ty', 5],
    ['floor(x * 49 / 49)', 3],
  ])('%s', (source, expected) => expect(valueOf(source, 3, 2)).toBeCloseTo(expected, 13));

  it.each(['min(1, x)', 'max(x, 1)', 'max(1, x)', 'sign(x)', 'abs(x)', 'sin(x)', 'exp(x)', 'ramp(x)'])(
    '%s keeps a NaN',
    (source) => {
      expect(valueOf(source, NaN)).toBeNaN();
    },
  );

  it('sums 5,000 terms', () => expect(valueOf(new Array(5000).fill('x').join('+'), 2)).toBe(10_000));
});

describe('functions agree with the host', () => {
  it.each([
    'sin',
    'cos',
    'tan',
    'asin',
    'acos',
    'atan',
    'sinh',
    'cosh',
    'tanh',
    'exp',
    'log',
    'sqrt',
    'abs',
    'floor',
    'sign',
  ])('%s', (name) => {
    const x = Float64Array.from([
      0,
      1,
      -1,
      Math.PI,
      1e5,
      700,
      -745,
      710,
      1e22,
      ...fc
        .sample(fc.tuple(fc.integer(), fc.integer({ min: -12, max: -3 })), 3000)
        .map(([digits, power]) => digits * 10 ** power),
    ]);
    const out = new Float64Array(x.length);
    expressionEvaluator(runtime, formula(`${name}(x)`).root, 1).evaluate([x], x.length, 0, out);
    const wrong = Array.from(x).filter(
      (value, i) =>
        !Object.is(out[i], Math[name](value)) &&
        !(Math.abs(out[i] - Math[name](value)) <= 1e-15 * Math.abs(Math[name](value))),
    );
    expect(wrong).toEqual([]);
  });
});

describe('tables', () => {
  it.each([
    ['ramp(x)', [1.5], 2.5],
    ['ramp(x)', [2], 4],
    ['ramp(x)', [9], 4],
    ['ramp(x)', [-9], 0],
    ['ramp(px)', [0, 0, 3], 7],
    ['ramp(px)', [0, 0, -1], -1],
    ['plane(x, y)', [0.25, 1.5], 4],
  ])('%s at %j', (source, inputs, expected) => expect(valueOf(source, ...inputs)).toBeCloseTo(expected, 13));
});

const SMOOTH = ['sin', 'cos', 'tanh', 'atan', '-'];
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: 'large' },
    fc.constantFrom('px', 'py', 'px', 'py', 'x', '0.7', '2'),
    fc
      .tuple(tie('expression'), fc.constantFrom('+', '-', '*'), tie('expression'))
      .map((parts) => `(${parts.join(' ')})`),
    fc.tuple(fc.constantFrom(...SMOOTH, 'abs'), tie('expression')).map(([name, a]) => `${name}(${a})`),
    fc
      .tuple(fc.constantFrom('min', 'max', 'hypot'), tie('expression'), tie('expression'))
      .map(([name, a, b]) => `${name}(${a}, ${b})`),
    fc.tuple(tie('expression'), fc.constantFrom(2, 3)).map(([a, n]) => `(${a})^${n}`),
  ),
}));
const coordinate = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 701 + 1e-4);
const point = fc.tuple(coordinate, coordinate, coordinate, coordinate);

describe('what is derived from a formula', () => {
  it.each([
    'exp(px) / (2 + py^2)',
    'log(2 + px * py)',
    'tan(px) * sinh(py) + cosh(px)',
    'asin(px) - acos(px * py)',
    'atan2(px, py + x)',
    '(px + 1)^(py + 0.3)',
    'x^px',
    'abs(px)^1.7',
    'sqrt(px^2 + px*py + py^2)',
    'sqrt(3*px^2 + py^2 + 1)',
    'mod(px * 3, 1) + floor(py)',
    'px > 0 ? px^3 : py',
    'sign(py) * py * px',
    'plane(px, py) * ramp(3 * px)',
    'atan(px) * tanh(py)',
    'min(px, py) * max(px, x)',
  ])('the derivatives of %s match differences', (source) => {
    const { graph, gradient, root, at } = formula(source);
    const inputs = [0.6, 0.1, 0.43, 0.71];
    gradient.forEach((component, axis) => {
      const moved = (step) =>
        at(
          root,
          inputs.map((value, row) => (row === axis + 2 ? value + step : value)),
        );
      expect(at(differentiate(graph, root, component), inputs)).toBeCloseTo(
        (moved(1e-6) - moved(-1e-6)) / 2e-6,
        7,
      );
    });
  });

  it.each(['hypot(px, py)', 'sqrt(px^2 + px*py + py^2)', 'abs(px)^1.7', '(px^4 + py^4)^0.25'])(
    'the derivative of %s is zero at its corner',
    (source) => {
      const { graph, gradient, root, at } = formula(source);
      expect(Math.abs(at(differentiate(graph, root, gradient[0]), []))).toBe(0);
    },
  );

  it('bounds hold the derivative everywhere in their box', () => {
    let bounded = 0;
    fc.assert(
      fc.property(expression, point, point, fc.constantFrom(0, 0.01, 1), (source, centre, offset, radius) => {
        const { graph, gradient, root, at } = formula(source);
        const slope = differentiate(graph, root, gradient[0]);
        const ranges = new Map(
          gradient.map((p) => [p, { low: graph.sub(p, 1.5 * radius), high: graph.add(p, 1.5 * radius) }]),
        );
        const bounds = enclose(graph, [slope], ranges)?.[0];
        if (!bounds) return;
        bounded++;
        const inside = at(
          slope,
          centre.map((value, row) => (row < 2 ? value : value + radius * offset[row])),
        );
        const slack = 1e-9 * (1 + Math.abs(inside));
        expect(inside).toBeGreaterThanOrEqual(at(bounds.low, centre) - slack);
        expect(inside).toBeLessThanOrEqual(at(bounds.high, centre) + slack);
      }),
      { numRuns: 400 },
    );
    expect(bounded).toBeGreaterThan(300);
  });

  it('claims of symmetry and sign are true', () => {
    fc.assert(
      fc.property(expression, point, (source, [x, y, px, py]) => {
        const { graph, gradient, root, at } = formula(source);
        if (isEven(root, gradient[0]))
          expect(at(root, [x, y, -px, py])).toBeCloseTo(at(root, [x, y, px, py]), 9);
        const sign = signOf(graph, root);
        const positive = [x, y, Math.abs(px), Math.abs(py)];
        if (sign && at(root, positive) !== 0)
          expect(Math.sign(at(sign, positive))).toBe(Math.sign(at(root, positive)));
      }),
      { numRuns: 400 },
    );
  });
});
