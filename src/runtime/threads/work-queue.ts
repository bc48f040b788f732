import type { Callable } from '../linker.js';

// What the threads share, and all that a worker does: it takes chunks of a cell list, and plays a tape of kernel calls on each.

/** On a tape, these stand for a chunk's address and its number of cells. */
export const [CHUNK_CELLS, CHUNK_COUNT] = [-1.25e300, -1.5e300];

/** 32-bit words of the queue. */
export const Word = { failed: 0, list: 1, count: 2, chunk: 3, unfinished: 16 } as const;
export const QUEUE_BYTES = 128;

/**
 * Each thread has a slot after the queue. Its words say how many of the thread's own chunks are left, or −1 once it
 * should end, and where they end. Then come its maxima, and its tape: the tape's length, and for each call the
 * function, the maximum that its result raises or −1, the number of arguments, and those.
 */
export const Slot = { left: 0, end: 1, maxima: 8, tape: 16 } as const;
export const SLOT_BYTES = 2 ** 14;

/** Polls before a thread sleeps. A stage's serial part is mostly shorter, and waking costs more. */
export const SPINS = 20_000;

export class WorkQueue {
  readonly words: Int32Array;
  readonly slots: { words: Int32Array; numbers: Float64Array }[];

  constructor(buffer: ArrayBufferLike, address: number, threads: number) {
    this.words = new Int32Array(buffer, address, QUEUE_BYTES / 4);
    this.slots = Array.from({ length: threads }, (_, thread) => {
      const start = address + QUEUE_BYTES + thread * SLOT_BYTES;
      return {
        words: new Int32Array(buffer, start, 2),
        numbers: new Float64Array(buffer, start, SLOT_BYTES / 8),
      };
    });
  }

  /** Takes a thread's own chunks and then the others', until none is left. Nothing else may be read before one is taken. */
  work(thread: number, functions: readonly Callable[]): void {
    const { words, slots } = this;
    for (let turn = 0; turn < slots.length; turn++) {
      const owner = slots[(thread + turn) % slots.length].words;
      for (let left; (left = Atomics.load(owner, Slot.left)) > 0;) {
        if (Atomics.compareExchange(owner, Slot.left, left, left - 1) !== left) continue;
        const first = (owner[Slot.end] - left) * words[Word.chunk];
        const count = Math.min(words[Word.chunk], words[Word.count] - first);
        play(slots[thread].numbers, functions, words[Word.list] + 4 * first, count);
        if (Atomics.sub(words, Word.unfinished, 1) === 1) Atomics.notify(words, Word.unfinished);
      }
    }
  }
}

function play(slot: Float64Array, functions: readonly Callable[], cells: number, count: number): void {
  for (let at = Slot.tape + 1, end = at + slot[Slot.tape]; at < end;) {
    const [call, maximum] = [functions[slot[at++]], slot[at++]];
    const args = new Array<number>(slot[at++]);
    for (let index = 0; index < args.length; index++, at++)
      args[index] = slot[at] === CHUNK_CELLS ? cells : slot[at] === CHUNK_COUNT ? count : slot[at];
    const result = call(...args);
    if (maximum >= 0) slot[Slot.maxima + maximum] = Math.max(slot[Slot.maxima + maximum], result);
  }
}
