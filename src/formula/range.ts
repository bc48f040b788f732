import type { Table } from '../base/types/field.js';
import { lookUpOf } from './functions.js';
import { evaluateOperation, type Expression } from './graph.js';

// Interval arithmetic on numbers, to within rounding. enclose.ts does the same as a rewrite, for the kernels.

/** The least and the greatest that a value can be. A mask's is within [0, 1]. */
export type Range = readonly [low: number, high: number];

export const ANY: Range = [-Infinity, Infinity];

export const hull = (a: Range, b: Range): Range => [Math.min(a[0], b[0]), Math.max(a[1], b[1])];

const spanOf = (...values: number[]): Range => [Math.min(...values), Math.max(...values)];
const size = ([low, high]: Range): Range => [Math.max(low, -high, 0), Math.max(-low, high)];

/** Zero times an unknown is zero. */
const times = (a: number, b: number): number => (a === 0 || b === 0 ? 0 : a * b);
const product = (a: Range, b: Range): Range =>
  spanOf(times(a[0], b[0]), times(a[0], b[1]), times(a[1], b[0]), times(a[1], b[1]));

function inverse([low, high]: Range): Range {
  if (low < 0 && high > 0) return ANY;
  return [high === 0 ? -Infinity : 1 / high, low === 0 ? Infinity : 1 / low];
}

/** Whether `point` plus some multiple of `period` lies in the range. */
const meets = ([low, high]: Range, point: number, period: number): boolean =>
  Math.ceil((low - point) / period) <= Math.floor((high - point) / period);

function wave(op: 'sin' | 'cos', a: Range): Range {
  const crest = op === 'sin' ? Math.PI / 2 : 0;
  const [low, high] = spanOf(Math[op](a[0]), Math[op](a[1]));
  return [meets(a, crest + Math.PI, 2 * Math.PI) ? -1 : low, meets(a, crest, 2 * Math.PI) ? 1 : high];
}

const atCorners = (op: 'pow' | 'atan2', a: Range, b: Range): Range =>
  spanOf(...a.flatMap((first) => b.map((second) => Math[op](first, second))));

function rule({ op, args, table }: Expression, a: Range, b: Range, c: Range): Range {
  switch (op) {
    case 'add':
    case 'min':
    case 'max':
    case 'least':
    case 'greatest':
      return [evaluateOperation(op, a[0], b[0]), evaluateOperation(op, a[1], b[1])];
    case 'sub':
      return [a[0] - b[1], a[1] - b[0]];
    case 'neg':
      return [-a[1], -a[0]];
    case 'abs':
      return size(a);
    case 'mul':
      return args[0] === args[1] ? product(size(a), size(a)) : product(a, b);
    case 'cosine': {
      const [low, high] = product(a, b);
      return [Math.max(low, -1), Math.min(high, 1)];
    }
    case 'div':
      return b[0] === b[1] && b[0] !== 0 ? spanOf(a[0] / b[0], a[1] / b[0]) : product(a, inverse(b));
    case 'sqrt':
    case 'log':
      return [Math[op](Math.max(a[0], 0)), Math[op](a[1])];
    case 'sign':
    case 'floor':
    case 'exp':
    case 'atan':
    case 'sinh':
    case 'tanh':
      return [Math[op](a[0]), Math[op](a[1])];
    case 'asin':
    case 'acos':
      return spanOf(Math[op](Math.max(a[0], -1)), Math[op](Math.min(a[1], 1)));
    case 'cosh':
      return [Math.cosh(size(a)[0]), Math.cosh(size(a)[1])];
    case 'sin':
    case 'cos':
      return wave(op, a);
    case 'tan':
      return meets(a, Math.PI / 2, Math.PI) ? ANY : [Math.tan(a[0]), Math.tan(a[1])];
    case 'pow':
      return a[0] >= 0 ? atCorners(op, a, b) : ANY;
    case 'atan2':
      return a[0] <= 0 && a[1] >= 0 && b[0] <= 0 ? [-Math.PI, Math.PI] : atCorners(op, a, b);
    case 'lt':
    case 'le':
      return [evaluateOperation(op, a[1], b[0]), evaluateOperation(op, a[0], b[1])];
    case 'eq':
      return [Number(a[0] === b[1] && a[1] === b[0]), Number(a[0] <= b[1] && b[0] <= a[1])];
    case 'select':
      return a[0] > 0 ? b : a[1] > 0 ? hull(b, c) : c;
    case 'load': {
      const { values } = table as Table;
      return extremesIn(values, Math.max(0, Math.floor(a[0])), Math.min(values.length - 1, a[1]));
    }
    default:
      return ANY;
  }
}

const MOST_CONDITIONS = 3;

const isComparison = ({ op }: Expression): boolean => op === 'lt' || op === 'le' || op === 'eq';

function leavesDomain({ op }: Expression, argument: Range, result: Range): boolean {
  if (op === 'sqrt' || op === 'log') return argument[0] < 0;
  if (op === 'asin' || op === 'acos') return argument[0] < -1 || argument[1] > 1;
  return op !== 'input' && !Number.isFinite(result[1] - result[0]);
}

function extremesIn(values: ArrayLike<number>, first: number, last: number): Range {
  let [low, high] = [Infinity, -Infinity];
  for (let at = first; at <= last; at++) {
    if (values[at] < low) low = values[at];
    if (values[at] > high) high = values[at];
  }
  return [low, high];
}

