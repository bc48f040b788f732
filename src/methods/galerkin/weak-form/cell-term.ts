import { range } from '../../../base/lists.js';
import type { Integrals } from './integrals.js';

/**
 * ∫ H v. The returned function starts the batch's residual with it. In a measurement it is given `slopes`, raises them
 * to the largest gradient components, and returns the largest rate.
 */
export function cellTerm(
  integrals: Integrals,
): (time: number, scales: readonly number[], slopes?: number[]) => number {
  const { context, batch, pointBatch, values } = integrals;
  const { kernels } = context.runtime;
  const { rows } = pointBatch;
  const axes = range(rows.dimension);
  const derivatives = axes.map((axis) => integrals.toGaussPoints(axis));
  const interpolate = integrals.toGaussPoints();
  const project = integrals.toNodes(rows.dimension);
  const valueAlone = context.hamiltonian.pointwise(pointBatch.capacity, false);
  const fillCoefficients = integrals.coefficients.filler(axes.map(() => integrals.gaussIndices));

  return (time, scales, slopes) => {
    const { points, count } = batch;
    for (const axis of axes) {
      const gradient = pointBatch.row(rows.gradient + axis);
      derivatives[axis](values, gradient);
      kernels.scaleCells(gradient, points, count, integrals.inverseWidths(axis));
      if (slopes) slopes[axis] = Math.max(slopes[axis], kernels.largestSize(gradient, points * count));
    }
    if (context.hamiltonian.usesValue) interpolate(values, pointBatch.row(rows.value));
    fillCoefficients(pointBatch, batch.cells, count);
    (slopes ? integrals.hamiltonian : valueAlone)(pointBatch, 0, points * count, time, scales);
    project(pointBatch.row(rows.result), integrals.residual);
    return slopes ? kernels.largestRate(pointBatch.address, points, count, integrals.inverseWidths(0)) : 0;
  };
}
