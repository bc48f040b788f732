import { dot, extremesOf, product, range, unravel } from '../base/lists.js';
import type { TreeMesh } from '../mesh/tree-mesh.js';
import type { Lattice } from './lattice.js';
import type { MeshField } from './mesh-field.js';

/** A node's number along each axis. */
type Index = readonly number[];

/**
 * One lattice of the finest cells' spacing, so that nothing cracks at hanging faces. Only its boxes on the level set
 * are ever made: each leaf's own coarser lattice finds some, and the rest are followed from those.
 */
export function treeLattice(
  field: MeshField,
  mesh: TreeMesh,
  level: number,
  perCell: number,
  paths: number[][][],
): Lattice {
  const { tree, dimension } = mesh;
  const { roots } = tree;
  const perRoot = perCell * 2 ** mesh.depth;
  const axes = range(dimension);
  const sizes = roots.counts.map((count) => count * perRoot + 1);
  const strides = axes.map((axis) => product(sizes.slice(axis + 1)));
  const keyOf: (index: Index) => number | string =
    product(sizes) <= Number.MAX_SAFE_INTEGER ? (index) => dot(index, strides) : (index) => index.join();
  const [values, points, simplices]: number[][] = [[], [], []];
  const numbers = new Map<number | string, number>();
  const nodeAt = (index: Index): number => {
    const key = keyOf(index);
    const known = numbers.get(key);
    if (known !== undefined) return known;
    for (const axis of axes) {
      const [segment, rest] = [Math.floor(index[axis] / perRoot), index[axis] % perRoot];
      points.push(roots.edges[axis][segment] + (rest && (rest / perRoot) * roots.width(axis, segment)));
    }
    numbers.set(key, numbers.size);
    return numbers.size - 1;
  };
  /** Gives their values to the nodes made since the last call. */
  const evaluate = (): void => {
    for (const value of field.atPoints(Float64Array.from(points.slice(values.length * dimension))))
      values.push(value - level);
  };
  const isLow = (node: number): boolean => values[node] <= 0;
  const moved = (index: Index, axis: number, by: number): number[] =>
    index.map((own, other) => (other === axis ? own + by : own));
  const cube = (side: number): number[][] => {
    const shape = axes.map(() => side);
    return range(side ** dimension).map((flat) => unravel(flat, shape));
  };

  const offsets = cube(perCell + 1);
  const leaves: { origin: Index; step: number; nodes: number[] }[] = [];
  const indexIn = (origin: Index, offset: Index, step = 1): number[] =>
    origin.map((own, axis) => own + offset[axis] * step);
  field.visitCells(
    range(perCell + 1).map((index) => index / perCell),
    (cell, own) => {
      const [low, high] = extremesOf(own);
      // On a face the field is a mean with the next cell, so a near miss counts too.
      if (Math.abs(low + high - 2 * level) > 2 * (high - low) || !(low < Infinity && high > -Infinity))
        return;
      const slot = mesh.slots[cell];
      const step = 2 ** (mesh.depth - tree.levels[slot]);
      const origin = axes.map((axis) => tree.indices[slot * dimension + axis] * perCell * step);
      leaves.push({ origin, step, nodes: offsets.map((offset) => nodeAt(indexIn(origin, offset, step))) });
    },
  );
  evaluate();

  // The edges of the leaves' lattices that the level cuts, each halved down to the finest spacing.
  const edges: { start: Index; axis: number; length: number; startsLow: boolean }[] = [];
  const inLeaf = axes.map((axis) => (perCell + 1) ** (dimension - 1 - axis));
  for (const { origin, step, nodes } of leaves) {
    offsets.forEach((offset, at) => {
      const startsLow = isLow(nodes[at]);
      for (const axis of axes) {
        if (offset[axis] < perCell && startsLow !== isLow(nodes[at + inLeaf[axis]]))
          edges.push({ start: indexIn(origin, offset, step), axis, length: step, startsLow });
      }
    });
  }
  for (let long = edges; (long = long.filter(({ length }) => length > 1)).length > 0;) {
    const middles = long.map((edge) => moved(edge.start, edge.axis, (edge.length /= 2)));
    const nodes = middles.map(nodeAt);
    evaluate();
    long.forEach((edge, at) => isLow(nodes[at]) === edge.startsLow && (edge.start = middles[at]));
  }

  const boxes: Index[] = [];
  const seen = new Set<number | string>();
  const addBox = (index: Index): void => {
    const inside = index.map((own, axis) => Math.min(Math.max(own, 0), sizes[axis] - 2));
    if (seen.size < seen.add(keyOf(inside)).size) boxes.push(inside);
  };
  for (const { start } of edges) addBox(start);
  const corners = cube(2);
  const pathCorners = paths.flat().map((steps) => steps.reduce((corner, step) => 2 * corner + step));
  while (boxes.length > 0) {
    const wave = boxes.splice(0);
    const waveNodes = wave.map((box) => corners.map((corner) => nodeAt(indexIn(box, corner))));
    evaluate();
    waveNodes.forEach((nodes, at) => {
      for (const corner of pathCorners) simplices.push(nodes[corner]);
      for (let face = 0; face < 2 * dimension; face++) {
        let signs = 0;
        for (let corner = 0; corner < nodes.length; corner++)
          if (corners[corner][face >> 1] === (face & 1)) signs |= isLow(nodes[corner]) ? 1 : 2;
        if (signs === 3) addBox(moved(wave[at], face >> 1, face & 1 ? 1 : -1));
      }
    });
  }
  return { values, points, simplices };
}
