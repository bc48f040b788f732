import type { Field } from '../../base/types/field.js';
import type { SolverOptions } from '../../base/types/problem.js';
import type { Solution } from '../../base/types/solution.js';

export interface TravelProblem extends Omit<SolverOptions, 'ranks'> {
  /** Zero or more, and not a function of time. 1 by default. */
  speed?: Field;
  /** A shape, negative inside, or a list of points. */
  source: Field | readonly (readonly number[])[];
  obstacle?: Field;
  /** Later arrivals count as never. */
  time?: number;
}

/** Its values are the times of first arrival, and Infinity where there is none. */
export interface TravelResult extends Solution {
  /** The quickest path from the source to a point; empty if there is none. */
  ray(point: ArrayLike<number>): number[][];
}

export interface DistanceProblem extends Omit<SolverOptions, 'ranks'> {
  /** Negative inside. */
  shape: Field;
}
