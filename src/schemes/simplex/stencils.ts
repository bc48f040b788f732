import { dot, range, rowsOf } from '../../basis/matrix.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import { Cone } from './cone.js';

// Distances are in the cell's own metric, in which each of its edges has length 1, and in node spacings.

/** Nodes nearer than this would make the scheme stiff, and those beyond the other are never the best. */
const [NEAREST, FARTHEST] = [0.43, 2.93];

/** What it costs to go by the cell's mean gradient, where no nodes lie in a direction. */
const LAST_RESORT = 7.3;

/** Makes the costs uneven, so that ties on a regular mesh do not go by the numbering. */
const BIAS = [1.1e-3, 0.7e-3, 1.7e-3];

/** The most faces between a cell and those that it takes nodes from. */
const DEPTH = 4;

/** How far behind a face Dirichlet data lies. Also in assembly/simplex/boundary.ts. */
const GHOST_DEPTH = 0.5;

/** The kernel's code for the i-th number among a cell's 2 d mean slopes and the boundary's ghosts. */
const ghostSource = (index: number, isValue: boolean): number => ~(2 * index + Number(isValue));
const givesValue = (source: number): boolean => source >= 0 || (~source & 1) === 1;

/** The nodes about one cell, and then its boundary's: three coordinates each, and a source for the kernel. */
interface Patch {
  points: number[];
  sources: number[];
  /** Per boundary node. */
  normals: number[][];
}

/**
 * Finds, for each node and each way along each axis, the difference that is exact for linear functions, has no
 * negative weight, and is the most compact. Any monotone flux of such differences gives a monotone scheme.
 *
 * A cell's record holds an inverse chord per axis, then those stencils in the order node, axis, up and down. Each has as many
 * entries as axes: a weight, and a node, or a `ghostSource`.
 */
export class StencilBuilder {
  private readonly cone: Cone;
  private readonly nodes: number[][];
  private readonly sources: number[] = [];

  constructor(private readonly grid: SimplexGrid) {
    this.cone = new Cone(grid.dimension);
    this.nodes = rowsOf(grid.basis.nodes, grid.dimension);
  }

  /** A stencil's stiffness, the sum of its nodes' weights, counts `chordPerStiffness` times as an inverse chord. */
  write(cell: number, record: DataView, chordPerStiffness: number): void {
    const {
      grid: { dimension, cellNodes },
      cone,
      sources,
    } = this;
    const patch = this.patchOf(cell);
    const metric = this.metricOf(cell);
    const stiffness = range(dimension).map(() => 0);
    cone.reserve(patch.sources.length + 2 * dimension);
    for (let node = 0, at = 8 * dimension; node < cellNodes; node++) {
      const count = this.offer(patch, metric, node);
      for (let way = 0; way < 2 * dimension; way++) {
        cone.solve(count, way >> 1, way & 1 ? -1 : 1);
        let total = 0;
        for (let entry = 0; entry < dimension; entry++, at += 12) {
          const [source, weight] = [sources[cone.chosen[entry]], cone.weights[entry]];
          record.setFloat64(at, weight, true);
          record.setInt32(at + 8, source, true);
          if (givesValue(source)) total += weight;
        }
        stiffness[way >> 1] = Math.max(stiffness[way >> 1], total);
      }
    }
    stiffness.forEach((total, axis) => record.setFloat64(8 * axis, chordPerStiffness * total, true));
  }

  /** Returns the square of a distance from the cell's nodes. */
  private metricOf(cell: number): (x: number, y: number, z: number) => number {
    const { mesh, basis } = this.grid;
    const gradients = range(mesh.cellFaces).map((face) => [
      ...mesh.gradient(cell * mesh.cellFaces + face),
      0,
    ]);
    const entry = (i: number, j: number): number =>
      (basis.order ** 2 / 2) * gradients.reduce((sum, gradient) => sum + gradient[i] * gradient[j], 0);
    const [xx, yy, zz, xy, xz, yz] = [
      entry(0, 0),
      entry(1, 1),
      entry(2, 2),
      2 * entry(0, 1),
      2 * entry(0, 2),
      2 * entry(1, 2),
    ];
    return (x, y, z) => x * (xx * x + xy * y + xz * z) + y * (yy * y + yz * z) + zz * z * z;
  }

