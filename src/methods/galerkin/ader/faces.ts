import { product, range, totalDegrees, unravel } from '../../../base/lists.js';
import { type Matrix, transpose } from '../../../base/matrix.js';
import { legendre, legendreSlopes } from '../../../mesh/basis/legendre.js';
import type { CellBatch, SparseMap } from '../common/cell-batch.js';
import type { CoefficientTables, FillCoefficients } from '../common/coefficients.js';
import { RoeFlux } from '../common/roe.js';
import type { Discretization, Measurement } from '../common/scheme.js';
import { penaltyStiffness } from '../common/stability.js';
import { Traces } from '../weak-form/traces.js';
import { positionsFor } from './predictor.js';

interface Face {
  /** From a cell's modes to those of φ and of its slope on this face. */
  trace: SparseMap;
  slope: SparseMap;

  fillCoefficients: FillCoefficients;
}

/** The ADER paper's face integrals (section 4.2), from φ's mean over the step, with speeds frozen at each centre. */
export class FrozenFaces {
  /** Modes on a face. */
  readonly size: number;
  readonly traces: Traces;
  /** Where `findTerms` leaves the terms for the cells inside, and then for those outside. */
  readonly own: number;
  /** Per axis, from the terms on a cell's upper face and then its lower one to the change of its modes. */
  readonly lifts: SparseMap[];
  private readonly faces: Face[];
  private readonly cellModes: number;
  private readonly roe: RoeFlux;
  /** From a face's modes to the value at its centre, and to the slope there along each of its own axes. */
  private readonly centre: SparseMap;
  private readonly tangents: SparseMap[];
  private readonly toNodal: SparseMap;
  private readonly toModal: SparseMap;
  private readonly spare: number;

  constructor(
    private readonly context: Discretization,
    private readonly batch: CellBatch,
    coefficients: CoefficientTables,
  ) {
    const { dimension, basis } = context.grid;
    const { degree } = basis;
    const cellModes = totalDegrees(dimension, degree);
    const modes = totalDegrees(dimension - 1, degree);
    this.size = modes.length;
    this.traces = new Traces(context, batch);
    this.roe = new RoeFlux(context, batch, 1, penaltyStiffness(context.method));
    this.cellModes = cellModes.length;
    this.own = batch.allocate(2 * this.size);
    this.spare = batch.allocate(this.traces.nodes);

    const across = (axis: number, weights: number[]): Matrix =>
      modes.map((mode) =>
        cellModes.map((degrees) =>
          degrees.filter((_, other) => other !== axis).join() === mode.join() ? weights[degrees[axis]] : 0,
        ),
      );
    this.lifts = range(dimension).map((axis) =>
      batch.sparse(
        transpose(
          [1, 0].flatMap((side) =>
            across(
              axis,
              legendre(degree, side).map((value, n) => (2 * n + 1) * value),
            ),
          ),
        ),
      ),
    );

    this.faces = range(2 * dimension).map((face) => {
      const [axis, side] = [face >> 1, face & 1];
      const centre = range(dimension).map((other) =>
        positionsFor(degree).indexOf(other === axis ? side : 0.5),
      );
      return {
        trace: batch.sparse(across(axis, legendre(degree, side))),
        slope: batch.sparse(across(axis, legendreSlopes(degree, side))),
        fillCoefficients: coefficients.fillerAt([centre]),
      };
    });
    const atCentre = (along: number): SparseMap =>
      batch.sparse([
        modes.map((mode) =>
          product(mode.map((n, axis) => (axis === along ? legendreSlopes : legendre)(degree, 0.5)[n])),
        ),
      ]);
    this.centre = atCentre(-1);
    this.tangents = range(dimension - 1).map(atCentre);
    const nodes = range(this.traces.nodes).map((node) =>
      unravel(
        node,
        modes[0].map(() => basis.order),
      ),
    );
    this.toNodal = batch.sparse(
      nodes.map((node) => modes.map((mode) => product(mode.map((n, axis) => basis.toNodal[node[axis]][n])))),
    );
    this.toModal = batch.sparse(
      modes.map((mode) => nodes.map((node) => product(mode.map((n, axis) => basis.toModal[n][node[axis]])))),
    );
  }

