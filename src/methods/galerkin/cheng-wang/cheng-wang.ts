import { RoeFlux } from '../common/roe.js';
import type { Discretization, Measurement, Scheme } from '../common/scheme.js';
import { penaltyStiffness, upwindCfl } from '../common/stability.js';
import { FaceExchange } from '../weak-form/face-exchange.js';
import { allFaces, type Face, type FaceTerms } from '../weak-form/faces.js';
import type { Integrals } from '../weak-form/integrals.js';
import { Traces } from '../weak-form/traces.js';
import { GalerkinScheme } from '../weak-form/weak-form.js';

/** The face integrals of (2.13). */
function faceTerms(integrals: Integrals): FaceTerms {
  const { context, batch } = integrals;
  const { rows, coefficients, usesValue } = context.hamiltonian;
  const traces = new Traces(context, batch);
  const faces = allFaces(integrals, traces);
  const { points, nodes } = traces;
  const roe = new RoeFlux(context, batch, points, penaltyStiffness(context.method));
  const { pointBatch } = roe;
  const faceExchange = new FaceExchange(context, batch, nodes);
  const [own, other] = [batch.allocate(points), batch.allocate(points)];
  const isCollocated = points === nodes;
  const [jump, ownAtPoints, otherAtPoints] = [traces.jump, own, other].map((array) =>
    isCollocated ? array : batch.allocate(points),
  );

  /** Leaves the nodal terms in `own` and `other`. */
  const findTerms = (
    face: Face,
    field: number,
    time: number,
    scales: readonly number[],
    measurement: Measurement,
  ): void => {
    const { axis, side } = face;
    const [normal, direction] = [rows.gradient + axis, 2 * side - 1];
    measurement.jump = Math.max(measurement.jump, face.load(field));
    face.setGradient(pointBatch, traces.mean, traces.insideSlope);
    face.interpolate(traces.outsideSlope, roe.outside(normal));
    for (let row = rows.gradient; row < rows.spread; row++) if (row !== normal) roe.mirror(row);
    if (usesValue) roe.mirror(rows.value);
    face.fillInside(pointBatch, batch.cells, batch.count);
    face.fillOutside(pointBatch, traces.neighbours, batch.count, roe.length);
    traces.copyAtBoundaries(
      axis,
      side,
      points,
      pointBatch.row(rows.coefficient),
      roe.outside(rows.coefficient),
      coefficients.length,
      pointBatch.rowBytes,
    );
    roe.evaluate(time, scales);
    roe.findSpeeds(pointBatch.row(normal), pointBatch.row(rows.speed + axis), direction, scales[axis]);

    if (!isCollocated) face.interpolate(traces.jump, jump);
    const values = {
      jump,
      insideSlope: pointBatch.row(normal),
      outsideSlope: roe.outside(normal),
      insideWidths: integrals.inverseWidths(axis),
      outsideWidths: traces.neighbourWidths,
    };
    roe.findTerms(values, points, direction, ownAtPoints, otherAtPoints);
    roe.report(measurement);
    if (isCollocated) return;
    face.project(ownAtPoints, own);
    face.project(otherAtPoints, other);
  };

  return {
    prepare(field, time, scales, measurement) {
      faceExchange.startLeaders((axis) => {
        integrals.load(field);
        findTerms(faces[2 * axis], field, time, scales, measurement);
        return own;
      });
    },
    add(field, time, scales, measurement) {
      for (let axis = 0; axis < rows.dimension; axis++) {
        const lower = faces[2 * axis];
        const upper = faces[2 * axis + 1];
        findTerms(upper, field, time, scales, measurement);
        upper.lift(own);
        faceExchange.exchange(axis, traces, other);
        lower.lift(other);
      }
    },
  };
}

/** Cheng and Wang (2014), section 2.2: DG on φ itself, with Roe's speed and an entropy penalty. */
export function chengWangScheme(context: Discretization): Scheme {
  const { grid, method } = context;
  const initialPoints = Math.max(grid.dimension <= 3 ? 6 : 0, method.degree + 2);
  return new GalerkinScheme(context, faceTerms, upwindCfl(method), initialPoints);
}
