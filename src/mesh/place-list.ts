import type { Places } from './domain.js';

/** The `Places` of many points, in flat arrays. A point outside the mesh has none. */
export class PlaceList {
  points = 0;
  /** Of all points together. */
  size = 0;
  /** Whether every point has exactly one. */
  isOneEach = true;
  /** Each point's first place, and then `size`. */
  readonly starts: Int32Array;
  cells: Int32Array;
  positions: Float64Array;

  constructor(
    readonly dimension: number,
    mostPoints: number,
  ) {
    this.starts = new Int32Array(mostPoints + 1);
    this.cells = new Int32Array(mostPoints + 1);
    this.positions = new Float64Array(this.cells.length * dimension);
  }

  /** Begins again with this many points of one place each, which the caller then sets. */
  reset(points = 0): void {
    const { starts } = this;
    this.points = this.size = points;
    this.isOneEach = true;
    for (let point = 1; point <= points; point++) starts[point] = point;
  }

  /** Gives the current point another place, and returns its number. The arrays may be new afterwards. */
  add(cell: number): number {
    const { cells, positions, size } = this;
    if (size === cells.length) {
      (this.cells = new Int32Array(2 * cells.length)).set(cells);
      (this.positions = new Float64Array(2 * positions.length)).set(positions);
    }
    this.cells[size] = cell;
    return this.size++;
  }

  duplicate(place: number): number {
    const { dimension } = this;
    const copy = this.add(this.cells[place]);
    for (let axis = 0; axis < dimension; axis++)
      this.positions[copy * dimension + axis] = this.positions[place * dimension + axis];
    return copy;
  }

  endPoint(): void {
    this.starts[++this.points] = this.size;
    if (this.size !== this.points) this.isOneEach = false;
  }

  isInside(point: number): boolean {
    return this.starts[point + 1] > this.starts[point];
  }

  positionOf(place: number): number[] {
    const { dimension, positions } = this;
    const position = new Array<number>(dimension);
    for (let axis = 0; axis < dimension; axis++) position[axis] = positions[place * dimension + axis];
    return position;
  }

  placesOf(point: number): Places {
    const places = [];
    for (let place = this.starts[point]; place < this.starts[point + 1]; place++)
      places.push({ cell: this.cells[place], position: this.positionOf(place) });
    return places;
  }
}
