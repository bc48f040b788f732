import { range } from '../../base/lists.js';
import { type Matrix, multiply } from '../../base/matrix.js';
import { gaussLegendre, legendre, type Quadrature } from './legendre.js';

/** The Lagrange polynomials through some nodes. */
export class Lagrange {
  /** Values at the nodes to derivatives there. */
  readonly derivative: Matrix;
  private readonly barycentric: number[];

  constructor(readonly nodes: readonly number[]) {
    const weights = nodes.map(
      (x, i) => 1 / nodes.reduce((all, other, j) => (i === j ? all : all * (x - other)), 1),
    );
    this.barycentric = weights;
    this.derivative = nodes.map((x, i) => {
      const row = nodes.map((other, j) => (i === j ? 0 : weights[j] / weights[i] / (x - other)));
      row[i] = -row.reduce((sum, entry) => sum + entry);
      return row;
    });
  }

  /** Each polynomial's value at `x`. */
  at(x: number, values = new Array<number>(this.nodes.length)): number[] {
    const { nodes, barycentric } = this;
    let before = 1;
    for (let i = 0; i < nodes.length; before *= x - nodes[i++]) values[i] = barycentric[i] * before;
    let after = 1;
    for (let i = nodes.length - 1; i >= 0; after *= x - nodes[i--]) values[i] *= after;
    return values;
  }

  slopesAt(x: number): number[] {
    return multiply([this.at(x)], this.derivative)[0];
  }
}

/** Polynomials of one degree on a cell's factor (see `Domain`), held by their values at the nodes of a quadrature. */
export interface CellBasis extends Quadrature {
  readonly degree: number;
  /** The degree plus one. */
  readonly order: number;
  interpolationTo(positions: readonly number[]): Matrix;
  /** Values at a quadrature's nodes to their L2 projection. */
  projectionFrom(quadrature: Quadrature): Matrix;
  /** The polynomial of a whole cell, whose values begin at `start`, or its derivative along a reference coordinate. */
  evaluate(nodal: Float64Array, start: number, position: readonly number[], along?: number): number;
}

/** On [0, 1], with Gauss points for nodes. */
export class Basis extends Lagrange implements CellBasis {
  /** The number of nodes. */
  readonly order: number;
  readonly weights: readonly number[];
  /** Nodal values to Legendre coefficients, and back. */
  readonly toModal: Matrix;
  readonly toNodal: Matrix;
  private readonly scratch: number[];
  /** What is left of a cell after each axis is summed over. */
  private partial = new Float64Array(0);

  constructor(readonly degree: number) {
    const { nodes, weights } = gaussLegendre(degree + 1);
    super(nodes);
    this.order = degree + 1;
    this.weights = weights;
    this.scratch = nodes.map(() => 0.5);
    this.toNodal = nodes.map((x) => legendre(degree, x));
    this.toModal = range(this.order).map((mode) =>
      weights.map((weight, i) => (2 * mode + 1) * weight * this.toNodal[i][mode]),
    );
  }

  /** The polynomial whose integral against any other is that one's value at `x`. */
  liftAt(x: number): number[] {
    return this.at(x).map((value, i) => value / this.weights[i]);
  }

  interpolationTo(points: readonly number[]): Matrix {
    return points.map((x) => this.at(x));
  }

  evaluate(nodal: Float64Array, start: number, position: readonly number[], along?: number): number {
    const { order } = this;
    let [from, length] = [nodal, order ** position.length];
    if (this.partial.length < length) this.partial = new Float64Array(length);
    const { partial } = this;
    for (let axis = position.length - 1; axis >= 0; axis--) {
      const isSlope = axis === along;
      const weights = isSlope ? this.slopesAt(position[axis]) : this.at(position[axis], this.scratch);
      length /= order;
      for (let line = 0, at = start; line < length; line++, at += order) {
        // Relative to the first node, so that a constant comes back exactly.
        let change = 0;
        for (let node = 1; node < order; node++) change += weights[node] * (from[at + node] - from[at]);
        partial[line] = isSlope ? change : from[at] + change;
      }
      [from, start] = [partial, 0];
    }
    return partial[0];
  }

  /** Its quadrature on one of 2^depth equal pieces of the interval. */
  piece(depth: number, offset: number): Quadrature {
    return {
      nodes: this.nodes.map((x) => (x + offset) / 2 ** depth),
      weights: this.weights.map((weight) => weight / 2 ** depth),
    };
  }

  projectionFrom({ nodes, weights }: Quadrature): Matrix {
    const lifts = nodes.map((x) => this.liftAt(x));
    return range(this.order).map((i) => weights.map((weight, q) => weight * lifts[q][i]));
  }
}
