import { check } from '../base/checks/check.js';
import { locate } from '../mesh/locate.js';
import { PointSources } from '../problem/distance/point-sources.js';
import { resolveTravel } from '../problem/distance/resolve.js';
import { travelSchema } from '../problem/distance/schema.js';
import type { TravelProblem, TravelResult } from '../problem/distance/types.js';
import { type MeshField } from '../solution/mesh-field.js';
import { traceRay } from '../solution/ray.js';
import { MeshSolution } from '../solution/solution.js';
import { Job, type Loaded } from './job.js';

/** When a front that leaves the source at t = 0 reaches each point. */
export const travelTime = (problem: TravelProblem): Promise<TravelResult> => runTravelTime(problem);

export async function runTravelTime(problem: TravelProblem, loaded?: Loaded): Promise<TravelResult> {
  check(travelSchema, problem);
  const job = new Job('travelTime', problem, loaded);
  const resolved = resolveTravel(job.problem);
  const {
    mesh,
    equation: { source },
  } = resolved;
  const { snapshot } = await job.complete(resolved);
  const field = snapshot.arrival as MeshField;
  const shortcut = (x: readonly number[]): readonly number[] | undefined => {
    const near = source instanceof PointSources ? source.bracket(x) : undefined;
    return near && near.upper <= 1.01 * field.at(x) ? near.from : undefined;
  };
  return Object.assign(new MeshSolution({ ...snapshot, field }), {
    ray(point: ArrayLike<number>) {
      locate(mesh, point);
      return traceRay(field, Array.from(point), shortcut);
    },
  });
}
