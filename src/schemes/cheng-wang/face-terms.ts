import { range } from '../../basis/matrix.js';
import type { Reading } from '../scheme.js';
import type { Integrals } from './integrals.js';

/** Slopes this close, as a share of their scale, have no Roe speed of their own: it would be rounding. */
const TIE = 1e-9;

/** Adds one face's terms to the lot's residual, and raises `reading` to what it saw. */
export type FaceTerm = (field: number, time: number, scales: readonly number[], reading: Reading) => void;

/** The face integrals in Cheng and Wang's (2.13): one function per axis and side. */
export function faceTerms(integrals: Integrals): FaceTerm[] {
  const { parts, lot, inside, outside, values } = integrals;
  const { runtime, grid, method, hamiltonian } = parts;
  const { kernels, heap } = runtime;
  const { basis } = grid;
  const { rows } = inside;
  const axes = range(grid.dimension);
  const nodes = grid.cellNodes / basis.order;
  const points = lot.points / method.quadrature;
  const coefficients = hamiltonian.coefficients.length;

  const [neighbours, neighbourValues, neighbourWidths] = [
    lot.allocateList(),
    lot.allocate(),
    lot.allocate(1),
  ];
  const arrays = range(8).map(() => lot.allocate(points));
  const [insideTrace, outsideTrace, insideSlope, outsideSlope, mean, jump, crossed, terms] = arrays;
  const traces = heap.storeI32([...arrays.slice(0, 6), parts.boundary.address]);
  const project = integrals.toNodes(grid.dimension - 1);

  const faceTerm = (axis: number, side: number): FaceTerm => {
    const across = (weights: number[]): ((from: number, to: number) => void) =>
      lot.tensorProduct(axes.map((other) => (other === axis ? lot.store([weights]) : undefined)));
    const [own, far] = [side, 1 - side].map((end) => ({
      trace: across(basis.at(end)),
      slope: across(basis.slopesAt(end)),
      fillCoefficients: integrals.coefficients.filler(
        axes.map((other) => (other === axis ? [method.quadrature + end] : integrals.gaussIndices)),
        'interleaved',
      ),
    }));
    const interpolate = integrals.toGaussPoints(undefined, axis);
    const tangents = axes
      .filter((other) => other !== axis)
      .map((other) => ({ other, derive: integrals.toGaussPoints(other, axis) }));
    const lift = heap.storeF64(basis.liftAt(side));
    const [outer, inner] = [basis.order ** axis, basis.order ** (grid.dimension - 1 - axis)];

    return (field, time, scales, reading) => {
      const { count, cells } = lot;
      kernels.listNeighbours(grid.address, cells, count, axis, side, neighbours);
      kernels.listInverseWidths(grid.address, neighbours, count, axis, neighbourWidths);
      lot.gather(field, neighbourValues, neighbours);
      own.trace(values, insideTrace);
      own.slope(values, insideSlope);
      far.trace(neighbourValues, outsideTrace);
      far.slope(neighbourValues, outsideSlope);
      kernels.scaleCells(insideSlope, nodes, count, integrals.inverseWidths(axis));
      kernels.scaleCells(outsideSlope, nodes, count, neighbourWidths);
      const largestJump = kernels.joinTraces(grid.address, cells, count, axis, side, nodes, traces);

      interpolate(insideSlope, inside.row(rows.gradient + axis));
      interpolate(outsideSlope, outside.row(rows.gradient + axis));
      for (const batch of [inside, outside]) {
        for (const { other, derive } of tangents) {
          derive(mean, batch.row(rows.gradient + other));
          kernels.scaleCells(batch.row(rows.gradient + other), points, count, integrals.inverseWidths(other));
        }
        if (hamiltonian.usesValue) interpolate(mean, batch.row(rows.value));
        own.fillCoefficients(batch, cells, count);
        integrals.hamiltonian(batch, 0, points * count, time, scales);
      }
      heap.copy(outside.row(rows.result), crossed, 8 * points * count);
      if (coefficients > 0) {
        far.fillCoefficients(outside, neighbours, count);
        kernels.keepInsideAtBoundaries(
          grid.address,
          cells,
          count,
          axis,
          side,
          points,
          inside.row(rows.coefficient),
          outside.row(rows.coefficient),
          coefficients,
          inside.rowBytes,
        );
        integrals.hamiltonian(outside, 0, points * count, time, scales);
      }

      interpolate(jump, terms);
      const rate = kernels.roeFlux(
        inside.address,
        outside.address,
        axis,
        side,
        points,
        count,
        crossed,
        terms,
        integrals.inverseWidths(axis),
        method.penalty,
        TIE * scales[axis],
      );
      project(terms, jump);
      kernels.addLifted(lift, basis.order, jump, integrals.residual, outer, inner * count);
      reading.jump = Math.max(reading.jump, largestJump);
      reading.rate = Math.max(reading.rate, rate);
    };
  };

  return axes.flatMap((axis) => [faceTerm(axis, 0), faceTerm(axis, 1)]);
}
