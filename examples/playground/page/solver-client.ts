import type { Methods, Progress, Reply } from '../messages.js';

/** How long a busy worker has to answer before it is replaced. */
const PATIENCE_MILLISECONDS = 1500;

/** The call was cut off with its worker. */
export class Stopped extends Error {}

interface Call {
  resolve(result: unknown): void;
  reject(error: Error): void;
  onProgress?: (progress: Progress) => void;
}

export class SolverClient {
  #worker?: Worker;
  #lastId = 0;
  #interrupting?: Promise<void>;
  readonly #calls = new Map<number, Call>();

  call<Name extends keyof Methods>(
    method: Name,
    argument: Parameters<Methods[Name]>[0],
    onProgress?: Call['onProgress'],
  ): ReturnType<Methods[Name]> {
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#calls.set(id, { resolve, reject, onProgress });
      (this.#worker ??= this.#start()).postMessage({ id, method, argument });
    }) as ReturnType<Methods[Name]>;
  }

  /** Asks first, since a run that stops by itself keeps what it has reached. */
  interrupt(): Promise<void> {
    if (this.#calls.size === 0) return Promise.resolve();
    return (this.#interrupting ??= new Promise((resolve) => {
      const timer = setTimeout(() => this.#stop(new Stopped()), PATIENCE_MILLISECONDS);
      const finish = (): void => {
        clearTimeout(timer);
        this.#interrupting = undefined;
        resolve();
      };
      this.call('abort', undefined).then(finish, finish);
    }));
  }

  #start(): Worker {
    const worker = new Worker(new URL('worker.js', import.meta.url), { type: 'module' });
    worker.onerror = () =>
      this.#stop(new Error('The solver could not start, or ran out of memory. Solve again, or reload.'));
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      const call = this.#calls.get(data.id);
      if ('progress' in data) return call?.onProgress?.(data.progress);
      this.#calls.delete(data.id);
      if ('error' in data) call?.reject(new Error(data.error));
      else call?.resolve(data.result);
    };
    return worker;
  }

  #stop(reason: Error): void {
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const call of this.#calls.values()) call.reject(reason);
    this.#calls.clear();
  }
}
