import { extremesOf } from '../../../base/lists.js';
import type { Evaluator } from '../../../formula/field/evaluator.js';
import { BoxMesh } from '../../../mesh/box-mesh.js';
import { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Bound } from '../../../problem/bounds.js';
import type { CellList } from '../../../runtime/cell-list.js';
import { type Context, type Scheme, shareCells } from '../common/scheme.js';
import type { Step, StepHook } from './hook.js';
import { needsSeal, Seal } from './seal.js';
import { isEven, thicken } from './thickening.js';

type Table = Bound & { evaluator: Evaluator; address: number };

/**
 * A thickened wall's height, as a share of φ's size, times the root of the cells across the mesh. A lower wall would leave
 * the front beside it no slope to follow, and a higher one makes more ripples.
 */
const WALL_HEIGHT = 0.5;

/** How much some values vary within their cells, in all. */
function variation(values: Float32Array | Float64Array, cellNodes: number): number {
  let total = 0;
  for (let first = 0; first < values.length; first += cellNodes) {
    const [least, greatest] = extremesOf(values.subarray(first, first + cellNodes));
    if (greatest - least < Infinity) total += greatest - least;
  }
  return total;
}

/** Keeps φ within its bounds at the Gauss points, after each whole step. Where they conflict, lower bounds win. */
export class Bounds implements StepHook {
  /** A moving bound can make a front anywhere, so it is applied outside a narrow band too. */
  readonly isMoving: boolean;
  private readonly tables: Table[];
  private readonly seal?: Seal;
  private isStarted = false;
  // These two are from the initial data, so a resumed run finds them again.
  private wallHeight = 0;
  /** Takes a bound that holds only inside an obstacle to φ's units, which need not be the obstacle's. */
  private insideScale = 1;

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
      const { evaluator, sealing, address } = table;
      if (sealing && needsSeal(context, sealing)) this.seal = new Seal(context, address, sealing.initial);
      if (!evaluator.usesTime) grid.onNewCells?.((cells) => this.tabulate(table, 0, cells));
    }
  }

  finishStep(step: Step): void {
    const { grid } = this.context;
    const { to, time, dt } = step;
    const list = this.isMoving ? grid.all : grid.active;
    this.moveTo(time + dt, list);
    this.seal?.apply(step);
    this.clamp(to, time + dt, list);
    this.context.peers.exchange(to);
  }

  /** The first call is with the initial data. */
  apply(field: number, time: number, list: CellList): void {
    if (!this.isStarted) this.start(field);
    this.moveTo(time, list);
    this.clamp(field, time, list);
  }

  private start(field: number): void {
    const { grid, peers } = this.context;
    const { mesh, cellNodes } = grid;
    this.isStarted = true;
    const initial = grid.view(field, 0, mesh.cells);
    for (const table of this.tables) {
      if (table.thinWalls) {
        const [least, greatest] = extremesOf(initial);
        const { lengths, spacings } = mesh instanceof BoxMesh ? mesh.whole : mesh;
        const share = Math.max(...spacings.map((spacing, axis) => spacing / lengths[axis]));
        this.wallHeight = WALL_HEIGHT * Math.sqrt(share) * peers.largest([Math.max(greatest, -least)])[0];
      }
      if (table.isInsideOnly) {
        let own = 0;
        grid.tabulate({ ...table, allowed: Infinity }, (values) => (own += variation(values, cellNodes)));
        this.insideScale = (own && variation(initial, cellNodes) / own) || 1;
      }
      if (!table.evaluator.usesTime) this.tabulate(table, 0);
    }
  }

  private moveTo(time: number, { cells }: CellList): void {
    for (const table of this.tables) if (table.evaluator.usesTime) this.tabulate(table, time, cells);
  }

  private clamp(field: number, time: number, list: CellList): void {
    const { runtime, grid } = this.context;
    for (const { address, isLower, sinksUntil = 0 } of this.tables) {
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
    { field, evaluator, address, isLower, isNegated, isInsideOnly, thinWalls, sealing }: Table,
    time: number,
    cells?: ArrayLike<number>,
  ): void {
    const { grid, peers } = this.context;
    const table = grid.view(address);
    // An infinity on the far side is no bound.
    const allowed = isLower === Boolean(isNegated) ? Infinity : -Infinity;
    const negate = (value: number): number =>
      !isInsideOnly ? -value : value > 0 ? -Infinity : -value * this.insideScale;
    grid.tabulate({ field, evaluator, time, cells, allowed }, (values, cell) =>
      table.set(isNegated ? values.map(negate) : values, cell * grid.cellNodes),
    );
    const walls = thinWalls?.(time);
    const leaves = grid instanceof TreeGrid ? cells : undefined;
    if (walls && (leaves || !isEven(grid) || walls.hasAny))
      thicken(grid, walls, leaves ?? grid.all.cells, (node, value) => {
        table[node] = isLower
          ? Math.max(table[node], negate(value), this.wallHeight)
          : Math.min(table[node], value);
      });
    if (!sealing || !this.seal) return;
    peers.exchange(address);
    this.seal.findWalledCells(leaves);
  }
}
