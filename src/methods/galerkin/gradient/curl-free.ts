import { dot, product, range, sum, totalDegrees, unravel } from '../../../base/lists.js';
import { identity, kronecker, type Matrix, multiply, transpose } from '../../../base/matrix.js';
import type { Basis } from '../../../mesh/basis/basis.js';
import { legendre, type Quadrature } from '../../../mesh/basis/legendre.js';

/** Rows that are orthonormal under a symmetric matrix, and orthogonal under a second: Gram–Schmidt, then Jacobi. */
function diagonalise(whole: Matrix, part: Matrix): number[][] {
  const under = (matrix: Matrix, a: readonly number[], b: readonly number[]): number =>
    dot(
      a,
      matrix.map((row) => dot(row, b)),
    );
  const mixed = (a: readonly number[], first: number, b: readonly number[], second: number): number[] =>
    a.map((entry, index) => first * entry + second * b[index]);
  const rows: number[][] = [];
  for (let row of identity(whole.length)) {
    for (const earlier of [...rows, ...rows]) row = mixed(row, 1, earlier, -under(whole, row, earlier));
    rows.push(mixed(row, 1 / Math.sqrt(under(whole, row, row)), row, 0));
  }
  for (let sweep = 0, isDone = false; sweep < 30 && !isDone; sweep++) {
    isDone = true;
    for (let i = 1; i < rows.length; i++) {
      for (let j = 0; j < i; j++) {
        const overlap = under(part, rows[i], rows[j]);
        if (Math.abs(overlap) < 1e-14) continue;
        const angle =
          Math.atan((2 * overlap) / (under(part, rows[i], rows[i]) - under(part, rows[j], rows[j]))) / 2;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        [rows[i], rows[j]] = [mixed(rows[i], cos, rows[j], sin), mixed(rows[i], -sin, rows[j], cos)];
        isDone = false;
      }
    }
  }
  return rows;
}

/** Li and Shu's locally curl-free space: the gradients of P^k, on the nodes of a box of one or two dimensions. */
export class CurlFree {
  /** Of the nodes. */
  readonly weights: number[];
  /** Per axis, nodal values to their reference derivatives. */
  readonly derivatives: Matrix[];
  /** At the nodes, a row each, with a mean of zero. Their gradients are orthogonal along each axis. */
  readonly potentials: Matrix;
  /** The part of each one's norm that lies along the first axis. */
  readonly shares: number[];

  constructor(
    private readonly basis: Basis,
    private readonly dimension: number,
  ) {
    this.weights = this.along(0, [basis.weights], [basis.weights])[0].slice();
    this.derivatives = range(dimension).map((axis) => this.along(axis, basis.derivative));
    const modes = this.modes(basis.degree).slice(1);
    const stiffness = (rows: Matrix, axis: number): Matrix =>
      multiply(this.weighted(this.slopes(rows, axis)), transpose(this.slopes(rows, axis)));
    const context = range(dimension).map((axis) => stiffness(modes, axis));
    const whole = context[0].map((row, i) => row.map((_, j) => sum(context.map((part) => part[i][j]))));
    this.potentials = multiply(diagonalise(whole, context[0]), modes);
    this.shares = stiffness(this.potentials, 0).map((row, index) => row[index]);
  }

  /** The orthonormal polynomials of a total degree, at the nodes. The first is the constant. */
  modes(degree: number): number[][] {
    const { nodes } = this.basis;
    const shape = range(this.dimension).map(() => nodes.length);
    return totalDegrees(this.dimension, degree).map((powers) =>
      this.weights.map((_, node) =>
        product(
          unravel(node, shape).map(
            (index, axis) => legendre(degree, nodes[index])[powers[axis]] * Math.sqrt(2 * powers[axis] + 1),
          ),
        ),
      ),
    );
  }

  slopes(rows: Matrix, axis: number): Matrix {
    return multiply(rows, transpose(this.derivatives[axis]));
  }

  /** Each function as the row that takes the mean against it. */
  weighted(rows: Matrix, weights: readonly number[] = this.weights): Matrix {
    return rows.map((row) => row.map((entry, node) => entry * weights[node]));
  }

  /** Nodal values to those at a face's nodes. */
  trace(face: number): Matrix {
    return this.along(face >> 1, [this.basis.at(face & 1)]);
  }

  /** From a gradient component at the points of a rule, in the reference cell, to its moments against the potentials'. */
  moments(axis: number, { nodes, weights }: Quadrature = this.basis): Matrix {
    const interpolation = this.basis.interpolationTo(nodes);
    const atPoints = multiply(
      this.slopes(this.potentials, axis),
      transpose(this.along(0, interpolation, interpolation)),
    );
    return this.weighted(atPoints, this.along(0, [weights], [weights])[0]);
  }

  /** Writes the φ with this mean whose gradient is nearest to one given by its `moments`, in a cell of these widths. */
  fit(moments: Matrix, widths: readonly number[], mean: number, nodal: Float64Array): void {
    const weight = this.dimension > 1 ? (widths[0] / widths[1]) ** 2 : 0;
    nodal.fill(mean);
    this.potentials.forEach((potential, mode) => {
      const share = this.shares[mode];
      const coefficient =
        (moments[0][mode] + weight * moments[this.dimension - 1][mode]) / (share + weight * (1 - share));
      for (let node = 0; node < nodal.length; node++) nodal[node] += coefficient * potential[node];
    });
  }

  /** One matrix along an axis, and another along the rest. */
  along(axis: number, matrix: Matrix, elsewhere: Matrix = identity(this.basis.order)): Matrix {
    return range(this.dimension)
      .map((other) => (other === axis ? matrix : elsewhere))
      .reduce(kronecker);
  }
}
