import { HjdgError } from '../index.js';
import { PLOT_LIMITS } from './limits.js';
import type { Subject } from './subject.js';

/** The paths on the drawn axes. One that leaves by a periodic side is cut there, and goes on at the other. */
export function projectPaths(subject: Subject): number[][][] {
  const { options, kept, result } = subject;
  const { paths = [] } = options;
  const count = paths.reduce((sum, path) => sum + path.length, 0);
  if (count > PLOT_LIMITS.pathPoints) {
    const message = `${count} points pass the limit of ${PLOT_LIMITS.pathPoints}. Thin the paths.`;
    throw new HjdgError('too-large', message, { field: 'options.paths' });
  }
  const periods = kept.map((axis) => subject.periodOf(axis));
  return paths.flatMap((path, index) => {
    const pieces: number[][][] = [];
    let last: number[] | undefined;
    path.forEach((given, place) => {
      if (given.length !== result.dimension && given.length !== kept.length) {
        const message = `has ${given.length} coordinates, but the result has ${result.dimension} axes. Give one for each.`;
        throw new HjdgError('invalid-field', message, { field: `options.paths[${index}][${place}]` });
      }
      const point = given.length === kept.length ? [...given] : kept.map((axis) => given[axis]);
      const from = last;
      // A long straight stretch is no jump: that takes nearly the whole period.
      if (
        !from ||
        periods.some((period, axis) => period && Math.abs(point[axis] - from[axis]) > 0.9 * period)
      )
        pieces.push([]);
      pieces[pieces.length - 1].push((last = point));
    });
    return pieces;
  });
}
