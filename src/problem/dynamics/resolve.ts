import { checkLength } from '../../base/checks/check.js';
import { resolveField } from '../../base/checks/data.js';
import { HjdgError } from '../../base/errors.js';
import type { Field } from '../../base/types/field.js';
import type { NamedField, ReachEquation } from '../equation.js';
import { defineName } from '../names.js';
import { PointField } from '../point-field.js';
import { type ResolvedProblem, resolveSetting, type Setting } from '../resolve.js';
import { formulaGame } from './formula-game.js';
import type { Game, Rules } from './game.js';
import { resolveGroups } from './inputs.js';
import { sampledGame } from './sampled-game.js';
import type { ReachProblem } from './types.js';

function resolveRules(problem: ReachProblem, { vocabulary, axes, endTime, method }: Setting): Rules {
  const { dynamics, control = {}, disturbance = {}, cost = 0, discount = 0 } = problem;
  const samples = method.samples as number;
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

export function gameOf(rules: Rules, dimension: number): Game {
  const { dynamics, cost } = rules;
  return typeof dynamics === 'function' || typeof cost === 'function'
    ? sampledGame(rules, dimension)
    : formulaGame(rules, [...dynamics], String(cost));
}

export function resolveReach(problem: ReachProblem): ResolvedProblem<ReachEquation> {
  const { goal = 'reach', kind = 'tube', arrivalTime = true, tolerance } = problem;
  const setting = resolveSetting('reach', { ...problem, arrivalTime });
  const { mesh, method, vocabulary, bounds, dataSides } = setting;
  const rules = resolveRules(problem, setting);
  if (goal === 'avoid' && dataSides.some((side) => side.kind === 'wall')) {
    throw new HjdgError(
      'unsupported',
      '\'wall\' does not combine with the goal "avoid". Add the outside of the mesh to the target.',
      { field: 'boundary' },
    );
  }

  const named = (field: string, given: Field): NamedField => ({
    field,
    data: resolveField(field, given, mesh.dimension),
  });
  const pointField = ({ field, data }: NamedField): PointField =>
    new PointField(field, data, mesh, vocabulary);
  const target = named('target', problem.target);
  const shape = pointField(target);
  if (rules.cost === 0 && !shape.evaluator.usesTime)
    shape.checkHasInside(shape.extremes(mesh.basis(method.degree)));

  const game = gameOf(rules, mesh.dimension);
  const fields = [shape, ...[...bounds, ...dataSides].map(pointField)];
  const isAutonomous = !game.usesTime && !fields.some(({ evaluator }) => evaluator.usesTime);
  const initial = problem.initial === undefined ? undefined : named('initial', problem.initial);
  const isMonotone = kind === 'tube' && isAutonomous && !initial;
  return {
    ...setting,
    equation: {
      verb: 'reach',
      rules,
      game,
      goal,
      kind,
      target,
      initial,
      isAutonomous,
      isMonotone,
      tolerance,
    },
  };
}
