import type { CellList } from '../cell-list.js';
import type { Heap } from '../heap.js';
import type { Callable } from '../linker.js';
import type { Code } from './host.js';
import { CHUNK_CELLS, CHUNK_COUNT, QUEUE_BYTES, Slot, SLOT_BYTES, Word } from './work-queue.js';
import { WorkerPool } from './worker-pool.js';

/** Nodes in a chunk of plain work: enough to hide the cost of taking it, and few enough to even out the threads. */
export const CHUNK_NODES = 8192;

/** Ends the workers of a solver that nobody holds any more. */
const abandoned = new FinalizationRegistry<WorkerPool>((pool) => pool.dismiss());

/**
 * Kernel calls on a chunk of cells, with one thread's scratch. With workers it is called once for each thread, and only
 * recorded: `cells` and `count` may then only be passed on to kernels, and their results only to `raise`.
 */
export type Work = (thread: number, cells: number, count: number) => void;

/** Spreads work on a cell list over threads. Cells do not depend on each other, so the bits are those of one thread. */
export class Scheduler {
  private readonly address: number;
  private readonly maxima = new Float64Array(Slot.tape - Slot.maxima);
  private pool?: WorkerPool;
  private tape?: number[];
  private lastCall = 0;

  constructor(
    heap: Heap,
    readonly size: number,
    readonly code: Code,
    private readonly functions: readonly Callable[],
  ) {
    this.address = size > 1 ? heap.allocate(QUEUE_BYTES + size * SLOT_BYTES) : 0;
  }

  get isRecording(): boolean {
    return this.tape !== undefined;
  }

  /** A function of the linker's, in a form that can be recorded. */
  callable(index: number): Callable {
    const call = this.functions[index];
    if (this.size === 1) return call;
    return (...args) => {
      if (!this.tape) return call(...args);
      this.lastCall = this.tape.length;
      this.tape.push(index, -1, args.length, ...args);
      return 0;
    };
  }

  /** Call once every formula is linked. Before, and after `stop`, all work is done on this thread. */
  async start(): Promise<void> {
    if (this.size === 1) return;
    const pool = (this.pool = new WorkerPool(this.code, this.address, this.size));
    abandoned.register(this, pool);
    try {
      await pool.ready;
    } catch (error) {
      this.stop();
      throw error;
    }
  }

  stop(): void {
    this.pool?.dismiss();
    this.pool = undefined;
  }

  /** Raises one of the maxima that `share` returns, by the result of the latest kernel call. */
  raise(maximum: number, result: number): void {
    if (this.tape) this.tape[this.lastCall + 1] = maximum;
    else this.maxima[maximum] = Math.max(this.maxima[maximum], result);
  }

  /** Returns the maxima, which start from zero and hold until the next call. */
  share(list: CellList, chunk: number, work: Work): Float64Array {
    const { pool, maxima, size } = this;
    const { address, count } = list;
    const chunks = Math.ceil(count / chunk);
    maxima.fill(0);
    pool?.check();
    if (!pool || chunks < 2) {
      for (let first = 0; first < count; first += chunk)
        work(0, address + 4 * first, Math.min(chunk, count - first));
      return maxima;
    }

    const { words, slots } = pool.queue;
    slots.forEach(({ numbers }, thread) => {
      const tape = this.record(work, thread);
      numbers.fill(0, Slot.maxima, Slot.tape);
      numbers[Slot.tape] = tape.length;
      numbers.set(tape, Slot.tape + 1);
    });
    words.set([address, count, chunk], Word.list);
    Atomics.store(words, Word.unfinished, chunks);
    slots.forEach(({ words: own }, thread) => {
      own[Slot.end] = Math.floor((chunks * (thread + 1)) / size);
      Atomics.store(own, Slot.left, own[Slot.end] - Math.floor((chunks * thread) / size));
      Atomics.notify(own, Slot.left);
    });
    pool.queue.work(0, this.functions);
    pool.wait();
    for (const { numbers } of slots)
      maxima.forEach((largest, index) => (maxima[index] = Math.max(largest, numbers[Slot.maxima + index])));
    return maxima;
  }

  private record(work: Work, thread: number): number[] {
    const tape = (this.tape = []);
    try {
      work(thread, CHUNK_CELLS, CHUNK_COUNT);
    } finally {
      this.tape = undefined;
    }
    return tape;
  }
}
