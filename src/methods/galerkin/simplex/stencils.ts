import { StencilEntryRecord } from '../../../../build/abi.js';
import { range } from '../../../base/lists.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { Cone } from './cone.js';
import { ghostSource, givesValue, Patch } from './patch.js';

const {
  weight: [WEIGHT],
  source: [SOURCE],
} = StencilEntryRecord.fields;

// Distances are in the cell's own metric, in which each of its edges has length 1, and in node spacings.

/** Nodes nearer than this would make the scheme stiff. */
const NEAREST = 0.43;

/** Nodes are sought within the first radius, and within the second only if those do not surround the node well. */
const RADII = [1.37, 2.93];

/** What it costs to go by the cell's mean gradient, where no nodes lie in a direction. */
const LAST_RESORT = 7.3;

/** Makes the costs uneven, so that ties on a regular mesh do not go by the numbering. */
const bias = (x: number, y: number, z: number): number =>
  1 + (1.13e-3 * x + 0.71e-3 * y + 1.79e-3 * z) / Math.sqrt(x * x + y * y + z * z);

/**
 * Finds, for each node and each way along each axis, the difference that is exact for linear functions, has no
 * negative weight, and is the most compact. Any monotone flux of such differences gives a monotone scheme.
 *
 * A cell's record holds an inverse chord per axis, then those stencils in the order node, axis, up and down. Each has
 * as many entries as axes: a weight, and a node or a `ghostSource`.
 */
export class StencilBuilder {
  private readonly cone: Cone;
  private readonly patch: Patch;
  /** xx, yy, zz, xy, xz, yz. */
  private readonly metric = new Float64Array(6);
  /** Of the vectors that the cone has. */
  private readonly sources: number[] = [];
  private count = 0;

  constructor(private readonly grid: SimplexGrid) {
    this.cone = new Cone(grid.dimension);
    this.patch = new Patch(grid);
  }

  /** A stencil's stiffness, the sum of its nodes' weights, counts `chordPerStiffness` times as an inverse chord. */
  write(cell: number, record: DataView, chordPerStiffness: number): void {
    const {
      grid: { dimension, cellNodes },
      cone,
      sources,
    } = this;
    const stiffness = range(dimension).map(() => 0);
    this.patch.moveTo(cell);
    this.measure(cell);
    cone.reserve(this.patch.count + 2 * dimension);
    for (let node = 0, at = 8 * dimension; node < cellNodes; node++) {
      let isWide = false;
      this.offer(node, RADII[0]);
      for (let way = 0; way < 2 * dimension; way++) {
        const [axis, sign] = [way >> 1, way & 1 ? -1 : 1];
        if (cone.solve(this.count, axis, sign) > 1.5 * RADII[0] * Math.sqrt(this.metric[axis]) && !isWide) {
          isWide = true;
          this.offer(node, RADII[1]);
          cone.solve(this.count, axis, sign);
        }
        let total = 0;
        for (let entry = 0; entry < dimension; entry++, at += StencilEntryRecord.bytes) {
          const source = sources[cone.chosen[entry]];
          record.setFloat64(at + WEIGHT, cone.weights[entry], true);
          record.setInt32(at + SOURCE, source, true);
          if (givesValue(source)) total += cone.weights[entry];
        }
        stiffness[axis] = Math.max(stiffness[axis], total);
      }
    }
    stiffness.forEach((total, axis) => record.setFloat64(8 * axis, chordPerStiffness * total, true));
  }

  private measure(cell: number): void {
    const { mesh, basis } = this.grid;
    this.metric.fill(0);
    for (let face = 0; face < mesh.cellFaces; face++) {
      const [x, y, z = 0] = mesh.gradient(cell * mesh.cellFaces + face);
      [x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z].forEach(
        (term, index) => (this.metric[index] += (basis.order ** 2 / 2) * term),
      );
    }
  }

  private square(x: number, y: number, z: number): number {
    const { metric } = this;
    return (
      x * (metric[0] * x + metric[3] * y + metric[4] * z) +
      y * (metric[1] * y + metric[5] * z) +
      metric[2] * z * z
    );
  }

  private add(x: number, y: number, z: number, cost: number, source: number): void {
    const { vectors, costs } = this.cone;
    vectors[3 * this.count] = x;
    vectors[3 * this.count + 1] = y;
    vectors[3 * this.count + 2] = z;
    costs[this.count] = cost;
    this.sources[this.count++] = source;
  }

  /** Gives the cone what one of the cell's nodes may use within a radius. */
  private offer(node: number, radius: number): void {
    const {
      patch: { points, sources, normals, count },
      grid: { dimension },
    } = this;
    this.count = 0;
    for (let way = 0; way < 2 * dimension; way++) {
      const [axis, sign] = [way % dimension, way < dimension ? 1 : -1];
      this.add(
        axis === 0 ? sign : 0,
        axis === 1 ? sign : 0,
        axis === 2 ? sign : 0,
        LAST_RESORT * Math.sqrt(this.metric[axis]),
        ghostSource(way, false),
      );
    }
    for (let index = 0; index < count; index++) {
      const x = points[3 * index] - points[3 * node];
      const y = points[3 * index + 1] - points[3 * node + 1];
      const z = points[3 * index + 2] - points[3 * node + 2];
      const square = this.square(x, y, z);
      if (square > radius * radius) continue;
      if (givesValue(sources[index])) {
        if (square > NEAREST * NEAREST) this.add(x, y, z, square * bias(x, y, z), sources[index]);
        continue;
      }
      // A ghost slope is like a node as far out along the normal as the boundary is, and one spacing more.
      const [nx, ny, nz = 0] = normals[index];
      this.add(
        nx,
        ny,
        nz,
        (Math.sqrt(square) + 1) * bias(x, y, z) * Math.sqrt(this.square(nx, ny, nz)),
        sources[index],
      );
    }
  }
}
