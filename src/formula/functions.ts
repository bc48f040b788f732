import type { Table } from '../base/types/field.js';
import { type Arithmetic, type Call, type Expression, type Graph, isConstant, Uses } from './graph.js';

interface Builtin {
  arguments: readonly [least: number, most: number];
  build(graph: Graph, args: Expression[]): Expression;
}

const direct = (op: Arithmetic | Call, count = 1): Builtin => ({
  arguments: [count, count],
  build: (graph, args) => graph.apply(op, ...args),
});

const chained = (op: 'min' | 'max'): Builtin => ({
  arguments: [2, Infinity],
  build: (graph, args) => args.reduce((a, b) => graph.apply(op, a, b)),
});

export const FUNCTIONS = new Map<string, Builtin>([
  ...(['abs', 'sign', 'sqrt', 'exp', 'log', 'floor'] as const).map((op) => [op, direct(op)] as const),
  ...(['sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh'] as const).map(
    (op) => [op, direct(op)] as const,
  ),
  ['atan2', direct('atan2', 2)],
  ['min', chained('min')],
  ['max', chained('max')],
  ['hypot', { arguments: [1, Infinity], build: (graph, args) => graph.norm(args) }],
  [
    'mod',
    {
      arguments: [2, 2],
      build: (graph, [a, b]) => graph.sub(a, graph.mul(b, graph.apply('floor', graph.div(a, b)))),
    },
  ],
]);

export const FUNCTION_NAMES = [...FUNCTIONS.keys()];

/** Small whole and half exponents become products and a root, which are fast and easy to bound. */
export function power(graph: Graph, base: Expression, exponent: Expression): Expression {
  const n = exponent.value;
  if (isConstant(base) || !isConstant(exponent) || !Number.isInteger(2 * n) || Math.abs(n) > 64) {
    return graph.apply('pow', base, exponent);
  }
  let result = Number.isInteger(n) ? graph.constant(1) : graph.apply('sqrt', base);
  for (
    let bits = Math.floor(Math.abs(n)), square = base;
    bits > 0;
    bits >>= 1, square = graph.mul(square, square)
  ) {
    if (bits & 1) result = graph.mul(result, square);
  }
  return n < 0 ? graph.div(1, result) : result;
}

/**
 * Multilinear interpolation. Past the table's ends a coordinate holds the edge value, but one that depends on
 * the solution continues the last slope: gradients overshoot a little, and H must not turn flat there.
 */
export function lookUp(graph: Graph, table: Table, coordinates: readonly Expression[]): Expression {
  const { lower, upper, shape } = table;
  const fractions: Expression[] = [];
  let corner = graph.constant(0);
  coordinates.forEach((coordinate, axis) => {
    const last = shape[axis] - 1;
    let place = graph.mul(graph.sub(coordinate, lower[axis]), last / (upper[axis] - lower[axis]));
    if (!(coordinate.uses & (Uses.gradient | Uses.value)))
      place = graph.least(graph.greatest(place, 0), last);
    const index = graph.apply('floor', graph.least(graph.greatest(0, place), last - 1));
    fractions.push(graph.sub(place, index));
    corner = graph.add(graph.mul(corner, shape[axis]), index);
  });
  const interpolate = (axis: number, offset: number): Expression => {
    if (axis === shape.length) return graph.load(table, graph.add(corner, offset));
    const [low, high] = [0, 1].map((step) => interpolate(axis + 1, offset * shape[axis] + step));
    return graph.add(low, graph.mul(fractions[axis], graph.sub(high, low)));
  };
  const result = interpolate(0, 0);
  // Only a look-up that holds the edge value stays within its entries.
  if (coordinates.every(({ uses }) => !(uses & (Uses.gradient | Uses.value))))
    lookUps.set(result, { table, coordinates });
  return result;
}

const lookUps = new WeakMap<Expression, { table: Table; coordinates: readonly Expression[] }>();

/** What an expression from `lookUp` reads, which bounds it more tightly than its arithmetic does. */
export const lookUpOf = (node: Expression): ReturnType<typeof lookUps.get> => lookUps.get(node);
