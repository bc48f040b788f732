import type { Evaluator } from '../field/evaluator.js';
import type { Expression } from '../graph.js';
import type { Range } from '../range.js';
import type { Gauges } from './gauges.js';
import type { PointBatch, Rows } from './point-batch.js';

/**
 * Fills the result and speed rows for `count` points from `first` on, and may spoil them for the next point.
 * `scales` holds the typical size of each gradient component.
 */
export type BatchKernel = ((
  batch: PointBatch,
  first: number,
  count: number,
  time: number,
  scales: readonly number[],
) => void) & {
  /** By which the kernels can call it, if it is compiled. They then fill the rows that it needs. */
  entry?: number;
};

/** Numerical Hamiltonians of (p⁺ + p⁻) / 2 and (p⁺ − p⁻) / 2. Their speeds are at least |∂H/∂p| where they take H. */
export interface Fluxes {
  /** Local Lax–Friedrichs with ∂H/∂p at the mean: enough where p⁻ and p⁺ nearly agree. */
  smooth: BatchKernel;
  /**
   * Monotone however far apart they are. With −a⁻ ≤ ∂H/∂p ≤ a⁺ between them and a± ≥ 0, it is
   * H((a⁺p⁻ + a⁻p⁺) / (a⁺ + a⁻)) − Σ a⁺a⁻ (p⁺ − p⁻) / (a⁺ + a⁻): exact upwinding unless the speed changes sign.
   */
  rough: BatchKernel;
}

/** A function of position alone, which a scheme tabulates once and copies into a batch's coefficient rows. */
export interface Coefficient {
  /** Bit i is set if it varies along axis i. */
  axes: number;
  /** Bit i is set if the speed along axis i may depend on it. */
  speedAxes: number;
  evaluator: Evaluator;
}

/** H as a pointwise function on batches. It knows no mesh. */
export interface BatchedHamiltonian {
  readonly rows: Rows;
  readonly coefficients: readonly Coefficient[];
  readonly usesTime: boolean;
  readonly usesValue: boolean;
  /** If H may depend on φ or have humps. The fluxes with speeds raise them, and pointwise kernels the first. */
  readonly gauges?: Gauges;
  /** Unless it is a callback. */
  readonly formula?: Expression;
  /** H is a(x, t) · p + b(x, t, φ), and a is as smooth in x as the coefficients are. */
  readonly isLinear: boolean;
  /** It has humps and then levels off, so a kink matters however steep φ is beside it. */
  readonly levelsOff?: boolean;
  /** It runs no JavaScript, so any thread can evaluate it. */
  readonly isCompiled: boolean;
  /**
   * For a formula, bounds in a box and a stretch of time: on H at p = 0, or with an axis on ∂H/∂p along it at any
   * p whose components are in `slopes`. They and φ are anything, unless given.
   */
  readonly range?: (
    box: readonly Range[],
    time: Range,
    axis?: number,
    phi?: Range,
    slopes?: readonly Range[],
  ) => Range;
  /** H and ∂H/∂p, for batches of this capacity. Without `withSpeeds`, kernels may leave the speed rows alone. */
  pointwise(capacity: number, withSpeeds?: boolean): BatchKernel;
  fluxes(capacity: number, withSpeeds: boolean): Fluxes;
}

/**
 * Where ∂H/∂p has no interval bound, it is taken from chords of H, and sampled at the mean and along each axis at
 * these shares of the spread. The inner pair is irrational, so that a periodic H does not look the same at all of them.
 */
export const PROBES = { outer: 1, inner: (3 - Math.sqrt(5)) / 2 } as const;

/**
 * At a kink, second-order ENO leaves a gap between the slopes that one node and the next see, so a kink that stands
 * still never feels a hump of H in it. Rough fluxes with speeds scan H by `chords` chords over `reach` times the spread,
 * which covers the gap. There is a hump if, from p⁻ to p⁺, their slopes turn from negative to positive, as at the
 * extremum that Godunov's flux would take, and somewhere fall. Both must pass `excused` times the node's own speed, and
 * the share `rounding` of the slopes' range. That is never so for a convex, a concave or a monotone H.
 */
export const HUMPS = { chords: 24, reach: 4, excused: 2, rounding: 0.01 } as const;
