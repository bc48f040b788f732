import { BOTH_SIGNS, NEAR_ZERO } from '../../../../build/abi.js';
import { extremesOf } from '../../../base/lists.js';
import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Adaptivity } from '../../../problem/adapt.js';
import type { Context } from '../common/scheme.js';

/** Says which cells ask for refinement whatever the scheme thinks of them: those at the front, and in the region. */
export class Marks {
  private readonly classes: number;
  private readonly inRegion: Uint8Array;

  constructor(
    private readonly context: Context<TreeGrid>,
    private readonly adapt: Adaptivity,
    region?: Evaluator,
  ) {
    const { runtime, grid } = context;
    this.classes = runtime.heap.allocate(grid.cells);
    this.inRegion = new Uint8Array(grid.cells);
    if (!region) return;
    const mark = (cells?: readonly number[]): void =>
      grid.tabulate({ field: 'adapt.region', evaluator: region, cells }, (values, cell) => {
        const [low, high] = extremesOf(values);
        // A part of the shape may lie between the nodes and the cell's faces.
        this.inRegion[cell] = Number(low <= (high - low) / 4);
      });
    mark();
    grid.onNewCells(mark);
  }

  /** Returns a test for the active cells, which holds until the memory is next used. */
  private fronts(field: number): (cell: number) => boolean {
    const { runtime, grid } = this.context;
    runtime.kernels.classifyCells(grid.address, grid.active.address, grid.active.count, field, this.classes);
    const classes = runtime.heap.u8(this.classes, grid.cells);
    return (cell) => classes[cell] === BOTH_SIGNS || (classes[cell] & NEAR_ZERO) !== 0;
  }

  /** The same, if the problem asks to follow the front. */
  followed(field: number): ((cell: number) => boolean) | undefined {
    return this.adapt.front ? this.fronts(field) : undefined;
  }

  /** The roots above cells in which φ changes sign. A thin front may not show in their own values. */
  rootsOverFronts(field: number): number[] {
    const { runtime, grid } = this.context;
    this.fronts(field);
    const classes = runtime.heap.u8(this.classes, grid.cells);
    const crossed = grid.active.cells.filter(
      (cell) => cell >= grid.mesh.cells && (classes[cell] & BOTH_SIGNS) === BOTH_SIGNS,
    );
    return Array.from(crossed, (cell) => grid.tree.rootOf(cell));
  }

  isInRegion(cell: number): boolean {
    return this.inRegion[cell] === 1;
  }
}
