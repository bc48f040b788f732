import { check, checkLength } from '../../base/checks/check.js';
import { resolveField } from '../../base/checks/data.js';
import { HjdgError, invalid } from '../../base/errors.js';
import { locate } from '../../mesh/locate.js';
import type { Bound } from '../../problem/bounds.js';
import { formulaGame } from '../../problem/dynamics/formula-game.js';
import type { Game, Rules } from '../../problem/dynamics/game.js';
import { resolveGroups } from '../../problem/dynamics/inputs.js';
import { sampledGame } from '../../problem/dynamics/sampled-game.js';
import { reachSchema } from '../../problem/dynamics/schema.js';
import type { ReachProblem, ReachResult } from '../../problem/dynamics/types.js';
import { defineName } from '../../problem/names.js';
import { PointField } from '../../problem/point-field.js';
import { resolveChecked, type ResolvedProblem, type Setting } from '../../problem/resolve.js';
import { MeshSolution, type Snapshot } from '../../solution/solution.js';
import { Job, type Loaded } from '../job.js';
import { fastestCostate, finalCostate, historyCostate } from './costate.js';
import { follow, type Guide, inputsOf } from './trajectory.js';

function resolveRules(problem: ReachProblem, { vocabulary, axes, endTime }: Setting): Rules {
  const { dynamics, control = {}, disturbance = {}, cost = 0, discount = 0, samples = 15 } = problem;
  if (typeof dynamics !== 'function') checkLength('dynamics', dynamics, axes.length, 'the mesh');
  const sense = problem.goal === 'avoid' ? 1 : -1;
  const groups = [
    ...resolveGroups('control', control, sense),
    ...resolveGroups('disturbance', disturbance, -sense),
  ];
  const taken = new Map(vocabulary);
  for (const { field, names } of groups)
    for (const name of names) defineName(taken, field, name, { kind: 'number', value: 0 });
  const [flow, origin] = problem.direction === 'forward' ? [-1, 0] : [1, endTime];
  return { dynamics, cost, discount, groups, samples, vocabulary, flow, origin, isClamped: false };
}

function gameOf(rules: Rules, dimension: number): Game {
  const { dynamics, cost } = rules;
  return typeof dynamics === 'function' || typeof cost === 'function'
    ? sampledGame(rules, dimension)
    : formulaGame(rules, [...dynamics], String(cost));
}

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
  const { goal = 'reach', kind = 'tube', arrivalTime = true } = problem;
  const base = resolveChecked({ ...problem, arrivalTime });
  const { mesh } = base;
  const basis = mesh.basis(base.method.degree);
  const rules = resolveRules(problem, base);
  const hasCost = rules.cost !== 0;
  if (goal === 'avoid' && base.dataSides.some((side) => side.kind === 'wall')) {
    throw new HjdgError(
      'unsupported',
      '\'wall\' does not combine with the goal "avoid". Add the outside of the mesh to the target.',
      { field: 'boundary' },
    );
  }

  const source = (field: 'target' | 'initial'): ResolvedProblem['initial'] => ({
    field,
    data: resolveField(field, problem[field] ?? 0, mesh.dimension),
  });
  const pointField = ({ field, data }: ResolvedProblem['initial']): PointField =>
    new PointField(field, data, mesh, base.vocabulary);
  const target = pointField(source('target'));
  if (!hasCost && !target.evaluator.usesTime) target.checkHasInside(target.extremes(basis));

  // A tube is V ≤ target. If nothing depends on the time, that is the same as V never rising, which is sharper.
  const unclamped = gameOf(rules, mesh.dimension);
  const fields = [target, ...[...base.bounds, ...base.dataSides].map(pointField)];
  const isAutonomous = !unclamped.usesTime && !fields.some(({ evaluator }) => evaluator.usesTime);
  const isTube = kind === 'tube' && isAutonomous && problem.initial === undefined;
  const game =
    isTube && base.method.scheme !== 'hybrid'
      ? gameOf({ ...rules, isClamped: true }, mesh.dimension)
      : unclamped;
  // For the goal "avoid", an obstacle is one more thing to avoid.
  const bounds = base.bounds.map((bound): Bound =>
    goal === 'avoid' && bound.isNegated ? { ...bound, isLower: false, isNegated: false } : bound,
  );
  if (kind === 'tube' && !isTube) bounds.push({ ...source('target'), isLower: false });

  const derived: ResolvedProblem = {
    ...base,
    hamiltonian: game.hamiltonian,
    initial: source(problem.initial === undefined ? 'target' : 'initial'),
    bounds,
    isTube,
    settlesBelow: problem.tolerance,
    clock: (time) => rules.origin - rules.flow * time,
  };
  const job = new Job('reach', problem, loaded);
  if (job.hasNewTime && !isAutonomous && rules.flow > 0)
    throw invalid(
      'time',
      "is not the checkpoint's horizon, from which this problem counts t backward. Keep that one, or solve from the start.",
    );
  const run = await job.complete(derived);
  const { snapshot } = run;

  const stopsAtTarget = kind === 'tube' && !hasCost;
  const { field, arrival } = snapshot;
  let costate = historyCostate(derived, snapshot);
  if (isTube && stopsAtTarget && goal === 'reach' && arrival) costate = fastestCostate(field, arrival);
  else if (isAutonomous && ((stopsAtTarget && goal === 'avoid') || (run.isSettled && !stopsAtTarget)))
    costate = finalCostate(snapshot);
  const obstacle = bounds
    .filter(({ isNegated }) => isNegated)
    .map(pointField)
    .at(0);
  // Without a dependence on time, a path starts at t = 0 even if the run stopped early.
  const clocked = isAutonomous && rules.flow > 0 ? { ...rules, origin: snapshot.time } : rules;
  const guide = {
    rules: clocked,
    game,
    mesh,
    order: basis.order,
    horizon: snapshot.time,
    target,
    obstacle,
    stopsAtTarget,
    costate,
  };
  return resultOf(snapshot, run.isSettled, guide, goal === 'reach' && !hasCost, base.split !== undefined);
}
