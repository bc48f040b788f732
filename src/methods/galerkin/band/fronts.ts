import { BOTH_SIGNS, NEAR_ZERO, NEGATIVE, POSITIVE } from '../../../../build/abi.js';
import type { Archive } from '../../../base/archive.js';
import { extremesOf } from '../../../base/lists.js';
import { CellList } from '../../../runtime/cell-list.js';
import type { Reals } from '../../../runtime/heap.js';
import type { Context } from '../common/scheme.js';
import { beyondMargin } from './shape.js';

/** As a share of what a steady slope would give. Less lets an unlimited scheme's noise reach zero; more bends φ. */
const MARGIN = 0.7;

/** As a multiple of the first front's. */
const STEEPEST = 1.5;

/** Knows which cells hold the front, and on which side of it the others are. */
export class Fronts {
  /** Of φ across a cell, at the first front. */
  private typicalChange = 0;
  private readonly classes: number;
  /** −1 or 1, as last seen away from the front. */
  private readonly sides: Int8Array;

  constructor(private readonly context: Context) {
    this.classes = context.runtime.heap.allocate(context.grid.cells);
    this.sides = new Int8Array(context.grid.cells);
  }

  serialize(archive: Archive): void {
    archive.array('band.sides', this.sides);
    this.typicalChange = archive.value('band.change', this.typicalChange);
  }

  /** The largest change of φ across a cell that is a slope, and not a jump. */
  get steepest(): number {
    return STEEPEST * this.typicalChange;
  }

  sideOf(cell: number): number {
    return this.sides[cell];
  }

  /** A safe value of φ in a cell this many cells from the front. */
  marginAt(cell: number, distance: number): number {
    return MARGIN * this.sides[cell] * this.typicalChange * distance;
  }

  /**
   * The front's cells among `cells`. It can only be where `mayHold` says: elsewhere a change of sign is noise from
   * the band's edge, and is undone. Values count as near zero only where they are `isFresh`.
   */
  find(
    field: number,
    cells: CellList,
    mayHold: (cell: number) => boolean,
    isFresh: (cell: number) => boolean,
  ): number[] {
    const { runtime, grid } = this.context;
    const { sides } = this;
    runtime.kernels.classifyCells(grid.address, cells.address, cells.count, field, this.classes);
    const classes = runtime.heap.u8(this.classes, grid.cells);
    const listed = cells.cells;
    const valuesOf = (cell: number): Reals => grid.view(field, cell, 1);

    const held: number[] = [];
    for (let index = 0; index < listed.length; index++) {
      const cell = listed[index];
      if (mayHold(cell)) {
        held.push(cell);
        if (!isFresh(cell)) classes[cell] &= BOTH_SIGNS;
        if ((classes[cell] & BOTH_SIGNS) !== BOTH_SIGNS) sides[cell] = classes[cell] & NEGATIVE ? -1 : 1;
        continue;
      }
      const expected = sides[cell] < 0 ? NEGATIVE : POSITIVE;
      if (classes[cell] === expected) continue;
      const margin = this.marginAt(cell, 1);
      valuesOf(cell).forEach((value, node, values) => (values[node] = beyondMargin(value, margin)));
      classes[cell] = expected;
    }

    const fronts: number[] = [];
    for (const cell of held) {
      let seen = classes[cell];
      // Only a jump at a face puts a front there that neither cell is near.
      for (let face = 0; face < grid.mesh.cellFaces && seen < BOTH_SIGNS; face++) {
        const other = grid.mesh.across(cell, face);
        if (other >= 0 && classes[other] < BOTH_SIGNS) seen |= classes[other];
      }
      if (seen & NEAR_ZERO || seen === BOTH_SIGNS) fronts.push(cell);
    }
    this.typicalChange ||= median(fronts.map((cell) => changeAcross(valuesOf(cell))));
    return fronts;
  }
}

const median = (values: readonly number[]): number =>
  Float64Array.from(values).sort()[values.length >> 1] ?? 0;

/** Beside a jump a cell may be flat, and then its value is the change. */
function changeAcross(values: Reals): number {
  const [least, greatest] = extremesOf(values);
  return greatest - least || Math.abs(least);
}
