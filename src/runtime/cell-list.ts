import { type CellRange, rangesOf } from '../base/ranges.js';
import type { Heap } from './heap.js';

/**
 * Cell numbers in the kernels' memory, in any order. A kernel works on the cells of a list, so a band, a tree's level,
 * a rank's block and a thread's chunk are all just lists.
 */
export class CellList {
  private constructor(
    private readonly heap: Heap,
    readonly address: number,
    /** Set it after writing through `address` or `cells`. */
    public count: number,
  ) {}

  /** An empty list with room for `capacity` cells. */
  static allocate(heap: Heap, capacity: number): CellList {
    return new CellList(heap, heap.allocate(4 * capacity), 0);
  }

  /** A view, to use at once: see `Heap.allocate`. */
  get cells(): Int32Array {
    return this.heap.i32(this.address, this.count);
  }

  get ranges(): CellRange[] {
    return rangesOf(this.cells);
  }

  at(index: number): number {
    return this.heap.readI32(this.address + 4 * index);
  }

  set(index: number, cell: number): void {
    this.heap.writeI32(this.address + 4 * index, cell);
  }

  /** Holds these lists' cells, one list after another. */
  assign(...lists: ArrayLike<number>[]): this {
    this.count = 0;
    for (const list of lists) {
      this.heap.i32(this.address + 4 * this.count, list.length).set(list);
      this.count += list.length;
    }
    return this;
  }

  assignRanges(ranges: readonly CellRange[]): this {
    this.count = 0;
    for (const { first, count } of ranges)
      for (let cell = first; cell < first + count; cell++) this.set(this.count++, cell);
    return this;
  }

  /** Holds the cells of two increasing lists, in increasing order. */
  assignMerged(one: ArrayLike<number>, other: ArrayLike<number>): void {
    this.count = one.length + other.length;
    const { cells } = this;
    for (let own = 0, theirs = 0; own + theirs < cells.length;) {
      const isOwn = theirs === other.length || (own < one.length && one[own] < other[theirs]);
      cells[own + theirs] = isOwn ? one[own++] : other[theirs++];
    }
  }

  copy(capacity: number): CellList {
    return CellList.allocate(this.heap, capacity).assign(this.cells);
  }

  /** Up to `most` cells from the place `first` on, in the same memory. */
  slice(first: number, most: number): CellList {
    return new CellList(this.heap, this.address + 4 * first, Math.min(most, this.count - first));
  }
}