  /** `inside` holds the batch's modes, and `means` every cell's. `slopes` rise to the largest seen. */
  findTerms(
    axis: number,
    side: number,
    inside: number,
    means: number,
    inverseWidths: number,
    time: number,
    scales: readonly number[],
    slopes: number[],
    measurement: Measurement,
  ): void {
    const { batch, traces, roe, size } = this;
    const {
      runtime: { kernels },
      hamiltonian: { rows, coefficients, usesValue },
    } = this.context;
    const { pointBatch } = roe;
    const own = this.faces[2 * axis + side];
    const far = this.faces[2 * axis + 1 - side];
    const insideWidths = batch.point(inverseWidths, axis);
    const normal = rows.gradient + axis;

    traces.findNeighbours(axis, side);
    batch.gather(means, traces.neighbourValues, traces.neighbours, this.cellModes);
    own.trace(inside, traces.inside);
    own.slope(inside, traces.insideSlope, insideWidths);
    far.trace(traces.neighbourValues, traces.outside);
    far.slope(traces.neighbourValues, traces.outsideSlope, traces.neighbourWidths);
    measurement.jump = Math.max(measurement.jump, this.join(axis, side));

    this.centre(traces.insideSlope, pointBatch.row(normal));
    this.centre(traces.outsideSlope, roe.outside(normal));
    this.tangents.forEach((tangent, index) => {
      const other = index + Number(index >= axis);
      tangent(traces.mean, pointBatch.row(rows.gradient + other), batch.point(inverseWidths, other));
      roe.mirror(rows.gradient + other);
    });
    if (usesValue) {
      this.centre(traces.mean, pointBatch.row(rows.value));
      roe.mirror(rows.value);
    }
    own.fillCoefficients(pointBatch, batch.cells, batch.count);
    far.fillCoefficients(pointBatch, traces.neighbours, batch.count, batch.count);
    traces.copyAtBoundaries(
      axis,
      side,
      1,
      pointBatch.row(rows.coefficient),
      roe.outside(rows.coefficient),
      coefficients.length,
      pointBatch.rowBytes,
    );
    roe.evaluate(time, scales);
    roe.findSpeeds(pointBatch.row(normal), pointBatch.row(rows.speed + axis), 2 * side - 1, scales[axis]);
    const { jump, insideSlope, outsideSlope, neighbourWidths: outsideWidths } = traces;
    roe.findTerms(
      { jump, insideSlope, outsideSlope, insideWidths, outsideWidths },
      size,
      2 * side - 1,
      this.own,
      batch.point(this.own, size),
    );

    roe.report(measurement);
    measurement.rate = Math.max(
      measurement.rate,
      kernels.largestRate(pointBatch.address, 1, batch.count, inverseWidths),
    );
    slopes[axis] = Math.max(slopes[axis], kernels.largestSize(pointBatch.row(normal), batch.count));
  }

  /** Boundaries act on nodal values, so a batch that has any takes its traces there and back. */
  private join(axis: number, side: number): number {
    const { traces, batch } = this;
    if (traces.boundaries === 0)
      return this.context.runtime.kernels.joinTraces(traces.address, this.size * batch.count);
    const { inside, outside, insideSlope, outsideSlope, mean, jump } = traces;
    for (const array of [inside, outside, insideSlope, outsideSlope])
      this.transform(this.toNodal, array, this.size);
    const largest = traces.join(axis, side);
    for (const array of [mean, jump, insideSlope, outsideSlope])
      this.transform(this.toModal, array, traces.nodes);
    return largest;
  }

  private transform(map: SparseMap, array: number, points: number): void {
    this.context.runtime.kernels.copyValues(array, this.spare, 8 * points * this.batch.count);
    map(this.spare, array);
  }
}
