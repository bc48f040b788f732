import { gaussLegendre } from '../../basis/legendre.js';
import { range } from '../../basis/lists.js';
import { multiply } from '../../basis/matrix.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { BatchKernel } from '../../hamiltonian/hamiltonian.js';
import { CoefficientTables } from '../coefficients.js';
import type { Discretization } from '../scheme.js';
import type { InterleavedCells, Operator } from './interleaved.js';

/** What the cell and face integrals share: the quadrature, H, and the current lot's values and widths. */
export class Integrals {
  /** Nodal values to values and to derivatives at the Gauss points, and back. None where those are the nodes. */
  readonly interpolation?: Operator;
  readonly differentiation: Operator;
  readonly projection?: Operator;
  /** At the Gauss points, then at positions 0, 1 and ½. */
  readonly coefficients: CoefficientTables;
  readonly gaussIndices: number[];
  readonly hamiltonian: BatchKernel;
  readonly batch: Batch;
  /** Interleaved nodal values of φ, and of −φ_t as it is summed. */
  readonly values: number;
  readonly residual: number;
  private readonly widths: number;

  constructor(
    readonly parts: Discretization,
    readonly lot: InterleavedCells,
  ) {
    const { runtime, grid, hamiltonian, method } = parts;
    const { basis } = grid;
    const quadrature = gaussLegendre(method.quadrature);
    const interpolation = basis.interpolationTo(quadrature.nodes);
    this.differentiation = lot.store(multiply(interpolation, basis.derivative));
    if (method.quadrature > basis.order) {
      this.interpolation = lot.store(interpolation);
      this.projection = lot.store(basis.projectionFrom(quadrature));
    }
    this.coefficients = new CoefficientTables(runtime, grid, hamiltonian, [...quadrature.nodes, 0, 1, 0.5]);
    this.gaussIndices = range(method.quadrature);
    const capacity = lot.capacity * lot.points;
    this.hamiltonian = hamiltonian.pointwise(capacity);
    this.batch = new Batch(runtime.heap, hamiltonian, capacity);
    this.values = lot.allocate();
    this.residual = lot.allocate();
    this.widths = lot.allocate(grid.dimension);
  }

  load(field: number): void {
    this.lot.gather(field, this.values);
    this.lot.gatherInverseWidths(this.widths);
  }

  inverseWidths(axis: number): number {
    return this.widths + 8 * axis * this.lot.count;
  }

  /** A map from the nodes to the Gauss points: of the derivative along `along`, if given, and on a face across `across`. */
  toGaussPoints(along?: number, across?: number): (from: number, to: number) => void {
    const axes = range(this.parts.grid.dimension).filter((axis) => axis !== across);
    return this.lot.tensorProduct(
      axes.map((axis) => (axis === along ? this.differentiation : this.interpolation)),
    );
  }

  /** The L2 projection from the Gauss points of a cell or a face. */
  toNodes(dimension: number): (from: number, to: number) => void {
    return this.lot.tensorProduct(range(dimension).map(() => this.projection));
  }
}
