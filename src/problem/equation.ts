import type { Problem } from '../base/types/problem.js';
import type { Source } from '../formula/field/evaluator.js';
import type { PointSources } from './distance/point-sources.js';
import type { Game, Rules } from './dynamics/game.js';
import type { PointField } from './point-field.js';

// What the user stated, checked but not yet recast for any method. The mesh, bounds and boundary are in `Setting`.

/** A field, with its name in errors. */
export interface NamedField {
  field: string;
  data: Source;
}

export interface HamiltonianEquation {
  verb: 'solve';
  hamiltonian: Problem['hamiltonian'];
  initial: NamedField;
}

export interface ReachEquation {
  verb: 'reach';
  rules: Rules;
  /** The rules, solved for their optimal inputs. */
  game: Game;
  goal: 'reach' | 'avoid';
  kind: 'tube' | 'set';
  target: NamedField;
  /** In place of the target's values. */
  initial?: NamedField;
  /** Nothing depends on the time. */
  isAutonomous: boolean;
  /** The value never rises, which is so of an autonomous tube that starts from its target. */
  isMonotone: boolean;
  /** The run ends early once no value changes faster than this. */
  tolerance?: number;
}

export interface TravelEquation {
  verb: 'travelTime';
  speed: PointField;
  /** Unless the speed is a table or a function. */
  speedFormula?: string;
  obstacle?: PointField;
  /** Zero inside the obstacle. */
  speedAt: (x: readonly number[]) => number;
  source: NamedField | PointSources;
}

/** One side of a signed distance: when a front of unit speed from the shape's edge arrives. */
export interface DistanceEquation {
  verb: 'signedDistance';
  shape: PointField;
  side: 'outside' | 'inside';
}

export type Equation = HamiltonianEquation | ReachEquation | TravelEquation | DistanceEquation;
