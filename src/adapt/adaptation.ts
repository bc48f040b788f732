import type { Ledger } from '../checkpoint/ledger.js';
import type { TreeGrid } from '../mesh/tree-grid.js';
import type { Remesher } from './remesher.js';

/** Remeshes before each step, and counts what that does. */
export class Adaptation {
  splits = 0;
  seconds = 0;
  private leafSum = 0;
  private rounds = 0;

  constructor(
    readonly grid: TreeGrid,
    private readonly remesher: Remesher,
  ) {}

  /** Leaves, averaged over the steps. */
  get meanCells(): number {
    return this.rounds > 0 ? this.leafSum / this.rounds : this.grid.tree.leafCount;
  }

  /** Refines level by level at the start. `survey` looks at the state, and `fill` gives new cells their data. */
  start(state: number, levels: number, survey: () => void, fill: (cells: readonly number[]) => void): void {
    // A cell beside a halo has to wait a round for its neighbours.
    for (let round = 0; round < 2 * levels; round++) {
      survey();
      const added = this.remesh(state);
      if (added.length === 0) return;
      fill(added);
      this.remesher.settle?.(state);
    }
  }

  beforeStep(state: number): void {
    this.remesh(state);
    this.leafSum += this.grid.tree.leafCount;
    this.rounds++;
  }

  carry(ledger: Ledger): void {
    const shape = ledger.value('tree', this.grid.tree.shape());
    if (ledger.isLoading) this.remesher.reshape(shape);
    const counts = [this.splits, this.seconds, this.leafSum, this.rounds];
    [this.splits, this.seconds, this.leafSum, this.rounds] = ledger.value('adapt.counts', counts);
  }

  private remesh(state: number): number[] {
    const begun = performance.now();
    const added = this.remesher.remesh(state);
    this.splits += added.length / this.grid.tree.familySize;
    this.seconds += (performance.now() - begun) / 1000;
    return added;
  }
}
