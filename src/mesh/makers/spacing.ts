import { callbackFailed, describe, formatPoint, HjdgError, invalid } from '../../base/errors.js';
import { LIMITS } from '../../base/limits.js';
import type { Outline } from './outline.js';

/** The length of edges, everywhere or about a point. */
export type Size = number | ((x: readonly number[]) => number);

export type SizeAt = (x: number, y: number) => number;

export function sizeFunction(size: Size): SizeAt {
  if (typeof size === 'number') return () => size;
  return (x, y) => {
    let result: unknown;
    try {
      result = size([x, y]);
    } catch (cause) {
      throw callbackFailed('options.size', cause);
    }
    if (typeof result === 'number' && result > 0 && result < Infinity) return result;
    throw invalid(
      'options.size',
      `is ${describe(result)} at ${formatPoint([x, y])}. It must be a finite number above 0.`,
    );
  };
}

export function checkCount(field: string, vertices: number): void {
  if (vertices <= LIMITS.madeVertices) return;
  throw new HjdgError(
    'too-large',
    `the mesh would have more than ${LIMITS.madeVertices} vertices. Make its cells larger.`,
    { field },
  );
}

/** Shares of a curve's length, from 0 and short of 1, that cut it into at least `least` pieces of the wanted size. */
export function divide(length: number, sizeAt: (share: number) => number, least = 1): number[] {
  const [shares, counts] = [[0], [0]];
  for (let share = 0; share < 1;) {
    const next = Math.min(1, share + Math.min(sizeAt(share) / length, 1 / 8) / 2);
    counts.push(counts[counts.length - 1] + ((next - share) * length) / sizeAt((share + next) / 2));
    checkCount('options.size', shares.push((share = next)));
  }
  const total = counts[counts.length - 1];
  const pieces = Math.max(least, Math.round(total));
  let at = 0;
  return Array.from({ length: pieces }, (_, piece) => {
    const count = (piece * total) / pieces;
    while (counts[at + 1] <= count) at++;
    return (
      shares[at] + ((shares[at + 1] - shares[at]) * (count - counts[at])) / (counts[at + 1] - counts[at])
    );
  });
}

/** Inner points keep this share of their spacing from the outline. */
const CLEARANCE = 0.55;

const ROW_HEIGHT = Math.sqrt(3) / 2;

/** Points inside an outline, as a flat list: a lattice of equilateral triangles, halved until it has about the wanted size. */
export function fill(outline: Outline, sizeAt: SizeAt): number[] {
  const { minX, minY, maxX, maxY } = outline.tree;
  const points: number[] = [];
  const sizeOn = (segment: number): number =>
    sizeAt(outline.points[2 * segment], outline.points[2 * segment + 1]);
  /** A rhombus from its lower left corner, which is the point that it gives. */
  const visit = (x: number, y: number, side: number, isInside: boolean): void => {
    const [middleX, middleY] = [x + 0.75 * side, y + (ROW_HEIGHT * side) / 2];
    const near = isInside ? [] : outline.near(middleX, middleY, 1.5 * side);
    const holdsMiddle = isInside || outline.contains(middleX, middleY);
    if (near.length === 0 && !holdsMiddle) return;
    // The size need only be defined inside.
    const size = near.reduce(
      (least, segment) => Math.min(least, sizeOn(segment)),
      holdsMiddle ? sizeAt(middleX, middleY) : Infinity,
    );
    if (side > Math.SQRT2 * size) {
      const half = side / 2;
      for (const [along, up] of [
        [0, 0],
        [1, 0],
        [0, 1],
        [1, 1],
      ])
        visit(x + (along + up / 2) * half, y + up * ROW_HEIGHT * half, half, near.length === 0);
    } else if (
      near.length === 0 ||
      (outline.contains(x, y) && outline.near(x, y, CLEARANCE * Math.max(side, sizeOn(near[0]))).length === 0)
    ) {
      checkCount('options.size', points.push(x, y) / 2);
    }
  };
  const first = sizeOn(0);
  const side = first * 2 ** Math.max(0, Math.ceil(Math.log2((2 * (maxX - minX + maxY - minY)) / first)));
  visit(minX - side / 2, minY, side, false);
  return points;
}
