import { range, rowsOf, unravel } from '../base/lists.js';
import type { Domain, Places } from '../mesh/domain.js';

/** A function on a mesh. It may be infinite where it is not known or does not exist. */
export abstract class MeshField {
  /** `order` is the nodes per cell and axis behind it, which is how finely it is worth sampling. */
  constructor(
    readonly mesh: Domain,
    readonly order: number,
  ) {}

  /** The point is inside the mesh. */
  abstract value(places: Places): number;

  /** At a point of another mesh of the same region. */
  valueFor(mesh: Domain, places: Places): number {
    return mesh === this.mesh ? this.value(places) : this.at(mesh.pointAt(places));
  }

  /** NaN outside the mesh. */
  at(point: ArrayLike<number>): number {
    const places = this.mesh.locatePoint(point);
    return places ? this.value(places) : NaN;
  }

  /**
   * By differences, one-sided where the other side has no finite value. On a ridge, where two ways down are equally
   * good and their mean is neither, it takes the steeper.
   */
  slope(places: Places, axis: number): number {
    const point = this.mesh.pointAt(places);
    const own = this.value(places);
    const slopesOver = (step: number): number[] =>
      [-step, step].map(
        (shift) => (this.at(point.map((x, other) => (other === axis ? x + shift : x))) - own) / shift,
      );
    const spacing = this.mesh.widths(places[0].cell)[axis] / this.order;
    const [rising, falling] = slopesOver(spacing);
    if (Math.abs(rising + falling) === Infinity) return Number.isFinite(rising) ? rising : falling;
    if (rising > 0 && falling < 0 && rising - falling < Infinity) return rising > -falling ? rising : falling;
    const sides = slopesOver(spacing / 8).filter(Number.isFinite);
    return sides.reduce((a, b) => a + b, 0) / sides.length;
  }

  /** Returns a function that gives a cell's values at these positions. Its result may be reused. */
  sampler(positions: readonly number[]): (cell: number) => Float64Array {
    const { dimension, factors } = this.mesh;
    const points = rowsOf(positions, dimension / factors);
    const shape = range(factors).map(() => points.length);
    const inCell = range(points.length ** factors).map((point) =>
      unravel(point, shape).flatMap((index) => points[index]),
    );
    return (cell) => Float64Array.from(inCell, (position) => this.value([{ cell, position }]));
  }
}

/** A field given by a function of the place. */
export class DerivedField extends MeshField {
  constructor(
    mesh: Domain,
    order: number,
    readonly value: (places: Places) => number,
  ) {
    super(mesh, order);
  }
}
