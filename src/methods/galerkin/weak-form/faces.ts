import { range } from '../../../base/lists.js';
import type { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { FillCoefficients } from '../common/coefficients.js';
import type { Measurement } from '../common/scheme.js';
import type { Integrals } from './integrals.js';
import { Traces } from './traces.js';

type LinearMap = (from: number, to: number) => void;

export interface FaceTerms {
  /** Runs before the first batch. It may use the batches itself. */
  prepare?(field: number, time: number, scales: readonly number[], measurement: Measurement): void;
  /** Adds the batch's face integrals to its residual, and raises `reading` to what it saw. */
  add(field: number, time: number, scales: readonly number[], measurement: Measurement): void;
}

/** The operators of one face of a cell. */
export class Face {
  /** From the face's nodes to its Gauss points, and back. */
  readonly interpolate: LinearMap;
  readonly project: LinearMap;
  /** The coefficients' limits from this cell and from its neighbour. */
  readonly fillInside: FillCoefficients;
  readonly fillOutside: FillCoefficients;
  private readonly ends: { trace: LinearMap; slope: LinearMap }[];
  private readonly tangents: { other: number; derive: LinearMap }[];
  private readonly liftColumn: number;

  constructor(
    private readonly integrals: Integrals,
    private readonly traces: Traces,
    readonly axis: number,
    readonly side: number,
  ) {
    const { runtime, grid, method } = integrals.context;
    const { basis } = grid;
    const axes = range(grid.dimension);
    const ends = [side, 1 - side];
    this.ends = ends.map((end) => ({
      trace: this.across(basis.at(end)),
      slope: this.across(basis.slopesAt(end)),
    }));
    [this.fillInside, this.fillOutside] = ends.map((end) =>
      integrals.coefficients.filler(
        axes.map((other) => (other === axis ? [method.quadrature + end] : integrals.gaussIndices)),
      ),
    );
    this.interpolate = integrals.toGaussPoints(undefined, axis);
    this.project = integrals.toNodes(grid.dimension - 1);
    this.tangents = axes
      .filter((other) => other !== axis)
      .map((other) => ({ other, derive: integrals.toGaussPoints(other, axis) }));
    this.liftColumn = runtime.heap.storeF64(basis.liftAt(side));
  }

  /** The map from a cell's nodes to the face's that sums each line across it with these weights. */
  across(weights: readonly number[]): LinearMap {
    const { batch, context } = this.integrals;
    return batch.tensorProduct(
      range(context.grid.dimension).map((other) =>
        other === this.axis ? batch.store([weights]) : undefined,
      ),
    );
  }

  /** Fills the traces, and returns the largest jump. */
  load(field: number): number {
    const { integrals, traces, axis, side } = this;
    const { batch, values, context } = integrals;
    const { kernels } = context.runtime;
    const [own, far] = this.ends;
    traces.findNeighbours(axis, side);
    batch.gather(field, traces.neighbourValues, traces.neighbours);
    own.trace(values, traces.inside);
    own.slope(values, traces.insideSlope);
    far.trace(traces.neighbourValues, traces.outside);
    far.slope(traces.neighbourValues, traces.outsideSlope);
    kernels.scaleCells(traces.insideSlope, traces.nodes, batch.count, integrals.inverseWidths(axis));
    kernels.scaleCells(traces.outsideSlope, traces.nodes, batch.count, traces.neighbourWidths);
    return traces.join(axis, side);
  }

  /** Gives a batch φ and its tangential derivatives from `trace`, and this normal slope. */
  setGradient(pointBatch: PointBatch, trace: number, slope: number): void {
    const { batch, context } = this.integrals;
    const { rows } = pointBatch;
    this.interpolate(slope, pointBatch.row(rows.gradient + this.axis));
    for (const { other, derive } of this.tangents) {
      derive(trace, pointBatch.row(rows.gradient + other));
      context.runtime.kernels.scaleCells(
        pointBatch.row(rows.gradient + other),
        this.traces.points,
        batch.count,
        this.integrals.inverseWidths(other),
      );
    }
    if (context.hamiltonian.usesValue) this.interpolate(trace, pointBatch.row(rows.value));
  }

  /** Adds the integral of nodal `terms` against each test function to the residual. */
  lift(terms: number): void {
    const { batch, context, residual } = this.integrals;
    const { order } = context.grid.basis;
    const inner = order ** (context.grid.dimension - 1 - this.axis);
    context.runtime.kernels.addLifted(
      this.liftColumn,
      order,
      terms,
      residual,
      order ** this.axis,
      inner * batch.count,
    );
  }
}

export function allFaces(integrals: Integrals, traces: Traces): Face[] {
  return range(integrals.context.grid.dimension).flatMap((axis) =>
    [0, 1].map((side) => new Face(integrals, traces, axis, side)),
  );
}
