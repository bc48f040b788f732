import { type Expression, fold, type Graph, isConstant, isFixed, TINY } from './graph.js';

/** Bounds on a value. For a mask: where it surely holds, and where it may. */
export interface Interval {
  low: Expression;
  high: Expression;
}

const isPoint = ({ low, high }: Interval): boolean => low === high;

/**
 * Interval arithmetic as a rewrite: expressions that bound `roots` while each gradient input ranges over its
 * interval. Returns nothing if an operation has no finite rule, such as a division by the gradient.
 */
export function enclose(
  graph: Graph,
  roots: readonly Expression[],
  ranges: ReadonlyMap<Expression, Interval>,
): Interval[] | undefined {
  const { add, sub, mul, div, neg, least, greatest } = graph;
  const hull = (values: Expression[]): Interval => ({
    low: values.reduce((a, b) => least(a, b)),
    high: values.reduce((a, b) => greatest(a, b)),
  });
  const withinOne = ({ low, high }: Interval): Interval => ({ low: greatest(low, -1), high: least(high, 1) });
  const size = ({ low, high }: Interval): Interval => ({
    low: greatest(greatest(low, neg(high)), 0),
    high: greatest(neg(low), high),
  });

  const product = (a: Interval, b: Interval): Interval => {
    if (isPoint(b) && !isPoint(a)) return product(b, a);
    if (isPoint(a) && isConstant(a.low)) {
      const [low, high] = (a.low.value < 0 ? [b.high, b.low] : [b.low, b.high]).map((end) => mul(a.low, end));
      return { low, high };
    }
    return hull(
      (isPoint(a) ? [a.low] : [a.low, a.high]).flatMap((end) => [mul(end, b.low), mul(end, b.high)]),
    );
  };

  // Taylor's theorem about the middle, with |f''| ≤ 1.
  const wave = (op: 'sin' | 'cos', { low, high }: Interval): Interval => {
    const [middle, radius] = [mul(0.5, add(low, high)), mul(0.5, sub(high, low))];
    const slope = graph.apply('abs', graph.apply(op === 'sin' ? 'cos' : 'sin', middle));
    const reach = mul(radius, least(add(slope, mul(0.5, radius)), 1));
    return withinOne({ low: sub(graph.apply(op, middle), reach), high: add(graph.apply(op, middle), reach) });
  };

  const rule = (node: Expression, [a, b, c]: Interval[]): Interval | undefined => {
    const { op } = node;
    switch (op) {
      case 'input':
        return ranges.get(node);
      case 'add':
      case 'min':
      case 'max':
      case 'least':
      case 'greatest':
        return { low: graph.apply(op, a.low, b.low), high: graph.apply(op, a.high, b.high) };
      case 'sub':
        return { low: sub(a.low, b.high), high: sub(a.high, b.low) };
      case 'neg':
        return { low: neg(a.high), high: neg(a.low) };
      case 'abs':
        return size(a);
      case 'mul': {
        if (node.args[0] !== node.args[1]) return product(a, b);
        const { low, high } = size(a);
        return { low: mul(low, low), high: mul(high, high) };
      }
      case 'cosine':
        return withinOne({
          low: least(mul(a.low, b.low), mul(a.low, b.high)),
          high: greatest(mul(a.high, b.low), mul(a.high, b.high)),
        });
      case 'div':
        return isPoint(b) || isInverse(node)
          ? product(a, { low: div(1, b.high), high: div(1, b.low) })
          : undefined;
      case 'sqrt':
        return { low: graph.apply(op, greatest(a.low, 0)), high: graph.apply(op, a.high) };
      case 'sign':
      case 'exp':
      case 'atan':
      case 'sinh':
      case 'tanh':
        return { low: graph.apply(op, a.low), high: graph.apply(op, a.high) };
      case 'cosh':
        return { low: graph.apply(op, size(a).low), high: graph.apply(op, size(a).high) };
      case 'sin':
      case 'cos':
        return wave(op, a);
      case 'lt':
      case 'le':
        return { low: graph.apply(op, a.high, b.low), high: graph.apply(op, a.low, b.high) };
      case 'select':
        return {
          low: graph.select(a.low, b.low, graph.select(a.high, least(b.low, c.low), c.low)),
          high: graph.select(a.low, b.high, graph.select(a.high, greatest(b.high, c.high), c.high)),
        };
      default:
        return undefined;
    }
  };

  const bounds = fold<Interval | undefined>(
    roots,
    (node, args) => {
      if (isFixed(node)) return { low: node, high: node };
      // An inverse is huge near zero, and only a cosine brings it back.
      const isUnbounded = node.op !== 'cosine' && node.args.some((arg) => !isFixed(arg) && isInverse(arg));
      return args.every((arg) => arg !== undefined) && !isUnbounded ? rule(node, args) : undefined;
    },
    isFixed,
  );
  return bounds.every((bound) => bound !== undefined) ? bounds : undefined;
}

function isInverse({ op, args }: Expression): boolean {
  return op === 'div' && args[1].op === 'greatest' && isConstant(args[1].args[1], TINY);
}
