import { range } from '../../basis/lists.js';
import { type Matrix, multiply, transpose } from '../../basis/matrix.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { BatchKernel } from '../../hamiltonian/hamiltonian.js';
import type { CellList } from '../../mesh/grid.js';
import type { TreeGrid } from '../../mesh/tree-grid.js';
import { Lots, type SparseMap } from '../lots.js';
import { gradientScales, type Parts, type Reading, type Scheme } from '../scheme.js';
import { gradientCfl } from '../stability.js';
import { coefficientFields } from '../tree-coefficients.js';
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
  private readonly lot: Lots;
  private readonly batch: Batch;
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

  constructor(private readonly parts: Parts<TreeGrid>) {
    const { runtime, grid, hamiltonian, method } = parts;
    const { dimension, basis, cellNodes, faceNodes } = grid;
    const axes = range(dimension);
    const space = (this.space = new CurlFree(basis, dimension));
    const lot = (this.lot = new Lots(runtime, grid, cellNodes));
    this.stableCfl = gradientCfl(method);
    this.initialPoints = basis.order;
    this.faces = new Faces(parts, lot, space);
    this.batch = new Batch(runtime.heap, hamiltonian, lot.capacity * cellNodes);
    this.hamiltonian = hamiltonian.pointwise(this.batch.capacity, false);
    this.coefficients = coefficientFields(runtime, grid, hamiltonian);
    this.derivatives = space.derivatives.map((derivative) => lot.sparse(derivative));
    this.test = this.tester();
    this.toMoments = lot.sparse(
      axes.flatMap((axis) => multiply(space.moments(axis), space.derivatives[axis])),
    );
    this.toMean = lot.sparse([space.weights]);
    this.toNodes = lot.sparse(transpose([...space.potentials, space.weights.map(() => 1)]));
    this.arrays = {
      values: lot.allocate(),
      widths: lot.allocate(dimension),
      terms: lot.allocate(cellNodes + 2 * dimension ** 2 * faceNodes),
      moments: lot.allocate(dimension * cellNodes),
      modes: lot.allocate(),
      shares: runtime.heap.storeF64(space.shares),
    };
    this.scales = axes.map(() => 0);
    if (method.limiter === 'weno' && method.degree > 1) {
      const limit = wenoLimiter(parts, space);
      this.limit = (field) => {
        const cells = grid.list(this.findTroubled(field));
        this.troubledCells = cells.length;
        limit(field, cells);
      };
    }
  }

  carry(ledger: Ledger): void {
    this.scales = ledger.value('scales', this.scales);
    this.troubledCells = ledger.value('troubled', this.troubledCells);
    this.time = ledger.value('indicator.time', this.time);
    this.faces.carry(ledger);
  }

  findTroubled(field: number): CellList {
    return this.faces.findTroubled(field, this.time, this.scales);
  }

  /** Keeps each cell's mean, and takes the nearest gradient. */
  restrict(field: number): void {
    const { lot, arrays } = this;
    lot.forEachLot(() => {
      this.load(field);
      this.toMoments(arrays.values, arrays.moments);
      this.solve(arrays.values);
      lot.scatter(arrays.values, field);
    });
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    survey: boolean,
  ): Reading {
    const {
      runtime: { heap, kernels },
      grid,
      hamiltonian,
    } = this.parts;
    const { lot, batch, arrays, scales } = this;
    const { rows } = batch;
    const slopes = scales.map(() => 0);
    this.time = time;
    const reading = this.faces.findFluxes(field, time, scales, survey);
    lot.forEachLot(() => {
      const points = grid.cellNodes * lot.count;
      this.load(field);
      this.derivatives.forEach((derivative, axis) => {
        derivative(arrays.values, batch.row(rows.gradient + axis), lot.point(arrays.widths, axis));
        if (survey)
          slopes[axis] = Math.max(slopes[axis], kernels.largestSize(batch.row(rows.gradient + axis), points));
      });
      if (hamiltonian.usesValue) heap.copy(arrays.values, batch.row(rows.value), 8 * points);
      this.coefficients.forEach((table, index) => lot.gather(table, batch.row(rows.coefficient + index)));
      this.hamiltonian(batch, 0, points, time, scales);
      heap.copy(batch.row(rows.result), arrays.terms, 8 * points);
      lot.gather(
        this.faces.fluxes,
        lot.point(arrays.terms, grid.cellNodes),
        lot.cells,
        2 * grid.dimension ** 2 * grid.faceNodes,
      );
      this.test(arrays.terms, arrays.moments);
      this.solve(arrays.terms);
      lot.scatter(arrays.values, increments, carry, -dt);
    });
    if (survey) this.scales = gradientScales(slopes, grid.mesh.lengths);
    return reading;
  }

  private load(field: number): void {
    const { lot, arrays } = this;
    lot.gather(field, arrays.values);
    lot.gatherInverseWidths(arrays.widths);
  }

  /** Sets the lot's values to the function with its moments, and with the mean of the nodal values at `withMean`. */
  private solve(withMean: number): void {
    const { lot, arrays } = this;
    const { length } = this.space.shares;
    this.parts.runtime.kernels.solveCurlFree(
      this.parts.grid.dimension,
      length,
      lot.count,
      arrays.moments,
      arrays.widths,
      arrays.shares,
      arrays.modes,
    );
    this.toMean(withMean, lot.point(arrays.modes, length));
    this.toNodes(arrays.modes, arrays.values);
  }

  /** The moments are those of −w_t. */
  private tester(): (from: number, to: number) => void {
    const { space, lot } = this;
    const {
      grid: { dimension, basis },
      method,
    } = this.parts;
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
      return lot.sparse(axes.flatMap((axis) => weakForm(space.slopes(space.potentials, axis), axis)));

    const modes = space.modes(basis.degree - 1);
    const components = lot.allocate(dimension * modes.length);
    const evolve = lot.sparse(axes.flatMap((axis) => weakForm(modes, axis)));
    const fits = axes.map((axis) => lot.sparse(multiply(space.moments(axis), transpose(modes))));
    return (from, to) => {
      evolve(from, components);
      fits.forEach((fit, axis) =>
        fit(lot.point(components, axis * modes.length), lot.point(to, axis * space.shares.length)),
      );
    };
  }
}
