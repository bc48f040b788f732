import { instantiateSync } from '@assemblyscript/loader';
import type { Kernels } from '../../build/abi.js';
import { Heap, MOST_PAGES, withRoomFor } from './heap.js';
import { Linker, type Program } from './linker.js';
import { formulaModule, kernelModule, type Precision } from './modules.js';
import { Scheduler } from './threads/scheduler.js';

/** Enough for the kernels' data and one thread's batches. */
const SCRATCH_BYTES = 2 ** 18;

/** The kernels on a memory of their own. Solvers share compiled code and nothing else. */
export class Runtime {
  readonly kernels: Kernels;
  readonly heap: Heap;
  readonly scheduler: Scheduler;
  private readonly linker: Linker;

  /** Memory grows as needed, but after the first growth V8 checks every typed array access in the process. */
  constructor(expectedBytes = 0, precision: Precision = 'f64', threads = 1) {
    const shared = threads > 1;
    const modules = [...new Set<Precision>(['f64', precision])].map((own) => kernelModule(own, shared));
    const memory = withRoomFor(
      expectedBytes + threads * SCRATCH_BYTES,
      (initial) => new WebAssembly.Memory({ initial, maximum: MOST_PAGES, shared }),
    );
    // The loader's own exports wrap every call in JavaScript.
    const linker = (this.linker = new Linker(
      memory,
      modules,
      (module, imports) => instantiateSync(module, imports).instance,
    ));
    this.heap = new Heap(
      memory,
      (linker.exports as unknown as Kernels).firstFreeAddress(),
      precision === 'f32' ? 4 : 8,
    );
    this.scheduler = new Scheduler(this.heap, threads, { memory, modules, programs: [] }, linker.functions);
    this.kernels = Object.fromEntries(
      Object.entries(linker.exports).map(([name, value], index) => [
        name,
        typeof value === 'function' ? this.scheduler.callable(index) : value,
      ]),
    ) as unknown as Kernels;
  }

  /** Instantiates a compiled formula on this memory. Kernels call it by its `entry`. */
  link(binary: Uint8Array): { run: Program; entry: number } {
    const { linker, scheduler } = this;
    const module = formulaModule(binary, scheduler.size > 1);
    const entry = linker.link(module);
    scheduler.code.programs.push(module);
    return { run: scheduler.callable(linker.functions.length - 1), entry };
  }

  /** The entry by which kernels call a JavaScript function. */
  entryOf(program: Program): number {
    return -this.linker.hostPrograms.push(program);
  }
}
