import { range } from '../../basis/lists.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { BatchKernel } from '../../hamiltonian/hamiltonian.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { SparseMap } from '../lots.js';
import type { Parts, Reading, Scheme } from '../scheme.js';
import { simplexCfl } from '../stability.js';
import { SimplexBoundary } from './boundary.js';
import { SimplexLots } from './cells.js';
import { roeFaces } from './roe-faces.js';

/** Cheng and Wang (2014), section 2.3: DG on φ itself, on triangles and tetrahedra. */
export class SimplexChengWang implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly troubledCells = 0;
  private readonly lot: SimplexLots;
  private readonly boundary: SimplexBoundary;
  private readonly batch: Batch;
  private readonly hamiltonian: BatchKernel;
  private readonly valueAlone: BatchKernel;
  private readonly project?: SparseMap;
  private readonly addFaces: ReturnType<typeof roeFaces>;
  private readonly slopes: number;
  private readonly projected: number;
  private scales: number[];

  constructor(private readonly parts: Parts<SimplexGrid>) {
    const { runtime, grid, hamiltonian, method } = parts;
    this.stableCfl = simplexCfl(method, grid.dimension);
    // A finer rule would have to be symmetric too, or the answer would depend on the order of the corners.
    this.initialPoints = grid.basis.order;
    const lot = (this.lot = new SimplexLots(parts));
    this.boundary = new SimplexBoundary(parts);
    this.batch = new Batch(runtime.heap, hamiltonian, lot.capacity * grid.cellNodes);
    this.hamiltonian = hamiltonian.pointwise(this.batch.capacity);
    this.valueAlone = hamiltonian.pointwise(this.batch.capacity, false);
    const projection = lot.projection();
    this.project = projection && lot.sparse(projection);
    this.addFaces = roeFaces(parts, lot, this.boundary);
    this.slopes = lot.allocate(grid.dimension * grid.cellNodes);
    this.projected = lot.allocate(grid.cellNodes);
    this.scales = range(grid.dimension).map(() => 0);
  }

  carry(ledger: Ledger): void {
    this.scales = ledger.value('scales', this.scales);
    this.boundary.carry(ledger);
  }

  restrict(field: number): void {
    const { lot, project, projected } = this;
    if (!project) return;
    lot.forEachLot(() => {
      lot.gather(field, lot.values);
      project(lot.values, projected);
      lot.scatter(projected, field);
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
      grid: { cellNodes },
    } = this.parts;
    const { lot, batch, scales } = this;
    const { rows } = batch;
    const reading = { rate: 0, jump: 0, damping: 0 };
    const residual = this.project ? this.projected : batch.row(rows.result);
    let steepest = 0;
    lot.forEachLot(() => {
      const points = cellNodes * lot.count;
      lot.load(field);
      lot.differentiate(lot.values, this.slopes);
      kernels.toGradient(batch.address, 0, cellNodes, lot.count, lot.geometry, this.slopes);
      if (this.parts.hamiltonian.usesValue) heap.copy(lot.values, batch.row(rows.value), 8 * points);
      lot.fillCoefficients(batch);
      (survey ? this.hamiltonian : this.valueAlone)(batch, 0, points, time, scales);
      if (survey) {
        lot.findChords();
        reading.rate = Math.max(reading.rate, lot.largestRate(batch));
        for (const axis of scales.keys())
          steepest = Math.max(steepest, kernels.largestSize(batch.row(rows.gradient + axis), points));
      }
      this.project?.(batch.row(rows.result), residual);
      this.addFaces(field, time, scales, residual, reading);
      lot.scatter(residual, increments, carry, -dt);
    });
    if (survey) {
      this.scales = scales.map(() => steepest);
      this.boundary.setScale(steepest);
    }
    return reading;
  }
}
