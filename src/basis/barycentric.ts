import { sum } from './matrix.js';

/** All barycentric coordinates of a simplex, from its reference ones. */
export const barycentric = (position: readonly number[]): number[] => [1 - sum(position), ...position];

/** Reference coordinates in a cell, from those in one of its faces. */
export function onFace(face: number, position: readonly number[]): number[] {
  const weights = barycentric(position);
  weights.splice(face, 0, 0);
  return weights.slice(1);
}
