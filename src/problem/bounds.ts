import { resolveField } from '../base/checks/data.js';
import type { Problem } from '../base/types/problem.js';
import type { Source } from '../formula/field/evaluator.js';
import type { Probe } from './features/probe.js';
import type { ThinWalls } from './features/thin-walls.js';

/** What it takes to keep false fronts from starting behind an obstacle. */
export interface Sealing {
  initial: () => Probe;
  endTime: number;
  /** H is a function that is known not to read φ. */
  ignoresValue: boolean;
}

export interface Bound {
  /** Its name in errors. */
  field: string;
  data: Source;
  isLower: boolean;
  /** The bound is minus the data. */
  isNegated?: boolean;
  /** The bound falls at unit rate until this time. */
  sinksUntil?: number;
  /** There is no bound where the data is above zero. The front is the same, and less smeared along the obstacle. */
  isInsideOnly?: boolean;
  /** Of an obstacle, at one of the solver's times. */
  thinWalls?: (time: number) => ThinWalls;
  sealing?: Sealing;
}

const KINDS = {
  obstacle: { isLower: true, isNegated: true },
  lowerBound: { isLower: true },
  upperBound: { isLower: false },
};

export function resolveBounds(problem: Pick<Problem, keyof typeof KINDS>, dimension: number): Bound[] {
  return (['obstacle', 'lowerBound', 'upperBound'] as const).flatMap((field) => {
    const input = problem[field];
    return input === undefined
      ? []
      : [{ field, data: resolveField(field, input, dimension), ...KINDS[field] }];
  });
}
