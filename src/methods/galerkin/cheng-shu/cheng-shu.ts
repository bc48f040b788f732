import { ChengShuFaceRecord } from '../../../../build/abi.js';
import { difference, range } from '../../../base/lists.js';
import type { Discretization, Scheme } from '../common/scheme.js';
import { twoSidedCfl, upwindCfl } from '../common/stability.js';
import { allFaces, type FaceTerms } from '../weak-form/faces.js';
import type { Integrals } from '../weak-form/integrals.js';
import { Traces } from '../weak-form/traces.js';
import { GalerkinScheme } from '../weak-form/weak-form.js';
import { reconstructedSlopes } from './reconstruction.js';

/** Returns a function that writes H at the centre of each of the batch's cells to `centres`. */
function centreTerm(
  integrals: Integrals,
  centres: number,
): (time: number, scales: readonly number[]) => void {
  const { context, batch, pointBatch, values } = integrals;
  const { runtime, grid, method } = context;
  const { rows } = pointBatch;
  const axes = range(grid.dimension);
  const [middle, slope] = [grid.basis.at(0.5), grid.basis.slopesAt(0.5)].map((weights) =>
    batch.store([weights]),
  );
  const [value, ...derivatives] = [-1, ...axes].map((along) =>
    batch.tensorProduct(axes.map((axis) => (axis === along ? slope : middle))),
  );
  const fillCoefficients = integrals.coefficients.filler(axes.map(() => [method.quadrature + 2]));
  return (time, scales) => {
    value(values, pointBatch.row(rows.value));
    for (const axis of axes) {
      derivatives[axis](values, pointBatch.row(rows.gradient + axis));
      runtime.kernels.scaleCells(
        pointBatch.row(rows.gradient + axis),
        1,
        batch.count,
        integrals.inverseWidths(axis),
      );
    }
    fillCoefficients(pointBatch, batch.cells, batch.count);
    integrals.hamiltonian(pointBatch, 0, batch.count, time, scales);
    runtime.heap.copy(pointBatch.row(rows.result), centres, 8 * batch.count);
  };
}

/** The face integrals of (29), with the entropy fix. */
function faceTerms(integrals: Integrals): FaceTerms {
  const { context, batch, pointBatch, values } = integrals;
  const { runtime, grid } = context;
  const { kernels, heap } = runtime;
  const { basis } = grid;
  const traces = new Traces(context, batch);
  const { nodes } = traces;
  const arrays = range(6).map(() => batch.allocate(nodes));
  const [insideMiddle, outsideMiddle, insideSpeed, outsideSpeed, centres, inflows] = arrays;
  const record = heap.storeRecord(ChengShuFaceRecord, {
    inside: traces.inside,
    outside: traces.outside,
    insideMiddle,
    outsideMiddle,
    insideSpeed,
    outsideSpeed,
    centres,
    inflows,
    jump: traces.jump,
  });
  const [slope, part] = [batch.allocate(nodes), batch.allocate(nodes)];
  const one = heap.storeF64([1]);
  const findCentres = centreTerm(integrals, centres);

  const halves = reconstructedSlopes(basis).map((row) => [row.slice(0, basis.order), row.slice(basis.order)]);
  const faces = allFaces(integrals, traces).map((face) => ({
    face,
    middle: face.across(basis.at(0.5)),
    middleSlope: face.across(basis.slopesAt(0.5)),
    rise: heap.storeF64(difference(basis.at(face.side), basis.at(1 - face.side))),
    samples: halves.map((half) => ({
      own: face.across(half[1 - face.side]),
      far: face.across(half[face.side]),
    })),
  }));

  const add: FaceTerms['add'] = (field, time, scales, measurement) => {
    const { count, cells } = batch;
    findCentres(time, scales);
    for (const { face, middle, middleSlope, rise, samples } of faces) {
      const { axis, side } = face;
      const speeds = pointBatch.row(pointBatch.rows.speed + axis);
      const findSpeeds = (trace: number, normalSlope: number): void => {
        face.setGradient(pointBatch, trace, normalSlope);
        integrals.hamiltonian(pointBatch, 0, nodes * count, time, scales);
      };
      measurement.jump = Math.max(measurement.jump, face.load(field));
      if (traces.boundaries > 0) {
        const stride = basis.order ** (grid.dimension - 1 - axis);
        kernels.limitChords(grid.address, field, cells, count, axis, side, nodes, stride, rise, traces.jump);
      }
      face.fillInside(pointBatch, cells, count);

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
      // Where H has a corner the reconstruction can miss an inflow altogether, and the cell then extrapolates itself
      // into a false front. There the speed on its own mid-line stands in.
      if (!context.hamiltonian.isLinear) {
        middleSlope(values, slope);
        kernels.scaleCells(slope, nodes, count, integrals.inverseWidths(axis));
        findSpeeds(insideMiddle, slope);
        kernels.lowerMissedInflows(speeds, side, nodes * count, inflows);
      }
      middle(traces.neighbourValues, outsideMiddle);
      measurement.rate = Math.max(
        measurement.rate,
        kernels.chengShuFlux(grid.address, cells, count, axis, side, nodes, record),
      );
      face.lift(traces.jump);
    }
  };
  return { add };
}

/** Cheng and Shu (2007) on Q^k, as Bokanowski, Cheng and Shu state it in their section 3.2.1. */
export function chengShuScheme(context: Discretization): Scheme {
  return new GalerkinScheme(
    context,
    faceTerms,
    context.hamiltonian.isLinear
      ? upwindCfl(context.method)
      : Math.min(upwindCfl(context.method), twoSidedCfl(context.method)),
    context.grid.basis.order,
  );
}
