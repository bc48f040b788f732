import type { Solution } from '../index.js';

export const seriesTimes = ({ times, time }: Solution): number[] => [...new Set([...times, time])];

/** The .vtu file for each time of a series. They sort in that order. */
export function seriesNames(solution: Solution, name: string): string[] {
  const times = seriesTimes(solution);
  return times.map(
    (_, index) => `${name}-${String(index).padStart(String(times.length - 1).length, '0')}.vtu`,
  );
}
