import { gaussLegendre } from '../../../../src/mesh/basis/legendre.js';

// Slow, direct tools for the reference kernels. A field is a list of cells, each a list of nodal values.

export const sum = (values) => values.reduce((a, b) => a + b, 0);
export const product = (values) => values.reduce((a, b) => a * b, 1);
export const range = (count) => [...Array(count).keys()];
export const minmod = (...values) =>
  values.every((v) => v > 0) ? Math.min(...values) : values.every((v) => v < 0) ? Math.max(...values) : 0;

/** Every multi-index of a shape, last axis fastest. */
export const indices = (shape) =>
  shape.reduce((all, count) => all.flatMap((head) => range(count).map((i) => [...head, i])), [[]]);
export const flatten = (index, shape) => index.reduce((flat, i, axis) => flat * shape[axis] + i, 0);
export const replaced = (list, at, value) => list.map((entry, i) => (i === at ? value : entry));

export function lagrange(order) {
  const { nodes, weights } = gaussLegendre(order);
  const factors = (i, x, skipped = -1) =>
    product(nodes.map((node, j) => (j === i || j === skipped ? 1 : (x - node) / (nodes[i] - node))));
  return {
    nodes,
    weights,
    value: (i, x) => factors(i, x),
    slope: (i, x) => sum(nodes.map((node, j) => (j === i ? 0 : factors(i, x, j) / (nodes[i] - node)))),
  };
}

/** Legendre's polynomial on [0, 1], from its explicit sum. */
export function legendreAt(degree, x) {
  const choose = (n, k) => product(range(k).map((i) => (n - i) / (i + 1)));
  return sum(range(degree + 1).map((k) => choose(degree, k) ** 2 * (x - 1) ** (degree - k) * x ** k));
}

export function meshTools({ edges, periodic }) {
  const counts = edges.map((list) => list.length - 1);
  return {
    counts,
    cells: indices(counts),
    width: (cell, axis) => edges[axis][cell[axis] + 1] - edges[axis][cell[axis]],
    neighbour(cell, axis, side) {
      const next = cell[axis] + (side ? 1 : -1);
      if (!periodic[axis] && (next < 0 || next >= counts[axis])) return undefined;
      return replaced(cell, axis, (next + counts[axis]) % counts[axis]);
    },
  };
}

/** Returns φ and ∇φ of a field at given positions, from 0 to 1, in a cell. */
export function stateOf(field, counts, degree, width) {
  const basis = lagrange(degree + 1);
  const nodes = indices(counts.map(() => degree + 1));
  return (cell, at) => {
    const factor = (i, axis, along) =>
      axis === along ? basis.slope(i, at[axis]) / width(cell, axis) : basis.value(i, at[axis]);
    const combine = (along) =>
      sum(
        nodes.map(
          (node, k) =>
            field[flatten(cell, counts)][k] * product(node.map((i, axis) => factor(i, axis, along))),
        ),
      );
    return { phi: combine(-1), p: range(counts.length).map(combine) };
  };
}
