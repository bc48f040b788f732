import { workerSource } from '../../../build/kernels.js';
import { fromNode, type WorkerSetup } from './host.js';

/** Starts a worker that keeps no process alive once it is ready. Returns the way to end it. */
export function spawn(
  setup: WorkerSetup,
  onReady: () => void,
  onDeath: (cause: unknown) => void,
): () => void {
  const node = fromNode('node:worker_threads');
  if (node) {
    // The source is the library's own. The parent's flags could make it a module, or load hooks.
    const worker = new node.Worker(workerSource, { eval: true, execArgv: [] });
    worker.on('message', () => (worker.unref(), onReady()));
    for (const event of ['error', 'exit']) worker.on(event, onDeath);
    worker.postMessage(setup);
    return () => void worker.terminate();
  }
  const url = URL.createObjectURL(new Blob([workerSource], { type: 'text/javascript' }));
  const worker = new Worker(url);
  worker.onmessage = onReady;
  worker.onerror = (event) => (event.preventDefault(), onDeath(event));
  worker.postMessage(setup);
  return () => (worker.terminate(), URL.revokeObjectURL(url));
}
