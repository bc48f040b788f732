import type { ReachResult, Solution } from 'hjdg';
import { drawnAxes } from '../fit-view.js';
import type { Extent } from '../messages.js';
import type { View } from '../scene.js';
import type { Task } from './problem.js';

/** What is remembered of one run: enough for all its times on a few slices. */
const MAX_REMEMBERED = 200;

/** A run's output so far. */
export class Result {
  readonly #remembered = new Map<string, unknown>();
  #solution: Solution;
  readonly #bounds: Pick<Extent, 'lower' | 'upper'>;

  constructor(
    readonly task: Task,
    solution: Solution,
  ) {
    this.#solution = solution;
    const { lower, upper } = solution.sample(solution.axes.map(() => 1));
    this.#bounds = { lower: [...lower], upper: [...upper] };
  }

  get solution(): Solution | ReachResult {
    return this.#solution;
  }

  /** A stand-in at t = 0 may differ from the run's own start. */
  advance(solution: Solution): void {
    if (this.#solution.time === 0 && solution !== this.#solution) this.#remembered.clear();
    this.#solution = solution;
  }

  get extent(): Extent {
    const { axes, time, hasArrivalTimes, stats, warnings } = this.solution;
    const { problem } = this.task;
    return {
      ...this.#bounds,
      names: [...axes],
      time,
      endTime: problem.time,
      isReach: 'dynamics' in problem,
      hasArrivalTimes,
      hasBand: Boolean(problem.narrowBand),
      stats,
      warnings: warnings.map(({ message }) => message),
    };
  }

  /** At the kept time nearest to the view's. */
  at({ moment }: View): Solution {
    const { solution } = this;
    const distance = (time: number): number => Math.abs(time - moment * this.task.problem.time);
    return solution.at(solution.times.reduce((a, b) => (distance(b) < distance(a) ? b : a), solution.time));
  }

  remember<Value>(key: unknown[], compute: () => Value): Value {
    const name = JSON.stringify(key);
    const value = (this.#remembered.has(name) ? this.#remembered.get(name) : compute()) as Value;
    // Setting it anew puts it last in line to be forgotten.
    this.#remembered.delete(name);
    this.#remembered.set(name, value);
    const [oldest] = this.#remembered.keys();
    if (this.#remembered.size > MAX_REMEMBERED) this.#remembered.delete(oldest);
    return value;
  }
}

/** By name, for the axes that a view does not draw. */
export function heldCoordinates({ axes }: Solution, view: View): Record<string, number> {
  const drawn = drawnAxes(view);
  return Object.fromEntries(
    axes.flatMap((name, axis) => (drawn.includes(axis) ? [] : [[name, view.state[axis]]])),
  );
}

/** The axes that remain keep their order. */
export const sliceOf = (solution: Solution, view: View): Solution =>
  solution.dimension > drawnAxes(view).length ? solution.slice(heldCoordinates(solution, view)) : solution;
