import { evaluateOperation, type Expression, inOrder } from './graph.js';

/** Evaluates expressions at one point, in JavaScript. The returned function takes the inputs by row, and the time. */
export function interpret(roots: readonly Expression[]): (rows: ArrayLike<number>, time: number) => number[] {
  const nodes = inOrder(roots);
  const indexOf = new Map(nodes.map((node, index) => [node, index]));
  const places = (list: readonly Expression[]): number[] => list.map((node) => indexOf.get(node) as number);
  const [operands, outputs] = [nodes.map(({ args }) => places(args)), places(roots)];
  const values = new Float64Array(nodes.length);
  return (rows, time) => {
    nodes.forEach(({ op, value, table }, index) => {
      const [a, b, c] = operands[index];
      if (op === 'constant') values[index] = value;
      else if (op === 'input') values[index] = value < 0 ? time : rows[value];
      else if (op === 'select') values[index] = values[values[a] ? b : c];
      else if (op === 'load') values[index] = table?.values[values[a]] ?? NaN;
      else values[index] = evaluateOperation(op, values[a], values[b]);
    });
    return outputs.map((index) => values[index]);
  };
}
