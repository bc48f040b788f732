import { HjdgError } from '../../base/errors.js';
import type { Code } from './host.js';
import { spawn } from './spawn.js';
import { Slot, SPINS, Word, WorkQueue } from './work-queue.js';

/** A worker that holds a chunk for this many waits has died without a word. Waits, so that a suspended machine does not count. */
const [PATIENCE, WAIT_MILLISECONDS] = [600, 50];

/** A page's main thread may only poll. */
function pause(words: Int32Array, seen: number): void {
  try {
    Atomics.wait(words, Word.unfinished, seen, WAIT_MILLISECONDS);
  } catch {
    for (const end = performance.now() + WAIT_MILLISECONDS; performance.now() < end;)
      if (Atomics.load(words, Word.unfinished) !== seen) return;
  }
}

/** The workers of one solver. It holds nothing of that solver, so it can outlive it and end them. */
export class WorkerPool {
  readonly queue: WorkQueue;
  /** Rejects if a worker cannot start. */
  readonly ready: Promise<unknown>;
  private readonly stops: (() => void)[] = [];
  private death?: unknown;

  constructor(code: Code, address: number, threads: number) {
    this.queue = new WorkQueue(code.memory.buffer, address, threads);
    const start = (thread: number): Promise<void> =>
      new Promise((resolve, reject) => {
        const onDeath = (cause: unknown): void => {
          this.death ??= cause;
          Atomics.store(this.queue.words, Word.failed, 1);
          reject(
            this.failure('could not start. In a page, the content security policy must allow blob: workers'),
          );
        };
        this.stops.push(spawn({ ...code, address, threads, thread }, resolve, onDeath));
      });
    this.ready = Promise.all(Array.from({ length: threads - 1 }, (_, index) => start(index + 1)));
  }

  check(): void {
    if (Atomics.load(this.queue.words, Word.failed)) throw this.failure('died');
  }

  /** Until every chunk is done. */
  wait(): void {
    const { words } = this.queue;
    for (let turns = 0, seen; (seen = Atomics.load(words, Word.unfinished)) > 0; turns++) {
      if (turns < SPINS) continue;
      if (turns > SPINS + PATIENCE + this.stops.length) Atomics.store(words, Word.failed, 1);
      this.check();
      pause(words, seen);
    }
  }

  dismiss(): void {
    for (const { words } of this.queue.slots) {
      Atomics.store(words, Slot.left, -1);
      Atomics.notify(words, Slot.left);
    }
    for (const stop of this.stops.splice(0)) stop();
  }

  private failure(what: string): HjdgError {
    return new HjdgError('worker-failed', `a worker ${what}. Try again, or set threads: 1.`, {
      field: 'threads',
      cause: this.death,
    });
  }
}
