import { contours } from 'd3-contour';
import { type Interval, type Line, type Point, runs } from './scene.js';
import type { Probe } from './subject.js';

const BISECTIONS = 7;

/** Exact at both ends, which may be those of the mesh. */
export const between = ([low, high]: Interval, share: number): number => (1 - share) * low + share * high;

/** Even samples of a plane, x fastest, and the regions that they outline. Rings that meet a side close beyond it. */
export class Grid {
  constructor(
    private readonly view: readonly Interval[],
    private readonly columns: number,
    private readonly rows: number,
  ) {}

  sample(probe: Probe): Float64Array {
    const { columns, rows } = this;
    const points = new Float64Array(2 * columns * rows);
    for (let j = 0, at = 0; j < rows; j++)
      for (let i = 0; i < columns; i++) [points[at++], points[at++]] = this.point(i, j);
    return probe(points);
  }

  /** Where finite values, linear between samples, are at or above a level. */
  above(values: Float64Array, level: number): Line[] {
    return this.rings(values, level, true).map((ring) => ring.map(([i, j]) => this.point(i, j)));
  }

  /** Where a test holds of the values that `probe` gave. Bisection finds the edge, so that a jump leaves no stairs. */
  where(values: Float64Array, probe: Probe, holds: (value: number) => boolean): Line[] {
    const { columns, rows } = this;
    const flags = values.map((value) => Number(holds(value)));
    const rings = this.rings(flags, 0.5, false);
    // Each vertex within the sides lies halfway between a sample that passes and one that does not.
    const moving = rings.flat().filter(([i, j]) => i >= 0 && j >= 0 && i <= columns - 1 && j <= rows - 1);
    const ways = moving.map(([i, j]) => ({
      axis: Number(Number.isInteger(i)),
      outward: flags[Math.floor(j) * columns + Math.floor(i)] ? 1 : -1,
    }));
    const places = new Map(moving.map((vertex) => [vertex, [...vertex]]));
    for (let step = 0; step < BISECTIONS; step++) {
      const current = [...places.values()];
      probe(Float64Array.from(current.flatMap(([i, j]) => this.point(i, j)))).forEach((value, at) => {
        current[at][ways[at].axis] += (holds(value) ? ways[at].outward : -ways[at].outward) / 2 ** (step + 2);
      });
    }
    return rings.map((ring) =>
      ring.map((vertex) => {
        const [i, j] = places.get(vertex) ?? vertex;
        return this.point(i, j);
      }),
    );
  }

  /** The parts of rings that do not run beyond the sides. */
  edges(rings: readonly Line[]): Line[] {
    const isInside = (point: Point): boolean =>
      this.view.every(([low, high], axis) => Math.abs((point[axis] - low) / (high - low) - 0.5) < 0.5001);
    return rings.flatMap((ring) => runs(ring, isInside));
  }

  /** Carries finite values two samples into the gaps, so that colours run right up to a gap's edge. */
  padded(values: Float64Array): Float64Array {
    const { columns, rows } = this;
    const spread = (known: Float64Array): Float64Array =>
      known.map((value, at) => {
        if (Number.isFinite(value)) return value;
        const [i, j] = [at % columns, Math.floor(at / columns)];
        let [sum, count] = [0, 0];
        for (let row = Math.max(0, j - 1); row <= Math.min(rows - 1, j + 1); row++)
          for (let column = Math.max(0, i - 1); column <= Math.min(columns - 1, i + 1); column++) {
            const near = known[row * columns + column];
            if (Number.isFinite(near)) [sum, count] = [sum + near, count + 1];
          }
        return sum / count;
      });
    return spread(spread(values));
  }

  private point(i: number, j: number): Point {
    return [between(this.view[0], i / (this.columns - 1)), between(this.view[1], j / (this.rows - 1))];
  }

  private rings(values: Float64Array, level: number, isSmooth: boolean): Line[] {
    const { coordinates } = contours()
      .size([this.columns, this.rows])
      .smooth(isSmooth)
      .contour(Array.from(values), level);
    // d3 puts sample i at i + ½.
    return coordinates.flat().map((ring) => ring.map(([i, j]) => [i - 0.5, j - 0.5]));
  }
}
