import { difference, sum } from '../../base/lists.js';

/** All barycentric coordinates of a simplex, from its reference ones. */
export const barycentric = (position: readonly number[]): number[] => [1 - sum(position), ...position];

/** Reference coordinates in a cell, from those in one of its faces. */
export function onFace(face: number, position: readonly number[]): number[] {
  const weights = barycentric(position);
  weights.splice(face, 0, 0);
  return weights.slice(1);
}

/** The determinant of the edges from the first point to the others. */
export function orientation([first, ...others]: number[][]): number {
  const [a, b, c] = others.map((point) => difference(point, first));
  if (!c) return a[0] * b[1] - a[1] * b[0];
  return a.reduce(
    (sum, x, i) => sum + x * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]),
    0,
  );
}
