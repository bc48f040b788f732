import { product } from '../../base/lists.js';
import { CellPoints } from './tabulate.js';

/** The same points in every one of some segments of an axis. */
export interface AxisPoints {
  perSegment: number;
  coordinates: Float64Array;
}

export const singlePoint = (coordinate: number): AxisPoints => ({
  perSegment: 1,
  coordinates: Float64Array.of(coordinate),
});

/** The tensor product of per-axis points: cell after cell, and within each cell last axis fastest. */
export function tensorPoints(axes: readonly AxisPoints[]): CellPoints {
  const perCell = product(axes.map(({ perSegment }) => perSegment));
  const total = product(axes.map(({ perSegment, coordinates }) => coordinates.length / perSegment));
  return new CellPoints(axes.length, total, perCell, (first, cells, x) => {
    let [cellStride, repeats] = [1, 1];
    for (let axis = axes.length - 1; axis >= 0; axis--) {
      const { perSegment, coordinates } = axes[axis];
      const segments = coordinates.length / perSegment;
      const row = x[axis];
      for (let cell = 0, at = 0; cell < cells; cell++) {
        const start = (Math.floor((first + cell) / cellStride) % segments) * perSegment;
        while (at < (cell + 1) * perCell) {
          for (let point = start; point < start + perSegment; point++) {
            for (let repeat = 0; repeat < repeats; repeat++) row[at++] = coordinates[point];
          }
        }
      }
      cellStride *= segments;
      repeats *= perSegment;
    }
  });
}
