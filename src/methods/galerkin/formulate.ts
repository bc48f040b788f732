import type { Hamiltonian } from '../../base/types/hamiltonian.js';
import type { Evaluator } from '../../formula/field/evaluator.js';
import { DerivedHamiltonian } from '../../formula/hamiltonian/formula.js';
import { parse } from '../../formula/parse.js';
import type { Bound } from '../../problem/bounds.js';
import { PointSources } from '../../problem/distance/point-sources.js';
import { gameOf } from '../../problem/dynamics/resolve.js';
import type { DistanceEquation, NamedField, ReachEquation, TravelEquation } from '../../problem/equation.js';
import { type GalerkinOptions, galerkinOptions } from '../../problem/method.js';
import type { ResolvedProblem, Setting } from '../../problem/resolve.js';

/** φ_t + H = 0 within bounds, which is all that DG solves. */
interface Formulation {
  hamiltonian: Hamiltonian | DerivedHamiltonian;
  initial: NamedField;
  bounds: Bound[];
  /** φ may only fall. */
  isTube?: boolean;
  /** The run ends early once no value changes faster than this, or once no more nodes will be reached. */
  settlesBelow?: number;
  settlesOnArrival?: boolean;
  /** The time that fields are given in, from the solver's own. */
  clock?: (time: number) => number;
}

export interface GalerkinProblem extends Setting, Formulation {
  method: GalerkinOptions;
}

function ofReach({ method, mesh, bounds: stated }: Setting, equation: ReachEquation): Formulation {
  const { rules, goal, kind, target, isMonotone } = equation;
  // For the goal "avoid", an obstacle is one more thing to avoid.
  const bounds = stated.map((bound): Bound =>
    goal === 'avoid' && bound.isNegated ? { ...bound, isLower: false, isNegated: false } : bound,
  );
  // A tube is V ≤ target. Where that is the same as V never rising, the latter is sharper.
  if (kind === 'tube' && !isMonotone) bounds.push({ ...target, isLower: false });
  const game =
    isMonotone && method.scheme !== 'hybrid'
      ? gameOf({ ...rules, isClamped: true }, mesh.dimension)
      : equation.game;
  return {
    hamiltonian: game.hamiltonian,
    initial: equation.initial ?? target,
    bounds,
    isTube: isMonotone,
    settlesBelow: equation.tolerance,
    clock: (time) => rules.origin - rules.flow * time,
  };
}

function ofTravel(
  { vocabulary }: Setting,
  { speed, speedFormula, obstacle, source }: TravelEquation,
): Formulation {
  const hamiltonian = new DerivedHamiltonian((graph, { position, gradient }, external) => {
    const factor =
      speedFormula === undefined
        ? external(speed.evaluator)
        : parse(speedFormula, 'speed', graph, vocabulary, { position });
    return graph.mul(factor, graph.norm(gradient));
  });
  const bounds = source instanceof PointSources ? source.bounds : [];
  if (obstacle) {
    const data = { ...obstacle.evaluator, usesTime: false };
    bounds.push({ field: 'obstacle', data, isLower: true, isNegated: true, isInsideOnly: true });
  }
  const initial = source instanceof PointSources ? { field: 'source', data: source.initial } : source;
  return { hamiltonian, initial, bounds, settlesOnArrival: true };
}

function ofDistance({ shape, side }: DistanceEquation): Formulation {
  const data: Evaluator = {
    usesTime: false,
    evaluate(x, count, time, out) {
      shape.evaluator.evaluate(x, count, time, out);
      if (side === 'inside') for (let index = 0; index < count; index++) out[index] = -out[index];
    },
  };
  const hamiltonian = new DerivedHamiltonian((graph, { gradient }) => graph.norm(gradient));
  return { hamiltonian, initial: { field: 'shape', data }, bounds: [], settlesOnArrival: true };
}

function formulationOf({ equation, ...setting }: ResolvedProblem): Formulation {
  switch (equation.verb) {
    case 'solve':
      return { hamiltonian: equation.hamiltonian, initial: equation.initial, bounds: setting.bounds };
    case 'reach':
      return ofReach(setting, equation);
    case 'travelTime':
      return ofTravel(setting, equation);
    case 'signedDistance':
      return ofDistance(equation);
  }
}

/** Recasts what the user stated as a Hamilton–Jacobi equation. */
export const formulate = (problem: ResolvedProblem): GalerkinProblem => ({
  ...problem,
  ...formulationOf(problem),
  method: galerkinOptions(problem.method),
});
