import type { GalerkinOptions } from '../../../problem/method.js';

/** The largest stable dt · |a| / h of upwind DG on φ_t + a φ_x = 0, by degree from 1. */
const UPWIND_CFL = {
  // From degree 2 on, RK2 is weakly unstable at any step; these keep its growth far below its error.
  rk2: [0.333, 0.12, 0.07, 0.045, 0.03, 0.022, 0.017],
  rk3: [0.409, 0.209, 0.13, 0.089, 0.066, 0.051, 0.04],
  rk4: [0.679, 0.352, 0.22, 0.151, 0.111, 0.086, 0.068],
  'rk3-7': [1.26, 0.65, 0.406, 0.28, 0.207, 0.16, 0.127],
  'rk4-8': [1.279, 0.657, 0.411, 0.282, 0.208, 0.16, 0.128],
  ader: [0.333, 0.17, 0.103],
};

export const upwindCfl = ({ integrator, degree }: GalerkinOptions): number =>
  UPWIND_CFL[integrator][degree - 1];

/** Steps longer than rk4's undershoot at a jump of φ, which starts false fronts or grows. */
export const besideJumps = (method: GalerkinOptions): GalerkinOptions =>
  upwindCfl(method) > UPWIND_CFL.rk4[method.degree - 1] ? { ...method, integrator: 'rk4' } : method;

/** The gradient is of one degree less than φ. */
export const gradientCfl = (method: GalerkinOptions): number =>
  method.degree > 1 ? upwindCfl({ ...method, degree: method.degree - 1 }) : 1;

/** On triangles and on tetrahedra by degree, as a share of that, with h the longest chord along each axis. */
const SIMPLEX_SHARES = [
  [0.65, 0.73, 0.79, 0.8],
  [0.5, 0.6, 0.67, 0.72],
];

export const simplexCfl = (method: GalerkinOptions, dimension: number): number =>
  SIMPLEX_SHARES[dimension - 2][method.degree - 1] * upwindCfl(method);

/** How far each integrator's stability region reaches along the negative real axis, less a margin. */
export const REAL_REACH = { rk2: 1.9, rk3: 2.4, rk4: 4.4, 'rk3-7': 7.5, 'rk4-8': 7.5, ader: 1.9 };

/** On n nodes, an entropy penalty of 1 / h damps a jump of the slope at this rate. */
export function penaltyStiffness({ degree }: GalerkinOptions): number {
  const squared = (degree + 1) ** 2;
  return squared * (squared - 1);
}

/** The stable step where both cells at a face take it for an inflow, which damps its jump at the rate 2 n² |a| / h. */
export const twoSidedCfl = ({ integrator, degree }: GalerkinOptions): number =>
  REAL_REACH[integrator] / (2 * (degree + 1) ** 2);
