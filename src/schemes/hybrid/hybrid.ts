import { range } from '../../basis/matrix.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import { Batch } from '../../hamiltonian/batch.js';
import type { Fluxes } from '../../hamiltonian/hamiltonian.js';
import type { CellGrid } from '../../mesh/cell-grid.js';
import { TreeGrid } from '../../mesh/tree-grid.js';
import { CoefficientTables } from '../coefficients.js';
import type { Parts, Reading, Scheme } from '../scheme.js';
import { upwindCfl } from '../stability.js';
import { fillerOnTree } from '../tree-coefficients.js';
import { storePlan } from './plan.js';
import { Sensor } from './sensor.js';
import { isSmoothTransport } from './transport.js';

/** Enough to hide the cost of a call, and few enough for the rows to stay in the first cache. */
const BATCH_POINTS = 512;

/** In `watched`, the bit of a cell that was not just nearly rough. */
export const WAS_ROUGH = 1 << 7;

/** Local DG, blended with ENO where the solution is rough. See docs/schemes.md. */
export class HybridScheme implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  troubledCells = 0;
  /** The address of a byte per cell that is not zero if the last survey found it at least nearly rough. */
  readonly watched: number;
  private readonly exempt: number;
  private readonly cellsAtOnce: number;
  private readonly sensor: Sensor;
  private readonly batch: Batch;
  /** What the batch holds now. */
  private readonly lot = { field: 0, count: 0 };
  private readonly plan: number;
  private readonly fluxes: Fluxes;
  private readonly surveyFluxes: Fluxes;

  constructor(private readonly parts: Parts<CellGrid | TreeGrid>) {
    const { runtime, grid, hamiltonian, method } = parts;
    const { heap } = runtime;
    const { basis } = grid;
    this.stableCfl = upwindCfl(method);
    this.initialPoints = basis.order;
    this.cellsAtOnce = Math.max(1, Math.floor(BATCH_POINTS / grid.cellNodes));
    const roots = grid instanceof TreeGrid ? grid.roots : grid;
    const coefficients = new CoefficientTables(runtime, roots, hamiltonian, basis.nodes);
    // Transport needs no blend, except to damp the noise from a band's edge.
    const isTransport = isSmoothTransport({ ...parts, grid: roots }, coefficients);
    let exempt = isTransport ? parts.bandCore : 0;
    if (isTransport && !exempt && roots !== grid) {
      // A tree still needs the sensor, to find the kinks.
      exempt = heap.allocate(grid.cells);
      heap.u8(exempt, grid.cells).fill(1);
    }
    this.exempt = exempt;
    this.watched = heap.allocate(grid.cells);
    this.sensor = new Sensor(heap, grid.mesh, basis.degree, !isTransport || exempt !== 0);
    this.batch = new Batch(
      heap,
      hamiltonian.rows,
      hamiltonian.coefficients.length,
      this.cellsAtOnce * grid.cellNodes,
    );
    const cells = heap.allocate(4 * this.cellsAtOnce);
    this.fluxes = hamiltonian.fluxes(this.batch.capacity, false);
    this.surveyFluxes = hamiltonian.fluxes(this.batch.capacity, true);
    this.plan = storePlan(
      parts,
      this.sensor.gauges,
      this.batch,
      cells,
      this.fluxes.rough !== this.fluxes.smooth,
      this.watched,
      exempt,
    );
    const everyNode = range(grid.dimension).map(() => range(basis.order));
    const fillCoefficients =
      grid instanceof TreeGrid
        ? fillerOnTree(runtime, grid, hamiltonian)
        : coefficients.filler(everyNode, 'cell after cell');
    const { batch, lot } = this;
    batch.coefficientRows.fillWith(() => fillCoefficients(batch, cells, lot.count));
    batch.valueRow.fillWith(() =>
      runtime.kernels.gatherCells(grid.address, cells, lot.count, lot.field, batch.row(batch.rows.value)),
    );
  }

  /** On a tree, before work on the cells of one level. `depth` is the highest level that has any. */
  enterLevel(level: number, depth: number): void {
    this.sensor.enterLevel(level, depth);
  }

  carry(ledger: Ledger): void {
    const { runtime, grid } = this.parts;
    this.sensor.carry(ledger);
    ledger.cells('watched', runtime.heap.u8(this.watched, grid.cells), 1);
    this.troubledCells = ledger.value('troubled', this.troubledCells);
  }

  isTroubled(cell: number): boolean {
    const { heap } = this.parts.runtime;
    return (
      (heap.readU8(this.watched + cell) & WAS_ROUGH) !== 0 &&
      !(this.exempt && heap.readU8(this.exempt + cell))
    );
  }

  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    survey: boolean,
  ): Reading | undefined {
    const { runtime, grid } = this.parts;
    const { kernels } = runtime;
    const { plan, batch, lot, sensor } = this;
    const fluxes = survey ? this.surveyFluxes : this.fluxes;
    const { cellNodes } = grid;
    let rate = 0;
    lot.field = field;
    runtime.heap.writeI32(plan, 0);
    if (survey) sensor.beginSurvey();
    const { active } = grid;
    for (let first = 0; first < active.count; first += this.cellsAtOnce) {
      const count = Math.min(this.cellsAtOnce, active.count - first);
      const smooth = kernels.findGradients(plan, field, active.address + 4 * first, count, survey);
      lot.count = count;
      batch.coefficientRows.expire();
      batch.valueRow.expire();
      if (smooth > 0) fluxes.smooth(batch, 0, smooth * cellNodes, time, sensor.scales);
      if (smooth < count)
        fluxes.rough(batch, smooth * cellNodes, (count - smooth) * cellNodes, time, sensor.scales);
      kernels.accumulateFlux(plan, count, increments, carry, dt, this.parts.isTube ? 0 : -Infinity);
      if (survey) rate = Math.max(rate, kernels.largestCellRate(plan, count));
    }
    if (!survey) return undefined;
    this.troubledCells = runtime.heap.readI32(plan);
    return { rate, jump: active.count > 0 ? sensor.endSurvey() : 0, damping: 0 };
  }
}
