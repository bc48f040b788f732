import { HjdgError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import type { Table } from '../base/types/field.js';

/** Functions that compiled code calls: the kernels' SIMD ones, then the host's. */
export const SIMD_CALLS = ['sin', 'cos', 'exp'] as const;
export const HOST_CALLS = [
  'log',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'atan2',
  'pow',
] as const;
export type Call = (typeof SIMD_CALLS)[number] | (typeof HOST_CALLS)[number];

/** Keeps 1 / x finite at zero, and small enough that its products do not overflow. */
export const TINY = 1e-150;

const ARITHMETIC = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b) => a / b,
  neg: (a) => -a,
  abs: Math.abs,
  sign: Math.sign,
  sqrt: Math.sqrt,
  floor: Math.floor,
  min: Math.min,
  max: Math.max,
  // Faster than min and max, but they drop a NaN second operand, so users' formulas never get them.
  least: (a, b) => (b < a ? b : a),
  greatest: (a, b) => (a < b ? b : a),
  /** A product known to lie in [−1, 1]: a vector's component times its inverse length. */
  cosine: (a, b) => a * b,
} satisfies Record<string, (a: number, b: number) => number>;

export type Arithmetic = keyof typeof ARITHMETIC;

/** These give masks, which only `select` takes. */
export type Logic = 'lt' | 'le' | 'eq';

export type Op = 'constant' | 'input' | 'load' | 'select' | Arithmetic | Logic | Call;

/** Bits of `Expression.uses`. Bit i below 6 is the position along axis i. */
export const Uses = {
  position: 0b111111,
  time: 1 << 6,
  value: 1 << 7,
  gradient: 1 << 8,
  /** A field that no formula can compute. */
  external: 1 << 9,
} as const;

export interface Expression {
  /** Greater than those of its arguments. */
  readonly id: number;
  readonly op: Op;
  readonly args: readonly Expression[];
  /** A constant's value; for an input, its row, or −1 for the time. */
  readonly value: number;
  /** What a load reads. */
  readonly table?: Table;
  readonly uses: number;
}

export const isConstant = (node: Expression, value?: number): boolean =>
  node.op === 'constant' && (value === undefined || node.value === value);

/** Whether it is free of the gradient. */
export const isFixed = ({ uses }: Expression): boolean => !(uses & Uses.gradient);

const LOGIC = {
  lt: (a: number, b: number) => a < b,
  le: (a: number, b: number) => a <= b,
  eq: (a: number, b: number) => a === b,
};

/** An operation on numbers. A mask is 1 or 0. */
export function evaluateOperation(op: Arithmetic | Logic | Call, a: number, b: number): number {
  if (op in ARITHMETIC) return ARITHMETIC[op as Arithmetic](a, b);
  return op in LOGIC ? Number(LOGIC[op as Logic](a, b)) : Math[op as Call](a, b);
}

/** Builds expressions. Equal ones are the same object, and constants fold as they are made. */
export class Graph {
  private readonly nodes = new Map<string, Expression>();
  private readonly tables: Table[] = [];

  /** `field` names the formula in errors. */
  constructor(private readonly field: string) {}

  constant(value: number): Expression {
    return this.intern('constant', [], value);
  }

  input(row: number, uses: number): Expression {
    return this.intern('input', [], row, uses);
  }

  time(): Expression {
    return this.input(-1, Uses.time);
  }

  load(table: Table, index: Expression): Expression {
    if (!this.tables.includes(table)) this.tables.push(table);
    return this.intern('load', [index], this.tables.indexOf(table), 0, table);
  }

  select(mask: Expression, ifTrue: Expression | number, ifFalse: Expression | number): Expression {
    const [yes, no] = [this.lift(ifTrue), this.lift(ifFalse)];
    if (isConstant(mask)) return mask.value ? yes : no;
    return yes === no ? yes : this.intern('select', [mask, yes, no]);
  }

  apply(op: Arithmetic | Logic | Call, ...operands: (Expression | number)[]): Expression {
    const args = operands.map((operand) => this.lift(operand));
    if (args.every((arg) => isConstant(arg)))
      return this.constant(evaluateOperation(op, args[0].value, args[1]?.value));
    return this.simplify(op, args[0], args[1]) ?? this.intern(op, args);
  }

  /** `node` on other arguments. */
  rebuild(node: Expression, args: readonly Expression[]): Expression {
    if (node.op === 'constant' || node.op === 'input') return node;
    if (node.op === 'select') return this.select(args[0], args[1], args[2]);
    return node.op === 'load' ? this.load(node.table as Table, args[0]) : this.apply(node.op, ...args);
  }

