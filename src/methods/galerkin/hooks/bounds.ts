import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { Bound } from '../../../problem/bounds.js';
import { CellList } from '../../../runtime/cell-list.js';
import { type Context, type Scheme, shareCells } from '../common/scheme.js';
import type { Step, StepHook } from './hook.js';

type Table = Bound & { evaluator: Evaluator; address: number };

/** Keeps φ within its bounds at the Gauss points, after each whole step. Where they conflict, lower bounds win. */
export class Bounds implements StepHook {
  /** A moving bound can make a front anywhere, so it is applied outside a narrow band too. */
  readonly isMoving: boolean;
  private readonly tables: Table[];

  constructor(
    private readonly context: Context,
    private readonly scheme: Scheme,
    bounds: readonly Bound[],
    evaluatorOf: (bound: Bound) => Evaluator,
  ) {
    const { grid } = context;
    this.tables = [...bounds]
      .sort((a, b) => Number(a.isLower) - Number(b.isLower))
      .map((bound) => ({ ...bound, evaluator: evaluatorOf(bound), address: grid.allocateField() }));
    this.isMoving = this.tables.some(({ evaluator }) => evaluator.usesTime);
    for (const table of this.tables) {
      this.tabulate(table, 0);
      if (!table.evaluator.usesTime) grid.onNewCells?.((cells) => this.tabulate(table, 0, cells));
    }
  }

  finishStep({ to, time, dt }: Step): void {
    const { grid } = this.context;
    this.apply(to, time + dt, this.isMoving ? grid.all : grid.active);
    this.context.peers.exchange(to);
  }

  apply(field: number, time: number, list: CellList): void {
    const { runtime, grid } = this.context;
    for (const table of this.tables) {
      const { evaluator, address, isLower, sinksUntil = 0 } = table;
      if (evaluator.usesTime) this.tabulate(table, time, list.cells);
      const offset = -Math.min(time, sinksUntil);
      shareCells(
        this.context,
        (_, chunk, count) =>
          runtime.kernels.clampCells(grid.address, chunk, count, field, address, offset, isLower),
        list,
      );
    }
    this.scheme.restrict?.(field);
  }

  private tabulate(
    { field, evaluator, address, isLower, isNegated, isInsideOnly }: Table,
    time: number,
    cells?: ArrayLike<number>,
  ): void {
    const { grid } = this.context;
    const table = grid.view(address);
    // An infinity on the far side is no bound.
    const allowed = isLower === Boolean(isNegated) ? Infinity : -Infinity;
    grid.tabulate({ field, evaluator, time, cells, allowed }, (values, cell) =>
      table.set(
        isNegated ? values.map((value) => (isInsideOnly && value > 0 ? -Infinity : -value)) : values,
        cell * grid.cellNodes,
      ),
    );
  }
}
