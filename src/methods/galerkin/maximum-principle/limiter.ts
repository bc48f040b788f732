import type { Archive } from '../../../base/archive.js';
import { range } from '../../../base/lists.js';
import { ANY, type Range } from '../../../formula/range.js';
import { ALONE } from '../../../mesh/peers.js';
import { CellList } from '../../../runtime/cell-list.js';
import { type Context, shareCells } from '../common/scheme.js';
import type { Step, StepHook } from '../hooks/hook.js';
import type { AdmissibleRange } from './admissible.js';

/**
 * Nodal values may pass the bounds by this share of the data's range, over the cells across squared. That spares smooth
 * extrema their own small error, and a solution's readings are held to the bounds themselves.
 */
const SLACK = 0.1;

/** Keeps φ within the range that the maximum principle allows. */
export class BoundLimiter implements StepHook {
  private readonly slack: number;
  private readonly weights: number;
  /** On ranks, with the halo, which saves an exchange. */
  private readonly cells?: CellList;

  constructor(
    private readonly context: Context,
    private readonly admissible: AdmissibleRange,
    cellsAcross: number,
    keepsMeans: boolean,
  ) {
    const {
      runtime: { heap },
      grid,
      peers,
    } = context;
    this.slack = (SLACK * admissible.size) / Math.max(10, cellsAcross) ** 2;
    const weights = range(grid.mesh.factors).reduce(
      (all) => all.flatMap((own) => grid.basis.weights.map((weight) => own * weight)),
      [1],
    );
    this.weights = keepsMeans ? heap.storeF64(weights) : 0;
    if (peers !== ALONE)
      this.cells = CellList.allocate(heap, grid.cells).assignRanges([{ first: 0, count: grid.cells }]);
  }

  get range(): Range {
    return this.admissible.range;
  }

  finishStep({ to, time, dt, extremes = ANY }: Step): void {
    this.admissible.advance(time, dt);
    const [low, high] = this.range;
    if (extremes[0] < low - this.slack || extremes[1] > high + this.slack) this.apply(to);
  }

  /** A run that an earlier release began goes on as it was. */
  serialize(archive: Archive): void {
    this.admissible.range = archive.optional('range', this.range) ?? ANY;
  }

  apply(field: number): void {
    if (this.admissible.isUnbounded) return;
    const { runtime, grid } = this.context;
    const [low, high] = this.range;
    shareCells(
      this.context,
      (_, cells, count) =>
        runtime.kernels.limitToBounds(
          grid.address,
          cells,
          count,
          field,
          low - this.slack,
          high + this.slack,
          this.weights,
          grid.mesh.cellFaces,
        ),
      this.cells,
    );
  }
}
