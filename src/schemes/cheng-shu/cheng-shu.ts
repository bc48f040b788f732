import { range } from '../../basis/lists.js';
import { allFaces, type FaceTerms } from '../galerkin/faces.js';
import { GalerkinScheme } from '../galerkin/galerkin.js';
import type { Integrals } from '../galerkin/integrals.js';
import { Traces } from '../galerkin/traces.js';
import type { Discretization, Scheme } from '../scheme.js';
import { twoSidedCfl, upwindCfl } from '../stability.js';
import { reconstructedSlopes } from './reconstruction.js';

/** Returns a function that writes H at the centre of each of the lot's cells to `centres`. */
function centreTerm(
  integrals: Integrals,
  centres: number,
): (time: number, scales: readonly number[]) => void {
  const { parts, lot, batch, values } = integrals;
  const { runtime, grid, method } = parts;
  const { rows } = batch;
  const axes = range(grid.dimension);
  const [middle, slope] = [grid.basis.at(0.5), grid.basis.slopesAt(0.5)].map((weights) =>
    lot.store([weights]),
  );
  const [value, ...derivatives] = [-1, ...axes].map((along) =>
    lot.tensorProduct(axes.map((axis) => (axis === along ? slope : middle))),
  );
  const fillCoefficients = integrals.coefficients.filler(axes.map(() => [method.quadrature + 2]));
  return (time, scales) => {
    value(values, batch.row(rows.value));
    for (const axis of axes) {
      derivatives[axis](values, batch.row(rows.gradient + axis));
      runtime.kernels.scaleCells(
        batch.row(rows.gradient + axis),
        1,
        lot.count,
        integrals.inverseWidths(axis),
      );
    }
    fillCoefficients(batch, lot.cells, lot.count);
    integrals.hamiltonian(batch, 0, lot.count, time, scales);
    runtime.heap.copy(batch.row(rows.result), centres, 8 * lot.count);
  };
}

/** The face integrals of (29), with the entropy fix. */
function faceTerms(integrals: Integrals): FaceTerms {
  const { parts, lot, batch, values } = integrals;
  const { runtime, grid } = parts;
  const { kernels, heap } = runtime;
  const { basis } = grid;
  const traces = new Traces(parts, lot);
  const { nodes } = traces;
  const arrays = range(6).map(() => lot.allocate(nodes));
  const [insideMiddle, outsideMiddle, insideSpeed, outsideSpeed, centres, inflows] = arrays;
  const record = heap.storeI32([traces.inside, traces.outside, ...arrays, traces.jump]);
  const [slope, part] = [lot.allocate(nodes), lot.allocate(nodes)];
  const one = heap.storeF64([1]);
  const findCentres = centreTerm(integrals, centres);

  const halves = reconstructedSlopes(basis).map((row) => [row.slice(0, basis.order), row.slice(basis.order)]);
  const faces = allFaces(integrals, traces).map((face) => ({
    face,
    middle: face.across(basis.at(0.5)),
    samples: halves.map((half) => ({
      own: face.across(half[1 - face.side]),
      far: face.across(half[face.side]),
    })),
  }));

  const add: FaceTerms['add'] = (field, time, scales, reading) => {
    const { count, cells } = lot;
    findCentres(time, scales);
    for (const { face, middle, samples } of faces) {
      const { axis, side } = face;
      const speeds = batch.row(batch.rows.speed + axis);
      const findSpeeds = (trace: number, normalSlope: number): void => {
        face.setGradient(batch, trace, normalSlope);
        integrals.hamiltonian(batch, 0, nodes * count, time, scales);
      };
      reading.jump = Math.max(reading.jump, face.load(field));
      face.fillInside(batch, cells, count);

      samples.forEach(({ own, far }, index) => {
        own(values, slope);
        far(traces.neighbourValues, part);
        kernels.addLifted(one, 1, part, slope, 1, nodes * count);
        kernels.scaleCells(slope, nodes, count, integrals.inverseWidths(axis));
        traces.copyAtBoundaries(
          axis,
          side,
          nodes,
          index === 0 ? traces.outsideSlope : traces.insideSlope,
          slope,
        );
        findSpeeds(traces.mean, slope);
        kernels.lowerInflows(speeds, side, nodes * count, inflows, index === 0);
      });

      findSpeeds(traces.inside, traces.insideSlope);
      heap.copy(speeds, insideSpeed, 8 * nodes * count);
      findSpeeds(traces.outside, traces.outsideSlope);
      heap.copy(speeds, outsideSpeed, 8 * nodes * count);
      middle(values, insideMiddle);
      middle(traces.neighbourValues, outsideMiddle);
      reading.rate = Math.max(
        reading.rate,
        kernels.chengShuFlux(grid.address, cells, count, axis, side, nodes, record),
      );
      face.lift(traces.jump);
    }
  };
  return { add };
}

/** Cheng and Shu (2007) on Q^k, as Bokanowski, Cheng and Shu state it in their section 3.2.1. */
export function chengShuScheme(parts: Discretization): Scheme {
  return new GalerkinScheme(
    parts,
    faceTerms,
    parts.hamiltonian.isLinear
      ? upwindCfl(parts.method)
      : Math.min(upwindCfl(parts.method), twoSidedCfl(parts.method)),
    parts.grid.basis.order,
  );
}
