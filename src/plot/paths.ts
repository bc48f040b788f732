import { HjdgError } from '../index.js';
import { PLOT_LIMITS } from './limits.js';
import type { Subject } from './subject.js';

type Path = number[][];

function checkCount(points: number): void {
  if (points <= PLOT_LIMITS.pathPoints) return;
  const message = `more than ${PLOT_LIMITS.pathPoints} points would be drawn. Thin or shorten the paths.`;
  throw new HjdgError('too-large', message, { field: 'options.paths' });
}

/**
 * Each path on the drawn axes. A trajectory runs on past a periodic side, so it has a copy for each period that it
 * visits, shifted into view; the frame cuts off the rest.
 */
export function projectPaths(subject: Subject): Path[][] {
  const { options, kept, view, result } = subject;
  const periods = kept.map((axis) => subject.periodOf(axis));
  let count = 0;
  return (options.paths ?? []).map((given, index) => {
    const path = given.map((point, place) => {
      if (point.length === kept.length) return [...point];
      if (point.length === result.dimension) return kept.map((axis) => point[axis]);
      const message = `has ${point.length} coordinates, but the result has ${result.dimension} axes. Give one for each.`;
      throw new HjdgError('invalid-field', message, { field: `options.paths[${index}][${place}]` });
    });
    const shifts = new Map<string, number[]>();
    for (const point of path) {
      const shift = periods.map((period, axis) => {
        const [low, high] = view[axis];
        const isBeyond = point[axis] < low || point[axis] > high;
        return period && isBeyond ? period * Math.round((point[axis] - (low + high) / 2) / period) : 0;
      });
      shifts.set(shift.join(), shift);
    }
    checkCount((count += shifts.size * path.length));
    return [...shifts.values()].map((shift) => path.map((point) => point.map((x, axis) => x - shift[axis])));
  });
}
