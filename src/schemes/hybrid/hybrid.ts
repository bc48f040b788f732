import { range } from '../../basis/matrix.js';
import type { BatchKernel, Fluxes } from '../../hamiltonian/hamiltonian.js';
import type { QueueGradients } from '../../runtime/kernels.js';
import { CoefficientTables, type FillCoefficients } from '../coefficients.js';
import type { Discretization, Reading, Scheme } from '../scheme.js';
import { upwindCfl } from '../stability.js';
import { type Counter, Queue, storePlan } from './plan.js';
import { Sensor } from './sensor.js';

const TUNE = (globalThis as any).TUNE ??= {};
/** Enough to hide the cost of a call, and few enough for the rows to stay in the first cache. */
const BATCH_POINTS = 384;

/** Local DG, blended with ENO where the solution is rough. See docs/schemes.md. */
export class HybridScheme implements Scheme {
  readonly stableCfl: number;
  readonly initialPoints: number;
  private readonly sensor: Sensor;
  private readonly smooth: Queue;
  private readonly rough: Queue;
  private readonly plan: Counter;
  private readonly fluxes: Fluxes;
  private readonly fillCoefficients: FillCoefficients;
  private readonly queueGradients: QueueGradients;

  constructor(private readonly parts: Discretization) {
    const { runtime, grid, hamiltonian, method } = parts;
    const { basis } = grid;
    const capacity = Math.max(1, Math.floor((TUNE.batch ?? BATCH_POINTS) / grid.cellNodes));
    this.stableCfl = upwindCfl(method) * (TUNE.cfl ?? 1);
    this.initialPoints = basis.order;
    this.sensor = new Sensor(runtime.heap, grid.mesh, basis.degree);
    this.smooth = new Queue(parts, capacity);
    this.rough = new Queue(parts, capacity);
    this.plan = storePlan(parts, this.sensor.gauges, this.smooth, this.rough);
    this.fluxes = hamiltonian.fluxes(capacity * grid.cellNodes);
    const everyNode = range(grid.dimension).map(() => range(basis.order));
    this.fillCoefficients = new CoefficientTables(runtime, grid, hamiltonian, basis.nodes).filler(everyNode, 'cell after cell');
    this.queueGradients = runtime.kernels[`queueGradients${basis.degree}`];
  }

  get troubledCells(): number {
    return this.plan.count;
  }

  accumulate(field: number, time: number, increments: number, carry: number, dt: number): Reading {
    const { runtime: { kernels }, grid, hamiltonian } = this.parts;
    const { plan, smooth, rough, fluxes } = this;
    let rate = 0;

    const drain = (queue: Queue, flux: BatchKernel, from: number): void => {
      const { count, batch, cells } = queue;
      if (count < from) return;
      this.fillCoefficients(batch, cells, count);
      if (hamiltonian.usesValue) kernels.gatherCells(grid.address, cells, count, field, batch.row(batch.rows.value));
      flux(batch, count * grid.cellNodes, time, this.sensor.scales);
      rate = Math.max(rate, kernels.accumulateQueue(grid.address, queue.address, increments, carry, dt));
      queue.reset();
    };

    for (const counter of [plan, smooth, rough]) counter.reset();
    for (let next = 0; next < grid.cells; ) {
      next = this.queueGradients(plan.address, field, grid.cellList, next, grid.cells);
      const from = next < grid.cells ? smooth.capacity : 1;
      drain(smooth, fluxes.smooth, from);
      drain(rough, fluxes.rough, from);
    }
    return { rate, jump: this.sensor.update() };
  }
}
