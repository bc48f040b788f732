import { resolveField } from '../base/checks/data.js';
import type { Problem } from '../base/types/problem.js';
import type { Source } from '../formula/field/evaluator.js';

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
