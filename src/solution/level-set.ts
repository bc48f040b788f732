import type { Isosurface } from '../base/types/solution.js';
import { orientation } from '../mesh/basis/barycentric.js';
import { type Lattice, latticeOf } from './lattice.js';
import type { MeshField } from './mesh-field.js';

/** Finds a level set in the small simplices of a lattice, where no case is ambiguous. */
class Marcher {
  readonly vertices: number[][] = [];
  private readonly lattice: Lattice;
  private readonly byEdge = new Map<string, number>();

  constructor(
    private readonly field: MeshField,
    private readonly level: number,
  ) {
    this.lattice = latticeOf(field, level);
  }

  pointOf(node: number): number[] {
    return this.lattice.pointOf(node);
  }

  /** Calls `take` with the nodes at or below the level, and those above it, of each simplex that has both. */
  march(take: (inside: number[], outside: number[]) => void): void {
    const { values } = this.lattice;
    this.lattice.visit((nodes) => {
      const [inside, outside] = [nodes.filter((at) => values[at] <= 0), nodes.filter((at) => values[at] > 0)];
      // A node outside the mesh is in neither list.
      if (inside.length > 0 && outside.length > 0 && inside.length + outside.length === nodes.length)
        take(inside, outside);
    });
  }

  /** The index of the vertex on an edge. It lies on the field's own level set, not on a linear interpolant's. */
  vertex(inside: number, outside: number): number {
    const key = `${inside} ${outside}`;
    const { values } = this.lattice;
    const known = this.byEdge.get(key);
    if (known !== undefined) return known;
    const [from, to] = [this.pointOf(inside), this.pointOf(outside)];
    const along = (share: number): number[] => from.map((x, axis) => x + share * (to[axis] - x));
    let [low, high, below, above, share] = [0, 1, values[inside], values[outside], 0];
    for (let iteration = 0; iteration < 6 && below < 0; iteration++) {
      share = low + (high - low) * (Number.isFinite(above - below) ? below / (below - above) : 0.5);
      const value = this.field.at(along(share)) - this.level;
      if (value <= 0) [low, below] = [share, value];
      else [high, above] = [share, value];
    }
    this.byEdge.set(key, this.vertices.length);
    return this.vertices.push(along(share)) - 1;
  }
}

/** Polylines with the lower values on their left. A closed one ends on its first point. */
export function contours(field: MeshField, level: number): number[][][] {
  const marcher = new Marcher(field, level);
  const next = new Map<number, number>();
  marcher.march((inside, outside) => {
    const [a, b] = inside.flatMap((low) => outside.map((high) => marcher.vertex(low, high)));
    const isForward =
      (inside.length === 1) === orientation([...inside, ...outside].map((node) => marcher.pointOf(node))) > 0;
    next.set(isForward ? a : b, isForward ? b : a);
  });
  const reached = new Set(next.values());
  const openEnds = [...next.keys()].filter((vertex) => !reached.has(vertex));
  return [...openEnds, ...next.keys()].flatMap((start) => {
    const line = [marcher.vertices[start]];
    for (let vertex = start, following; (following = next.get(vertex)) !== undefined; vertex = following) {
      next.delete(vertex);
      line.push([...marcher.vertices[following]]);
    }
    return line.length > 1 ? [line] : [];
  });
}

/** Triangles that turn anticlockwise as seen from the higher values. */
export function isosurface(field: MeshField, level: number): Isosurface {
  const marcher = new Marcher(field, level);
  const triangles: number[] = [];
  marcher.march((inside, outside) => {
    const [a, b, c, d] = inside.flatMap((low) => outside.map((high) => marcher.vertex(low, high)));
    const polygon = d === undefined ? [a, b, c] : [a, b, d, c];
    if (orientation([...inside, ...outside].map((node) => marcher.pointOf(node))) < 0) polygon.reverse();
    for (let last = 2; last < polygon.length; last++)
      triangles.push(polygon[0], polygon[last - 1], polygon[last]);
  });
  return { vertices: Float64Array.from(marcher.vertices.flat()), triangles: Uint32Array.from(triangles) };
}