  /** Gives the cone what one of the cell's nodes may use, and returns how many vectors that is. */
  private offer(
    { points, sources, normals }: Patch,
    metric: (x: number, y: number, z: number) => number,
    node: number,
  ): number {
    const {
      cone: { vectors, costs },
      grid: { dimension },
    } = this;
    let count = 0;
    const add = (x: number, y: number, z: number, cost: number, source: number): void => {
      vectors[3 * count] = x;
      vectors[3 * count + 1] = y;
      vectors[3 * count + 2] = z;
      costs[count] =
        cost * (1 + (BIAS[0] * x + BIAS[1] * y + BIAS[2] * z) / Math.sqrt(x * x + y * y + z * z));
      this.sources[count++] = source;
    };
    for (let way = 0; way < 2 * dimension; way++) {
      const [x, y, z] = [0, 1, 2].map((axis) => (axis === way % dimension ? (way < dimension ? 1 : -1) : 0));
      add(x, y, z, LAST_RESORT * Math.sqrt(metric(x, y, z)), ghostSource(way, false));
    }
    const inner = sources.length - normals.length;
    for (let index = 0; index < sources.length; index++) {
      const x = points[3 * index] - points[3 * node];
      const y = points[3 * index + 1] - points[3 * node + 1];
      const z = points[3 * index + 2] - points[3 * node + 2];
      const square = metric(x, y, z);
      if (square > FARTHEST ** 2) continue;
      if (givesValue(sources[index])) {
        if (square > NEAREST ** 2) add(x, y, z, square, sources[index]);
        continue;
      }
      // A ghost slope is like a node as far out along the normal as the boundary is, and one spacing more.
      const [nx, ny, nz = 0] = normals[index - inner];
      add(nx, ny, nz, (Math.sqrt(square) + 1) * Math.sqrt(metric(nx, ny, nz)), sources[index]);
    }
    return count;
  }

  /** The cells that share a vertex with one, and can be reached through faces. It comes first itself. */
  private cellsAbout(home: number): { cell: number; shift: number[] }[] {
    const { mesh } = this.grid;
    const roots = mesh.corners(home).map((vertex) => mesh.roots[vertex]);
    const found = [{ cell: home, shift: mesh.lower.map(() => 0) }];
    const seen = new Set([home]);
    for (let depth = 0, first = 0; depth < DEPTH; depth++) {
      for (const end = found.length; first < end; first++) {
        const { cell: from, shift: before } = found[first];
        for (let face = 0; face < mesh.cellFaces; face++) {
          const cell = mesh.across(from, face);
          if (cell < 0 || !mesh.corners(cell).some((vertex) => roots.includes(mesh.roots[vertex]))) continue;
          const shift = mesh.shiftAcross(from, face).map((part, axis) => part + before[axis]);
          // On a narrow periodic mesh, several images of one cell are near.
          const key = cell + mesh.cells * Math.round((1e6 * dot(shift, BIAS)) / mesh.lengths[0]);
          if (!seen.has(key)) found.push({ cell, shift });
          seen.add(key);
        }
      }
    }
    return found;
  }

  private patchOf(home: number): Patch {
    const { mesh, cellNodes, faceNodes, dimension, onFaces } = this.grid;
    const patch: Patch = { points: [], sources: [], normals: [] };
    const place = (
      cell: number,
      shift: readonly number[],
      positions: readonly (readonly number[])[],
    ): void => {
      const [origin, ...others] = Array.from(mesh.corners(cell), (vertex) => mesh.vertex(vertex));
      for (const position of positions) {
        for (let axis = 0; axis < dimension; axis++) {
          let x = origin[axis] + shift[axis];
          for (let edge = 0; edge < dimension; edge++)
            x += position[edge] * (others[edge][axis] - origin[axis]);
          patch.points.push(x);
        }
        if (dimension === 2) patch.points.push(0);
      }
    };
    const about = this.cellsAbout(home);
    for (const { cell, shift } of about) {
      place(cell, shift, this.nodes);
      for (let node = 0; node < cellNodes; node++) patch.sources.push(cell * cellNodes + node);
    }
    for (const { cell, shift } of about) {
      for (let face = 0; face < mesh.cellFaces; face++) {
        if (mesh.across(cell, face) >= 0) continue;
        const { index, kind } = this.grid.boundaryAt(cell, face);
        const inward = mesh.gradient(cell * mesh.cellFaces + face);
        const normal = inward.map((part) => -part / Math.hypot(...inward));
        const isValue = kind === 'dirichlet';
        const depth = isValue ? GHOST_DEPTH / (this.grid.basis.order * Math.hypot(...inward)) : 0;
        place(
          cell,
          shift.map((part, axis) => part + depth * normal[axis]),
          rowsOf(onFaces[face], dimension),
        );
        for (let node = 0; node < faceNodes; node++) {
          patch.sources.push(ghostSource(2 * dimension + index * faceNodes + node, isValue));
          patch.normals.push(normal);
        }
      }
    }
    return patch;
  }
}
