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

/** The two nodes about a place on one axis: each one's segment, index in it and weight. */
function bracket(
  mesh: BoxMesh,
  { order, nodes }: CellBasis,
  place: Place,
  axis: number,
): (Share & { segment: number })[] {
  const count = mesh.counts[axis];
  const [segment, position] = [mesh.segment(place.cell, axis), place.position[axis]];
  let lower = segment * order + nodes.filter((node) => node <= position).length - 1;
  if (!mesh.periodic[axis]) lower = Math.min(Math.max(lower, 0), count * order - 2);
  const [low, high] = [lower, lower + 1].map((index) => {
    const unwrapped = Math.floor(index / order);
    const [own, node] = [(unwrapped + count) % count, index - unwrapped * order];
    const ratio = mesh.width(axis, own) / mesh.width(axis, segment);
    const at =
      unwrapped > segment
        ? 1 + ratio * nodes[node]
        : unwrapped < segment
          ? ratio * (nodes[node] - 1)
          : nodes[node];
    return { segment: own, node, at };
  });
  const weight = (position - low.at) / (high.at - low.at);
  return [
    { ...low, weight: 1 - weight },
    { ...high, weight },
  ];
}

/** Multilinear interpolation. */
function sharesInBoxes(mesh: BoxMesh, basis: CellBasis, place: Place): Share[] {
  const brackets = mesh.counts.map((_, axis) => bracket(mesh, basis, place, axis));
  return range(2 ** mesh.dimension).map((corner) => {
    let [cell, node, weight] = [0, 0, 1];
    for (let axis = 0; axis < mesh.dimension; axis++) {
      const end = brackets[axis][(corner >> axis) & 1];
      cell = cell * mesh.counts[axis] + end.segment;
      node = node * basis.order + end.node;
      weight *= end.weight;
    }
    return { node: cell * basis.order ** mesh.dimension + node, weight };
  });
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

function sharesAt(mesh: Domain, basis: CellBasis, place: Place): Share[] {
  if (mesh instanceof BoxMesh) return sharesInBoxes(mesh, basis, place);
  if (mesh instanceof SimplexMesh) return sharesInSimplices(mesh, basis, place);
  // A leaf of a tree goes by its own nodes.
  const alone = new BoxMesh(
    mesh.lower.map(() => Float64Array.of(0, 1)),
    mesh.lower.map(() => false),
  );
  const first = place.cell * basis.order ** mesh.dimension;
  return sharesInBoxes(alone, basis, { ...place, cell: 0 }).map(({ node, weight }) => ({
    node: first + node,
    weight,
  }));
}

/** A linear estimate from the times at the nearest nodes, or the weighted mean of those that are finite. */
export function betweenNodes(
  mesh: Domain,
  basis: CellBasis,
  times: Float64Array,
  place: Place,
): { linear: number; range: number; isComplete: boolean } {
  const shares = sharesAt(mesh, basis, place);
  let [linear, total, weights, least, greatest] = [0, 0, 0, Infinity, -Infinity];
  for (const { node, weight } of shares) {
    const time = times[node];
    [least, greatest] = [Math.min(least, time), Math.max(greatest, time)];
    if (time === Infinity) continue;
    linear += weight * time;
    total += Math.abs(weight) * time;
    weights += Math.abs(weight);
  }
  const isComplete = greatest < Infinity;
  return { linear: isComplete ? linear : total / weights, range: greatest - least, isComplete };
}
