import { type Expression, fold, type Graph, isConstant, isFixed, TINY } from './graph.js';
import { narrow } from './narrow.js';

/** Bounds on a value. For a mask: where it surely holds, and where it may. */
export interface Interval {
  low: Expression;
  high: Expression;
}

/** How many conditions may narrow a range together. Each one doubles the work. */
const NESTING = 2;

const isPoint = ({ low, high }: Interval): boolean => low === high;

/**
 * Interval arithmetic as a rewrite: expressions that bound `roots` while each gradient input ranges over its
 * interval. Returns nothing if an operation has no finite rule, such as a division by the gradient. Each branch
 * of a choice is bounded only where it is taken, and `ranges` then has what that tells of other parts too.
 */
export function enclose(
  graph: Graph,
  roots: readonly Expression[],
  ranges: ReadonlyMap<Expression, Interval>,
  nesting = NESTING,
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

  const either = (mask: Interval, a: Interval, b: Interval): Interval => ({
    low: graph.select(mask.low, a.low, graph.select(mask.high, least(a.low, b.low), b.low)),
    high: graph.select(mask.low, a.high, graph.select(mask.high, greatest(a.high, b.high), b.high)),
  });

  const rule = (node: Expression, [a, b, c]: Interval[]): Interval | undefined => {
    const { op } = node;
    switch (op) {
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
        return either(a, b, c);
      default:
        return undefined;
    }
  };

  const known = new Map<Expression, Interval | undefined>();
  const byCases = (node: Expression): Interval | undefined => {
    const choice = nesting > 0 ? choiceOf(graph, node) : undefined;
    if (!choice) return undefined;
    const { mask, branches } = choice;
    const [a, b] = mask.args.map((side) => known.get(side) ?? { low: side, high: side });
    const holds = rule(mask, [a, b]);
    const [yes, no] = branches.map((branch, index) => {
      const [lesser, greater] = index === 0 ? mask.args : [...mask.args].reverse();
      const narrowed = new Map([...ranges, ...narrow(graph, lesser, greater, known)]);
      return enclose(graph, [branch], narrowed, nesting - 1)?.[0];
    });
    return holds && yes && no && either(holds, yes, no);
  };

  const boundOf = (node: Expression, args: (Interval | undefined)[]): Interval | undefined => {
    if (isFixed(node)) return { low: node, high: node };
    const given = ranges.get(node);
    if (node.op === 'input') return given;
    // An inverse is huge near zero, and only a cosine brings it back.
    const isUnbounded = node.op !== 'cosine' && node.args.some((arg) => !isFixed(arg) && isInverse(arg));
    if (isUnbounded || !args.every((arg) => arg !== undefined)) return undefined;
    const own = byCases(node) ?? rule(node, args);
    return own && given ? { low: greatest(own.low, given.low), high: least(own.high, given.high) } : own;
  };

  const bounds = fold<Interval | undefined>(
    roots,
    (node, args) => known.set(node, boundOf(node, args)).get(node),
    isFixed,
  );
  return bounds.every((bound) => bound !== undefined) ? bounds : undefined;
}

function isInverse({ op, args }: Expression): boolean {
  return op === 'div' && args[1].op === 'greatest' && isConstant(args[1].args[1], TINY);
}

const isSplit = ({ op, args: [mask] }: Expression): boolean =>
  op === 'select' && !isFixed(mask) && mask.op !== 'eq';

/** A select, or a product with one or with a sign, as a comparison and two branches that depend on the gradient. */
function choiceOf(graph: Graph, node: Expression): { mask: Expression; branches: Expression[] } | undefined {
  const { op, args } = node;
  if (isSplit(node))
    return args.slice(1).every(isFixed) ? undefined : { mask: args[0], branches: args.slice(1) };
  if (op !== 'mul' || args.some(isFixed) || args[0] === args[1]) return undefined;
  for (const [factor, other] of [args, [args[1], args[0]]]) {
    if (isSplit(factor))
      return {
        mask: factor.args[0],
        branches: factor.args.slice(1).map((branch) => graph.mul(branch, other)),
      };
    if (factor.op === 'sign')
      return { mask: graph.apply('lt', factor.args[0], 0), branches: [graph.neg(other), other] };
  }
  return undefined;
}
