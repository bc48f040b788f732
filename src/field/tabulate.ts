import { product } from '../basis/matrix.js';
import { formatNumber, formatPoint, HjdgError } from '../errors.js';
import type { AxisPoints, BoxMesh } from '../mesh/box-mesh.js';
import type { Evaluator } from './evaluator.js';

const POINTS_AT_ONCE = 2048;

/** The tensor product of per-axis points: cell after cell, and within each cell last axis fastest. */
export class CellPoints {
  readonly perCell: number;
  readonly cells: number;
  private readonly cellsAtOnce: number;
  private readonly x: Float64Array[];
  private readonly values: Float64Array;

  constructor(private readonly axes: readonly AxisPoints[]) {
    this.perCell = product(axes.map(({ perSegment }) => perSegment));
    this.cells = product(axes.map(({ perSegment, coordinates }) => coordinates.length / perSegment));
    this.cellsAtOnce = Math.min(this.cells, Math.ceil(POINTS_AT_ONCE / this.perCell));
    this.values = new Float64Array(this.cellsAtOnce * this.perCell);
    this.x = axes.map(() => new Float64Array(this.values.length));
  }

  /** The same positions, from 0 to 1, along every axis of every cell. */
  static inCells(mesh: BoxMesh, positions: readonly number[]): CellPoints {
    return new CellPoints(mesh.counts.map((_, axis) => mesh.pointsAlong(axis, positions)));
  }

  /** Evaluates whole cells at a time, and hands each lot to `take` with its first cell's number. */
  evaluate(
    evaluator: Evaluator,
    time: number,
    take: (values: Float64Array, firstCell: number) => void,
  ): void {
    for (let first = 0; first < this.cells; first += this.cellsAtOnce) {
      const cells = Math.min(this.cellsAtOnce, this.cells - first);
      this.placeCells(first, cells);
      evaluator.evaluate(this.x, cells * this.perCell, time, this.values);
      take(this.values.subarray(0, cells * this.perCell), first);
    }
  }

  /** The same for a user's field, which must be finite or the one infinity that is `allowed`. */
  evaluateFinite(
    field: string,
    evaluator: Evaluator,
    time: number,
    take: (values: Float64Array, firstCell: number) => void,
    allowed = NaN,
  ): void {
    this.evaluate(evaluator, time, (values, firstCell) => {
      for (let index = 0; index < values.length; index++) {
        if (Number.isFinite(values[index]) || values[index] === allowed) continue;
        const position = this.x.map((row) => row[index]);
        const message = `is ${values[index]} at ${formatPoint(position)}, t = ${formatNumber(time)}. It must be defined and finite on the whole mesh.`;
        throw new HjdgError('not-finite', message, { field, position, time });
      }
      take(values, firstCell);
    });
  }

  private placeCells(first: number, cells: number): void {
    let [cellStride, repeats] = [1, 1];
    for (let axis = this.axes.length - 1; axis >= 0; axis--) {
      const { perSegment, coordinates } = this.axes[axis];
      const segments = coordinates.length / perSegment;
      const row = this.x[axis];
      for (let cell = 0, at = 0; cell < cells; cell++) {
        const start = (Math.floor((first + cell) / cellStride) % segments) * perSegment;
        while (at < (cell + 1) * this.perCell) {
          for (let point = start; point < start + perSegment; point++) {
            for (let repeat = 0; repeat < repeats; repeat++) row[at++] = coordinates[point];
          }
        }
      }
      cellStride *= segments;
      repeats *= perSegment;
    }
  }
}

export const singlePoint = (coordinate: number): AxisPoints => ({
  perSegment: 1,
  coordinates: Float64Array.of(coordinate),
});
