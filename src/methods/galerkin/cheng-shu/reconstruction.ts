import { inverse, type Matrix, multiply } from '../../../base/matrix.js';
import { type Basis, Lagrange } from '../../../mesh/basis/basis.js';
import { gaussLegendre } from '../../../mesh/basis/legendre.js';

/**
 * Cheng and Shu's reconstruction across a face: the polynomial of degree 2k + 1 on two equal cells whose L2
 * projections onto them are their own polynomials. Returns its slopes, per cell width, at the lower cell's centre,
 * the face and the upper cell's centre, as weights on the lower cell's nodes and then the upper's.
 */
export function reconstructedSlopes(basis: Basis): Matrix {
  const quadrature = gaussLegendre(2 * basis.order);
  const wide = new Lagrange(quadrature.nodes.map((x) => 2 * x));
  const projections = [0, 1].flatMap((start) =>
    multiply(
      basis.projectionFrom(quadrature),
      quadrature.nodes.map((x) => wide.at(start + x)),
    ),
  );
  return multiply(
    [0.5, 1, 1.5].map((x) => wide.slopesAt(x)),
    inverse(projections),
  );
}
