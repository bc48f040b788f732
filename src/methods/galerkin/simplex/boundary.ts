import { BoundaryRecord, Trace } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { difference, dot, range, rowsOf, sum } from '../../../base/lists.js';
import { barycentric } from '../../../mesh/basis/barycentric.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Context } from '../common/scheme.js';
import { storeChords } from './chords.js';
import { storeProbes } from './probes.js';

/** Weights that favour the nodes nearest to a position. */
function nearestNodes({ basis, dimension }: SimplexGrid, position: readonly number[]): number[] {
  const nearness = rowsOf(basis.nodes, dimension).map(
    (node) => Math.hypot(...difference(barycentric(node), barycentric(position))) ** -8,
  );
  return nearness.map((own) => own / sum(nearness));
}

/** The row that carries a weighted mean of the nodes to a position, along the cell's mean gradient. */
function meanPlusSlope(
  { basis, dimension }: SimplexGrid,
  shares: readonly number[],
  position: readonly number[],
): number[] {
  const nodes = rowsOf(basis.nodes, dimension);
  const gap = position.map(
    (part, along) =>
      part -
      dot(
        shares,
        nodes.map((node) => node[along]),
      ),
  );
  return shares.map(
    (share, node) =>
      share +
      dot(
        gap,
        basis.meanSlopes.map((row) => row[node]),
      ),
  );
}

/** The boundary conditions of a grid of simplices, as the kernels hold them. See assembly/methods/galerkin/simplex/boundary.ts. */
export class SimplexBoundary {
  /** Of the first thread's record, and of each thread's. */
  readonly address: AddressOf<'Boundary'>;
  readonly addresses: AddressOf<'Boundary'>[];
  readonly rules: number;
  readonly ghosts: number;
  readonly meanGradients: number;
  /** Outward, one boundary face after another. */
  readonly normals: Float64Array;
  private readonly faces: number;
  private readonly scales: number;

  constructor(private readonly context: Context<SimplexGrid>) {
    const {
      runtime: { heap, scheduler },
      grid,
    } = context;
    const { basis, dimension, faceNodes, boundaryFaces } = grid;
    const nodes = faceNodes * boundaryFaces.length;
    this.rules = heap.allocate(8 * nodes);
    const rules = heap.f64(this.rules, nodes).fill(1);
    grid.dataSides.forEach(({ kind }, side) => {
      if (kind === 'wall')
        rules.fill(0, faceNodes * grid.firstDataFaces[side], faceNodes * grid.firstDataFaces[side + 1]);
    });
    this.ghosts = heap.allocate(8 * nodes);
    this.meanGradients = heap.allocate(8 * dimension * boundaryFaces.length);
    this.normals = new Float64Array(dimension * boundaryFaces.length);
    boundaryFaces.forEach((face, index) => {
      const inward = grid.mesh.gradient(face);
      this.normal(index).set(inward.map((part) => -part / Math.hypot(...inward)));
    });
    this.faces = heap.storeI32(boundaryFaces);
    this.scales = heap.storeF64([0, 1 / Math.max(...grid.mesh.lengths), 0]);
    const traces = rowsOf(grid.onFaces.flat(), dimension).flatMap((position) => [
      ...basis.at(position),
      ...meanPlusSlope(grid, nearestNodes(grid, position), position),
      ...meanPlusSlope(grid, basis.weights, position),
      ...position.flatMap((_, along) => basis.at(position, along)),
    ]);
    const corners = rowsOf(basis.nodes, dimension).map(barycentric);
    const insets = grid.onFaces.flatMap((positions, face) =>
      rowsOf(positions, dimension).map((position) =>
        dot(
          nearestNodes(grid, position),
          corners.map((node) => node[face]),
        ),
      ),
    );
    const fields = {
      grid: grid.address,
      faceNodes,
      traces: heap.storeF64(traces),
      insets: heap.storeF64(insets),
      meanSlopes: heap.storeF64(basis.meanSlopes.flat()),
      data: context.boundary.address,
      rules: this.rules,
      ghosts: this.ghosts,
      meanGradients: this.meanGradients,
      chords: storeChords(heap, grid, (face) => this.normal(face)),
      probes:
        context.method.scheme === 'cheng-wang'
          ? storeProbes(
              heap,
              grid,
              (face) => this.normal(face),
              (position) => meanPlusSlope(grid, basis.weights, position),
            )
          : 0,
      scales: this.scales,
    };
    this.addresses = range(scheduler.size).map(() =>
      heap.storeRecord(BoundaryRecord, { ...fields, scratch: heap.allocate(16 * dimension) }),
    );
    [this.address] = this.addresses;
  }

  serialize(archive: Archive): void {
    const { runtime, grid } = this.context;
    const nodes = grid.faceNodes * grid.boundaryFaces.length;
    archive.array('boundary.rules', runtime.heap.f64(this.rules, nodes));
    archive.array('boundary.ghosts', runtime.heap.f64(this.ghosts, nodes));
    archive.array('boundary.scales', runtime.heap.f64(this.scales, 3));
  }

  normal(face: number): Float64Array {
    const { dimension } = this.context.grid;
    return this.normals.subarray(face * dimension, (face + 1) * dimension);
  }

  /** The steepest slope in the mesh, which bounds those that data may imply. */
  setScale(slope: number): void {
    const { heap } = this.context.runtime;
    heap.write(this.scales, slope);
    if (heap.read(this.scales + 16) === 0) heap.write(this.scales + 16, slope);
  }

  findGhosts(field: number, isWhole: boolean, gapTo: number = Trace.Near): void {
    this.context.runtime.kernels.findGhosts(
      this.address,
      field,
      this.faces,
      this.context.grid.boundaryFaces.length,
      isWhole,
      gapTo,
    );
  }
}
