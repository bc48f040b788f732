import { workerSource } from '../../build/kernels.js';

/** All that a worker needs to run the solver's kernels. */
export interface Code {
  memory: WebAssembly.Memory;
  modules: WebAssembly.Module[];
  programs: WebAssembly.Module[];
}

export interface Briefing extends Code {
  /** Of the board. */
  address: number;
  threads: number;
  thread: number;
}

interface NodeWorker {
  on(event: string, listener: (cause: unknown) => void): void;
  postMessage(message: Briefing): void;
  terminate(): unknown;
  unref(): void;
}

interface NodeModules {
  Worker: new (source: string, options: object) => NodeWorker;
  availableParallelism(): number;
}

/** Asked for at run time, so that bundlers see no import of Node's. */
const fromNode = (name: string): NodeModules | undefined =>
  (globalThis as { process?: { getBuiltinModule?(name: string): unknown } }).process?.getBuiltinModule?.(
    name,
  ) as NodeModules;

export const coreCount = (): number =>
  fromNode('node:os')?.availableParallelism() ?? globalThis.navigator?.hardwareConcurrency ?? 1;

/** Why this engine cannot share memory with workers, if it cannot. */
export function lackOfWorkers(): string | undefined {
  if (fromNode('node:worker_threads')) return undefined;
  if (typeof Worker === 'undefined') return 'this engine has no workers (Node needs 20.16)';
  return globalThis.crossOriginIsolated ? undefined : 'the page is not cross-origin isolated';
}

/** Starts a worker that keeps no process alive once it is ready. Returns the way to end it. */
export function spawn(
  briefing: Briefing,
  onReady: () => void,
  onDeath: (cause: unknown) => void,
): () => void {
  const node = fromNode('node:worker_threads');
  if (node) {
    // The source is the library's own. The parent's flags could make it a module, or load hooks.
    const worker = new node.Worker(workerSource, { eval: true, execArgv: [] });
    worker.on('message', () => (worker.unref(), onReady()));
    for (const event of ['error', 'exit']) worker.on(event, onDeath);
    worker.postMessage(briefing);
    return () => void worker.terminate();
  }
  const url = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onmessage = onReady;
  worker.onerror = (event) => (event.preventDefault(), onDeath(event));
  worker.postMessage(briefing);
  return () => (worker.terminate(), URL.revokeObjectURL(url));
}
