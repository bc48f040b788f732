import { range, unravel } from '../base/lists.js';
import type { TreeMesh } from '../mesh/tree-mesh.js';
import type { Lattice } from './lattice.js';
import type { MeshField } from './mesh-field.js';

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
  const [values, points]: [number[], number[][]] = [[], []];
  const numbers = new Map<string, number>();
  const nodeAt = (index: readonly number[]): number => {
    const key = index.join();
    if (!numbers.has(key)) {
      const point = index.map((own, axis) => {
        const segment = Math.floor(own / perRoot);
        return (
          roots.edges[axis][segment] +
          (own % perRoot && ((own % perRoot) / perRoot) * roots.width(axis, segment))
        );
      });
      numbers.set(key, points.push(point) - 1);
      values.push(field.at(point) - level);
    }
    return numbers.get(key) as number;
  };
  const isLow = (index: readonly number[]): boolean => values[nodeAt(index)] <= 0;
  const moved = (index: readonly number[], axis: number, by: number): number[] =>
    index.map((own, other) => (other === axis ? own + by : own));

  const boxes = new Map<string, number[]>();
  const addBox = (index: readonly number[]): void => {
    const inside = index.map((own, axis) => Math.min(Math.max(own, 0), roots.counts[axis] * perRoot - 1));
    boxes.set(inside.join(), inside);
  };
  const shape = axes.map(() => perCell + 1);
  const offsets = range((perCell + 1) ** dimension).map((flat) => unravel(flat, shape));
  const sample = field.sampler(range(perCell + 1).map((index) => index / perCell));
  const seed = (slot: number): void => {
    const step = 2 ** (mesh.depth - tree.levels[slot]);
    for (const offset of offsets) {
      const index = offset.map((own, axis) => (tree.indices[slot * dimension + axis] * perCell + own) * step);
      for (const axis of axes) {
        if (offset[axis] === perCell || isLow(index) === isLow(moved(index, axis, step))) continue;
        let start = index;
        for (let half = step / 2; half >= 1; half /= 2)
          if (isLow(moved(start, axis, half)) === isLow(start)) start = moved(start, axis, half);
        addBox(start);
      }
    }
  };
  mesh.slots.forEach((slot, cell) => {
    const own = sample(cell);
    const [low, high] = [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b))];
    // On a face the field is a mean with the next cell, so a near miss counts too.
    if (!(Math.abs(low + high - 2 * level) > 2 * (high - low)) && low < Infinity && high > -Infinity)
      seed(slot);
  });

  const corners = range(2 ** dimension).map((flat) =>
    unravel(
      flat,
      axes.map(() => 2),
    ),
  );
  return {
    values,
    pointOf: (node) => points[node],
    visit(take) {
      for (const box of boxes.values()) {
        const at = (steps: readonly number[]): number[] => box.map((own, axis) => own + steps[axis]);
        const lows = corners.map((corner) => isLow(at(corner)));
        for (const path of paths) take(path.map((steps) => nodeAt(at(steps))));
        for (let face = 0; face < 2 * dimension; face++) {
          const onFace = lows.filter((_, corner) => corners[corner][face >> 1] === (face & 1));
          if (onFace.includes(true) && onFace.includes(false))
            addBox(moved(box, face >> 1, face & 1 ? 1 : -1));
        }
      }
    },
  };
}
