import { components } from './differentiate.js';
import { type Expression, fold, type Graph, isConstant, isFixed, TINY } from './graph.js';

/** Whether the form of `root` shows that negating `variable` leaves it unchanged. */
export function isEven(root: Expression, variable: Expression): boolean {
  // 1 is even, −1 is odd, 0 is neither.
  const [parity] = fold<number>(
    [root],
    (node, args) => {
      if (node === variable) return -1;
      const [a, b] = args;
      if (args.every((arg) => arg === 1)) return 1;
      if (node.op === 'mul' || node.op === 'div') return a * b;
      if (node.op === 'add' || node.op === 'sub') return a === b ? a : 0;
      if (node.op === 'neg' || node.op === 'sign') return a;
      return node.op === 'abs' || node.op === 'cos' || node.op === 'cosh' ? a * a : 0;
    },
    isFixed,
  );
  return parity === 1;
}

/**
 * An expression free of the gradient that has the sign of `root` wherever no gradient component is negative
 * and `root` is not zero. Nothing, if the form of `root` does not show one.
 */
export function signOf(graph: Graph, root: Expression): Expression | undefined {
  const positive = graph.constant(1);
  const agreed = (a?: Expression, b?: Expression): Expression | undefined => (a === b ? a : undefined);
  return fold<Expression | undefined>(
    [root],
    (node, [a, b]) => {
      if (isFixed(node)) return isConstant(node) ? graph.constant(node.value < 0 ? -1 : 1) : node;
      switch (node.op) {
        case 'input':
        case 'abs':
        case 'sqrt':
        case 'exp':
        case 'cosh':
          return positive;
        case 'mul':
        case 'div':
        case 'cosine':
          return node.args[0] === node.args[1] ? positive : a && b && graph.mul(a, b);
        case 'neg':
          return a && graph.neg(a);
        case 'sign':
          return a;
        case 'add':
        case 'max':
        case 'greatest':
          return agreed(a, b);
        case 'sub':
          return agreed(a, b && graph.neg(b));
        default:
          return undefined;
      }
    },
    isFixed,
  )[0];
}

const CORNERS = ['abs', 'sign', 'min', 'max', 'least', 'greatest', 'lt', 'le', 'eq'];
const SMOOTH = ['input', 'add', 'sub', 'neg', 'mul', 'cosine', 'select', 'sin', 'cos'];

/**
 * Whether the form of `root` shows that it has no narrow feature at some size of the gradient: it is made of
 * polynomials, waves, lengths, and corners that pass through zero.
 */
export function isPlain(graph: Graph, root: Expression): boolean {
  const [form] = fold<'centred' | 'offset' | 'other'>(
    [root],
    (node, args) => {
      if (isFixed(node)) return isConstant(node, 0) || isConstant(node, TINY) ? 'centred' : 'offset';
      const { op } = node;
      const isScaling = op === 'mul' || (op === 'div' && isFixed(node.args[1]));
      const forms =
        isScaling || op === 'select' ? args.filter((_, index) => !isFixed(node.args[index])) : args;
      if (forms.includes('other')) return 'other';
      const own = forms.includes('offset') || op === 'cos' ? 'offset' : 'centred';
      if (CORNERS.includes(op)) return own === 'centred' ? own : 'other';
      const isLength = op === 'sqrt' && components(graph, node.args[0]) !== undefined;
      return isScaling || isLength || SMOOTH.includes(op) ? own : 'other';
    },
    isFixed,
  );
  return form !== 'other';
}
