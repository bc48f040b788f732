import { product, unravel } from '../base/lists.js';
import type { CellPoints } from '../formula/field/tabulate.js';
import { type AxisPoints, singlePoint, tensorPoints } from '../formula/field/tensor-points.js';
import { Basis } from './basis/basis.js';
import { gaussLegendre, type Quadrature } from './basis/legendre.js';
import { ConformingMesh, type Place, type Places } from './domain.js';

/** A segment of one axis, and a position in it from 0 to 1. */
interface AxisPlace {
  segment: number;
  position: number;
}

/** A box cut along each axis into segments. Cells are numbered with the last axis fastest, and faces 2 · axis + side. */
export class BoxMesh extends ConformingMesh {
  readonly counts: readonly number[];
  readonly cells: number;
  readonly cellFaces: number;
  readonly factors: number;
  private readonly strides: readonly number[];

  constructor(
    readonly edges: readonly Float64Array[],
    readonly periodic: readonly boolean[],
  ) {
    super(
      edges.map((list) => list[0]),
      edges.map((list) => list[list.length - 1]),
    );
    this.counts = edges.map(({ length }) => length - 1);
    this.cells = product(this.counts);
    this.cellFaces = 2 * edges.length;
    this.factors = edges.length;
    this.strides = this.counts.map((_, axis) => product(this.counts.slice(axis + 1)));
  }

  /** Itself, unless it is one rank's slab. */
  get whole(): BoxMesh {
    return this;
  }

  get spacings(): number[] {
    return this.lengths.map((length, axis) => length / this.counts[axis]);
  }

  basis(degree: number): Basis {
    return new Basis(degree);
  }

  quadrature(count: number): Quadrature {
    return gaussLegendre(count);
  }

  points(positions: readonly number[]): CellPoints {
    return tensorPoints(this.counts.map((_, axis) => this.pointsAlong(axis, positions)));
  }

  facePoints(faces: Int32Array, positions: readonly number[]): CellPoints {
    const face = faces[0] % this.cellFaces;
    const end = singlePoint((face & 1 ? this.upper : this.lower)[face >> 1]);
    return tensorPoints(
      this.counts.map((_, axis) => (axis === face >> 1 ? end : this.pointsAlong(axis, positions))),
    );
  }

  /** The faces at one end of an axis, in the order of their cells. */
  sideFaces(axis: number, side: number): Int32Array {
    const [count, stride] = [this.counts[axis], this.strides[axis]];
    return new Int32Array(this.cells / count).map((_, index) => {
      const cell = (Math.floor(index / stride) * count + side * (count - 1)) * stride + (index % stride);
      return cell * this.cellFaces + 2 * axis + side;
    });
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

  across(cell: number, face: number): number {
    return this.neighbour(cell, face >> 1, face & 1);
  }

  facing(_cell: number, face: number): number {
    return face ^ 1;
  }

  widths(cell: number): number[] {
    return this.counts.map((_, axis) => this.width(axis, this.segment(cell, axis)));
  }

  volumeOf(cell: number): number {
    return product(this.widths(cell));
  }

  positionSlope(cell: number, coordinate: number, axis: number): number {
    return coordinate === axis ? 1 / this.width(axis, this.segment(cell, axis)) : 0;
  }

  pointIn(cell: number, position: readonly number[]): number[] {
    return unravel(cell, this.counts).map(
      (segment, axis) => this.edges[axis][segment] + position[axis] * this.width(axis, segment),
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

  offset(from: readonly number[], to: readonly number[]): number[] {
    return to.map(
      (x, axis) =>
        x -
        from[axis] -
        (this.periodic[axis] ? Math.round((x - from[axis]) / this.lengths[axis]) * this.lengths[axis] : 0),
    );
  }

  leaves(from: readonly number[], offset: readonly number[]): boolean {
    return !this.locatePoint(from.map((x, axis) => x + offset[axis]));
  }

  locatePoint(point: ArrayLike<number>): Places | undefined {
    let places: Place[] = [{ cell: 0, position: [] }];
    for (let axis = 0; axis < this.dimension; axis++) {
      const longer: Place[] = [];
      for (const own of this.locate(axis, point[axis])) {
        for (const { cell, position } of places)
          longer.push({
            cell: cell * this.counts[axis] + own.segment,
            position: [...position, own.position],
          });
      }
      places = longer;
    }
    return places.length > 0 ? places : undefined;
  }

  /** No place outside the mesh, two on a face between cells, and otherwise one. */
  private locate(axis: number, coordinate: number): AxisPlace[] {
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
