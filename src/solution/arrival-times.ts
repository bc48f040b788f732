import type { Solution } from '../base/types/solution.js';

/** A method for the writers and plots. A solution may come from the other module format's copy of this library. */
export const ARRIVAL_TIMES: unique symbol = Symbol.for('hjdg.arrivalTimes');

/** `arrivalTime` at a flat list of points, and NaN at those where `phi` is. */
export function arrivalTimesAt(
  solution: Solution & { [ARRIVAL_TIMES]?: (points: Float64Array) => Float64Array | undefined },
  points: Float64Array,
  phi: Float64Array,
): Float64Array {
  const { dimension } = solution;
  const times = solution[ARRIVAL_TIMES]?.(points);
  return phi.map((value, at) =>
    Number.isNaN(value)
      ? NaN
      : (times?.[at] ?? solution.arrivalTime(points.subarray(at * dimension, (at + 1) * dimension))),
  );
}
