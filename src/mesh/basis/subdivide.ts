import { permutations, range, sum, totalDegrees } from '../../base/lists.js';

/** The simplices about the diagonal of a box, each as the steps along every axis to its corners. */
export const pathsThroughBox = (dimension: number): number[][][] =>
  permutations(range(dimension)).map((axes) =>
    range(dimension + 1).map((count) => axes.map((_, axis) => Number(axes.indexOf(axis) < count))),
  );

/**
 * Freudenthal's cut of a simplex into equal parts, `count` along each edge. `weights` holds each node's barycentric
 * coordinates times `count`, and `positions` its reference coordinates.
 */
export function subdivide(
  dimension: number,
  count: number,
): { weights: number[][]; positions: number[]; parts: number[][] } {
  const nodes = totalDegrees(dimension, count);
  // In running sums of the coordinates, the simplex is one of those about a box's diagonal.
  const sums = nodes.map((node) => node.map((_, axis) => sum(node.slice(axis))));
  const numbers = new Map(sums.map((node, index) => [node.join(), index]));
  const parts = sums.flatMap((start) =>
    pathsThroughBox(dimension)
      .map((path) =>
        path.map((steps) => numbers.get(start.map((own, axis) => own + steps[axis]).join()) ?? -1),
      )
      .filter((part) => !part.includes(-1)),
  );
  return {
    weights: nodes.map((node) => [count - sum(node), ...node]),
    positions: nodes.flat().map((weight) => weight / count),
    parts,
  };
}
