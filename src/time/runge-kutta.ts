import type { Discretization, Reading, Scheme } from '../schemes/scheme.js';
import { type Integrator, INTEGRATORS } from './integrators.js';

/** What a step, or a look at the current state, showed. */
export interface Review extends Reading {
  /** Of φ. */
  least: number;
  greatest: number;
  /** The largest estimated time error of a cell's mean. Not finite if any φ_t was not. */
  error: number;
}

/** Takes trial steps beside the state, which changes only when one is accepted. */
export class RungeKutta {
  readonly integrator: Integrator;
  /** The address of φ. */
  state: number;
  stagesRun = 0;
  /** The step being tried; after one is accepted, the state before it. */
  trial: number;
  readonly increments: number;
  private readonly errorSums: number;
  private readonly report: number;

  constructor(
    private readonly parts: Discretization,
    private readonly scheme: Scheme,
  ) {
    const { runtime, grid, method } = parts;
    this.integrator = INTEGRATORS[method.integrator];
    this.state = grid.allocateField();
    this.trial = grid.allocateField();
    this.increments = grid.allocateField();
    this.errorSums = runtime.heap.allocate(8 * grid.cells);
    this.report = runtime.heap.allocate(24);
  }

  /** Evaluates φ_t without stepping, and clears what a failed step left behind. */
  inspect(time: number): Review {
    const { runtime, grid, boundary } = this.parts;
    boundary.moveTo(time);
    runtime.heap.f64(this.errorSums, grid.cells).fill(0);
    runtime.heap.f64(this.increments, grid.nodes).fill(0);
    // The first survey measures the scales that the second uses.
    this.scheme.accumulate(this.state, time, this.increments, 0, 1, true);
    const reading = this.scheme.accumulate(this.state, time, this.increments, 0, 1, true) as Reading;
    this.advance(this.state, 0, 0, 1);
    return this.review(reading, this.state);
  }

  /** Yields after each stage. The review's reading is the last stage's, or with `readsResult` the result's own. */
  *attempt(time: number, dt: number, readsResult: boolean): Generator<void, Review> {
    const { stages } = this.integrator;
    const { boundary } = this.parts;
    boundary.sampleAt(stages.map((stage) => time + stage.time * dt));
    let from = this.state;
    let reading: Reading | undefined;
    for (const stage of stages) {
      boundary.combine(stage.boundaryWeights);
      reading = this.scheme.accumulate(
        from,
        time + stage.time * dt,
        this.increments,
        stage.carry,
        dt,
        stage === stages.at(-1),
      );
      this.stagesRun++;
      this.advance(from, stage.weight, stage.keep, stage.errorWeight);
      from = this.trial;
      this.scheme.limit?.(from);
      yield;
    }
    if (readsResult) reading = this.scheme.accumulate(from, time + dt, this.increments, 1, 0, true);
    return this.review(reading as Reading, this.trial);
  }

  accept(): void {
    [this.state, this.trial] = [this.trial, this.state];
  }

  /** The first node where the last increment is not finite, or else the node where it is largest. */
  worstNode(): { position: number[]; increment: number } {
    const { runtime, grid } = this.parts;
    const increments = runtime.heap.f64(this.increments, grid.nodes);
    let worst = 0;
    for (let node = 1; node < grid.nodes && Number.isFinite(increments[worst]); node++) {
      if (!(Math.abs(increments[node]) <= Math.abs(increments[worst]))) worst = node;
    }
    return { position: grid.nodePosition(worst), increment: increments[worst] };
  }

  private advance(from: number, weight: number, keep: number, errorWeight: number): void {
    const { runtime, grid } = this.parts;
    runtime.kernels.advanceStage(
      grid.address,
      grid.active.address,
      grid.active.count,
      this.state,
      from,
      this.trial,
      this.increments,
      weight,
      keep,
      this.errorSums,
      errorWeight,
    );
  }

  private review(reading: Reading, field: number): Review {
    const { runtime, grid } = this.parts;
    runtime.kernels.reviewStep(
      grid.address,
      grid.active.address,
      grid.active.count,
      field,
      this.errorSums,
      this.report,
    );
    const [least, greatest, errorSum] = [0, 8, 16].map((offset) =>
      grid.active.count > 0 ? runtime.heap.read(this.report + offset) : 0,
    );
    return { rate: reading.rate, jump: reading.jump, least, greatest, error: errorSum / grid.cellNodes };
  }
}
