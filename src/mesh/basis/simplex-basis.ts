import { dot, range, rowsOf, sum, totalDegrees } from '../../base/lists.js';
import { type Matrix, multiply, transpose } from '../../base/matrix.js';
import type { CellBasis } from './basis.js';
import type { Quadrature } from './legendre.js';
import { symmetricRule } from './simplex-rules.js';

/**
 * Polynomials of one total degree on a triangle or a tetrahedron, whose reference coordinates are the barycentric
 * ones but the first. The nodes are those of a symmetric rule of twice the degree. There may be more of them than
 * the space has modes, and then values stand for their projection.
 */
export class SimplexBasis implements CellBasis {
  readonly order: number;
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
  /** Orthonormal modes at the nodes, a row each, by rising degree. */
  readonly modes: Matrix;
  /** Nodal values to the cell's mean derivative along each reference coordinate. */
  readonly meanSlopes: Matrix;
  private readonly powers: Matrix;
  /** Nodal values to the coefficients of the monomials. */
  private readonly toMonomials: Matrix;

  constructor(
    readonly dimension: number,
    readonly degree: number,
  ) {
    const { nodes, weights } = symmetricRule(dimension, 2 * degree);
    this.order = degree + 1;
    this.nodes = nodes;
    this.weights = weights;
    this.powers = totalDegrees(dimension, degree).sort((a, b) => sum(a) - sum(b));

    const monomials = transpose(rowsOf(nodes, dimension).map((position) => this.monomials(position)));
    const weighted = (values: readonly number[]): number[] =>
      values.map((value, node) => value * weights[node]);
    const atNodes = (coefficients: readonly number[]): number[] => multiply([coefficients], monomials)[0];
    const found: number[][] = [];
    for (const index of monomials.keys()) {
      let mode = monomials.map((_, other) => Number(other === index));
      // Gram–Schmidt, twice over for the last digits.
      for (const earlier of [...found, ...found]) {
        const overlap = dot(weighted(atNodes(mode)), atNodes(earlier));
        mode = mode.map((coefficient, at) => coefficient - overlap * earlier[at]);
      }
      const norm = Math.sqrt(dot(weighted(atNodes(mode)), atNodes(mode)));
      found.push(mode.map((coefficient) => coefficient / norm));
    }
    this.modes = found.map(atNodes);
    this.toMonomials = multiply(transpose(found), this.modes.map(weighted));
    this.meanSlopes = range(dimension).map(
      (along) => multiply([weights], this.interpolationTo(nodes, along))[0],
    );
  }

  /** Nodal values to the value at a position, or to the derivative `along` a reference coordinate. */
  at(position: readonly number[], along?: number): number[] {
    const row = this.weights.map(() => 0);
    this.monomials(position, along).forEach((monomial, index) => {
      const coefficients = this.toMonomials[index];
      for (let node = 0; node < row.length; node++) row[node] += monomial * coefficients[node];
    });
    return row;
  }

  interpolationTo(positions: readonly number[], along?: number): Matrix {
    return rowsOf(positions, this.dimension).map((position) => this.at(position, along));
  }

  projectionFrom({ nodes, weights }: Quadrature): Matrix {
    return transpose(this.interpolationTo(nodes)).map((row, node) =>
      row.map((value, point) => (value * weights[point]) / this.weights[node]),
    );
  }

  evaluate(nodal: Float64Array, start: number, position: readonly number[], along?: number): number {
    const row = this.at(position, along);
    let change = 0;
    // Relative to the first node, so that a constant comes back exactly.
    for (let node = 1; node < row.length; node++) change += row[node] * (nodal[start + node] - nodal[start]);
    return along === undefined ? nodal[start] + change : change;
  }

  /** About the centroid, which keeps them well apart. */
  private monomials(position: readonly number[], along?: number): number[] {
    const centre = 1 / (this.dimension + 1);
    return this.powers.map((powers) => {
      let value = along === undefined ? 1 : powers[along];
      for (let axis = 0; axis < powers.length; axis++) {
        for (let left = powers[axis] - Number(axis === along); left > 0; left--)
          value *= position[axis] - centre;
      }
      return value;
    });
  }
}
