import { range } from '../../basis/lists.js';
import type { Integrals } from './integrals.js';

/**
 * ∫ H v. The returned function starts the lot's residual with it. In a survey it is given `slopes`, raises them
 * to the largest gradient components, and returns the largest rate.
 */
export function cellTerm(
  integrals: Integrals,
): (time: number, scales: readonly number[], slopes?: number[]) => number {
  const { parts, lot, batch, values } = integrals;
  const { kernels } = parts.runtime;
  const { rows } = batch;
  const axes = range(rows.dimension);
  const derivatives = axes.map((axis) => integrals.toGaussPoints(axis));
  const interpolate = integrals.toGaussPoints();
  const project = integrals.toNodes(rows.dimension);
  const valueAlone = parts.hamiltonian.pointwise(batch.capacity, false);
  const fillCoefficients = integrals.coefficients.filler(axes.map(() => integrals.gaussIndices));

  return (time, scales, slopes) => {
    const { points, count } = lot;
    for (const axis of axes) {
      const gradient = batch.row(rows.gradient + axis);
      derivatives[axis](values, gradient);
      kernels.scaleCells(gradient, points, count, integrals.inverseWidths(axis));
      if (slopes) slopes[axis] = Math.max(slopes[axis], kernels.largestSize(gradient, points * count));
    }
    if (parts.hamiltonian.usesValue) interpolate(values, batch.row(rows.value));
    fillCoefficients(batch, lot.cells, count);
    (slopes ? integrals.hamiltonian : valueAlone)(batch, 0, points * count, time, scales);
    project(batch.row(rows.result), integrals.residual);
    return slopes ? kernels.largestRate(batch.address, points, count, integrals.inverseWidths(0)) : 0;
  };
}
