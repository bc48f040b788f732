import { allFaces, type Face, type FaceTerms } from '../galerkin/faces.js';
import { GalerkinScheme } from '../galerkin/galerkin.js';
import { Handover } from '../galerkin/handover.js';
import type { Integrals } from '../galerkin/integrals.js';
import { Traces } from '../galerkin/traces.js';
import { RoeFlux } from '../roe.js';
import type { Discretization, Reading, Scheme } from '../scheme.js';
import { penaltyStiffness, upwindCfl } from '../stability.js';

/** The face integrals of (2.13). */
function faceTerms(integrals: Integrals): FaceTerms {
  const { parts, lot } = integrals;
  const { rows, coefficients, usesValue } = parts.hamiltonian;
  const traces = new Traces(parts, lot);
  const faces = allFaces(integrals, traces);
  const { points, nodes } = traces;
  const roe = new RoeFlux(parts, lot, points, penaltyStiffness(parts.method));
  const { batch } = roe;
  const handover = new Handover(parts, lot, nodes);
  const [own, other] = [lot.allocate(points), lot.allocate(points)];
  const isCollocated = points === nodes;
  const [jump, ownAtPoints, otherAtPoints] = [traces.jump, own, other].map((array) =>
    isCollocated ? array : lot.allocate(points),
  );

  /** Leaves the nodal terms in `own` and `other`. */
  const findTerms = (
    face: Face,
    field: number,
    time: number,
    scales: readonly number[],
    reading: Reading,
  ): void => {
    const { axis, side } = face;
    const [normal, direction] = [rows.gradient + axis, 2 * side - 1];
    reading.jump = Math.max(reading.jump, face.load(field));
    face.setGradient(batch, traces.mean, traces.insideSlope);
    face.interpolate(traces.outsideSlope, roe.outside(normal));
    for (let row = rows.gradient; row < rows.spread; row++) if (row !== normal) roe.mirror(row);
    if (usesValue) roe.mirror(rows.value);
    face.fillInside(batch, lot.cells, lot.count);
    face.fillOutside(batch, traces.neighbours, lot.count, roe.length);
    traces.copyAtBoundaries(
      axis,
      side,
      points,
      batch.row(rows.coefficient),
      roe.outside(rows.coefficient),
      coefficients.length,
      batch.rowBytes,
    );
    roe.evaluate(time, scales);
    roe.findSpeeds(batch.row(normal), batch.row(rows.speed + axis), direction, scales[axis]);

    if (!isCollocated) face.interpolate(traces.jump, jump);
    const values = {
      jump,
      insideSlope: batch.row(normal),
      outsideSlope: roe.outside(normal),
      insideWidths: integrals.inverseWidths(axis),
      outsideWidths: traces.neighbourWidths,
    };
    roe.findTerms(values, points, direction, ownAtPoints, otherAtPoints);
    roe.report(reading);
    if (isCollocated) return;
    face.project(ownAtPoints, own);
    face.project(otherAtPoints, other);
  };

  return {
    prepare(field, time, scales, reading) {
      handover.startLeaders((axis) => {
        integrals.load(field);
        findTerms(faces[2 * axis], field, time, scales, reading);
        return own;
      });
    },
    add(field, time, scales, reading) {
      for (let axis = 0; axis < rows.dimension; axis++) {
        const lower = faces[2 * axis];
        const upper = faces[2 * axis + 1];
        findTerms(upper, field, time, scales, reading);
        upper.lift(own);
        handover.exchange(axis, traces, other);
        lower.lift(other);
      }
    },
  };
}

/** Cheng and Wang (2014), section 2.2: DG on φ itself, with Roe's speed and an entropy penalty. */
export function chengWangScheme(parts: Discretization): Scheme {
  const { grid, method } = parts;
  const initialPoints = Math.max(grid.dimension <= 3 ? 6 : 0, method.degree + 2);
  return new GalerkinScheme(parts, faceTerms, upwindCfl(method), initialPoints);
}
