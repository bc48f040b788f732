import type { Basis } from '../basis/basis.js';
import { tensorMap } from '../basis/matrix.js';
import type { BoxMesh } from '../mesh/box-mesh.js';
import { BoxField, type Places } from './box-field.js';

/** A polynomial in each cell of a mesh, by its nodal values. On a face it is the mean of both sides. */
export class PiecewisePolynomial extends BoxField {
  private readonly cellNodes: number;
  private readonly weights: number[];
  /** What is left of a cell after each axis is summed over. */
  private partial?: Float64Array;

  constructor(
    mesh: BoxMesh,
    readonly basis: Basis,
    private readonly nodal: Float64Array,
  ) {
    super(mesh, basis.order);
    this.cellNodes = basis.order ** mesh.dimension;
    this.weights = basis.nodes.map(() => 0.5);
  }

  value(places: Places): number {
    return this.evaluate(places);
  }

  override slope(places: Places, axis: number): number {
    return this.evaluate(places, axis);
  }

  override sampler(positions: readonly number[]): (cell: number) => Float64Array {
    const interpolate = tensorMap(this.basis.interpolationTo(positions), this.mesh.dimension);
    return (cell) => {
      const nodal = this.nodal.subarray(cell * this.cellNodes, (cell + 1) * this.cellNodes);
      return Number.isFinite(nodal[0]) ? interpolate(nodal) : interpolate(nodal).fill(nodal[0]);
    };
  }

  private evaluate(places: Places, along?: number): number {
    let cells = 1;
    for (const options of places) cells *= options.length;
    let sum = 0;
    for (let choice = 0; choice < cells; choice++) sum += this.inCell(places, choice, along);
    return sum / cells;
  }

  private inCell(places: Places, choice: number, along?: number): number {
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
    if (!Number.isFinite(from[start])) return along === undefined ? from[start] : NaN;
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
