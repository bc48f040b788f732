import type { Interval } from './enclose.js';
import { type Expression, type Graph, isFixed } from './graph.js';

/** Limits on a value. One that is missing is infinite. */
type Limits = Partial<Interval>;

/** How many parts of a formula one condition may narrow. */
const MOST_PARTS = 64;

/** `node` as a product of equal factors. */
function asPower(node: Expression): { base: Expression; exponent: number } {
  if (node.op !== 'mul') return { base: node, exponent: 1 };
  const a = asPower(node.args[0]);
  const b = node.args[0] === node.args[1] ? a : asPower(node.args[1]);
  return a.base === b.base
    ? { base: a.base, exponent: a.exponent + b.exponent }
    : { base: node, exponent: 1 };
}

/**
 * The ranges that the parts of two expressions keep where `lesser` ≤ `greater`, found by inverting one operation after
 * another from the top. Each lies within the range that is `known` for that part.
 */
export function narrow(
  graph: Graph,
  lesser: Expression,
  greater: Expression,
  known: ReadonlyMap<Expression, Interval | undefined>,
): Map<Expression, Interval> {
  const { add, sub, div, neg, least, greatest } = graph;
  const narrowed = new Map<Expression, Interval>();
  const rangeOf = (node: Expression): Interval =>
    narrowed.get(node) ?? known.get(node) ?? { low: node, high: node };
  const through = ({ low, high }: Limits, rising: (end: Expression) => Expression): Limits => ({
    low: low && rising(low),
    high: high && rising(high),
  });
  const negated = ({ low, high }: Limits): Limits => ({ low: high && neg(high), high: low && neg(low) });
  const plus = ({ low, high }: Limits, other: Interval): Limits => ({
    low: low && add(low, other.low),
    high: high && add(high, other.high),
  });
  const minus = ({ low, high }: Limits, other: Interval): Limits => ({
    low: low && sub(low, other.high),
    high: high && sub(high, other.low),
  });
  const root = (exponent: number) => (end: Expression) =>
    exponent === 2
      ? graph.apply('sqrt', greatest(end, 0))
      : graph.apply('pow', greatest(end, 0), 1 / exponent);

  /** From limits on its size. A least size cuts off only an end that lies in the gap. */
  const bySize = (node: Expression, { low, high }: Limits): [Expression, Limits][] => {
    const own = rangeOf(node);
    const found: Limits[] = high ? [{ low: neg(high), high }] : [];
    if (low)
      found.push({
        low: graph.select(graph.apply('lt', neg(low), own.low), low, own.low),
        high: graph.select(graph.apply('lt', own.high, low), neg(low), own.high),
      });
    return found.map((limits) => [node, limits]);
  };

  /** Undoes a product with a factor of either sign. A factor of zero tells nothing. */
  const byFactor = (node: Expression, limits: Limits, factor: Expression): [Expression, Limits][] => {
    const [own, { low, high }] = [rangeOf(node), through(limits, (end) => div(end, factor))];
    const bySign = (
      ifAbove: Expression | undefined,
      ifBelow: Expression | undefined,
      rest: Expression,
    ): Expression =>
      graph.select(
        graph.apply('lt', 0, factor),
        ifAbove ?? rest,
        graph.select(graph.apply('lt', factor, 0), ifBelow ?? rest, rest),
      );
    return [[node, { low: bySign(low, high, own.low), high: bySign(high, low, own.high) }]];
  };

  const invert = (node: Expression, limits: Limits): [Expression, Limits][] => {
    const [a, b] = node.args;
    switch (node.op) {
      case 'add':
        return [
          [a, minus(limits, rangeOf(b))],
          [b, minus(limits, rangeOf(a))],
        ];
      case 'sub':
        return [
          [a, plus(limits, rangeOf(b))],
          [b, plus(negated(limits), rangeOf(a))],
        ];
      case 'neg':
        return [[a, negated(limits)]];
      case 'abs':
        return bySize(a, limits);
      case 'sqrt':
        return [[a, through(limits, (end) => graph.mul(end, graph.apply('abs', end)))]];
      case 'exp':
        return [[a, through(limits, (end) => graph.apply('log', greatest(end, 0)))]];
      case 'min':
        return node.args.map((arg) => [arg, { low: limits.low }]);
      case 'max':
        return node.args.map((arg) => [arg, { high: limits.high }]);
      case 'div':
        return isFixed(b) ? byFactor(a, limits, div(1, b)) : [];
      case 'mul': {
        if (isFixed(a) || isFixed(b)) return isFixed(a) ? byFactor(b, limits, a) : byFactor(a, limits, b);
        const { base, exponent } = asPower(node);
        if (exponent === 1) return [];
        if (exponent % 2 === 0) return bySize(base, through(limits, root(exponent)));
        return [
          [
            base,
            through(limits, (end) =>
              graph.mul(graph.apply('sign', end), root(exponent)(graph.apply('abs', end))),
            ),
          ],
        ];
      }
      default:
        return [];
    }
  };

  const pending: [Expression, Limits][] = [
    [lesser, { high: rangeOf(greater).high }],
    [greater, { low: rangeOf(lesser).low }],
  ];
  for (const [node, limits] of pending) {
    if (isFixed(node) || !(limits.low ?? limits.high)) continue;
    const own = rangeOf(node);
    const low = least(greatest(own.low, limits.low ?? own.low), own.high);
    narrowed.set(node, { low, high: greatest(least(own.high, limits.high ?? own.high), low) });
    if (pending.length < MOST_PARTS) pending.push(...invert(node, limits));
  }
  return narrowed;
}
