// A generated problem, on [−1, 1] or [−1, 1]² and in units of order 1. Each part is there twice: as a formula
// for the library, and as a function for the referee.

export interface Field {
  text: string;
  at(x: number, y: number, t: number): number;
}

/** A function of one slope q. */
export interface Profile {
  text: string;
  at(q: number): number;
  /** Where it has extrema, which repeat if it has a `period`. */
  turns: number[];
  period?: number;
  /** A bound on the size of its derivative for |q| ≤ slope. */
  speed(slope: number): number;
}

/** coefficient(x) · profile(q), where q is direction · p, or else |p| and the profile does not fall. */
export interface Term {
  coefficient: Field;
  profile: Profile;
  direction?: [number, number];
}

export type Side =
  { kind: 'periodic' | 'extrapolate' | 'wall' } | { kind: 'dirichlet' | 'neumann'; data: Field };

/** H = rate(t) · Σ terms + source(x) + decay.rate · (φ − decay.level) */
export interface Model {
  dimension: number;
  terms: Term[];
  /** The sum of the terms, if a user would write it otherwise. */
  sum?: string;
  rate?: Field;
  source?: Field;
  decay?: { rate: number; level: number };
  initial: Field;
  /** The initial data without its steep region, if it has one. Differences are judged by its range. */
  gentle?: Field;
  /** x−, x+, y−, y+ */
  sides: Side[];
  lower?: Field;
  upper?: Field;
  time: number;
  /** When something jumps in time, in order. */
  breaks: number[];
}

export interface Setup {
  mesh: 'even' | 'uneven' | 'tree' | 'triangles';
  degree: number;
  /** Cells per axis of the coarsest mesh. */
  cells: number;
  /** Whether straight jumps lie on faces. If not, cell counts are odd. */
  onFaces: boolean;
  levels?: number;
  /** Whether the lower bound is given as an `obstacle`. */
  asObstacle?: boolean;
  units: { x: number; y: number; t: number; phi: number };
}

export interface Case {
  seed: number;
  model: Model;
  setup: Setup;
  traits: string[];
}

export const field = (text: string, at: Field['at']): Field => ({ text, at });

export const constant = (value: number): Field => field(`${value}`, () => value);

export const plus = (a: Field, b: Field): Field =>
  field(`(${a.text}) + (${b.text})`, (x, y, t) => a.at(x, y, t) + b.at(x, y, t));

export const times = (factor: number, a: Field): Field =>
  factor === 1 ? a : field(`${factor} * (${a.text})`, (x, y, t) => factor * a.at(x, y, t));

/** A point of a side, by its coordinate along that side. */
export function onSide(side: number, along: number): [number, number] {
  const end = side % 2 ? 1 : -1;
  return side < 2 ? [end, along] : [along, end];
}

/** The initial data within its bounds. */
export function startOf(model: Model, x: number, y: number, data = model.initial): number {
  const capped = Math.min(data.at(x, y, 0), model.upper?.at(x, y, 0) ?? Infinity);
  return Math.max(capped, model.lower?.at(x, y, 0) ?? -Infinity);
}

/** The initial slope along a side's outward normal. */
export function outwardSlope(model: Model, side: number, along: number): number {
  const [x, y] = onSide(side, along);
  const inside = 1 - 1e-7;
  const behind = side < 2 ? startOf(model, x * inside, y) : startOf(model, x, y * inside);
  return (startOf(model, x, y) - behind) / 1e-7;
}
