import type { CellRange } from '../base/ranges.js';
import type { CellPoints } from '../formula/field/tabulate.js';
import type { CellBasis } from './basis/basis.js';
import type { Quadrature } from './basis/legendre.js';
import type { PlaceList } from './place-list.js';

/** A cell, and reference coordinates in it. */
export interface Place {
  cell: number;
  position: readonly number[];
}

/** A point, in each of the cells that touch it. */
export type Places = readonly Place[];

/**
 * What every kind of mesh can answer. A cell is a product of `factors` copies of one shape: of an interval per axis,
 * or of one simplex. Bases, quadratures and lists of `positions` are for that shape, with its coordinates in a flat list.
 */
export abstract class Domain {
  readonly dimension: number;
  readonly lengths: readonly number[];
  /** Per axis, how far rounding can move a coordinate. */
  readonly rounding: readonly number[];
  abstract readonly cells: number;
  abstract readonly factors: number;
  /** Whether a path can run on past the bounds along each axis. */
  abstract readonly periodic: readonly boolean[];

  constructor(
    readonly lower: readonly number[],
    readonly upper: readonly number[],
  ) {
    this.dimension = lower.length;
    this.lengths = lower.map((low, axis) => upper[axis] - low);
    this.rounding = lower.map((low, axis) => 16 * Number.EPSILON * Math.max(-low, upper[axis]));
  }

  abstract basis(degree: number): CellBasis;
  /** With `count` Gauss points along each axis. */
  abstract quadrature(count: number): Quadrature;
  /** These positions in every cell. */
  abstract points(positions: readonly number[]): CellPoints;

  /** A cell's size along each axis. */
  abstract widths(cell: number): number[];
  abstract volumeOf(cell: number): number;
  /** The derivative of a reference coordinate along an axis. */
  abstract positionSlope(cell: number, coordinate: number, axis: number): number;

  abstract pointIn(cell: number, position: readonly number[]): number[];
  /** Nothing if the point is outside the mesh. */
  abstract locatePoint(point: ArrayLike<number>): Places | undefined;
  /** Adds the places of the point whose coordinates begin at `at`. The first is that of `locatePoint`. */
  abstract addPlaces(points: Float64Array, at: number, list: PlaceList): void;
  /** The shortest displacement between two points, whether or not it stays inside. */
  abstract offset(from: readonly number[], to: readonly number[]): number[];
  /** Whether a displacement from a point inside leaves the mesh on its way. */
  abstract leaves(from: readonly number[], offset: readonly number[]): boolean;

  /** The size of a typical cell along each axis. */
  abstract get spacings(): number[];

  /** The same point in the period that the mesh covers. */
  wrap(point: readonly number[]): number[] {
    return point.map((x, axis) =>
      this.periodic[axis]
        ? x - Math.floor((x - this.lower[axis]) / this.lengths[axis]) * this.lengths[axis]
        : x,
    );
  }

  pointAt([{ cell, position }]: Places): number[] {
    return this.pointIn(cell, position);
  }

  /** Makes `list` the places of a flat list of points. */
  locateAll(points: Float64Array, list: PlaceList): void {
    list.reset();
    for (let at = 0; at < points.length; at += this.dimension) {
      this.addPlaces(points, at, list);
      list.endPoint();
    }
  }

  /** `pointAt` for each point of a list, in a flat array. NaN for those outside. */
  pointsAt(list: PlaceList): Float64Array {
    const points = new Float64Array(list.points * this.dimension).fill(NaN);
    for (let point = 0; point < list.points; point++) {
      if (!list.isInside(point)) continue;
      const x = this.pointIn(list.cells[list.starts[point]], list.positionOf(list.starts[point]));
      for (let axis = 0; axis < x.length; axis++) points[point * x.length + axis] = x[axis];
    }
    return points;
  }
}

/** A mesh whose cells meet face to face. */
export abstract class ConformingMesh extends Domain {
  abstract readonly cellFaces: number;

  /** The cells that this process updates. Others are copies from other ranks. */
  get owned(): CellRange[] {
    return [{ first: 0, count: this.cells }];
  }

  /** The same positions in some faces, each numbered cell · cellFaces + face. Those of a box are one whole side. */
  abstract facePoints(faces: Int32Array, positions: readonly number[]): CellPoints;

  /** The cell beyond a face, or −1 at a boundary. */
  abstract across(cell: number, face: number): number;
  /** That cell's number for the same face. */
  abstract facing(cell: number, face: number): number;
}
