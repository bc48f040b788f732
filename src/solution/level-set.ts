import type { Isosurface } from '../base/types/solution.js';
import { type Lattice, latticeOf } from './lattice.js';
import type { MeshField } from './mesh-field.js';

/** Of the edges from the first of some nodes to the others. */
function determinant(points: readonly number[], nodes: readonly number[]): number {
  const dimension = nodes.length - 1;
  const edge = (to: number, axis: number): number =>
    points[nodes[to] * dimension + axis] - points[nodes[0] * dimension + axis];
  if (dimension === 2) return edge(1, 0) * edge(2, 1) - edge(1, 1) * edge(2, 0);
  let total = 0;
  for (let i = 0; i < 3; i++)
    total +=
      edge(1, i) *
      (edge(2, (i + 1) % 3) * edge(3, (i + 2) % 3) - edge(2, (i + 2) % 3) * edge(3, (i + 1) % 3));
  return total;
}

/** Where the field itself, not a linear interpolant, meets the level on each edge: by false position, all at once. */
function findVertices(
  field: MeshField,
  level: number,
  { values, points }: Lattice,
  ends: readonly number[],
): Float64Array {
  const { dimension } = field.mesh;
  const count = ends.length / 2;
  const vertices = new Float64Array(count * dimension);
  const trials = new Float64Array(vertices.length);
  // Per edge, the share of its length and the value at both ends of the bracket.
  const [bracket, found] = [new Float64Array(ends.length), new Float64Array(ends.length)];
  const [open, shares] = [new Int32Array(count), new Float64Array(count)];
  for (let end = 0; end < ends.length; end++) {
    bracket[end] = end & 1;
    found[end] = values[ends[end]];
  }
  for (let iteration = 0; iteration < 6; iteration++) {
    let size = 0;
    for (let edge = 0; edge < count; edge++) {
      const below = found[2 * edge];
      const above = found[2 * edge + 1];
      if (iteration > 0 && !(below < 0)) continue;
      const low = bracket[2 * edge];
      const step = Number.isFinite(above - below) ? below / (below - above) : 0.5;
      const share = below < 0 ? low + (bracket[2 * edge + 1] - low) * step : 0;
      for (let axis = 0; axis < dimension; axis++) {
        const from = points[ends[2 * edge] * dimension + axis];
        const to = points[ends[2 * edge + 1] * dimension + axis];
        trials[size * dimension + axis] = vertices[edge * dimension + axis] = from + share * (to - from);
      }
      shares[size] = share;
      if (below < 0) open[size++] = edge;
    }
    if (iteration === 5) break;
    const tried = field.atPoints(trials.subarray(0, size * dimension));
    for (let index = 0; index < size; index++) {
      const end = 2 * open[index] + (tried[index] <= level ? 0 : 1);
      bracket[end] = shares[index];
      found[end] = tried[index] - level;
    }
  }
  return vertices;
}

/**
 * Finds a level set in the small simplices of a lattice, where no case is ambiguous, and returns its vertices. For
 * each simplex that it cuts, `take` gets the vertices on the edges from each node at or below the level to each above
 * it, the number of the former, and the orientation of the nodes in that order. The list is reused.
 */
function march(
  field: MeshField,
  level: number,
  take: (vertices: readonly number[], inside: number, orientation: number) => void,
): Float64Array {
  const lattice = latticeOf(field, level);
  const { values, points, simplices } = lattice;
  const corners = field.mesh.dimension + 1;
  // A vertex has the two `ends` of its edge. Those that share the inner one are chained from the latest.
  const [ends, earlier, nodes, cut]: number[][] = [[], [], [], []];
  const latest = new Int32Array(values.length).fill(-1);
  for (let first = 0; first < simplices.length; first += corners) {
    let count = 0;
    for (let at = first; at < first + corners; at++)
      if (values[simplices[at]] <= 0) nodes[count++] = simplices[at];
    const inside = count;
    for (let at = first; at < first + corners; at++)
      if (values[simplices[at]] > 0) nodes[count++] = simplices[at];
    // A node outside the mesh is on neither side.
    if (inside % corners === 0 || count < corners) continue;
    for (let low = 0, at = 0; low < inside; low++) {
      for (let high = inside; high < corners; high++) {
        let vertex = latest[nodes[low]];
        while (vertex >= 0 && ends[2 * vertex + 1] !== nodes[high]) vertex = earlier[vertex];
        if (vertex < 0) {
          vertex = latest[nodes[low]] = earlier.push(latest[nodes[low]]) - 1;
          ends.push(nodes[low], nodes[high]);
        }
        cut[at++] = vertex;
      }
    }
    take(cut, inside, determinant(points, nodes));
  }
  return findVertices(field, level, lattice, ends);
}

/** Polylines with the lower values on their left. A closed one ends on its first point. */
export function contours(field: MeshField, level: number): number[][][] {
  const next = new Map<number, number>();
  const vertices = march(field, level, ([a, b], inside, orientation) => {
    const isForward = (inside === 1) === orientation > 0;
    next.set(isForward ? a : b, isForward ? b : a);
  });
  const pointOf = (vertex: number): number[] => [vertices[2 * vertex], vertices[2 * vertex + 1]];
  const reached = new Set(next.values());
  const openEnds = [...next.keys()].filter((vertex) => !reached.has(vertex));
  return [...openEnds, ...next.keys()].flatMap((start) => {
    const line = [pointOf(start)];
    for (let vertex = start, following; (following = next.get(vertex)) !== undefined; vertex = following) {
      next.delete(vertex);
      line.push(pointOf(following));
    }
    return line.length > 1 ? [line] : [];
  });
}

/** The triangles of a cut with three vertices and of one with four, in each orientation. */
const POLYGONS = [
  [
    [0, 1, 2],
    [2, 1, 0],
  ],
  [
    [0, 1, 3, 0, 3, 2],
    [2, 3, 1, 2, 1, 0],
  ],
];

/** Triangles that turn anticlockwise as seen from the higher values. */
export function isosurface(field: MeshField, level: number): Isosurface {
  const triangles: number[] = [];
  const vertices = march(field, level, (cut, inside, orientation) => {
    const order = POLYGONS[Number(inside === 2)][Number(orientation < 0)];
    for (let at = 0; at < order.length; at++) triangles.push(cut[order[at]]);
  });
  return { vertices, triangles: Uint32Array.from(triangles) };
}
