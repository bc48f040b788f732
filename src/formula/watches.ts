import { range } from '../base/lists.js';
import type { Table } from '../base/types/field.js';
import { lookUpOf } from './functions.js';
import { type Expression, isConstant, type Op, Uses } from './graph.js';

// A formula can hide an event between two times only through an operation that is not a polynomial. Each of those
// has a scale on which its argument must be followed, whatever the units.

/** What a step must follow of one operation's argument, which depends on the time and perhaps on the position. */
export type Watch =
  /** It jumps or bends where `side` changes, which happens as the argument moves. */
  | { kind: 'jump' | 'corner'; argument: Expression; side: Expression }
  /** It turns in every unit of the argument; only within some units of zero; or when the argument changes by a share. */
  | { kind: 'wave' | 'exponential' | 'ramp' | 'pole'; argument: Expression };

/** A table is straight where it stays within this share of its range of a chord. */
const STRAIGHT = 1e-3;

const argsOf = (node: Expression): readonly Expression[] => lookUpOf(node)?.coordinates ?? node.args;
const isOfTime = ({ uses }: Expression): boolean => (uses & ~Uses.position) === Uses.time;

/** Numbers the straight stretches of a table along an axis, by Douglas and Peucker's halving: one entry per gap. */
function stretchesOf({ shape, values }: Table, axis: number): Table {
  const [count, stride] = [shape[axis], shape.slice(axis + 1).reduce((a, b) => a * b, 1)];
  let [low, high] = [Infinity, -Infinity];
  for (let at = 0; at < values.length; at++)
    [low, high] = [Math.min(low, values[at]), Math.max(high, values[at])];
  // The gaps before the first entry and after the last count too.
  const numbers = new Float64Array(count + 1);
  numbers[1] = numbers[count] = 1;
  const pending = [[0, count - 1]];
  for (const [first, last] of pending) {
    let [bend, most] = [-1, STRAIGHT * (high - low)];
    for (let block = 0; block < values.length; block += count * stride) {
      for (let line = block; line < block + stride; line++) {
        const start = values[line + first * stride];
        const slope = (values[line + last * stride] - start) / (last - first);
        for (let at = first + 1; at < last; at++) {
          const gap = Math.abs(values[line + at * stride] - start - slope * (at - first));
          if (gap > most) [bend, most] = [at, gap];
        }
      }
    }
    if (bend < 0) continue;
    // Noise could split off one entry at a time, at a quadratic cost.
    const middle = (first + last) >> 1;
    const cuts =
      Math.abs(bend - middle) > 0.49 * (last - first) ? [bend, middle].sort((a, b) => a - b) : [bend];
    for (const cut of cuts) numbers[cut + 1] = 1;
    [first, ...cuts].forEach((from, index) => pending.push([from, cuts[index] ?? last]));
  }
  for (let at = 1; at <= count; at++) numbers[at] += numbers[at - 1];
  return { lower: [0], upper: [count], shape: [count + 1], values: numbers };
}

/** `isBound` says that the formula is compared with φ, so that its peaks and its zero level count too. */
export function watchesOf(root: Expression, isBound: boolean): Watch[] {
  const nodes = new Set([root]);
  for (const node of nodes) for (const arg of argsOf(node)) if (arg.uses & Uses.time) nodes.add(arg);
  // These belong to no graph, so that watching a formula cannot make it too large.
  let id = root.id;
  const make = (op: Op, operands: (Expression | number)[], table?: Table): Expression => {
    const args = operands.map((value): Expression =>
      typeof value === 'number' ? { id: ++id, op: 'constant', args: [], value, uses: 0 } : value,
    );
    return { id: ++id, op, args, value: 0, table, uses: args.reduce((uses, arg) => uses | arg.uses, 0) };
  };
  const cornerAt = (argument: Expression): Watch => ({
    kind: 'corner',
    argument,
    side: make('lt', [argument, 0]),
  });
  const meetsSolution = [...nodes].some(
    (node) => !isOfTime(node) && node.args.some(isOfTime) && ['min', 'max', 'lt', 'le'].includes(node.op),
  );

  const ofTable = (table: Table, coordinate: Expression, axis: number): Watch => {
    const count = table.shape[axis];
    const scale = (count - 1) / (table.upper[axis] - table.lower[axis]);
    const place = make('mul', [scale, make('sub', [coordinate, table.lower[axis]])]);
    const gap = make('floor', [make('min', [make('max', [make('add', [place, 1]), 0]), count])]);
    return { kind: 'corner', argument: coordinate, side: make('load', [gap], stretchesOf(table, axis)) };
  };

  const ofNode = (node: Expression): Watch[] => {
    const lookUp = lookUpOf(node);
    if (lookUp)
      return range(lookUp.coordinates.length)
        .filter((axis) => isOfTime(lookUp.coordinates[axis]))
        .map((axis) => ofTable(lookUp.table, lookUp.coordinates[axis], axis));
    const [a, b] = node.args;
    if (node.op === 'div') return isOfTime(b) ? [{ kind: 'pole', argument: b }] : [];
    if (!isOfTime(node)) return [];
    switch (node.op) {
      case 'lt':
      case 'le':
      case 'eq':
        return [{ kind: 'jump', argument: make('sub', [a, b]), side: node }];
      case 'sign':
      case 'floor':
        return [{ kind: 'jump', argument: a, side: node }];
      case 'atan2':
        return node.args
          .filter(isOfTime)
          .map((argument) => ({ ...cornerAt(argument), kind: 'jump' }) as Watch);
      case 'abs':
        return [cornerAt(a)];
      case 'min':
      case 'max':
      case 'least':
      case 'greatest':
        return [cornerAt(make('sub', [a, b]))];
      case 'mul':
        // The peak of a parabola may be all of it that rises past the solution.
        return a === b && a.uses === Uses.time && (isBound || meetsSolution) ? [cornerAt(a)] : [];
      case 'sqrt':
        // The tip of a cone.
        return a.uses === Uses.time ? [] : [{ kind: 'corner', argument: a, side: make('le', [a, 0]) }];
      case 'sin':
      case 'cos':
      case 'tan':
        return [{ kind: 'wave', argument: a }];
      case 'exp':
        return [{ kind: 'exponential', argument: a }];
      case 'pow': {
        const isRoot = isConstant(b) && b.value > 0 && b.value <= 64;
        return isRoot
          ? [cornerAt(a)]
          : [{ kind: 'exponential', argument: make('mul', [b, make('log', [make('abs', [a])])]) }];
      }
      case 'tanh':
      case 'sinh':
      case 'cosh':
        return [{ kind: 'ramp', argument: a }];
      case 'atan':
        return [{ kind: 'pole', argument: make('add', [make('abs', [a]), 1]) }, cornerAt(a)];
      case 'log':
        return [{ kind: 'pole', argument: a }];
      default:
        return [];
    }
  };
  return [...[...nodes].flatMap(ofNode), ...(isBound && isOfTime(root) ? [cornerAt(root)] : [])];
}
