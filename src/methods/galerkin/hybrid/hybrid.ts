import { AxisLimitsRecord, LINE_OPERATORS, PlanRecord, SLOPE_CAP, WAS_ROUGH } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { range, sum } from '../../../base/lists.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import { TreeGrid } from '../../../mesh/tree-grid.js';
import { CoefficientTables } from '../common/coefficients.js';
import { type Context, type Measurement, type Scheme, shareCells } from '../common/scheme.js';
import { besideJumps, upwindCfl } from '../common/stability.js';
import { coefficientFields } from '../common/tree-coefficients.js';
import { lineOperators } from './operators.js';
import { Plan } from './plan.js';
import { Sensor } from './sensor.js';
import { slopeCapOf, slopePastTurns } from './slope-cap.js';
import { speedsOnBoxes } from './speeds.js';

/** Local DG, blended with ENO where the solution is rough. See docs/schemes.md. */
export class HybridScheme implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  readonly hasWall: boolean;
  troubledCells = 0;
  /** The address of a byte per cell that is not zero if the last measurement found it at least nearly rough. */
  readonly watched: number;
  private readonly exempt: number;
  private readonly sensor: Sensor;
  /** One per thread. */
  private readonly plans: Plan[];
  /** The entries of the smooth and the rough flux: without speeds, and with them. */
  private readonly fluxes: number[][];
  /** That the current stage reads. */
  private field = 0;
  private isMonotone = false;
  /** Faces with Dirichlet data, where the sensor must not wait for a measurement. */
  private readonly inlets: readonly Int32Array[];

  constructor(private readonly context: Context<CellGrid | TreeGrid>) {
    const { runtime, grid, hamiltonian, method } = context;
    const { heap, kernels, scheduler } = runtime;
    const { basis } = grid;
    this.initialPoints = basis.order;
    const roots = grid instanceof TreeGrid ? grid.roots : grid;
    const coefficients = new CoefficientTables(runtime, roots, hamiltonian, basis.nodes);
    const { areResolved, hasWall } = speedsOnBoxes({ ...context, grid: roots }, coefficients);
    // Plain DG is stable on transport, and far sharper. The blend then only damps the noise from a band's edge.
    const isTransport = hamiltonian.isLinear && areResolved;
    this.hasWall = hasWall;
    const mayJump = hasWall || context.hasBoundJump;
    this.stableCfl = upwindCfl(mayJump ? besideJumps(method) : method);
    let exempt = isTransport ? context.bandCore : 0;
    if (isTransport && !exempt && roots !== grid) {
      // A tree still needs the sensor, to find the kinks.
      exempt = heap.allocate(grid.cells);
      heap.u8(exempt, grid.cells).fill(1);
    }
    this.exempt = exempt;
    this.inlets =
      isTransport || roots !== grid
        ? []
        : grid.dataSides.filter(({ kind }) => kind === 'dirichlet').map(({ faces }) => faces);
    this.watched = heap.allocate(grid.cells);
    this.sensor = new Sensor(
      context,
      grid.mesh.whole,
      !isTransport || exempt !== 0,
      !isTransport && (mayJump || context.bandCore !== 0),
      !isTransport && !context.isFrontOnly,
    );
    const operators = lineOperators(basis, heap.lanes);
    heap.reals(LINE_OPERATORS, operators.length).set(operators);
    const shared = {
      coefficients:
        grid instanceof TreeGrid
          ? coefficientFields(runtime, grid, hamiltonian).map((address) => ({ address }))
          : coefficients.atNodes(),
      watched: this.watched,
      exempt,
      isLazy: !hamiltonian.isCompiled,
    };
    this.plans = range(scheduler.size).map((thread) => new Plan(context, this.sensor, thread, shared));
    const [{ address, pointBatch }] = this.plans;
    pointBatch.coefficientRows.fillWith(() => kernels.fillCoefficientRows(address));
    pointBatch.valueRow.fillWith(() => kernels.fillValueRow(address, this.field));
    this.fluxes = [false, true].map((withSpeeds) => {
      const { smooth, rough } = hamiltonian.fluxes(pointBatch.capacity, withSpeeds);
      return [smooth, rough].map((flux) => flux.entry ?? this.hostEntry(flux));
    });
    const slopeCap = slopeCapOf(context);
    const takesAnySlope = slopeCap === Infinity;
    for (const plan of this.plans) heap.writeFields(PlanRecord, plan.address, { takesAnySlope });
    this.sensor.limits.forEach((limits, axis) =>
      heap.writeFields(AxisLimitsRecord, limits, {
        // A wall always has a cap.
        slopeCap: Math.min(slopeCap, SLOPE_CAP),
        leastCap: takesAnySlope ? 0 : slopePastTurns(context, axis),
        hasHumps: hamiltonian.levelsOff ?? false,
        // Plain DG meets a Neumann slope by a ripple, which a bound would cut off at every step, so that nothing came in.
        sensesNeumann: isTransport && context.hasBounds,
      }),
    );
  }

  /** On a tree, before work on the cells of one level. `depth` is the highest level that has any. */
  enterLevel(level: number, depth: number): void {
    this.sensor.enterLevel(level, depth);
  }

  serialize(archive: Archive): void {
    const { runtime, grid } = this.context;
    this.sensor.serialize(archive);
    archive.cells('watched', runtime.heap.u8(this.watched, grid.cells), 1);
    this.troubledCells = archive.value('troubled', this.troubledCells);
  }

  /** Beside a watched cell they may be rough, and may make their other neighbours so. */
  admit(cells: readonly number[]): void {
    const { runtime, grid } = this.context;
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
    const { heap } = this.context.runtime;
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
    measures: boolean,
  ): Measurement | undefined {
    const {
      runtime: { heap, kernels },
      grid,
      isTube,
    } = this.context;
    const { plans, sensor } = this;
    const [smooth, rough] = this.fluxes[Number(measures)];
    const floor = isTube ? 0 : -Infinity;
    this.field = field;
    if (this.context.hamiltonian.gauges?.hasHumps && !this.isMonotone) this.turnMonotone();
    if (measures) {
      sensor.beginMeasurement();
      for (const { address } of plans) heap.writeFields(PlanRecord, address, { rate: 0, troubledCells: 0 });
    }
    shareCells(this.context, (thread, cells, count) =>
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
        measures,
        smooth,
        rough,
      ),
    );
    if (!measures) return undefined;
    this.watchInlets();
    this.troubledCells = sum(
      plans.map(({ address }) => heap.readField(PlanRecord, address, 'troubledCells')),
    );
    const rate = Math.max(...plans.map(({ address }) => heap.readField(PlanRecord, address, 'rate')));
    return {
      rate,
      jump: grid.active.count > 0 ? sensor.endMeasurement(field, this.troubledCells) : 0,
      damping: 0,
    };
  }

  /** Data that disagrees with φ sends a jump through the first cell and into the second within one step. */
  private watchInlets(): void {
    if (this.inlets.length === 0) return;
    const { runtime, grid } = this.context;
    const { cellFaces } = grid.mesh;
    const [links, watched] = [grid.links(), runtime.heap.u8(this.watched, grid.cells)];
    for (const faces of this.inlets) {
      for (const face of faces) {
        const [inner, axisBit] = [links[face ^ 1], 1 << ((face % cellFaces) >> 1)];
        watched[Math.floor(face / cellFaces)] |= axisBit;
        if (inner >= 0) watched[inner] |= axisBit;
      }
    }
  }

  private turnMonotone(): void {
    const { heap, kernels } = this.context.runtime;
    const { limits, sensors, surroundings } = this.sensor;
    this.isMonotone = true;
    for (const { address } of this.plans) heap.writeFields(PlanRecord, address, { isMonotone: true });
    limits.forEach((address, axis) => {
      heap.writeFields(AxisLimitsRecord, address, { hasHumps: true });
      for (const own of sensors)
        kernels.armSensors(own[axis], surroundings.regions.count, address, surroundings.address);
    });
  }

  /** Lets the kernels call a flux that is written in JavaScript. */
  private hostEntry(flux: BatchKernel): number {
    const [{ pointBatch }] = this.plans;
    return this.context.runtime.entryOf((start, end, time) => {
      const first = (start - pointBatch.row(0)) / 8;
      if (first === 0) for (const rows of [pointBatch.coefficientRows, pointBatch.valueRow]) rows.expire();
      flux(pointBatch, first, (end - start) / 8, time, this.sensor.scales);
    });
  }
}
