import type { Method } from '../problem/method.js';

/** The largest stable dt · |a| / h of upwind DG on φ_t + a φ_x = 0, by degree from 1. */
const UPWIND_CFL = {
  // From degree 2 on, RK2 is weakly unstable at any step; these keep its growth far below its error.
  rk2: [0.333, 0.12, 0.07, 0.045, 0.03, 0.022, 0.017],
  rk3: [0.409, 0.209, 0.13, 0.089, 0.066, 0.051, 0.04],
  rk4: [0.679, 0.352, 0.22, 0.151, 0.111, 0.086, 0.068],
};

export const upwindCfl = ({ integrator, degree }: Method): number => UPWIND_CFL[integrator][degree - 1];

/** How far each integrator's stability region reaches along the negative real axis, less a margin. */
const REAL_REACH = { rk2: 1.9, rk3: 2.4, rk4: 4.4 };

/** The same for the entropy penalty, which damps a jump of the slope at the rate C n² (n² − 1) |a| / h on n nodes. */
export function penaltyCfl({ integrator, degree, penalty }: Method): number {
  const squared = (degree + 1) ** 2;
  return REAL_REACH[integrator] / (penalty * squared * (squared - 1));
}

/** The same where both cells at a face take it for an inflow, which damps its jump at the rate 2 n² |a| / h. */
export const twoSidedCfl = ({ integrator, degree }: Method): number =>
  REAL_REACH[integrator] / (2 * (degree + 1) ** 2);
