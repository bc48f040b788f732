import { range } from '../../../base/lists.js';
import type { Matrix } from '../../../base/matrix.js';
import type { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { CellBatch, type SparseMap } from '../common/cell-batch.js';
import type { Context } from '../common/scheme.js';

/** Simplices have several arrays to a node, so their batches are this many times smaller. */
const CROWDING = 4;

/** Reads interleaved values from the cells beyond one face, less `own` ones if given. Returns whether any face is a boundary. */
export type Across = (face: number, records: number, to: number, own?: number) => boolean;

/** Batches of simplices, with what both schemes on them need. Operators are dense matrices of the reference cell. */
export class SimplexBatch extends CellBatch {
  readonly faces: number[];
  /** The current batch's nodal values, barycentric gradients and `inverseChords`. */
  readonly values: number;
  readonly geometry: number;
  readonly inverseChords: number;
  /** Reads a field. */
  readonly across: Across;
  /** Per face, from nodal values to those at its nodes. */
  readonly traces: SparseMap[];
  /** To the derivatives along each reference coordinate in turn, at the nodes. */
  readonly differentiate: SparseMap;
  /** Per coefficient, its values at the nodes. */
  readonly coefficients: number[];

  /** Another thread's batches may lend their tables. */
  constructor(
    private readonly context: Context<SimplexGrid>,
    lender?: SimplexBatch,
  ) {
    const { runtime, grid } = context;
    super(runtime, grid, CROWDING * grid.cellNodes);
    const { basis, dimension } = grid;
    this.faces = range(dimension + 1);
    this.values = this.allocate(grid.cellNodes);
    this.geometry = this.allocate(dimension * (dimension + 1));
    this.inverseChords = this.allocate(dimension);
    this.across = this.reader(grid.mirrors(basis.nodes), grid.cellNodes);
    this.traces = grid.onFaces.map((positions) => this.sparse(basis.interpolationTo(positions)));
    this.differentiate = this.sparse(this.slopesAt(basis.nodes));
    this.coefficients = lender?.coefficients ?? this.tabulate(basis.nodes);
  }

  load(field: number): void {
    const { grid } = this.context;
    this.gather(field, this.values);
    this.gather(grid.geometry, this.geometry, this.cells, grid.dimension * (grid.dimension + 1));
  }

  findChords(): void {
    this.runtime.kernels.inverseChords(
      this.context.grid.dimension,
      this.count,
      this.geometry,
      this.inverseChords,
    );
  }

  /** The largest Σ speed / chord at the nodes. */
  largestRate(pointBatch: PointBatch): number {
    return this.runtime.kernels.largestRate(
      pointBatch.address,
      this.context.grid.cellNodes,
      this.count,
      this.inverseChords,
    );
  }

  fillCoefficients(pointBatch: PointBatch): void {
    this.coefficients.forEach((table, index) =>
      this.gather(table, pointBatch.row(pointBatch.rows.coefficient + index)),
    );
  }

  slopesAt(positions: readonly number[]): Matrix {
    const { basis, dimension } = this.context.grid;
    return range(dimension).flatMap((along) => basis.interpolationTo(positions, along));
  }

  /** From values at a face's nodes to the polynomial whose mean against any other is theirs on the face, times `factor`. */
  lift(face: number, factor: number): SparseMap {
    const { basis, onFaces, faceWeights } = this.context.grid;
    return this.sparse(
      basis.projectionFrom({ nodes: onFaces[face], weights: faceWeights.map((weight) => factor * weight) }),
    );
  }

  /** From nodal values to those of their polynomial, or nothing if they are the same. */
  projection(): Matrix | undefined {
    const { modes, weights, nodes } = this.context.grid.basis;
    return modes.length < weights.length ? this.context.grid.basis.interpolationTo(nodes) : undefined;
  }

  /** For records of `size` values. `mirrors` says which to read for each order of the corners. */
  reader(mirrors: Matrix, size: number): Across {
    const { heap, kernels } = this.runtime;
    const offsets = heap.storeI32(mirrors.flat().map((index) => 8 * index));
    const { address } = this.context.grid;
    const { length } = mirrors[0];
    return (face, records, to, own = 0) =>
      kernels.gatherAcross(address, this.cells, this.count, face, records, size, offsets, length, own, to) !==
      0;
  }

  /** Each of H's coefficients at these positions in every cell. */
  tabulate(positions: readonly number[]): number[] {
    const { heap } = this.runtime;
    const points = this.context.grid.mesh.points(positions);
    return this.context.hamiltonian.coefficients.map(({ evaluator }) => {
      const table = heap.allocate(8 * points.perCell * points.cells);
      // Not checked for NaN: the formula may use a coefficient only where it is defined.
      points.evaluate(evaluator, 0, (values, cell) =>
        heap.f64(table + 8 * points.perCell * cell, values.length).set(values),
      );
      return table;
    });
  }
}
