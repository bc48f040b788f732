import { range, sum } from '../../basis/lists.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import type { BatchKernel } from '../../hamiltonian/hamiltonian.js';
import type { CellGrid } from '../../mesh/cell-grid.js';
import { TreeGrid } from '../../mesh/tree-grid.js';
import { CoefficientTables } from '../coefficients.js';
import { type Parts, type Reading, type Scheme, shareCells } from '../scheme.js';
import { besideJumps, upwindCfl } from '../stability.js';
import { coefficientFields } from '../tree-coefficients.js';
import { lineOperators } from './operators.js';
import { Plan, RATE, TROUBLED } from './plan.js';
import { Sensor } from './sensor.js';
import { speedsOnBoxes } from './speeds.js';

/** In `watched`, the bit of a cell that was not just nearly rough. */
export const WAS_ROUGH = 1 << 7;

/** Local DG, blended with ENO where the solution is rough. See docs/schemes.md. */
export class HybridScheme implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly hasWall: boolean;
  troubledCells = 0;
  /** The address of a byte per cell that is not zero if the last survey found it at least nearly rough. */
  readonly watched: number;
  private readonly exempt: number;
  private readonly sensor: Sensor;
  /** One per thread. */
  private readonly plans: Plan[];
  /** The entries of the smooth and the rough flux: without speeds, and with them. */
  private readonly fluxes: number[][];
  /** That the current stage reads. */
  private field = 0;

  constructor(private readonly parts: Parts<CellGrid | TreeGrid>) {
    const { runtime, grid, hamiltonian, method } = parts;
    const { heap, kernels, team } = runtime;
    const { basis } = grid;
    this.initialPoints = basis.order;
    const roots = grid instanceof TreeGrid ? grid.roots : grid;
    const coefficients = new CoefficientTables(runtime, roots, hamiltonian, basis.nodes);
    const { areResolved, hasWall } = speedsOnBoxes({ ...parts, grid: roots }, coefficients);
    // Plain DG is stable on transport, and far sharper. The blend then only damps the noise from a band's edge.
    const isTransport = hamiltonian.isLinear && areResolved;
    this.hasWall = hasWall;
    const mayJump = hasWall || parts.hasBoundJump;
    this.stableCfl = upwindCfl(mayJump ? besideJumps(method) : method);
    let exempt = isTransport ? parts.bandCore : 0;
    if (isTransport && !exempt && roots !== grid) {
      // A tree still needs the sensor, to find the kinks.
      exempt = heap.allocate(grid.cells);
      heap.u8(exempt, grid.cells).fill(1);
    }
    this.exempt = exempt;
    this.watched = heap.allocate(grid.cells);
    this.sensor = new Sensor(
      runtime,
      parts.peers,
      grid.mesh.whole,
      basis.degree,
      !isTransport || exempt !== 0,
      !isTransport && (mayJump || parts.bandCore !== 0),
    );
    const operators = lineOperators(basis, heap.lanes);
    heap.reals(kernels.LINE_OPERATORS.value as number, operators.length).set(operators);
    const shared = {
      coefficients:
        grid instanceof TreeGrid
          ? coefficientFields(runtime, grid, hamiltonian).map((address) => ({ address }))
          : coefficients.atNodes(),
      watched: this.watched,
      exempt,
      isLazy: !hamiltonian.isCompiled,
    };
    this.plans = range(team.size).map((thread) => new Plan(parts, this.sensor.gauges[thread], shared));
    const [{ address, batch }] = this.plans;
    batch.coefficientRows.fillWith(() => kernels.fillCoefficientRows(address));
    batch.valueRow.fillWith(() => kernels.fillValueRow(address, this.field));
    this.fluxes = [false, true].map((withSpeeds) => {
      const { smooth, rough } = hamiltonian.fluxes(batch.capacity, withSpeeds);
      return [smooth, rough].map((flux) => flux.entry ?? this.hostEntry(flux));
    });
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

  /** Beside a watched cell they may be rough, and may make their other neighbours so. */
  admit(cells: readonly number[]): void {
    const { runtime, grid } = this.parts;
    const { cellFaces } = grid.mesh;
    const [links, watched] = [grid.links(), runtime.heap.u8(this.watched, grid.cells)];
    const suspects: number[] = [];
    for (const cell of cells) {
      let isSuspect = false;
      for (let at = cell * cellFaces; at < (cell + 1) * cellFaces; at++)
        isSuspect ||= links[at] >= 0 && watched[links[at]] !== 0;
      if (isSuspect) suspects.push(cell, ...links.subarray(cell * cellFaces, (cell + 1) * cellFaces));
    }
    for (const cell of suspects) if (cell >= 0) watched[cell] |= (1 << grid.dimension) - 1;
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
    const {
      runtime: { heap, kernels },
      grid,
      isTube,
    } = this.parts;
    const { plans, sensor } = this;
    const [smooth, rough] = this.fluxes[Number(survey)];
    const floor = isTube ? 0 : -Infinity;
    this.field = field;
    if (survey) {
      sensor.beginSurvey();
      for (const { address } of plans) {
        heap.write(address + RATE, 0);
        heap.writeI32(address + TROUBLED, 0);
      }
    }
    shareCells(this.parts, (thread, cells, count) =>
      kernels.accumulateCells(
        plans[thread].address,
        cells,
        count,
        field,
        time,
        increments,
        carry,
        dt,
        floor,
        survey,
        smooth,
        rough,
      ),
    );
    if (!survey) return undefined;
    this.troubledCells = sum(plans.map(({ address }) => heap.readI32(address + TROUBLED)));
    const rate = Math.max(...plans.map(({ address }) => heap.read(address + RATE)));
    return { rate, jump: grid.active.count > 0 ? sensor.endSurvey() : 0, damping: 0 };
  }

  /** Lets the kernels call a flux that is written in JavaScript. */
  private hostEntry(flux: BatchKernel): number {
    const [{ batch }] = this.plans;
    return this.parts.runtime.entryOf((start, end, time) => {
      const first = (start - batch.row(0)) / 8;
      if (first === 0) for (const rows of [batch.coefficientRows, batch.valueRow]) rows.expire();
      flux(batch, first, (end - start) / 8, time, this.sensor.scales);
    });
  }
}
