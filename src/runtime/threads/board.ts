import type { Callable } from '../linker.js';

// What the threads share, and all that a worker does: it takes chunks of a cell list, and plays a tape of kernel calls on each.

/** On a tape, these stand for a chunk's address and its number of cells. */
export const [CHUNK_CELLS, CHUNK_COUNT] = [-1.25e300, -1.5e300];

/** 32-bit words of the board. */
export const Word = { failed: 0, list: 1, count: 2, chunk: 3, unfinished: 16 } as const;
export const BOARD_BYTES = 128;

/**
 * Each thread has a desk after the board. Its words say how many of the thread's own chunks are left, or −1 once it
 * should end, and where they end. Then come its maxima, and its tape: the tape's length, and for each call the
 * function, the maximum that its result raises or −1, the number of arguments, and those.
 */
export const Desk = { left: 0, end: 1, maxima: 8, tape: 16 } as const;
export const DESK_BYTES = 2 ** 14;

/** Polls before a thread sleeps. A stage's serial part is mostly shorter, and waking costs more. */
export const SPINS = 20_000;

export class Board {
  readonly words: Int32Array;
  readonly desks: { words: Int32Array; numbers: Float64Array }[];

  constructor(buffer: ArrayBufferLike, address: number, threads: number) {
    this.words = new Int32Array(buffer, address, BOARD_BYTES / 4);
    this.desks = Array.from({ length: threads }, (_, thread) => {
      const start = address + BOARD_BYTES + thread * DESK_BYTES;
      return {
        words: new Int32Array(buffer, start, 2),
        numbers: new Float64Array(buffer, start, DESK_BYTES / 8),
      };
    });
  }

  /** Takes a thread's own chunks and then the others', until none is left. Nothing else may be read before one is taken. */
  work(thread: number, functions: readonly Callable[]): void {
    const { words, desks } = this;
    for (let turn = 0; turn < desks.length; turn++) {
      const owner = desks[(thread + turn) % desks.length].words;
      for (let left; (left = Atomics.load(owner, Desk.left)) > 0;) {
        if (Atomics.compareExchange(owner, Desk.left, left, left - 1) !== left) continue;
        const first = (owner[Desk.end] - left) * words[Word.chunk];
        const count = Math.min(words[Word.chunk], words[Word.count] - first);
        play(desks[thread].numbers, functions, words[Word.list] + 4 * first, count);
        if (Atomics.sub(words, Word.unfinished, 1) === 1) Atomics.notify(words, Word.unfinished);
      }
    }
  }
}

function play(desk: Float64Array, functions: readonly Callable[], cells: number, count: number): void {
  for (let at = Desk.tape + 1, end = at + desk[Desk.tape]; at < end;) {
    const [call, maximum] = [functions[desk[at++]], desk[at++]];
    const args = new Array<number>(desk[at++]);
    for (let index = 0; index < args.length; index++, at++)
      args[index] = desk[at] === CHUNK_CELLS ? cells : desk[at] === CHUNK_COUNT ? count : desk[at];
    const result = call(...args);
    if (maximum >= 0) desk[Desk.maxima + maximum] = Math.max(desk[Desk.maxima + maximum], result);
  }
}
