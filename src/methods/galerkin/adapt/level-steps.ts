import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Tableau } from '../../../problem/tableaux.js';
import type { Context, Measurement } from '../common/scheme.js';
import type { Bounds } from '../hooks/bounds.js';
import type { HybridScheme } from '../hybrid/hybrid.js';
import { Integration, type Review } from '../time/integration.js';
import { haloWeights } from './halo-weights.js';
import type { Levels } from './levels.js';

/**
 * Runge–Kutta steps level by level, as in Berger and Oliger (1984). A level takes its step, parents too; the next takes
 * `ratio` shorter ones, with its halo from that step's stages; and then the parents take their children's values.
 */
export class LevelSteps extends Integration {
  readonly order: number;
  /** They hold after each step of each level. */
  bounds?: Bounds;
  /** Per fine step and stage, the address of its weights. */
  private readonly weights: number[][];
  /** For each halo cell in turn, its values at the stages and at the end of its parent's step. */
  private readonly history: number;
  private readonly recordBytes: number;
  /** A level's start, for methods that return to it. */
  private readonly start: number;
  private troubled: number[] = [];

  constructor(
    protected override readonly context: Context<TreeGrid>,
    protected override readonly scheme: HybridScheme,
    private readonly levels: Levels,
    private readonly tableau: Tableau,
    private readonly ratio: number,
    private readonly hasHooks: boolean,
  ) {
    super(context, scheme);
    const {
      runtime: { heap },
      grid,
    } = context;
    this.order = tableau.order;
    this.weights = haloWeights(tableau, ratio).map((step) => step.map((row) => heap.storeF64(row)));
    this.recordBytes = grid.cellBytes * (tableau.stages.length + 1);
    this.history = heap.allocate(this.recordBytes * grid.cells);
    this.start = tableau.stages.some(({ keep }) => keep !== 0) ? grid.allocateField() : 0;
  }

  override inspect(time: number): Review {
    const { levels } = this.levels;
    const reviews: Review[] = [];
    this.levels.fillHalos(this.state);
    for (let level = 0, { depth } = this.levels; level <= depth; level++) {
      this.scheme.enterLevel(level, depth);
      this.context.grid.within(levels[level].cells, () =>
        reviews.push(this.scaled(super.inspect(time), level)),
      );
      if (!Number.isFinite(reviews[level].error)) break;
    }
    return this.joined(reviews);
  }

  *attempt(time: number, dt: number): Generator<void, Review> {
    const { runtime, grid } = this.context;
    const reviews: Review[] = [];
    runtime.kernels.copyCells(grid.address, grid.active.address, grid.active.count, this.state, this.trial);
    yield* this.descend(0, this.levels.depth, 0, time, dt, reviews);
    if (this.hasHooks) for (const field of [this.state, this.trial]) this.levels.fillHalos(field);
    return this.joined(reviews);
  }

  private *descend(
    level: number,
    depth: number,
    part: number,
    time: number,
    dt: number,
    reviews: Review[],
  ): Generator<void, void> {
    const { cells } = this.levels.levels[level];
    this.scheme.enterLevel(level, depth);
    this.context.grid.within(cells, () =>
      reviews.push(this.scaled(this.stepLevel(level, depth, part, time, dt), level)),
    );
    yield;
    if (level < depth) {
      for (let next = 0; next < this.ratio; next++)
        yield* this.descend(
          level + 1,
          depth,
          next,
          time + (next * dt) / this.ratio,
          dt / this.ratio,
          reviews,
        );
      this.levels.restrict(level + 1, this.trial);
    }
    if (level > 0) this.bounds?.apply(this.trial, time + dt, cells);
  }

  /** Steps the active cells of the trial in place. `part` says which of its parents' fine steps this is. */
  private stepLevel(level: number, depth: number, part: number, time: number, dt: number): Review {
    const {
      runtime: { kernels },
      grid,
      boundary,
    } = this.context;
    const {
      trial,
      recordBytes,
      tableau: { stages, sampleTimes },
      levels: { levels, transfer },
    } = this;
    const { cells, halo, haloStart } = levels[level];
    const record = (stage: number): void => {
      if (level === depth) return;
      const finer = levels[level + 1];
      transfer.prolong(
        finer.halo,
        trial,
        this.history + finer.haloStart * recordBytes + grid.cellBytes * stage,
        recordBytes,
      );
    };
    if (this.start) kernels.copyCells(grid.address, cells.address, cells.count, trial, this.start);
    boundary.sampleAt(sampleTimes.map((share) => time + share * dt));
    let measurement: Measurement | undefined;
    stages.forEach((stage, index) => {
      record(index);
      kernels.combineRecords(
        grid.address,
        halo.address,
        halo.count,
        this.history + haloStart * recordBytes,
        stages.length + 1,
        this.weights[part][index],
        trial,
      );
      boundary.combine(stage.boundaryWeights);
      measurement = this.scheme.accumulate(
        trial,
        time + stage.time * dt,
        this.increments,
        stage.carry,
        dt,
        index === stages.length - 1,
      );
      this.advance(trial, stage.weight, stage.keep, stage.errorWeight, this.start);
    });
    this.stagesRun += stages.length;
    record(stages.length);
    return this.review(measurement as Measurement, trial);
  }

  /** A level's rate counts per step of the roots. */
  private scaled(review: Review, level: number): Review {
    this.troubled[level] = this.scheme.troubledCells;
    return { ...review, rate: review.rate / this.ratio ** level };
  }

  private joined(reviews: readonly Review[]): Review {
    this.scheme.troubledCells = this.troubled.reduce((a, b) => a + b, 0);
    this.troubled = [];
    return reviews.reduce((a, b) => ({
      rate: Math.max(a.rate, b.rate),
      jump: Math.max(a.jump, b.jump),
      damping: 0,
      least: Math.min(a.least, b.least),
      greatest: Math.max(a.greatest, b.greatest),
      error: Math.max(a.error, b.error),
      isRough: a.isRough || b.isRough,
    }));
  }
}
