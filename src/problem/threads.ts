import { HjdgError } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { coreCount, lackOfWorkers } from '../runtime/threads/host.js';

/** `'auto'` gives each thread at least this many nodes. On fewer, they mostly wait for each other. */
const NODES_PER_THREAD = 25_000;

export interface Threads {
  count: number;
  /** Why `'auto'` chose one. */
  note?: string;
  /** One will do if the workers cannot start. */
  isOptional?: boolean;
}

/** `obstacle` is what keeps the problem itself from being shared, if anything does. */
export function resolveThreads(asked: number | 'auto' = 1, nodes: number, obstacle?: string): Threads {
  if (asked === 1) return { count: 1 };
  const note = obstacle ?? lackOfWorkers();
  if (asked !== 'auto') {
    if (!note) return { count: asked };
    throw new HjdgError(
      'unsupported',
      `${asked} threads cannot be used, since ${note}. Remove it, or set "auto".`,
      {
        field: 'threads',
      },
    );
  }
  const count = note ? 1 : Math.min(coreCount(), Math.floor(nodes / NODES_PER_THREAD), LIMITS.threads);
  if (count > 1) return { count, isOptional: true };
  return {
    count: 1,
    note: note ?? (coreCount() > 1 ? 'the mesh is too small to gain' : 'there is one core'),
  };
}
