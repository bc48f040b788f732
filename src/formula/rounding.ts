import { type Expression, fold, type Graph, isFixed } from './graph.js';

/**
 * About how far rounding moves `root` as the gradient changes, in units of the precision: Wilkinson's running error
 * bound, with a slope of 1 for the bounded functions.
 */
export function roundingScale(graph: Graph, root: Expression): Expression {
  const { add, mul, div } = graph;
  const size = (node: Expression): Expression => graph.apply('abs', node);
  const inherited = (node: Expression, [first, second, third]: Expression[]): Expression | number => {
    const [a, b] = node.args;
    switch (node.op) {
      case 'input':
      case 'load':
      case 'floor':
      case 'sign':
        return 0;
      case 'neg':
      case 'abs':
        return first;
      case 'add':
      case 'sub':
        return add(first, second);
      case 'min':
      case 'max':
      case 'least':
      case 'greatest':
        return graph.select(graph.apply('eq', node, a), first, second);
      case 'select':
        return graph.select(a, second, third);
      case 'mul':
      case 'cosine':
        return add(mul(size(a), second), mul(size(b), first));
      case 'div':
        return div(add(first, mul(size(node), second)), size(b));
      case 'sqrt':
      case 'pow':
        return mul(size(node), mul(first, graph.inverse(size(a))));
      case 'log':
        return div(first, a);
      case 'exp':
      case 'sinh':
      case 'cosh':
        return mul(size(node), first);
      default:
        return first;
    }
  };
  return fold<Expression>(
    [root],
    (node, args) => (isFixed(node) ? graph.constant(0) : add(size(node), inherited(node, args))),
    isFixed,
  )[0];
}
