import { difference, range } from '../../base/lists.js';
import type { PeriodicLink } from './contents.js';

/** Shifts this close, as a share of their length, are the same. */
const TOLERANCE = 1e-6;

const isNear = (a: readonly number[], b: readonly number[]): boolean =>
  Math.hypot(...difference(a, b)) <= TOLERANCE * Math.hypot(...a);

/** The shift that a link makes, or nothing if it also turns or scales. */
function shiftOf(
  { affine, pairs }: PeriodicLink,
  dimension: number,
  pointOf: (tag: number) => number[],
): number[] | undefined {
  const axes = range(dimension);
  if (affine.length >= 12) {
    const isShift = axes.every((row) =>
      axes.every((column) => Math.abs(affine[4 * row + column] - Number(row === column)) < TOLERANCE),
    );
    return isShift ? axes.map((row) => affine[4 * row + 3]) : undefined;
  }
  const shifts = range(pairs.length / 2).map((pair) =>
    difference(pointOf(pairs[2 * pair]), pointOf(pairs[2 * pair + 1])),
  );
  return shifts.every((shift) => isNear(shift, shifts[0])) ? shifts[0] : undefined;
}

/** The distinct shifts among the links between sides, up to a number. The others are counted as skipped. */
export function periodsOf(
  links: readonly PeriodicLink[],
  dimension: number,
  most: number,
  pointOf: (tag: number, link: PeriodicLink) => number[],
): { periods: number[][]; skipped: number } {
  const periods: number[][] = [];
  let skipped = 0;
  for (const link of links.filter((own) => own.dimension === dimension - 1)) {
    const shift = shiftOf(link, dimension, (tag) => pointOf(tag, link));
    if (
      shift &&
      periods.some(
        (period) =>
          isNear(period, shift) ||
          isNear(
            period,
            shift.map((part) => -part),
          ),
      )
    )
      continue;
    if (shift?.some((part) => part !== 0) && periods.length < most) periods.push(shift);
    else skipped++;
  }
  return { periods, skipped };
}
