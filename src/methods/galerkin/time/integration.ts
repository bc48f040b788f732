import type { Archive } from '../../../base/archive.js';
import { type Context, type Measurement, type Scheme, shareCells } from '../common/scheme.js';

/** What a step, or a look at the current state, showed. */
export interface Review extends Measurement {
  /** Of φ. */
  least: number;
  greatest: number;
  /** The largest estimated time error of a cell's mean. Not finite if any φ_t was not. */
  error: number;
  /** Whether any cell was blended or limited. */
  isRough: boolean;
}

/** Takes trial steps beside the state, which changes only when one is accepted. */
export abstract class Integration {
  abstract readonly order: number;

  stagesRun = 0;
  /** The step being tried; after one is accepted, the state before it. */
  trial: number;
  readonly increments: number;
  private nodal: number;
  private readonly errorSums: number;
  /** One per thread. */
  private readonly reports: number[];

  constructor(
    protected readonly context: Context,
    protected readonly scheme: Scheme,
  ) {
    const { runtime, grid } = context;
    this.nodal = grid.allocateField();
    this.trial = grid.allocateField();
    this.increments = grid.allocateField();
    this.errorSums = runtime.heap.allocate(8 * grid.cells);
    this.reports = Array.from({ length: runtime.scheduler.size }, () => runtime.heap.allocate(24));
  }

  /** The address of φ. */
  get state(): number {
    return this.nodal;
  }

  /** Evaluates φ_t without stepping, and clears what a failed step left behind. */
  inspect(time: number): Review {
    const { runtime, grid, boundary } = this.context;
    boundary.moveTo(time);
    runtime.heap.f64(this.errorSums, grid.heldCells).fill(0);
    grid.view(this.increments).fill(0);
    // The first measurement measures the scales that the second uses.
    this.scheme.accumulate(this.state, time, this.increments, 0, 1, true);
    const measurement = this.scheme.accumulate(this.state, time, this.increments, 0, 1, true) as Measurement;
    this.advance(this.state, 0, 0, 1);
    return this.review(measurement, this.state);
  }

  /** Yields after each stage. The review's reading is the last stage's, or with `readsResult` the result's own. */
  abstract attempt(time: number, dt: number, readsResult: boolean): Generator<void, Review>;

  accept(): void {
    [this.nodal, this.trial] = [this.trial, this.nodal];
  }

  serialize(archive: Archive): void {
    const { grid } = this.context;
    archive.cells('phi', grid.view(this.state), grid.cellNodes);
    this.stagesRun = archive.value('stages', this.stagesRun);
    if (!archive.isLoading) return;
    this.context.peers.exchange(this.state);
    // Outside a narrow band the two fields must agree.
    grid.view(this.trial).set(grid.view(this.state));
  }

  /** The first node where the last increment is not finite, or else the node where it is largest. */
  worstNode(): { position: number[]; increment: number } {
    const { grid } = this.context;
    const increments = grid.view(this.increments);
    let worst = 0;
    for (let node = 1; node < increments.length && Number.isFinite(increments[worst]); node++) {
      if (!(Math.abs(increments[node]) <= Math.abs(increments[worst]))) worst = node;
    }
    return { position: grid.nodePosition(worst), increment: increments[worst] };
  }

  /** A measurement that leaves the increments as they are. */
  protected read(field: number, time: number): Measurement {
    return this.scheme.accumulate(field, time, this.increments, 1, 0, true) as Measurement;
  }

  protected advance(
    from: number,
    weight: number,
    keep: number,
    errorWeight: number,
    start = this.state,
  ): void {
    const { runtime, grid } = this.context;
    shareCells(this.context, (_, cells, count) =>
      runtime.kernels.advanceStage(
        grid.address,
        cells,
        count,
        start,
        from,
        this.trial,
        this.increments,
        weight,
        keep,
        this.errorSums,
        errorWeight,
      ),
    );
    this.context.peers.exchange(this.trial);
  }

  protected review(measurement: Measurement, field: number): Review {
    const { runtime, grid } = this.context;
    const { reports } = this;
    for (const report of reports)
      for (const offset of [0, 8, 16]) runtime.heap.write(report + offset, -Infinity);
    shareCells(this.context, (thread, cells, count) =>
      runtime.kernels.reviewStep(grid.address, cells, count, field, this.errorSums, reports[thread]),
    );
    const own = [0, 8, 16].map((offset) =>
      grid.active.count > 0 ? Math.max(...reports.map((report) => runtime.heap.read(report + offset))) : 0,
    );
    const [depth, greatest, errorSum, rate, troubled] = this.context.peers.largest([
      ...own,
      measurement.rate,
      this.scheme.troubledCells,
    ]);
    return {
      ...measurement,
      rate,
      least: -depth,
      greatest,
      error: errorSum / grid.cellNodes,
      isRough: troubled > 0,
    };
  }
}
