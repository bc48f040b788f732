import { type Expression, fold, type Graph, isConstant, isFixed } from './graph.js';

/** The components u of a sum of squares Σ u², or nothing if `sum` is not visibly one. */
export function components(graph: Graph, sum: Expression): Expression[] | undefined {
  const found: Expression[] = [];
  const pending = [{ term: sum, factor: 1 }];
  for (const { term, factor } of pending) {
    const [a, b] = term.args;
    if (pending.length > 64) return undefined;
    if (term.op === 'add') pending.push({ term: a, factor }, { term: b, factor });
    else if (term.op === 'mul' && a === b) found.push(graph.mul(Math.sqrt(factor), a));
    else if (term.op === 'mul' && isConstant(a) && a.value > 0)
      pending.push({ term: b, factor: factor * a.value });
    else if (!isConstant(term) || term.value < 0) return undefined;
  }
  return found;
}

/**
 * ∂root/∂variable, for a variable that uses the gradient. At a corner it is one of the subgradients, and
 * finite: that of |p| or hypot(p) at zero is zero.
 */
export function differentiate(graph: Graph, root: Expression, variable: Expression): Expression {
  const { add, sub, mul, div, neg } = graph;
  const zero = graph.constant(0);
  const slopes = new Map<Expression, Expression>();
  const unlessZero = (guard: Expression, value: Expression): Expression =>
    graph.select(graph.apply('eq', guard, 0), 0, value);

  const slopeOfRoot = (node: Expression, inner: Expression): Expression => {
    const inverse = graph.inverse(node);
    const vector = components(graph, node.args[0]);
    if (!vector) return mul(mul(0.5, inner), inverse);
    return vector.reduce(
      (sum, u) =>
        add(sum, mul(graph.apply('cosine', u, inverse), slopes.get(u) ?? differentiate(graph, u, variable))),
      zero,
    );
  };

  const slopeOf = (node: Expression, [da, db, dc]: Expression[]): Expression => {
    const [a, b] = node.args;
    switch (node.op) {
      case 'add':
        return add(da, db);
      case 'sub':
        return sub(da, db);
      case 'neg':
        return neg(da);
      case 'mul':
      case 'cosine':
        return a === b ? mul(2, mul(a, da)) : add(mul(da, b), mul(a, db));
      case 'div':
        return div(sub(da, mul(node, db)), b);
      case 'abs':
        return mul(graph.apply('sign', a), da);
      case 'sqrt':
        return slopeOfRoot(node, da);
      case 'min':
      case 'least':
        return graph.select(graph.apply('le', a, b), da, db);
      case 'max':
      case 'greatest':
        return graph.select(graph.apply('le', b, a), da, db);
      case 'select':
        return graph.select(a, db, dc);
      case 'exp':
        return mul(node, da);
      case 'log':
        return div(da, a);
      case 'sin':
        return mul(graph.apply('cos', a), da);
      case 'cos':
        return neg(mul(graph.apply('sin', a), da));
      case 'tan':
        return mul(add(1, mul(node, node)), da);
      case 'asin':
      case 'acos':
        return div(node.op === 'asin' ? da : neg(da), graph.apply('sqrt', sub(1, mul(a, a))));
      case 'atan':
        return div(da, add(1, mul(a, a)));
      case 'sinh':
        return mul(graph.apply('cosh', a), da);
      case 'cosh':
        return mul(graph.apply('sinh', a), da);
      case 'tanh':
        return mul(sub(1, mul(node, node)), da);
      case 'atan2':
        return mul(sub(mul(da, b), mul(a, db)), graph.inverse(add(mul(a, a), mul(b, b))));
      case 'pow':
        return unlessZero(
          a,
          mul(node, add(isConstant(da, 0) ? zero : div(mul(b, da), a), mul(db, graph.apply('log', a)))),
        );
      default:
        return zero;
    }
  };

  return fold<Expression>(
    [root],
    (node, args) => {
      const slope =
        node === variable
          ? graph.constant(1)
          : args.every((arg) => isConstant(arg, 0))
            ? zero
            : slopeOf(node, args);
      slopes.set(node, slope);
      return slope;
    },
    isFixed,
  )[0];
}
