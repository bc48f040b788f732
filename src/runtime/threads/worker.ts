// A worker's whole program. scripts/build-kernels.js bundles it into a string.
import { Linker } from '../linker.js';
import { Board, Desk, SPINS, Word } from './board.js';
import { type Briefing, fromNode } from './host.js';

interface Port {
  onmessage: (event: { data: Briefing }) => void;
  postMessage(message: unknown): void;
}

const port = (fromNode('node:worker_threads')?.parentPort ?? globalThis) as Port;

port.onmessage = ({ data: { memory, modules, programs, address, threads, thread } }) => {
  const board = new Board(memory.buffer, address, threads);
  try {
    const linker = new Linker(
      memory,
      modules,
      (module, imports) => new WebAssembly.Instance(module, imports),
    );
    for (const program of programs) linker.link(program);
    port.postMessage('ready');
    const own = board.desks[thread].words;
    for (let spins = 0, left; (left = Atomics.load(own, Desk.left)) >= 0;) {
      if (left > 0) {
        board.work(thread, linker.functions);
        spins = 0;
      } else if (++spins > SPINS) Atomics.wait(own, Desk.left, 0);
    }
  } catch (error) {
    Atomics.store(board.words, Word.failed, 1);
    throw error;
  }
};