  add = (a: Expression | number, b: Expression | number): Expression => this.apply('add', a, b);
  sub = (a: Expression | number, b: Expression | number): Expression => this.apply('sub', a, b);
  mul = (a: Expression | number, b: Expression | number): Expression => this.apply('mul', a, b);
  div = (a: Expression | number, b: Expression | number): Expression => this.apply('div', a, b);
  neg = (a: Expression): Expression => this.apply('neg', a);
  least = (a: Expression | number, b: Expression | number): Expression => this.apply('least', a, b);
  greatest = (a: Expression | number, b: Expression | number): Expression => this.apply('greatest', a, b);

  /** The Euclidean length of a vector. */
  norm(vector: readonly Expression[]): Expression {
    if (vector.length === 1) return this.apply('abs', vector[0]);
    return this.apply(
      'sqrt',
      vector.map((x) => this.mul(x, x)).reduce((a, b) => this.add(a, b)),
    );
  }

  /** 1 / a for a ≥ 0, kept finite at 0. */
  inverse(a: Expression): Expression {
    return this.div(1, this.greatest(a, TINY));
  }

  private lift(operand: Expression | number): Expression {
    return typeof operand === 'number' ? this.constant(operand) : operand;
  }

  private simplify(op: Op, a: Expression, b: Expression): Expression | undefined {
    switch (op) {
      case 'add':
        if (isConstant(a, 0)) return b;
        if (b.op === 'neg') return this.sub(a, b.args[0]);
        return isConstant(b, 0) ? a : undefined;
      case 'sub':
        if (isConstant(a, 0)) return this.neg(b);
        if (b.op === 'neg') return this.add(a, b.args[0]);
        return isConstant(b, 0) ? a : undefined;
      case 'mul':
        if (isConstant(b)) return this.mul(b, a);
        if (!isConstant(a)) return undefined;
        if (a.value === 0) return a;
        if (Math.abs(a.value) === 1) return a.value === 1 ? b : this.neg(b);
        return b.op === 'mul' && isConstant(b.args[0])
          ? this.mul(a.value * b.args[0].value, b.args[1])
          : undefined;
      case 'div': {
        if (!isConstant(b) || b.value === 0) return undefined;
        // Elsewhere the quotient stays exact, since floor and comparisons may look at it.
        const isExact = Number.isInteger(Math.log2(Math.abs(b.value)));
        return isExact || a.uses & Uses.gradient ? this.mul(1 / b.value, a) : undefined;
      }
      case 'neg':
        return a.op === 'neg' ? a.args[0] : undefined;
      case 'abs':
        return a.op === 'neg' ? this.apply('abs', a.args[0]) : undefined;
      case 'least':
      case 'greatest':
        return a === b ? a : undefined;
      default:
        return undefined;
    }
  }

  private intern(op: Op, args: readonly Expression[], value = 0, ownUses = 0, table?: Table): Expression {
    const key = `${op} ${value} ${ownUses} ${args.map((arg) => arg.id).join()}`;
    let node = this.nodes.get(key);
    if (!node) {
      if (this.nodes.size >= LIMITS.formulaOperations) {
        const message = `the formula and its derivatives take more than ${LIMITS.formulaOperations} operations. Simplify it, or give a function.`;
        throw new HjdgError('formula-too-large', message, { field: this.field });
      }
      node = {
        id: this.nodes.size,
        op,
        args,
        value,
        table,
        uses: args.reduce((uses, arg) => uses | arg.uses, ownUses),
      };
      this.nodes.set(key, node);
    }
    return node;
  }
}

/** All that `roots` are made of, arguments first. Passes loop over this, since a long sum is too deep to recurse. */
export function inOrder(roots: readonly Expression[], isLeaf?: (node: Expression) => boolean): Expression[] {
  const found = new Set(roots);
  for (const node of found) if (!isLeaf?.(node)) for (const arg of node.args) found.add(arg);
  return [...found].sort((a, b) => a.id - b.id);
}

/** Folds a function over expressions, arguments first, and returns its results at `roots`. */
export function fold<Result>(
  roots: readonly Expression[],
  visit: (node: Expression, args: Result[]) => Result,
  isLeaf?: (node: Expression) => boolean,
): Result[] {
  const results = new Map<Expression, Result>();
  const resultOf = (node: Expression): Result => results.get(node) as Result;
  for (const node of inOrder(roots, isLeaf))
    results.set(node, visit(node, isLeaf?.(node) ? [] : node.args.map(resultOf)));
  return roots.map(resultOf);
}

export function substitute(
  graph: Graph,
  roots: readonly Expression[],
  replacements: ReadonlyMap<Expression, Expression>,
): Expression[] {
  return fold<Expression>(
    roots,
    (node, args) => replacements.get(node) ?? graph.rebuild(node, args),
    (node) => replacements.has(node),
  );
}

/** The coordinates, in the first rows. */
export function positionInputs(graph: Graph, dimension: number): Expression[] {
  return Array.from({ length: dimension }, (_, axis) => graph.input(axis, 1 << axis));
}
