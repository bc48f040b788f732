import type { ReachResult, Solution } from 'hjdg';
import type { Path, Probe } from '../messages.js';
import type { Result } from './result.js';

function pathFrom(result: Result, solution: ReachResult, start: number[]): Path {
  const { lower, upper } = result.extent;
  const { times, states, controls, disturbances, reached, reason } = solution.trajectory(start);
  const pieces: number[][][] = [];
  let previous = '';
  for (const state of states) {
    const turns = state.map((own, axis) =>
      result.task.periodic[axis] ? Math.floor((own - lower[axis]) / (upper[axis] - lower[axis])) : 0,
    );
    if (turns.join() !== previous) pieces.push([]);
    previous = turns.join();
    pieces[pieces.length - 1].push(state.map((own, axis) => own - turns[axis] * (upper[axis] - lower[axis])));
  }
  const duration = times[times.length - 1] - times[0];
  return { pieces, duration, reached, reason, control: controls[0], disturbance: disturbances[0] };
}

/** The value is that at the time shown; the arrival time and the path are of the whole run. */
export function probe(result: Result, shown: Solution, state: number[]): Probe {
  const [value] = shown.values(state);
  if (Number.isNaN(value)) return { state, value };
  const { solution } = result;
  return {
    state,
    value,
    gradient: Number.isFinite(value) ? shown.gradient(state) : undefined,
    arrivalTime: solution.hasArrivalTimes ? solution.arrivalTime(state) : undefined,
    path:
      'trajectory' in solution
        ? result.remember(['path', state], () => pathFrom(result, solution, state))
        : undefined,
  };
}
