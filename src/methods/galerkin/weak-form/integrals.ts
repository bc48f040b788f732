import { range } from '../../../base/lists.js';
import { multiply } from '../../../base/matrix.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import { gaussLegendre } from '../../../mesh/basis/legendre.js';
import { CoefficientTables } from '../common/coefficients.js';
import type { Discretization } from '../common/scheme.js';
import type { InterleavedCells, Operator } from './interleaved.js';

/** What the cell and face integrals share: the quadrature, H, and the current batch's values and widths. */
export class Integrals {
  /** Nodal values to values and to derivatives at the Gauss points, and back. None where those are the nodes. */
  readonly interpolation?: Operator;
  readonly differentiation: Operator;
  readonly projection?: Operator;
  /** At the Gauss points, then at positions 0, 1 and ½. */
  readonly coefficients: CoefficientTables;
  readonly gaussIndices: number[];
  readonly hamiltonian: BatchKernel;
  readonly pointBatch: PointBatch;
  /** Interleaved nodal values of φ, and of −φ_t as it is summed. */
  readonly values: number;
  readonly residual: number;
  private readonly widths: number;

  constructor(
    readonly context: Discretization,
    readonly batch: InterleavedCells,
  ) {
    const { runtime, grid, hamiltonian, method } = context;
    const { basis } = grid;
    const quadrature = gaussLegendre(method.quadrature);
    const interpolation = basis.interpolationTo(quadrature.nodes);
    this.differentiation = batch.store(multiply(interpolation, basis.derivative));
    if (method.quadrature > basis.order) {
      this.interpolation = batch.store(interpolation);
      this.projection = batch.store(basis.projectionFrom(quadrature));
    }
    this.coefficients = new CoefficientTables(runtime, grid, hamiltonian, [...quadrature.nodes, 0, 1, 0.5]);
    this.gaussIndices = range(method.quadrature);
    const capacity = batch.capacity * batch.points;
    this.hamiltonian = hamiltonian.pointwise(capacity);
    this.pointBatch = new PointBatch(runtime.heap, hamiltonian, capacity);
    this.values = batch.allocate();
    this.residual = batch.allocate();
    this.widths = batch.allocate(grid.dimension);
  }

  load(field: number): void {
    this.batch.gather(field, this.values);
    this.batch.gatherInverseWidths(this.widths);
  }

  inverseWidths(axis: number): number {
    return this.widths + 8 * axis * this.batch.count;
  }

  /** A map from the nodes to the Gauss points: of the derivative along `along`, if given, and on a face across `across`. */
  toGaussPoints(along?: number, across?: number): (from: number, to: number) => void {
    const axes = range(this.context.grid.dimension).filter((axis) => axis !== across);
    return this.batch.tensorProduct(
      axes.map((axis) => (axis === along ? this.differentiation : this.interpolation)),
    );
  }

  /** The L2 projection from the Gauss points of a cell or a face. */
  toNodes(dimension: number): (from: number, to: number) => void {
    return this.batch.tensorProduct(range(dimension).map(() => this.projection));
  }
}
