import { callbackFailed, type HjdgError } from '../base/errors.js';

const isPromise = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function';

/** Calls the functions that watch a run. A promise of theirs that rejects is kept, or it would end the process. */
export class Callbacks {
  private failure?: HjdgError;

  /** If the function returns a promise, this returns one that waits for it, and never rejects. */
  call(field: string, callback: () => unknown): Promise<unknown> | undefined {
    let result;
    try {
      result = callback();
    } catch (cause) {
      throw callbackFailed(field, cause);
    }
    if (!isPromise(result)) return undefined;
    return Promise.resolve(result).catch((cause: unknown) => (this.failure ??= callbackFailed(field, cause)));
  }

  /** Throws the first rejection since the last check. */
  check(): void {
    const { failure } = this;
    this.failure = undefined;
    if (failure) throw failure;
  }
}
