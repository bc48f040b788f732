import { check } from '../base/checks/check.js';
import { resolveField } from '../base/checks/data.js';
import { invalid } from '../base/errors.js';
import type { Field } from '../base/types/field.js';
import type { SolverOptions } from '../base/types/problem.js';
import type { Solution } from '../base/types/solution.js';
import type { Evaluator } from '../formula/field/evaluator.js';
import { DerivedHamiltonian } from '../formula/hamiltonian/formula.js';
import { distanceSchema } from '../problem/distance-schema.js';
import { PointField } from '../problem/point-field.js';
import { resolveChecked } from '../problem/resolve.js';
import { DerivedField, type MeshField } from '../solution/mesh-field.js';
import { MeshSolution, type Snapshot } from '../solution/solution.js';
import { Job, type Loaded } from './job.js';

export interface DistanceProblem extends Omit<SolverOptions, 'ranks'> {
  /** Negative inside. */
  shape: Field;
}

/** The distance to a shape's edge, negative inside: when a front of unit speed arrives, outward or inward. */
export const signedDistance = (problem: DistanceProblem): Promise<Solution> => runSignedDistance(problem);

export async function runSignedDistance(problem: DistanceProblem, loaded?: Loaded): Promise<Solution> {
  check(distanceSchema, problem);
  const base = resolveChecked({
    ...problem,
    boundary: problem.boundary ?? 'wall',
    time: 0,
    arrivalTime: true,
  });
  const { mesh } = base;
  const basis = mesh.basis(base.method.degree);
  const shape = new PointField(
    'shape',
    resolveField('shape', problem.shape, mesh.dimension),
    mesh,
    base.vocabulary,
  );
  const extremes = shape.extremes(basis);
  shape.checkHasInside(extremes);
  if (extremes.greatest <= 0)
    throw invalid(
      'shape',
      'is negative on the whole mesh, so it has no edge there. Check its sign, or use a larger mesh.',
    );

  const job = new Job('signedDistance', problem, loaded);
  const spread = async (sign: number): Promise<Snapshot> => {
    const data: Evaluator = {
      usesTime: false,
      evaluate(x, count, time, out) {
        shape.evaluator.evaluate(x, count, time, out);
        for (let index = 0; index < count; index++) out[index] *= sign;
      },
    };
    // Each of the two runs is half of the work.
    const onProgress: typeof base.onProgress = (progress) =>
      base.onProgress?.({ ...progress, fraction: (progress.fraction + Number(sign < 0)) / 2 });
    const hamiltonian = new DerivedHamiltonian((graph, { gradient }) => graph.norm(gradient));
    const endTime = 2 * Math.hypot(...mesh.lengths);
    return (
      await job.complete({
        ...base,
        hamiltonian,
        onProgress,
        initial: { field: 'shape', data },
        endTime,
        settlesOnArrival: true,
      })
    ).snapshot;
  };
  const [outward, inward] = [await spread(1), await spread(-1)];
  const [outside, inside] = [outward.arrival, inward.arrival] as MeshField[];
  const field = new DerivedField(
    outside.mesh,
    basis.order,
    (places) => outside.value(places) - inside.valueFor(outside.mesh, places),
  );
  const total = (key: 'steps' | 'stages' | 'seconds'): number => outward.stats[key] + inward.stats[key];
  const stats = {
    ...outward.stats,
    steps: total('steps'),
    stages: total('stages'),
    seconds: total('seconds'),
  };
  return new MeshSolution({ ...outward, field, arrival: undefined, time: 0, stats });
}
