import { range } from '../../basis/lists.js';
import type { Batch } from '../../hamiltonian/batch.js';
import type { FillCoefficients } from '../coefficients.js';
import type { Reading } from '../scheme.js';
import type { Integrals } from './integrals.js';
import { Traces } from './traces.js';

type LinearMap = (from: number, to: number) => void;

export interface FaceTerms {
  /** Runs before the first lot. It may use the lots itself. */
  prepare?(field: number, time: number, scales: readonly number[], reading: Reading): void;
  /** Adds the lot's face integrals to its residual, and raises `reading` to what it saw. */
  add(field: number, time: number, scales: readonly number[], reading: Reading): void;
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
    const { runtime, grid, method } = integrals.parts;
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
    const { lot, parts } = this.integrals;
    return lot.tensorProduct(
      range(parts.grid.dimension).map((other) => (other === this.axis ? lot.store([weights]) : undefined)),
    );
  }

  /** Fills the traces, and returns the largest jump. */
  load(field: number): number {
    const { integrals, traces, axis, side } = this;
    const { lot, values, parts } = integrals;
    const { kernels } = parts.runtime;
    const [own, far] = this.ends;
    traces.findNeighbours(axis, side);
    lot.gather(field, traces.neighbourValues, traces.neighbours);
    own.trace(values, traces.inside);
    own.slope(values, traces.insideSlope);
    far.trace(traces.neighbourValues, traces.outside);
    far.slope(traces.neighbourValues, traces.outsideSlope);
    kernels.scaleCells(traces.insideSlope, traces.nodes, lot.count, integrals.inverseWidths(axis));
    kernels.scaleCells(traces.outsideSlope, traces.nodes, lot.count, traces.neighbourWidths);
    return traces.join(axis, side);
  }

  /** Gives a batch φ and its tangential derivatives from `trace`, and this normal slope. */
  setGradient(batch: Batch, trace: number, slope: number): void {
    const { lot, parts } = this.integrals;
    const { rows } = batch;
    this.interpolate(slope, batch.row(rows.gradient + this.axis));
    for (const { other, derive } of this.tangents) {
      derive(trace, batch.row(rows.gradient + other));
      parts.runtime.kernels.scaleCells(
        batch.row(rows.gradient + other),
        this.traces.points,
        lot.count,
        this.integrals.inverseWidths(other),
      );
    }
    if (parts.hamiltonian.usesValue) this.interpolate(trace, batch.row(rows.value));
  }

  /** Adds the integral of nodal `terms` against each test function to the residual. */
  lift(terms: number): void {
    const { lot, parts, residual } = this.integrals;
    const { order } = parts.grid.basis;
    const inner = order ** (parts.grid.dimension - 1 - this.axis);
    parts.runtime.kernels.addLifted(
      this.liftColumn,
      order,
      terms,
      residual,
      order ** this.axis,
      inner * lot.count,
    );
  }
}

export function allFaces(integrals: Integrals, traces: Traces): Face[] {
  return range(integrals.parts.grid.dimension).flatMap((axis) =>
    [0, 1].map((side) => new Face(integrals, traces, axis, side)),
  );
}
