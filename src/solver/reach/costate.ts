import { evenlySpaced } from '../../base/lists.js';
import { Warnings } from '../../base/warnings.js';
import type { ReachEquation } from '../../problem/equation.js';
import type { PointField } from '../../problem/point-field.js';
import type { ResolvedProblem } from '../../problem/resolve.js';
import type { MeshField } from '../../solution/mesh-field.js';
import type { Snapshot } from '../../solution/solution.js';
import { finish, Run } from '../run.js';
import type { Guide } from './trajectory.js';

// The gradient of the value that steers a path, given the time that remains.

type Costate = Guide['costate'];

/** Times at which the value is kept for paths that depend on the time. */
const HISTORY = 33;

/** Zero outside a narrow band, where nothing is known. */
function gradientOf(field: MeshField, x: readonly number[]): number[] {
  const places = field.mesh.locatePoint(x);
  return x.map((_, axis) => (places && field.slope(places, axis)) || 0);
}

export const finalCostate =
  ({ field }: Snapshot): Costate =>
  (x) =>
    gradientOf(field, x);

/** Down the arrival time. The value itself is flat wherever the horizon leaves time to spare. */
export function fastestCostate(field: MeshField, arrival: MeshField, target: PointField): Costate {
  return (x) => {
    const time = arrival.at(x);
    if (time !== 0) return gradientOf(time < Infinity ? arrival : field, x);
    // The mesh's target may end a little outside the true one.
    return field.mesh.spacings.map((spacing, axis) => {
      const [below, above] = [-1, 1].map((side) =>
        target.at(field.mesh.wrap(x.map((own, other) => own + (other === axis ? side * 1e-3 * spacing : 0)))),
      );
      return (above - below) / (2e-3 * spacing) || 0;
    });
  };
}

/** Between kept values. They cost a second solve and their memory, so they wait until a path needs them. */
export function historyCostate(problem: ResolvedProblem<ReachEquation>, last: Snapshot): Costate {
  let history: readonly Snapshot[] | undefined;
  const replay = (): readonly Snapshot[] => {
    const outputTimes = [...evenlySpaced(0, last.time, HISTORY)];
    const run = new Run({
      ...problem,
      outputTimes,
      endTime: last.time,
      arrivalTime: false,
      equation: { ...problem.equation, tolerance: undefined },
      warnings: new Warnings(),
      threads: { count: 1 },
      signal: undefined,
      onProgress: undefined,
    });
    finish(run.advanceTo(last.time));
    return run.snapshot.outputs;
  };
  return (x, remaining) => {
    if (remaining >= last.time) return gradientOf(last.field, x);
    history ??= replay();
    const place = (remaining / last.time) * (HISTORY - 1);
    const index = Math.min(Math.floor(place), HISTORY - 2);
    const [before, after] = [history[index], history[index + 1]].map(({ field }) => gradientOf(field, x));
    return before.map((component, axis) => component + (place - index) * (after[axis] - component));
  };
}
