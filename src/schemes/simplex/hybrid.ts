import { identity, subtract } from '../../basis/matrix.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { Fluxes } from '../../hamiltonian/hamiltonian.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import type { SparseMap } from '../lots.js';
import type { Parts, Reading, Scheme } from '../scheme.js';
import { simplexCfl } from '../stability.js';
import { BoundaryFlow } from './boundary-flow.js';
import { SimplexBoundary } from './boundary.js';
import { SimplexLots } from './cells.js';
import { SimplexSensor } from './sensor.js';
import { StencilPool } from './stencil-pool.js';

/** Local DG on simplices, blended with a monotone scheme between the nodes where φ is rough. See docs/schemes.md. */
export class SimplexHybrid implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  troubledCells = 0;
  private readonly lot: SimplexLots;
  private readonly boundary: SimplexBoundary;
  private readonly flow: BoundaryFlow;
  private readonly sensor: SimplexSensor;
  private readonly stencils: StencilPool;
  private readonly batch: Batch;
  private readonly fluxes: Fluxes;
  private readonly surveyFluxes: Fluxes;
  private readonly lifts: SparseMap[];
  /** Gives a multiple of what the nodal values lack of their polynomial. Added to each lift, it damps the rest away. */
  private readonly findExcess?: SparseMap;
  private readonly arrays: Record<'differences' | 'excess' | 'jumps' | 'lifted' | 'slopes', number>;
  private readonly lists: Record<'smooth' | 'rough', number>;

  constructor(private readonly parts: Parts<SimplexGrid>) {
    const {
      runtime: { heap },
      grid,
      hamiltonian,
      method,
    } = parts;
    const { cellNodes, dimension } = grid;
    this.stableCfl = simplexCfl(method, dimension);
    this.initialPoints = grid.basis.order;
    const lot = (this.lot = new SimplexLots(parts));
    this.boundary = new SimplexBoundary(parts);
    this.flow = new BoundaryFlow(parts, this.boundary);
    this.sensor = new SimplexSensor(parts, lot);
    const batch = (this.batch = new Batch(
      heap,
      hamiltonian.rows,
      hamiltonian.coefficients.length,
      lot.capacity * cellNodes,
    ));
    batch.coefficientRows.fillWith(() => lot.fillCoefficients(batch));
    batch.valueRow.fillWith(() =>
      heap.copy(lot.values, batch.row(batch.rows.value), 8 * cellNodes * lot.count),
    );
    this.fluxes = hamiltonian.fluxes(batch.capacity, false);
    this.surveyFluxes = hamiltonian.fluxes(batch.capacity, true);
    this.lifts = lot.faces.map((face) => lot.lift(face, dimension / 2));
    const projection = lot.projection();
    this.findExcess =
      projection &&
      lot.sparse(
        subtract(projection, identity(cellNodes)).map((row) => row.map((entry) => entry * grid.basis.order)),
      );
    this.arrays = {
      differences: lot.allocate(cellNodes),
      excess: projection ? lot.allocate(cellNodes) : 0,
      jumps: lot.allocate((dimension + 1) * grid.faceNodes),
      lifted: lot.allocate((dimension + 1) * cellNodes),
      slopes: lot.allocate(dimension * cellNodes),
    };
    this.lists = { smooth: heap.allocate(4 * grid.cells), rough: heap.allocate(4 * grid.cells) };
    this.stencils = new StencilPool(parts, lot, this.stableCfl);
  }

  carry(ledger: Ledger): void {
    this.sensor.carry(ledger);
    this.boundary.carry(ledger);
    this.troubledCells = ledger.value('troubled', this.troubledCells);
  }

  isTroubled(cell: number): boolean {
    return this.parts.runtime.heap.read(this.sensor.shares + 8 * cell) > 0;
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    survey: boolean,
  ): Reading | undefined {
    const {
      runtime: { kernels },
      grid,
      isTube,
      bandCore,
    } = this.parts;
    const { lot, batch, sensor, boundary, lists } = this;
    const { active, cellNodes } = grid;
    const reading = survey ? { rate: 0, jump: 0, damping: 0 } : undefined;
    const rough = kernels.sortByShare(active.address, active.count, sensor.shares, lists.smooth, lists.rough);
    let size = 0;
    if (rough > 0) boundary.findGhosts(field, false);
    if (survey) sensor.begin();

    for (const kind of ['smooth', 'rough'] as const) {
      const flux = (survey ? this.surveyFluxes : this.fluxes)[kind];
      const work = (): void => {
        const points = cellNodes * lot.count;
        this.findGradients(field, reading);
        if (kind === 'rough') {
          this.stencils.provide();
          kernels.blendSubcells(
            boundary.address,
            batch.address,
            field,
            lot.cells,
            lot.count,
            sensor.shares,
            this.stencils.addresses,
            lot.inverseChords,
            bandCore !== 0,
          );
        }
        batch.coefficientRows.expire();
        batch.valueRow.expire();
        flux(batch, 0, points, time, sensor.scales);
        if (isTube) kernels.dropNegatives(batch.row(batch.rows.result), points);
        lot.scatter(batch.row(batch.rows.result), increments, carry, -dt);
        if (!reading) return;
        reading.rate = Math.max(reading.rate, lot.largestRate(batch));
        size = Math.max(size, kernels.largestSize(lot.values, points));
      };
      lot.forEachLot(work, { address: lists[kind], count: kind === 'rough' ? rough : active.count - rough });
    }

    if (survey && active.count > 0) {
      this.troubledCells = rough;
      sensor.end(size);
      boundary.setScale(sensor.scales[0]);
      this.flow.renew(field, time, sensor.scales, sensor.shares);
    }
    return reading;
  }

  /** Fills the batch with the lot's one-sided gradients. In a survey it also senses the cells. */
  private findGradients(field: number, reading?: Reading): void {
    const {
      runtime: { kernels },
      grid: { cellNodes, faceNodes },
    } = this.parts;
    const { lot, arrays } = this;
    lot.load(field);
    this.findExcess?.(lot.values, arrays.excess);
    for (const face of lot.faces) {
      const jumps = lot.point(arrays.jumps, face * faceNodes);
      const hasBoundary = lot.across(face, field, arrays.differences, lot.values);
      lot.traces[face](arrays.differences, jumps);
      if (reading) reading.jump = Math.max(reading.jump, kernels.largestSize(jumps, faceNodes * lot.count));
      if (hasBoundary)
        kernels.imposeBoundaries(this.boundary.address, field, lot.cells, lot.count, face, jumps, 0);
      this.lifts[face](jumps, lot.point(arrays.lifted, face * cellNodes), 0, arrays.excess);
    }
    lot.differentiate(lot.values, arrays.slopes);
    kernels.oneSidedGradients(
      this.batch.address,
      cellNodes,
      lot.count,
      lot.geometry,
      arrays.slopes,
      arrays.lifted,
    );
    if (!reading) return;
    lot.findChords();
    this.sensor.sense(arrays.jumps);
  }
}
