import type { Evaluator } from '../field/evaluator.js';
import type { CellPoints } from '../field/tabulate.js';
import type { CellList } from '../mesh/grid.js';
import type { Bound } from '../problem/bounds.js';
import type { Parts, Scheme } from '../schemes/scheme.js';
import type { Step, StepHook } from './hook.js';

/** Keeps φ within its bounds at the Gauss points, after each whole step. Where they conflict, lower bounds win. */
export class Bounds implements StepHook {
  /** A moving bound can make a front anywhere, so it is applied outside a narrow band too. */
  readonly isMoving: boolean;
  private readonly tables: (Bound & { evaluator: Evaluator; address: number })[];
  private readonly points: CellPoints;

  constructor(
    private readonly parts: Parts,
    private readonly scheme: Scheme,
    bounds: readonly Bound[],
    evaluatorOf: (bound: Bound) => Evaluator,
  ) {
    const { grid } = parts;
    this.points = grid.mesh.points(grid.basis.nodes);
    this.tables = [...bounds]
      .sort((a, b) => Number(a.isLower) - Number(b.isLower))
      .map((bound) => ({ ...bound, evaluator: evaluatorOf(bound), address: grid.allocateField() }));
    this.isMoving = this.tables.some(({ evaluator }) => evaluator.usesTime);
  }

  start(field: number): void {
    this.apply(field, 0, this.parts.grid.all, true);
  }

  finishStep({ to, time, dt }: Step): void {
    const { grid } = this.parts;
    this.apply(to, time + dt, this.isMoving ? grid.all : grid.active, false);
  }

  private apply(field: number, time: number, cells: CellList, isFirst: boolean): void {
    const { runtime, grid } = this.parts;
    for (const bound of this.tables) {
      const { evaluator, address, isLower, isNegated, sinksUntil = 0, isInsideOnly } = bound;
      if (isFirst || evaluator.usesTime) {
        const table = runtime.heap.f64(address, grid.nodes);
        // An infinity on the far side is no bound.
        const absent = isLower === Boolean(isNegated) ? Infinity : -Infinity;
        const store = (values: Float64Array, cell: number): void =>
          table.set(
            isNegated ? values.map((value) => (isInsideOnly && value > 0 ? -Infinity : -value)) : values,
            cell * grid.cellNodes,
          );
        this.points.evaluateFinite(bound.field, evaluator, time, store, absent);
      }
      runtime.kernels.clampCells(
        grid.address,
        cells.address,
        cells.count,
        field,
        address,
        -Math.min(time, sinksUntil),
        isLower,
      );
    }
    this.scheme.restrict?.(field);
  }
}
