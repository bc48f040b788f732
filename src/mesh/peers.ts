import { type CellRange, cellsIn, gather, scatter } from '../base/ranges.js';
import type { Ranks } from '../base/types/problem.js';
import type { Heap } from '../runtime/heap.js';
import type { Block } from './block.js';
import type { Grid } from './grid.js';

/** The other ranks, as a run sees them. Every rank must make the same calls in the same order. */
export interface Peers {
  /** Fills a field's halo. */
  exchange(field: number): void;
  /** The largest of each number over the ranks. */
  largest(values: number[]): number[];
}

export const ALONE: Peers = { exchange() {}, largest: (values) => values };

export function blockPeers(
  ranks: Ranks,
  { haloShifts }: Block,
  heap: Heap,
  { cells, cellBytes }: Grid,
): Peers {
  // Cells in one range travel straight from and to the field.
  const bufferFor = (ranges: CellRange[]): Uint8Array | undefined =>
    ranges.length === 1 ? undefined : new Uint8Array(cellsIn(ranges) * cellBytes);
  const buffers = haloShifts.map(({ send, receive }) => [send, receive].map(bufferFor));
  return {
    exchange(field) {
      const bytes = heap.u8(field, cells * cellBytes);
      const inPlace = ([{ first, count }]: CellRange[]): Uint8Array =>
        bytes.subarray(first * cellBytes, (first + count) * cellBytes);
      haloShifts.forEach(({ send, to, receive, from }, index) => {
        const [outgoing, incoming] = buffers[index];
        ranks.shift(
          outgoing ? gather(send, cellBytes, bytes, outgoing) : inPlace(send),
          to,
          incoming ?? inPlace(receive),
          from,
        );
        if (incoming) scatter(receive, cellBytes, bytes, incoming);
      });
    },
    // MPI's maximum may drop a NaN.
    largest: (values) => [
      ...ranks.largest(Float64Array.from(values, (value) => (Number.isNaN(value) ? Infinity : value))),
    ],
  };
}
