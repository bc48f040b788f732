import { difference, dot, range, rowsOf, sum } from '../base/lists.js';
import { inverse } from '../base/matrix.js';
import type { CellBasis } from '../mesh/basis/basis.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { Domain, Place } from '../mesh/domain.js';
import { SimplexMesh } from '../mesh/simplex-mesh.js';

/** A node near a point, and its share in a linear estimate there. */
interface Share {
  node: number;
  weight: number;
}

/** A plane fitted to the nearest nodes of a simplex and its neighbours, with weights that fade to zero at the last. */
function sharesInSimplices(mesh: SimplexMesh, basis: CellBasis, { cell, position }: Place): Share[] {
  const { dimension } = mesh;
  const point = mesh.pointIn(cell, position);
  const positions = rowsOf(basis.nodes, dimension);
  const cells = [cell, ...range(mesh.cellFaces).map((face) => mesh.across(cell, face))];
  const near = cells
    .filter((other) => other >= 0)
    .flatMap((other) =>
      positions.map((own, index) => {
        const x = mesh.pointIn(other, own);
        const offset = other === cell ? difference(x, point) : mesh.offset(point, x);
        return { node: other * positions.length + index, offset, square: dot(offset, offset) };
      }),
    )
    .sort((a, b) => a.square - b.square);
  const reach = 1.1 * near[Math.min(near.length - 1, 3 * dimension - 1)].square;
  const used = near
    .filter(({ square }) => square < reach)
    .map(({ node, offset, square }) => ({
      node,
      terms: [1, ...offset.map((part) => part / Math.sqrt(reach))],
      weight: (1 - square / reach) ** 2,
    }));
  // The small extra term keeps the fit defined where the nodes lie on a line.
  const normal = range(dimension + 1).map((i) =>
    range(dimension + 1).map(
      (j) =>
        sum(used.map(({ terms, weight }) => weight * terms[i] * terms[j])) + (i === j && i > 0 ? 1e-7 : 0),
    ),
  );
  const [first] = inverse(normal);
  return used.map(({ node, terms, weight }) => ({ node, weight: weight * dot(first, terms) }));
}

/** A linear estimate from the times at the nearest nodes, or the weighted mean of those that are finite. */
export class BetweenNodes {
  // The latest answer is held here, so that many points allocate nothing.
  linear = 0.5;
  range = 0.5;
  isComplete = false;
  private readonly nodes: number[] = [];
  private readonly weights: number[] = [];

  constructor(
    private readonly mesh: Domain,
    private readonly basis: CellBasis,
    private readonly times: Float64Array,
  ) {}

  /** The position's coordinates begin at `at`. */
  estimate(cell: number, positions: ArrayLike<number>, at: number): void {
    const { mesh, nodes, weights, times } = this;
    const count =
      mesh instanceof SimplexMesh
        ? this.shareInSimplices(mesh, { cell, position: mesh.lower.map((_, axis) => positions[at + axis]) })
        : this.shareInBoxes(cell, positions, at);
    let linear = 0;
    let total = 0;
    let mass = 0;
    let least = Infinity;
    let greatest = -Infinity;
    for (let index = 0; index < count; index++) {
      const time = times[nodes[index]];
      least = Math.min(least, time);
      greatest = Math.max(greatest, time);
      if (time === Infinity) continue;
      linear += weights[index] * time;
      total += Math.abs(weights[index]) * time;
      mass += Math.abs(weights[index]);
    }
    this.isComplete = greatest < Infinity;
    this.linear = this.isComplete ? linear : total / mass;
    this.range = greatest - least;
  }

  private shareInSimplices(mesh: SimplexMesh, place: Place): number {
    const shares = sharesInSimplices(mesh, this.basis, place);
    shares.forEach(({ node, weight }, index) => ([this.nodes[index], this.weights[index]] = [node, weight]));
    return shares.length;
  }

  /** Multilinear interpolation between the two nodes about a place on each axis. A leaf of a tree goes by its own. */
  private shareInBoxes(cell: number, positions: ArrayLike<number>, at: number): number {
    const { mesh, nodes, weights } = this;
    const { order, nodes: own } = this.basis;
    const cellNodes = this.times.length / mesh.cells;
    nodes[0] = cell * cellNodes;
    weights[0] = 1;
    for (let axis = 0, stride = cellNodes / order; axis < mesh.dimension; axis++, stride /= order) {
      const position = positions[at + axis];
      let above = 0;
      while (above < order && own[above] <= position) above++;
      const side = Number(above > 0);
      const beyond = above % order === 0 && mesh instanceof BoxMesh ? mesh.neighbour(cell, axis, side) : -1;
      // The near node is in this cell, and the far one may be in the next.
      const near = side ? above - 1 : 0;
      const far = beyond >= 0 ? order - 1 - near : near === order - 1 ? near - 1 : near + 1;
      let farAt = own[far];
      if (beyond >= 0) {
        const box = mesh as BoxMesh;
        const ratio = box.width(axis, box.segment(beyond, axis)) / box.width(axis, box.segment(cell, axis));
        farAt = side ? 1 + ratio * farAt : ratio * (farAt - 1);
      }
      const nearStep = near * stride;
      const farStep = far * stride + (beyond >= 0 ? (beyond - cell) * cellNodes : 0);
      const isFarAbove = beyond >= 0 ? side === 1 : far > near;
      const lowAt = isFarAbove ? own[near] : farAt;
      const gap = (isFarAbove ? farAt : own[near]) - lowAt;
      // Nodes on a face coincide with the next cell's.
      const weight = gap > 0 ? (position - lowAt) / gap : 0.5;
      for (let corner = 0, count = 1 << axis; corner < count; corner++) {
        nodes[count + corner] = nodes[corner] + (isFarAbove ? farStep : nearStep);
        weights[count + corner] = weights[corner] * weight;
        nodes[corner] += isFarAbove ? nearStep : farStep;
        weights[corner] *= 1 - weight;
      }
    }
    return 1 << mesh.dimension;
  }
}
