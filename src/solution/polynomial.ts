import type { Basis } from '../basis/basis.js';
import type { BoxMesh, Place } from '../mesh/box-mesh.js';

/** A polynomial in each cell of a mesh, by its nodal values. */
export class PiecewisePolynomial {
  private readonly cellNodes: number;
  private readonly weights: number[];
  /** What is left of a cell after each axis is summed over. */
  private partial?: Float64Array;

  constructor(
    readonly mesh: BoxMesh,
    readonly basis: Basis,
    private readonly nodal: Float64Array,
  ) {
    this.cellNodes = basis.order ** mesh.dimension;
    this.weights = basis.nodes.map(() => 0.5);
  }

  cell(index: number): Float64Array {
    return this.nodal.subarray(index * this.cellNodes, (index + 1) * this.cellNodes);
  }

  /** The value, or the derivative along one axis. On a face it is the mean of both sides; outside the mesh, NaN. */
  evaluate(places: readonly (readonly Place[])[], along?: number): number {
    let cells = 1;
    for (const options of places) cells *= options.length;
    let sum = 0;
    for (let choice = 0; choice < cells; choice++) sum += this.inCell(places, choice, along);
    return sum / cells;
  }

  private inCell(places: readonly (readonly Place[])[], choice: number, along?: number): number {
    const { mesh, basis } = this;
    const partial = (this.partial ??= new Float64Array(this.cellNodes / basis.order));
    let cell = 0;
    const chosen = places.map((options, axis) => {
      const place = options[choice % options.length];
      choice = Math.floor(choice / options.length);
      cell = cell * mesh.counts[axis] + place.segment;
      return place;
    });

    let [from, start, length] = [this.nodal, cell * this.cellNodes, this.cellNodes];
    for (let axis = mesh.dimension - 1; axis >= 0; axis--) {
      const { segment, position } = chosen[axis];
      const isSlope = axis === along;
      const weights = isSlope ? basis.slopesAt(position) : basis.at(position, this.weights);
      length /= basis.order;
      for (let line = 0, at = start; line < length; line++, at += basis.order) {
        // Relative to the first node, so that a constant comes back exactly.
        let change = 0;
        for (let node = 1; node < basis.order; node++) change += weights[node] * (from[at + node] - from[at]);
        partial[line] = isSlope ? change / mesh.width(axis, segment) : from[at] + change;
      }
      [from, start] = [partial, 0];
    }
    return partial[0];
  }
}