/** Of the entries about a box, between which the table interpolates. */
function tableRange({ lower, upper, shape, values }: Table, box: readonly Range[]): Range {
  const over = (axis: number, offset: number): Range => {
    const last = shape[axis] - 1;
    const [from, to] = box[axis].map((x) =>
      Math.min(Math.max(((x - lower[axis]) * last) / (upper[axis] - lower[axis]), 0), last),
    );
    const [first, end] = [offset * shape[axis] + Math.floor(from), offset * shape[axis] + Math.ceil(to)];
    if (axis === shape.length - 1) return extremesIn(values, first, end);
    let range = over(axis + 1, first);
    for (let row = first + 1; row <= end; row++) range = hull(range, over(axis + 1, row));
    return range;
  };
  return over(0, 0);
}

/**
 * Bounds `root` while each input stays within what `rangeOf` gives for it. The bounds are exact where no input occurs
 * twice, and close in as the inputs' ranges shrink. Values that are NaN are left out.
 */
export function bounder(root: Expression): (rangeOf: (input: Expression) => Range) => Range {
  const argsOf = (node: Expression): readonly Expression[] => lookUpOf(node)?.coordinates ?? node.args;
  const found = new Set([root]);
  for (const node of found) for (const arg of argsOf(node)) found.add(arg);
  const nodes = [...found].sort((a, b) => a.id - b.id);
  const indexOf = new Map(nodes.map((node, index) => [node, index]));
  const steps = nodes.map((node) => ({
    node,
    table: lookUpOf(node)?.table,
    places: argsOf(node).map((arg) => indexOf.get(arg) as number),
  }));
  const ranges: Range[] = [];
  const mayBeNaN: boolean[] = [];
  const pass = (rangeOf: (input: Expression) => Range, assumed?: ReadonlyMap<number, number>): Range => {
    steps.forEach(({ node, table, places }, index) => {
      let range: Range;
      if (node.op === 'constant') range = [node.value, node.value];
      else if (node.op === 'input') range = rangeOf(node);
      else if (table)
        range = tableRange(
          table,
          places.map((place) => ranges[place]),
        );
      else range = rule(node, ranges[places[0]], ranges[places[1]], ranges[places[2]]);
      const hasNaN = places.some((place) => mayBeNaN[place]);
      // A comparison with NaN fails.
      if (hasNaN && isComparison(node)) range = [0, range[1]];
      mayBeNaN[index] = !isComparison(node) && (hasNaN || leavesDomain(node, ranges[places[0]], range));
      const truth = assumed?.get(index);
      if (truth !== undefined && range[0] < range[1]) range = [truth, truth];
      ranges[index] = range[0] <= range[1] ? range : ANY;
    });
    return ranges[nodes.length - 1];
  };

  // No box about a jump is small enough to decide its condition, so one that is used twice is tried both ways.
  const paths = nodes.map((node) => Number(node === root));
  for (let index = nodes.length - 1; index >= 0; index--)
    for (const place of steps[index].places) paths[place] += paths[index];
  const shared = [...nodes.keys()].filter((index) => isComparison(nodes[index]) && paths[index] > 1);
  return (rangeOf) => {
    const plain = pass(rangeOf);
    const open = shared.filter((index) => ranges[index][0] < ranges[index][1]);
    if (open.length === 0 || open.length > MOST_CONDITIONS) return plain;
    return Array.from({ length: 2 ** open.length }, (_, bits) =>
      pass(rangeOf, new Map(open.map((index, bit) => [index, (bits >> bit) & 1]))),
    ).reduce(hull);
  };
}

/** How often `lowestOver` may halve a box. */
const HALVINGS = 150;

/**
 * A lower bound over a box, by branch and bound. It stops once the bound is at least `enough`, or can rise by no more than `gap`.
 * Each halving is along the axis that has been halved least, preferring those that raise a bound.
 */
export function lowestOver(
  lowOf: (box: readonly Range[]) => number,
  whole: readonly Range[],
  enough: number,
  gap = 0,
): number {
  const boxes = [{ box: whole, low: lowOf(whole) }];
  const share = (box: readonly Range[], axis: number): number =>
    (box[axis][1] - box[axis][0]) / (whole[axis][1] - whole[axis][0]) || 0;
  let taken = Infinity;
  for (let count = 0; count < HALVINGS && boxes[0].low < enough; count++) {
    const { box } = boxes[0];
    const middle = box.map(([low, high]): Range => [(low + high) / 2, (low + high) / 2]);
    taken = Math.min(taken, lowOf(middle));
    if (taken <= boxes[0].low + gap) break;
    const splits = box.map(([low, high], axis) => {
      const halves = (
        [
          [low, middle[axis][0]],
          [middle[axis][0], high],
        ] as Range[]
      )
        .map((half) => box.map((own, other) => (other === axis ? half : own)))
        .map((half) => ({ box: half, low: lowOf(half) }));
      const gains = halves.some((half) => half.low > boxes[0].low);
      return { halves, merit: share(box, axis) * (gains ? 16 : 1) };
    });
    boxes.splice(0, 1, ...splits.reduce((best, own) => (own.merit > best.merit ? own : best)).halves);
    boxes.sort((a, b) => a.low - b.low || 0);
  }
  return boxes[0].low;
}
