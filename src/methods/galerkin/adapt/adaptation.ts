import type { Archive } from '../../../base/archive.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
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

  /** Refines level by level at the start. `measurement` looks at the state, and `fill` gives new cells their data. */
  start(state: number, levels: number, measures: () => void, fill: (cells: readonly number[]) => void): void {
    // A cell beside a halo has to wait a round for its neighbours.
    for (let round = 0; round < 2 * levels; round++) {
      measures();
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

  serialize(archive: Archive): void {
    const shape = archive.value('tree', this.grid.tree.shape());
    if (archive.isLoading) this.remesher.reshape(shape);
    const counts = [this.splits, this.seconds, this.leafSum, this.rounds];
    [this.splits, this.seconds, this.leafSum, this.rounds] = archive.value('adapt.counts', counts);
  }

  private remesh(state: number): number[] {
    const begun = performance.now();
    const added = this.remesher.remesh(state);
    this.splits += added.length / this.grid.tree.familySize;
    this.seconds += (performance.now() - begun) / 1000;
    return added;
  }
}
