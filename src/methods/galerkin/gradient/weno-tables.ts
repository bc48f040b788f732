import { StencilsRecord } from '../../../../build/abi.js';
import { dot, range } from '../../../base/lists.js';
import { identity, inverse, type Matrix, multiply, pseudoInverse, transpose } from '../../../base/matrix.js';
import { Basis } from '../../../mesh/basis/basis.js';
import type { Quadrature } from '../../../mesh/basis/legendre.js';
import type { Heap } from '../../../runtime/heap.js';
import type { AddressOf } from '../../../runtime/records.js';

/** Jiang and Shu's measure of nodal values, as a quadratic form: the mean squares of all derivatives, summed. */
export function smoothnessForm({ derivative, weights, order }: Basis): Matrix {
  const form = range(order).map(() => range(order).map(() => 0));
  let power: Matrix = identity(order);
  for (let count = 1; count < order; count++) {
    power = multiply(derivative, power);
    const part = multiply(
      transpose(power),
      power.map((row, node) => row.map((entry) => entry * weights[node])),
    );
    part.forEach((row, i) => row.forEach((entry, j) => (form[i][j] += entry)));
  }
  return form;
}

/** Qiu and Shu's points by degree, at which no linear weight is negative: two of Gauss, and four of Lobatto. */
export const wenoPoints = (degree: number): Quadrature =>
  degree === 2
    ? new Basis(1)
    : {
        nodes: [0, 0.5 - Math.sqrt(0.05), 0.5 + Math.sqrt(0.05), 1],
        weights: [1 / 12, 5 / 12, 5 / 12, 1 / 12],
      };

/** From the means of `count` unit cells, of which the first starts at `start`, to their polynomial at some points. */
function fromMeans(start: number, count: number, points: readonly number[]): Matrix {
  const powers = range(count);
  const means = powers.map((cell) =>
    powers.map((power) => ((start + cell + 1) ** (power + 1) - (start + cell) ** (power + 1)) / (power + 1)),
  );
  return multiply(
    points.map((x) => powers.map((power) => x ** power)),
    inverse(means),
  );
}

/** Writes the `Stencils` record of assembly/methods/galerkin/limiters/weno.ts, with `r` candidates. */
export function storeStencils(heap: Heap, r: number): AddressOf<'Stencils'> {
  const { nodes } = wenoPoints(r);
  const basis = new Basis(r - 1);
  const forms = range(r).map((candidate) => {
    const toNodes = fromMeans(candidate + 1 - r, r, basis.nodes);
    return multiply(transpose(toNodes), multiply(smoothnessForm(basis), toNodes));
  });
  const rows = nodes.flatMap((x) => {
    const own = range(r).map((candidate) => fromMeans(candidate + 1 - r, r, [x])[0]);
    const spread = own.map((row, candidate) => range(2 * r - 1).map((cell) => row[cell - candidate] ?? 0));
    const [whole] = fromMeans(1 - r, 2 * r - 1, [x]);
    return pseudoInverse(transpose(spread)).flatMap((solver, candidate) => [
      dot(solver, whole),
      ...own[candidate],
    ]);
  });
  return heap.storeRecord(StencilsRecord, {
    r,
    points: nodes.length,
    forms: heap.storeF64(forms.flat(2)),
    rows: heap.storeF64(rows),
    weights: heap.allocate(8 * r),
    lines: heap.allocate(16 * r * nodes.length),
  });
}
