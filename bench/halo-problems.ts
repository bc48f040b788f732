import type { ReachProblem } from 'hjdg';
import { car4d } from '../examples/reach-problems.js';

type BoxProblem = ReachProblem & { mesh: { cells: number[] }; degree: number; time: number };

const six = (value: number): number[] => new Array<number>(6).fill(value);

/** The problem of examples/six-dimensions.ts, on 16 nodes per axis. */
const carts = (degree: number): BoxProblem => ({
  mesh: { lower: six(-2), upper: six(2), cells: six(16 / (degree + 1)) },
  axes: ['q0', 'v0', 'q1', 'v1', 'q2', 'v2'],
  dynamics: ['v0', 'u0', 'v1', 'u1', 'v2', 'u2'],
  control: { u0: [-1, 1], u1: [-0.75, 0.75], u2: [-0.5, 0.5] },
  target: '(max(max(q0^2 + v0^2, q1^2 + v1^2), q2^2 + v2^2) - 1) / 2',
  kind: 'set',
  time: 0.5,
  degree,
  precision: 'f32',
  integrator: 'rk3-7',
});

export const SPLIT_PROBLEMS = {
  '4D car': { ...car4d, mesh: { ...car4d.mesh, cells: [16, 12, 8, 3] }, degree: 3, time: 0.6 },
  '6D carts, degree 3': carts(3),
  '6D carts, degree 1': carts(1),
} satisfies Record<string, BoxProblem>;

export type SplitName = keyof typeof SPLIT_PROBLEMS;
