import { gaussLegendre, legendre, type Quadrature } from './legendre.js';
import { type Matrix, multiply, range } from './matrix.js';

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

/** Polynomials of one degree on [0, 1], held by their values at the Gauss points. */
export class Basis extends Lagrange {
  /** The number of nodes. */
  readonly order: number;
  readonly weights: readonly number[];
  /** Nodal values to Legendre coefficients, and back. */
  readonly toModal: Matrix;
  readonly toNodal: Matrix;

  constructor(readonly degree: number) {
    const { nodes, weights } = gaussLegendre(degree + 1);
    super(nodes);
    this.order = degree + 1;
    this.weights = weights;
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

  /** Values at a quadrature's nodes to their L2 projection. */
  projectionFrom({ nodes, weights }: Quadrature): Matrix {
    const lifts = nodes.map((x) => this.liftAt(x));
    return range(this.order).map((i) => weights.map((weight, q) => weight * lifts[q][i]));
  }
}
