import { check } from '../../base/checks/check.js';
import { HjdgError, invalid } from '../../base/errors.js';
import { locate } from '../../mesh/locate.js';
import { resolveReach } from '../../problem/dynamics/resolve.js';
import { reachSchema } from '../../problem/dynamics/schema.js';
import type { ReachProblem, ReachResult } from '../../problem/dynamics/types.js';
import type { NamedField } from '../../problem/equation.js';
import { PointField } from '../../problem/point-field.js';
import { MeshSolution, type Snapshot } from '../../solution/solution.js';
import { Job, type Loaded } from '../job.js';
import { fastestCostate, finalCostate, historyCostate } from './costate.js';
import { follow, type Guide, inputsOf } from './trajectory.js';

function resultOf(
  snapshot: Snapshot,
  converged: boolean,
  guide: Guide,
  mayRefuse: boolean,
  isSplit: boolean,
): ReachResult {
  const { rules, game, mesh, horizon, costate } = guide;
  const stateOf = (state: ArrayLike<number>): number[] => {
    locate(isSplit ? snapshot.field.mesh : mesh, state, 'state');
    return Array.from(state);
  };
  const play = (player: string, x: number[]): Record<string, number> =>
    inputsOf(rules, player, game.play(costate(x, horizon), x, rules.origin - rules.flow * horizon));
  return Object.assign(new MeshSolution(snapshot), {
    converged,
    control: (state: ArrayLike<number>) => play('control', stateOf(state)),
    disturbance: (state: ArrayLike<number>) => play('disturbance', stateOf(state)),
    trajectory: (state: ArrayLike<number>) => {
      if (isSplit)
        throw new HjdgError(
          'unsupported',
          "a path may leave this rank's part. Load the run's checkpoint in one process, and ask there.",
          { field: 'ranks' },
        );
      return follow(guide, stateOf(state), !mayRefuse || snapshot.field.at(state) <= 0);
    },
  });
}

/** Finds the states that can reach a target, or cannot avoid it, and the inputs that do so. */
export const reach = (problem: ReachProblem): Promise<ReachResult> => runReach(problem);

export async function runReach(problem: ReachProblem, loaded?: Loaded): Promise<ReachResult> {
  check(reachSchema, problem);
  const job = new Job('reach', problem, loaded);
  const resolved = resolveReach(job.problem);
  const { mesh, vocabulary, bounds, split, equation } = resolved;
  const { rules, game, goal, kind, isAutonomous, isMonotone } = equation;
  const hasCost = rules.cost !== 0;
  if (job.hasNewTime && !isAutonomous && rules.flow > 0)
    throw invalid(
      'time',
      "is not the checkpoint's horizon, from which this problem counts t backward. Keep that one, or solve from the start.",
    );
  const run = await job.complete(resolved);
  const { snapshot } = run;

  const stopsAtTarget = kind === 'tube' && !hasCost;
  const { field, arrival } = snapshot;
  const pointField = ({ field, data }: NamedField): PointField =>
    new PointField(field, data, mesh, vocabulary);
  const target = pointField(equation.target);
  let costate = historyCostate(resolved, snapshot);
  if (isMonotone && stopsAtTarget && goal === 'reach' && arrival)
    costate = fastestCostate(field, arrival, target);
  else if (isAutonomous && ((stopsAtTarget && goal === 'avoid') || (run.isSettled && !stopsAtTarget)))
    costate = finalCostate(snapshot);
  const obstacle = goal === 'reach' ? bounds.find(({ isNegated }) => isNegated) : undefined;
  // Without a dependence on time, a path starts at t = 0 even if the run stopped early.
  const clocked = isAutonomous && rules.flow > 0 ? { ...rules, origin: snapshot.time } : rules;
  const guide = {
    rules: clocked,
    game,
    mesh,
    order: field.order,
    horizon: snapshot.time,
    target,
    obstacle: obstacle && pointField(obstacle),
    stopsAtTarget,
    costate,
  };
  return resultOf(snapshot, run.isSettled, guide, goal === 'reach' && !hasCost, split !== undefined);
}
