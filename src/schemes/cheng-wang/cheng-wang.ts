import { allFaces, type FaceTerms, Traces } from '../galerkin/faces.js';
import { GalerkinScheme } from '../galerkin/galerkin.js';
import type { Integrals } from '../galerkin/integrals.js';
import type { Discretization, Scheme } from '../scheme.js';
import { penaltyCfl, upwindCfl } from '../stability.js';

/** Slopes this close, as a share of their scale, have no Roe speed of their own: it would be rounding. */
const TIE = 1e-9;

/** The face integrals of (2.13). */
function faceTerms(integrals: Integrals): FaceTerms {
  const { parts, lot, inside, outside } = integrals;
  const { kernels, heap } = parts.runtime;
  const { rows } = inside;
  const coefficients = parts.hamiltonian.coefficients.length;
  const traces = new Traces(integrals);
  const faces = allFaces(integrals, traces);
  const { points } = traces;
  const [crossed, terms] = [lot.allocate(points), lot.allocate(points)];

  return (field, time, scales, reading) => {
    const { count, cells } = lot;
    for (const face of faces) {
      const { axis, side } = face;
      reading.jump = Math.max(reading.jump, face.load(field));
      face.setGradient(inside, traces.mean, traces.insideSlope);
      face.setGradient(outside, traces.mean, traces.outsideSlope);
      for (const batch of [inside, outside]) {
        face.fillInside(batch, cells, count);
        integrals.hamiltonian(batch, 0, points * count, time, scales);
      }
      heap.copy(outside.row(rows.result), crossed, 8 * points * count);
      if (coefficients > 0) {
        face.fillOutside(outside, traces.neighbours, count);
        face.copyAtBoundaries(inside.row(rows.coefficient), outside.row(rows.coefficient), coefficients);
        integrals.hamiltonian(outside, 0, points * count, time, scales);
      }

      face.interpolate(traces.jump, terms);
      const widths = integrals.inverseWidths(axis);
      const rate = kernels.roeFlux(
        inside.address,
        outside.address,
        axis,
        side,
        points,
        count,
        crossed,
        terms,
        widths,
        parts.method.penalty,
        TIE * scales[axis],
      );
      reading.rate = Math.max(reading.rate, rate);
      face.project(terms, traces.jump);
      face.lift(traces.jump);
    }
  };
}

/** Cheng and Wang (2014), section 2.2: DG on φ itself, with Roe's speed and an entropy penalty. */
export function chengWangScheme(parts: Discretization): Scheme {
  const { grid, method } = parts;
  const initialPoints = Math.max(grid.dimension <= 3 ? 6 : 0, method.degree + 2);
  return new GalerkinScheme(parts, faceTerms, Math.min(upwindCfl(method), penaltyCfl(method)), initialPoints);
}
