import { difference, dot, range, rowsOf, sum } from '../../basis/matrix.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import { barycentric } from '../../mesh/simplex-mesh.js';
import type { Parts } from '../scheme.js';
import { storeChords } from './extrapolation.js';

/** The row that gives φ at a position from the nearest nodes, carried there by the cell's mean gradient. */
function nearTrace({ basis, dimension }: SimplexGrid, position: readonly number[]): number[] {
  const nodes = rowsOf(basis.nodes, dimension);
  const nearness = nodes.map(
    (node) => Math.hypot(...difference(barycentric(node), barycentric(position))) ** -8,
  );
  const shares = nearness.map((own) => own / sum(nearness));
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

/** The boundary conditions of a grid of simplices, as the kernels hold them. See assembly/simplex/boundary.ts. */
export class SimplexBoundary {
  readonly address: number;
  readonly rules: number;
  readonly ghosts: number;
  readonly meanGradients: number;
  /** Outward, one boundary face after another. */
  readonly normals: Float64Array;
  private readonly faces: number;
  private readonly scales: number;

  constructor(private readonly parts: Parts<SimplexGrid>) {
    const {
      runtime: { heap },
      grid,
    } = parts;
    const { basis, dimension, faceNodes, boundaryFaces } = grid;
    const nodes = faceNodes * boundaryFaces.length;
    this.rules = heap.allocate(8 * nodes);
    const rules = heap.f64(this.rules, nodes).fill(1);
    grid.dataSides.forEach(({ kind }, side) => {
      if (kind === 'wall')
        rules.fill(0, faceNodes * grid.firstDataFaces[side], faceNodes * grid.firstDataFaces[side + 1]);
    });
    this.ghosts = heap.allocate(8 * (nodes + 2 * dimension)) + 16 * dimension;
    this.meanGradients = heap.allocate(8 * dimension * boundaryFaces.length);
    this.normals = new Float64Array(dimension * boundaryFaces.length);
    boundaryFaces.forEach((face, index) => {
      const inward = grid.mesh.gradient(face);
      this.normal(index).set(inward.map((part) => -part / Math.hypot(...inward)));
    });
    this.faces = heap.storeI32(boundaryFaces);
    this.scales = heap.storeF64([0, 1 / Math.max(...grid.mesh.lengths)]);
    const traces = rowsOf(grid.onFaces.flat(), dimension).flatMap((position) => [
      ...[undefined, ...range(dimension)].flatMap((along) => basis.interpolationTo(position, along)[0]),
      ...nearTrace(grid, position),
    ]);
    this.address = heap.storeI32([
      grid.address,
      faceNodes,
      heap.storeF64(traces),
      heap.storeF64(basis.meanSlopes.flat()),
      parts.boundary.address,
      this.rules,
      this.ghosts,
      this.meanGradients,
      storeChords(heap, grid, (face) => this.normal(face)),
      this.scales,
    ]);
  }

  normal(face: number): Float64Array {
    const { dimension } = this.parts.grid;
    return this.normals.subarray(face * dimension, (face + 1) * dimension);
  }

  /** The steepest slope in the mesh, which bounds those that data may imply. */
  setScale(slope: number): void {
    this.parts.runtime.heap.write(this.scales, slope);
  }

  findGhosts(field: number, isWhole: boolean): void {
    this.parts.runtime.kernels.findGhostSlopes(
      this.address,
      field,
      this.faces,
      this.parts.grid.boundaryFaces.length,
      isWhole,
    );
  }
}
