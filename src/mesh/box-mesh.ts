import { product, unravel } from '../basis/matrix.js';
import type { Box } from '../problem/mesh.js';

/** A place along one axis: a segment, and the position in it from 0 to 1. */
export interface Place {
  segment: number;
  position: number;
}

/** The same points in every one of some segments of an axis. */
export interface AxisPoints {
  perSegment: number;
  coordinates: Float64Array;
}

/** A box cut along each axis into segments. Cells are numbered with the last axis fastest. */
export class BoxMesh {
  readonly edges: readonly Float64Array[];
  readonly periodic: readonly boolean[];
  readonly dimension: number;
  readonly counts: readonly number[];
  readonly cells: number;
  readonly lower: readonly number[];
  readonly upper: readonly number[];
  readonly lengths: readonly number[];
  /** Per axis, how far rounding can move a coordinate. */
  readonly rounding: readonly number[];

  private readonly strides: readonly number[];

  constructor({ edges, periodic }: Box) {
    this.edges = edges;
    this.periodic = periodic;
    this.dimension = edges.length;
    this.counts = edges.map(({ length }) => length - 1);
    this.cells = product(this.counts);
    this.strides = this.counts.map((_, axis) => product(this.counts.slice(axis + 1)));
    this.lower = edges.map((list) => list[0]);
    this.upper = edges.map((list) => list[list.length - 1]);
    this.lengths = this.lower.map((low, axis) => this.upper[axis] - low);
    this.rounding = this.lower.map((low, axis) => 16 * Number.EPSILON * Math.max(-low, this.upper[axis]));
  }

  segment(cell: number, axis: number): number {
    return ((cell / this.strides[axis]) | 0) % this.counts[axis];
  }

  /** The cell across a face, or −1 at a boundary. */
  neighbour(cell: number, axis: number, side: number): number {
    const last = this.counts[axis] - 1;
    const step = side ? this.strides[axis] : -this.strides[axis];
    if (this.segment(cell, axis) !== (side ? last : 0)) return cell + step;
    return this.periodic[axis] ? cell - last * step : -1;
  }

  width(axis: number, segment: number): number {
    return this.edges[axis][segment + 1] - this.edges[axis][segment];
  }

  /** The point at these positions, from 0 to 1, in a cell. */
  pointIn(cell: number, positions: readonly number[]): number[] {
    return this.pointAt(
      unravel(cell, this.counts).map((segment, axis) => [{ segment, position: positions[axis] }]),
    );
  }

  /** Positions 0 and 1 lie just inside their segment, so that a coefficient that jumps at a face has two limits there. */
  pointsAlong(axis: number, positions: readonly number[]): AxisPoints {
    const edges = this.edges[axis];
    const coordinates = new Float64Array(this.counts[axis] * positions.length);
    for (let segment = 0, at = 0; segment < this.counts[axis]; segment++) {
      const [low, high] = [edges[segment], edges[segment + 1]];
      const inset = Math.min(this.rounding[axis], (high - low) / 1024);
      for (const position of positions) {
        coordinates[at++] =
          position === 0 ? low + inset : position === 1 ? high - inset : low + position * (high - low);
      }
    }
    return { perSegment: positions.length, coordinates };
  }

  /** The same point within the first period of each periodic axis. */
  wrap(point: readonly number[]): number[] {
    return point.map((x, axis) =>
      this.periodic[axis]
        ? x - Math.floor((x - this.lower[axis]) / this.lengths[axis]) * this.lengths[axis]
        : x,
    );
  }

  /** The shortest displacement between two points. */
  offset(from: readonly number[], to: readonly number[]): number[] {
    return to.map(
      (x, axis) =>
        x -
        from[axis] -
        (this.periodic[axis] ? Math.round((x - from[axis]) / this.lengths[axis]) * this.lengths[axis] : 0),
    );
  }

  /** Nothing if the point is outside the mesh. */
  locatePoint(point: ArrayLike<number>): Place[][] | undefined {
    const places = this.counts.map((_, axis) => this.locate(axis, point[axis]));
    return places.every(({ length }) => length > 0) ? places : undefined;
  }

  pointAt(places: readonly (readonly Place[])[]): number[] {
    return places.map(
      ([{ segment, position }], axis) => this.edges[axis][segment] + position * this.width(axis, segment),
    );
  }

  /** No place outside the mesh, two on a face between cells, and otherwise one. */
  locate(axis: number, coordinate: number): Place[] {
    const edges = this.edges[axis];
    const [count, lower, length] = [this.counts[axis], this.lower[axis], this.lengths[axis]];
    let slack = this.rounding[axis];
    let x = coordinate;
    if (this.periodic[axis] && (x < lower || x > this.upper[axis])) {
      x -= Math.floor((x - lower) / length) * length;
      slack += 4 * Number.EPSILON * Math.abs(coordinate);
    }
    if (!(x >= lower - slack && x <= this.upper[axis] + slack)) return [];

    let segment = 0;
    for (let end = count; end - segment > 1;) {
      const middle = (segment + end) >> 1;
      if (x < edges[middle]) end = middle;
      else segment = middle;
    }
    const [below, above] = [x - edges[segment], edges[segment + 1] - x];
    if (Math.min(below, above) > slack) return [{ segment, position: below / (below + above) }];
    const edge = below < above ? segment : segment + 1;
    const places = [
      { segment: edge - 1, position: 1 },
      { segment: edge, position: 0 },
    ];
    return this.periodic[axis]
      ? places.map((place) => ({ ...place, segment: (place.segment + count) % count }))
      : places.filter((place) => place.segment >= 0 && place.segment < count);
  }
}
