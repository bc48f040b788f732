import { multiply } from '../base/matrix.js';
import { Lagrange } from '../mesh/basis/basis.js';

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
   * Weights on boundary data at the sample times that give this stage's data. They give it the error
   * that the stage has inside; exact values would cost order (Carpenter, Gottlieb, Abarbanel and Don 1995).
   */
  boundaryWeights: number[];
}

export interface Tableau {
  order: number;
  stages: Stage[];
  /** When boundary data is sampled, as shares of the step. */
  sampleTimes: number[];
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
  // Many stages lie too close together to interpolate through.
  const sampleTimes = times.length > 5 ? [0, 0.17, 0.5, 0.83, 1] : times;
  // On a linear problem, stage i holds Σ (Aᵐ 1)ᵢ (dt ∂ₜ)ᵐ φ. Horner's rule sums that for the samples' interpolant.
  const { derivative } = new Lagrange(sampleTimes);
  let weights = times.map(() => sampleTimes.map(() => 0));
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
  return { order, stages, sampleTimes, butcher, result: state };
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
  // Our own: the least error of their order that we found, among those stable for upwind DG at 1.85 times rk4's step.
  'rk3-7': tableau(3, [
    lowStorage(0, 0.35102169687844764, 0.006145460388996951),
    lowStorage(-0.8223379706777225, 0.9052657761998353, -0.03153007674356603),
    lowStorage(-4.99999999896481, 0.2686009431227802, -0.02096626824903636),
    lowStorage(-3.0562986530494283, 0.04554823333326315, -0.0050518356501929465),
    lowStorage(-0.002221725142085688, 0.36868645536904326, -0.0010793073185728225),
    lowStorage(-0.9070772857714327, 0.3183021822247153, 0.0251779922557855),
    lowStorage(-3.5780035267778367, 0.045264369916364594, 0.005778767099195538),
  ]),
  'rk4-8': tableau(4, [
    lowStorage(0, 0.10988144879347556, -0.005676118927221771),
    lowStorage(-0.4500720593317074, 0.5144646068204012, 0.016662342051712447),
    lowStorage(-1.4763403657187013, 0.6037563956099606, -0.003329976329046154),
    lowStorage(-3.2272583458002564, 0.18088029503706654, -0.0017420164396004607),
    lowStorage(0.11113003023004461, 0.05799552376249501, 0.003675520804563362),
    lowStorage(-0.5982440693821311, 0.6830025270304897, -0.05266558673446293),
    lowStorage(-1.7153339407635841, 0.20885901651669112, 0.005130290521702961),
    lowStorage(-1.4116735709673476, 0.06263059633613936, 0.023992207506572466),
  ]),
};
