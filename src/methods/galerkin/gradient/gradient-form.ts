import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { type Matrix, multiply, transpose } from '../../../base/matrix.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import { CellList } from '../../../runtime/cell-list.js';
import { CellBatch, type SparseMap } from '../common/cell-batch.js';
import { type Context, gradientScales, type Measurement, type Scheme } from '../common/scheme.js';
import { gradientCfl } from '../common/stability.js';
import { coefficientFields } from '../common/tree-coefficients.js';
import { CurlFree } from './curl-free.js';
import { Faces } from './faces.js';
import { wenoLimiter } from './limiter.js';

/**
 * DG on w = ∇φ, as Li and Shu (2005) state it: d/dt (w, v) = (H, div v) − ∮ Ĥ n · v. Their Formulation II tests with
 * gradients. Formulation I, Hu and Shu's, tests each component with all of P^(k−1), and then fits a gradient by least
 * squares. The state is φ itself, whose mean follows d/dt mean φ = −mean H.
 */
export class GradientForm implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly space: CurlFree;
  readonly faces: Faces;
  readonly limit?: (field: number) => void;
  troubledCells = 0;
  private readonly batch: CellBatch;
  private readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  private readonly coefficients: number[];
  private readonly derivatives: SparseMap[];
  /** From H at the nodes, followed by the fluxes, to the moments of w_t. */
  private readonly test: (from: number, to: number) => void;
  private readonly toMoments: SparseMap;
  private readonly toMean: SparseMap;
  private readonly toNodes: SparseMap;
  private readonly arrays: Record<'values' | 'widths' | 'terms' | 'moments' | 'modes' | 'shares', number>;
  private scales: number[];
  private time = 0;

  constructor(private readonly context: Context<TreeGrid>) {
    const { runtime, grid, hamiltonian, method } = context;
    const { dimension, basis, cellNodes, faceNodes } = grid;
    const axes = range(dimension);
    const space = (this.space = new CurlFree(basis, dimension));
    const batch = (this.batch = new CellBatch(runtime, grid, cellNodes));
    this.stableCfl = gradientCfl(method);
    this.initialPoints = basis.order;
    this.faces = new Faces(context, batch, space);
    this.pointBatch = new PointBatch(runtime.heap, hamiltonian, batch.capacity * cellNodes);
    this.hamiltonian = hamiltonian.pointwise(this.pointBatch.capacity, false);
    this.coefficients = coefficientFields(runtime, grid, hamiltonian);
    this.derivatives = space.derivatives.map((derivative) => batch.sparse(derivative));
    this.test = this.tester();
    this.toMoments = batch.sparse(
      axes.flatMap((axis) => multiply(space.moments(axis), space.derivatives[axis])),
    );
    this.toMean = batch.sparse([space.weights]);
    this.toNodes = batch.sparse(transpose([...space.potentials, space.weights.map(() => 1)]));
    this.arrays = {
      values: batch.allocate(),
      widths: batch.allocate(dimension),
      terms: batch.allocate(cellNodes + 2 * dimension ** 2 * faceNodes),
      moments: batch.allocate(dimension * cellNodes),
      modes: batch.allocate(),
      shares: runtime.heap.storeF64(space.shares),
    };
    this.scales = axes.map(() => 0);
    if (method.limiter === 'weno' && method.degree > 1) {
      const limit = wenoLimiter(context, space);
      this.limit = (field) => {
        const cells = this.findTroubled(field).cells;
        this.troubledCells = cells.length;
        limit(field, cells);
      };
    }
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    this.troubledCells = archive.value('troubled', this.troubledCells);
    this.time = archive.value('indicator.time', this.time);
    this.faces.serialize(archive);
  }

  findTroubled(field: number): CellList {
    return this.faces.findTroubled(field, this.time, this.scales);
  }

  /** Keeps each cell's mean, and takes the nearest gradient. */
  restrict(field: number): void {
    const { batch, arrays } = this;
    batch.forEachBatch(() => {
      this.load(field);
      this.toMoments(arrays.values, arrays.moments);
      this.solve(arrays.values);
      batch.scatter(arrays.values, field);
    });
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    measures: boolean,
  ): Measurement {
    const {
      runtime: { heap, kernels },
      grid,
      hamiltonian,
    } = this.context;
    const { batch, pointBatch, arrays, scales } = this;
    const { rows } = pointBatch;
    const slopes = scales.map(() => 0);
    this.time = time;
    const measurement = this.faces.findFluxes(field, time, scales, measures);
    batch.forEachBatch(() => {
      const points = grid.cellNodes * batch.count;
      this.load(field);
      this.derivatives.forEach((derivative, axis) => {
        derivative(arrays.values, pointBatch.row(rows.gradient + axis), batch.point(arrays.widths, axis));
        if (measures)
          slopes[axis] = Math.max(
            slopes[axis],
            kernels.largestSize(pointBatch.row(rows.gradient + axis), points),
          );
      });
      if (hamiltonian.usesValue) heap.copy(arrays.values, pointBatch.row(rows.value), 8 * points);
      this.coefficients.forEach((table, index) =>
        batch.gather(table, pointBatch.row(rows.coefficient + index)),
      );
      this.hamiltonian(pointBatch, 0, points, time, scales);
      heap.copy(pointBatch.row(rows.result), arrays.terms, 8 * points);
      batch.gather(
        this.faces.fluxes,
        batch.point(arrays.terms, grid.cellNodes),
        batch.cells,
        2 * grid.dimension ** 2 * grid.faceNodes,
      );
      this.test(arrays.terms, arrays.moments);
      this.solve(arrays.terms);
      batch.scatter(arrays.values, increments, carry, -dt);
    });
    if (measures) this.scales = gradientScales(slopes, grid.mesh.lengths);
    return measurement;
  }

  private load(field: number): void {
    const { batch, arrays } = this;
    batch.gather(field, arrays.values);
    batch.gatherInverseWidths(arrays.widths);
  }

  /** Sets the batch's values to the function with its moments, and with the mean of the nodal values at `withMean`. */
  private solve(withMean: number): void {
    const { batch, arrays } = this;
    const { length } = this.space.shares;
    this.context.runtime.kernels.solveCurlFree(
      this.context.grid.dimension,
      length,
      batch.count,
      arrays.moments,
      arrays.widths,
      arrays.shares,
      arrays.modes,
    );
    this.toMean(withMean, batch.point(arrays.modes, length));
    this.toNodes(arrays.modes, arrays.values);
  }

  /** The moments are those of −w_t. */
  private tester(): (from: number, to: number) => void {
    const { space, batch } = this;
    const {
      grid: { dimension, basis },
      method,
    } = this.context;
    const axes = range(dimension);
    /** For test fields with these functions as their component along an axis. */
    const weakForm = (functions: Matrix, axis: number): Matrix => {
      const onFaces = range(2 * dimension).flatMap((face) =>
        axes.map((component) => {
          const isDamped = face >> 1 === axis || method.flux === 'global';
          const sign = component === axis && isDamped ? 2 * (face & 1) - 1 : 0;
          return space.weighted(
            multiply(functions, transpose(space.trace(face))),
            (dimension > 1 ? basis.weights : [1]).map((weight) => sign * weight),
          );
        }),
      );
      return space
        .weighted(space.slopes(functions, axis))
        .map((row, index) => [...row.map((entry) => -entry), ...onFaces.flatMap((rows) => rows[index])]);
    };
    if (method.scheme === 'li-shu')
      return batch.sparse(axes.flatMap((axis) => weakForm(space.slopes(space.potentials, axis), axis)));

    const modes = space.modes(basis.degree - 1);
    const components = batch.allocate(dimension * modes.length);
    const evolve = batch.sparse(axes.flatMap((axis) => weakForm(modes, axis)));
    const fits = axes.map((axis) => batch.sparse(multiply(space.moments(axis), transpose(modes))));
    return (from, to) => {
      evolve(from, components);
      fits.forEach((fit, axis) =>
        fit(batch.point(components, axis * modes.length), batch.point(to, axis * space.shares.length)),
      );
    };
  }
}
