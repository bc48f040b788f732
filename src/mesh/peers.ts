import type { Ranks } from '../base/types/problem.js';
import type { Heap } from '../runtime/heap.js';
import type { Grid } from './grid.js';
import type { Slab } from './slab.js';

/** The other ranks, as a run sees them. Every rank must make the same calls in the same order. */
export interface Peers {
  /** Fills a field's halo. */
  exchange(field: number): void;
  /** The largest of each number over the ranks. */
  largest(values: number[]): number[];
}

export const ALONE: Peers = { exchange() {}, largest: (values) => values };

export function slabPeers(ranks: Ranks, slab: Slab, heap: Heap, { cellBytes }: Grid): Peers {
  const { layerCells, owned, beside } = slab;
  const [start, end] = [owned.first, owned.first + owned.count];
  return {
    exchange(field) {
      const layer = (cell: number, other: number): Uint8Array =>
        other < 0 ? new Uint8Array(0) : heap.u8(field + cell * cellBytes, layerCells * cellBytes);
      const [below, above] = beside;
      ranks.shift(layer(start, below), below, layer(end, above), above);
      ranks.shift(layer(end - layerCells, above), above, layer(start - layerCells, below), below);
    },
    // MPI's maximum may drop a NaN.
    largest: (values) => [
      ...ranks.largest(Float64Array.from(values, (value) => (Number.isNaN(value) ? Infinity : value))),
    ],
  };
}
