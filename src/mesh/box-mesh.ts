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

  constructor({ edges, periodic }: Box) {
    this.edges = edges;
    this.periodic = periodic;
    this.dimension = edges.length;
    this.counts = edges.map(({ length }) => length - 1);
    this.cells = product(this.counts);
    this.lower = edges.map((list) => list[0]);
    this.upper = edges.map((list) => list[list.length - 1]);
    this.lengths = this.lower.map((low, axis) => this.upper[axis] - low);
    this.rounding = this.lower.map((low, axis) => 16 * Number.EPSILON * Math.max(-low, this.upper[axis]));
  }

  width(axis: number, segment: number): number {
    return this.edges[axis][segment + 1] - this.edges[axis][segment];
  }

  /** The point at these positions, from 0 to 1, in a cell. */
  pointIn(cell: number, positions: readonly number[]): number[] {
    return unravel(cell, this.counts).map(
      (segment, axis) => this.edges[axis][segment] + positions[axis] * this.width(axis, segment),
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
