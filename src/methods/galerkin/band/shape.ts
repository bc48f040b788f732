import type { CellSet } from '../../../mesh/cell-set.js';
import type { Reals } from '../../../runtime/heap.js';

/** Cells on either side of the front, by default and at least. */
export const DEFAULT_LAYERS = 3;
export const LEAST_LAYERS = 2;

/** What a narrow band needs to know of one kind of mesh. */
export interface BandShape {
  /** The fewest cells between the front and the band's edge. */
  readonly layers: number;
  /** Adds the band's layers about the set's cells, or with `isCore` only the first. */
  widen(set: CellSet, isCore: boolean): void;
  /**
   * Fills a cell that joins the band with the mean of the linear continuations of its filled neighbours, and
   * returns false if it has none. Each is flattened to change by at most `steepest` over a cell's nodes, or a jump at
   * a wall would be continued as a slope, and then goes through `beyondMargin`.
   */
  extendInto(
    values: Reals,
    cell: number,
    margin: number,
    steepest: number,
    isFilled: (cell: number) => boolean,
  ): boolean;
}

/**
 * No value comes nearer to zero than `margin`, whose sign is the cell's: values that are too near would in time
 * make a false front, while values that are too far do no harm.
 */
export const beyondMargin = (value: number, margin: number): number =>
  margin > 0 ? Math.max(value, margin) : Math.min(value, margin);
