import type { Solution } from 'hjdg';

/** Points per axis of the sampled grid, by dimension. Some fall on faces, where the side that is read must not change. */
const SAMPLES = [NaN, 121, 41, 13, 7, 4, 3];
const [SCATTERED, ONE_BY_ONE] = [400, 24];

/** Numbers, or the code of the error that reading them threw. */
type Reading = ArrayLike<number> | string;

export interface Gap {
  name: string;
  /** Relative to the data's size. Infinite if the two differ in kind or in length. */
  size: number;
}

function attempt(read: () => ArrayLike<number>): Reading {
  try {
    return read();
  } catch (error) {
    if (error instanceof Error && error.name === 'HjdgError' && 'code' in error) return String(error.code);
    throw error;
  }
}

const finite = (values: ArrayLike<number>): number[] => Array.from(values).filter(Number.isFinite);
const sizeOf = (values: ArrayLike<number>): number =>
  finite(values).reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);

function gapBetween(ours: Reading, theirs: Reading, scale?: number): number {
  if (typeof ours === 'string' || typeof theirs === 'string') return ours === theirs ? 0 : Infinity;
  if (ours.length !== theirs.length) return Infinity;
  const size = Math.max(scale ?? 0, sizeOf(theirs));
  return Array.from(ours).reduce((largest, value, index) => {
    if (value === theirs[index] || Object.is(value, theirs[index])) return largest;
    const gap = Math.abs(value - theirs[index]) / size;
    return Math.max(largest, Number.isNaN(gap) ? Infinity : gap);
  }, 0);
}

/** Reads two solutions of one problem in every way, at places that the second one sets. */
export function readingGaps(ours: Solution, theirs: Solution): Gap[] {
  const { dimension, axes, stats, times } = theirs;
  const shape = axes.map(() => SAMPLES[dimension]);
  const { lower, upper, values } = theirs.sample(shape);
  const lengths = upper.map((high, axis) => high - lower[axis]);
  const scattered = Array.from({ length: SCATTERED }, (_, index) =>
    lengths.map(
      (length, axis) => lower[axis] + length * (((index + 1) * Math.sqrt([2, 3, 5, 7, 11, 13][axis])) % 1),
    ),
  );
  const inside = scattered.filter((point) => !Number.isNaN(theirs.values(point)[0])).slice(0, ONE_BY_ONE);

  // At a plateau's own level, rounding would decide the shape of the level set. A band holds only the zero level.
  const sorted = finite(values).sort((a, b) => a - b);
  const level = stats.activeCells < stats.cells ? 0 : 0.618 * sorted[0] + 0.382 * sorted[sorted.length - 1];
  const planeOf = (solution: Solution): Solution =>
    dimension === 2
      ? solution
      : solution.slice(Object.fromEntries(axes.slice(2).map((name, index) => [name, inside[0][index + 2]])));

  const gaps: Gap[] = [];
  const compare = (name: string, read: (solution: Solution) => ArrayLike<number>, scale?: number): void => {
    const [own, other] = [ours, theirs].map((solution) => attempt(() => read(solution)));
    gaps.push({ name, size: gapBetween(own, other, scale) });
  };
  const size = sizeOf(values);
  compare('time', (solution) => [solution.time, ...solution.times]);
  compare('steps', ({ stats }) => [stats.steps, stats.stages, stats.cells, stats.activeCells]);
  compare('value', (solution) => inside.map((point) => solution.value(point)), size);
  compare('values', (solution) => solution.values(scattered.flat()), size);
  compare('sample', (solution) => solution.sample(shape).values);
  compare(
    'error',
    (solution) => Object.values({ ...solution.error(`sin(${axes[0]})`, { points: 2 }) }),
    size,
  );
  if (dimension <= 3)
    compare(
      'volume',
      (solution) => [solution.volume(level)],
      lengths.reduce((a, b) => a * b),
    );
  if (dimension > 1) {
    // A NaN ends each line, so lines that are cut differently do not match.
    const outline = (solution: Solution): number[] =>
      planeOf(solution)
        .contours(level)
        .flatMap((line) => [...line.flat(), NaN]);
    compare('contours', outline, sizeOf([...lower, ...upper]));
  }
  if (theirs.hasArrivalTimes)
    compare('arrivalTime', (solution) => inside.map((point) => solution.arrivalTime(point)), theirs.time);
  if (times.length > 1)
    compare('at', (solution) => times.flatMap((time) => [...solution.at(time).values(inside.flat())]), size);
  return gaps;
}
