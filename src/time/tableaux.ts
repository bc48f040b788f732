import { Lagrange } from '../basis/basis.js';
import { multiply } from '../basis/matrix.js';

/** increment ← carry · increment + dt · φ_t;  φ ← (1 − keep) (φ + weight · increment) + keep · the step's start */
interface Coefficients {
  carry: number;
  weight: number;
  keep: number;
  /** Summed over the increments, these give an error estimate that is one order short of the step's own. */
  errorWeight: number;
}

export interface Stage extends Coefficients {
  /** As a share of the step. */
  time: number;
  /**
   * Weights on boundary data at the stages' times that give this stage's data. They give it the error
   * that the stage has inside; exact values would cost order (Carpenter, Gottlieb, Abarbanel and Don 1995).
   */
  boundaryWeights: number[];
}

export interface Tableau {
  order: number;
  stages: Stage[];
  /** Each stage's value, and the result, as weights on the stages' slopes. */
  butcher: number[][];
  result: number[];
}

function tableau(order: number, coefficients: Coefficients[]): Tableau {
  let increment = coefficients.map(() => 0);
  let state = increment;
  const butcher = coefficients.map(({ carry, weight, keep }, stage) => {
    const before = state;
    increment = increment.map((entry, other) => carry * entry + Number(other === stage));
    state = state.map((entry, other) => (1 - keep) * (entry + weight * increment[other]));
    return before;
  });
  const times = butcher.map((row) => row.reduce((a, b) => a + b));
  // On a linear problem, stage i holds Σ (Aᵐ 1)ᵢ (dt ∂ₜ)ᵐ φ. Horner's rule sums that for the samples' interpolant.
  const { derivative } = new Lagrange(times);
  let weights = times.map(() => times.map(() => 0));
  for (let power = 0; power < times.length; power++) {
    weights = multiply(multiply(butcher, weights), derivative).map((row) =>
      row.map((entry, sample) => entry + Number(sample === 0)),
    );
  }
  const stages = coefficients.map((stage, index) => ({
    ...stage,
    time: times[index],
    boundaryWeights: weights[index],
  }));
  return { order, stages, butcher, result: state };
}

const tvd = (keep: number, errorWeight: number): Coefficients => ({ carry: 0, weight: 1, keep, errorWeight });
const lowStorage = (carry: number, weight: number, errorWeight: number): Coefficients => ({
  carry,
  weight,
  keep: 0,
  errorWeight,
});

export const TABLEAUX = {
  // Shu and Osher (1988).
  rk2: tableau(2, [tvd(0, -1 / 6), tvd(1 / 2, 1 / 6)]),
  rk3: tableau(3, [tvd(0, 1 / 12), tvd(3 / 4, 1 / 12), tvd(1 / 3, -1 / 6)]),
  // Carpenter and Kennedy (1994). The error weights annul the four conditions of third order.
  rk4: tableau(4, [
    lowStorage(0, 1432997174477 / 9575080441755, -0.016938297450083913),
    lowStorage(-567301805773 / 1357537059087, 5161836677717 / 13612068292357, 0.05598115405280576),
    lowStorage(-2404267990393 / 2016746695238, 1720146321549 / 2090206949498, -0.15750538356775312),
    lowStorage(-3550918686646 / 2091501179385, 3134564353537 / 4481467310338, 0.06480051578204604),
    lowStorage(-1275806237668 / 842570457699, 2277821191437 / 14882151754819, 0.005218974279648095),
  ]),
};
