/** All that a worker needs to run the solver's kernels. */
export interface Code {
  memory: WebAssembly.Memory;
  modules: WebAssembly.Module[];
  programs: WebAssembly.Module[];
}

export interface WorkerSetup extends Code {
  /** Of the queue. */
  address: number;
  threads: number;
  thread: number;
}

interface NodeWorker {
  on(event: string, listener: (cause: unknown) => void): void;
  postMessage(message: WorkerSetup): void;
  terminate(): unknown;
  unref(): void;
}

interface NodeModules {
  Worker: new (source: string, options: object) => NodeWorker;
  parentPort: unknown;
  availableParallelism(): number;
}

/** Asked for at run time, so that bundlers see no import of Node's. */
export const fromNode = (name: string): NodeModules | undefined =>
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
