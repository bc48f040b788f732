import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { SparseMap } from '../common/cell-batch.js';
import type { Context, Measurement, Scheme } from '../common/scheme.js';
import { simplexCfl } from '../common/stability.js';
import { SimplexBoundary } from './boundary.js';
import { SimplexBatch } from './cells.js';
import { roeFaces } from './roe-faces.js';

/** Cheng and Wang (2014), section 2.3: DG on φ itself, on triangles and tetrahedra. */
export class SimplexChengWang implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly troubledCells = 0;
  private readonly batch: SimplexBatch;
  private readonly boundary: SimplexBoundary;
  private readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  private readonly valueAlone: BatchKernel;
  private readonly project?: SparseMap;
  private readonly addFaces: ReturnType<typeof roeFaces>;
  private readonly slopes: number;
  private readonly projected: number;
  private scales: number[];

  constructor(private readonly context: Context<SimplexGrid>) {
    const { runtime, grid, hamiltonian, method } = context;
    this.stableCfl = simplexCfl(method, grid.dimension);
    // A finer rule would have to be symmetric too, or the answer would depend on the order of the corners.
    this.initialPoints = grid.basis.order;
    const batch = (this.batch = new SimplexBatch(context));
    this.boundary = new SimplexBoundary(context);
    this.pointBatch = new PointBatch(runtime.heap, hamiltonian, batch.capacity * grid.cellNodes);
    this.hamiltonian = hamiltonian.pointwise(this.pointBatch.capacity);
    this.valueAlone = hamiltonian.pointwise(this.pointBatch.capacity, false);
    const projection = batch.projection();
    this.project = projection && batch.sparse(projection);
    this.addFaces = roeFaces(context, batch, this.boundary);
    this.slopes = batch.allocate(grid.dimension * grid.cellNodes);
    this.projected = batch.allocate(grid.cellNodes);
    this.scales = range(grid.dimension).map(() => 0);
  }

  serialize(archive: Archive): void {
    this.scales = archive.value('scales', this.scales);
    this.boundary.serialize(archive);
  }

  restrict(field: number): void {
    const { batch, project, projected } = this;
    if (!project) return;
    batch.forEachBatch(() => {
      batch.gather(field, batch.values);
      project(batch.values, projected);
      batch.scatter(projected, field);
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
      grid: { cellNodes },
    } = this.context;
    const { batch, pointBatch, scales } = this;
    const { rows } = pointBatch;
    const measurement = { rate: 0, jump: 0, damping: 0 };
    const residual = this.project ? this.projected : pointBatch.row(rows.result);
    let steepest = 0;
    batch.forEachBatch(() => {
      const points = cellNodes * batch.count;
      batch.load(field);
      batch.differentiate(batch.values, this.slopes);
      kernels.toGradient(pointBatch.address, 0, cellNodes, batch.count, batch.geometry, this.slopes);
      if (this.context.hamiltonian.usesValue) heap.copy(batch.values, pointBatch.row(rows.value), 8 * points);
      batch.fillCoefficients(pointBatch);
      (measures ? this.hamiltonian : this.valueAlone)(pointBatch, 0, points, time, scales);
      if (measures) {
        batch.findChords();
        measurement.rate = Math.max(measurement.rate, batch.largestRate(pointBatch));
        for (const axis of scales.keys())
          steepest = Math.max(steepest, kernels.largestSize(pointBatch.row(rows.gradient + axis), points));
      }
      this.project?.(pointBatch.row(rows.result), residual);
      this.addFaces(field, time, scales, residual, measurement);
      batch.scatter(residual, increments, carry, -dt);
    });
    if (measures) {
      this.scales = scales.map(() => steepest);
      this.boundary.setScale(steepest);
    }
    return measurement;
  }
}
