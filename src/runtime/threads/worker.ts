// A worker's whole program. scripts/build-kernels.js bundles it into a string.
import { Linker } from '../linker.js';
import { fromNode, type WorkerSetup } from './host.js';
import { Slot, SPINS, Word, WorkQueue } from './work-queue.js';

interface Port {
  onmessage: (event: { data: WorkerSetup }) => void;
  postMessage(message: unknown): void;
}

const port = (fromNode('node:worker_threads')?.parentPort ?? globalThis) as Port;

port.onmessage = ({ data: { memory, modules, programs, address, threads, thread } }) => {
  const queue = new WorkQueue(memory.buffer, address, threads);
  try {
    const linker = new Linker(
      memory,
      modules,
      (module, imports) => new WebAssembly.Instance(module, imports),
    );
    for (const program of programs) linker.link(program);
    port.postMessage('ready');
    const own = queue.slots[thread].words;
    for (let spins = 0, left; (left = Atomics.load(own, Slot.left)) >= 0;) {
      if (left > 0) {
        queue.work(thread, linker.functions);
        spins = 0;
      } else if (++spins > SPINS) Atomics.wait(own, Slot.left, 0);
    }
  } catch (error) {
    Atomics.store(queue.words, Word.failed, 1);
    throw error;
  }
};
