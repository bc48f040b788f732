import { instantiateSync } from '@assemblyscript/loader';
import { kernelsBase64 } from '../../build/kernels.js';
import { HjdgError } from '../errors.js';
import { Heap, withRoomFor } from './heap.js';
import type { Kernels } from './kernels.js';

/** Enough for the kernels' data and a small problem's batches. */
const SCRATCH_BYTES = 2 ** 18;

let kernelModule: WebAssembly.Module | undefined;

/** Recent formulas by their binary, so that solving again runs code that the engine has already optimised. */
const formulaModules = new Map<string, WebAssembly.Module>();
const FORMULAS_KEPT = 64;

function compileKernels(): WebAssembly.Module {
  const text = atob(kernelsBase64);
  const binary = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) binary[index] = text.charCodeAt(index);
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    const message =
      "WebAssembly with SIMD is not available. Use Node 20 or a current browser, and allow 'wasm-unsafe-eval' in a page's content security policy.";
    throw new HjdgError('no-webassembly', message, { cause });
  }
}

function compileFormula(binary: Uint8Array<ArrayBuffer>): WebAssembly.Module {
  const key = binary.join();
  const module = formulaModules.get(key) ?? new WebAssembly.Module(binary);
  formulaModules.delete(key);
  formulaModules.set(key, module);
  if (formulaModules.size > FORMULAS_KEPT)
    formulaModules.delete(formulaModules.keys().next().value as string);
  return module;
}

/** The kernels on a memory of their own. Solvers share compiled code and nothing else. */
export class Runtime {
  readonly kernels: Kernels;
  readonly heap: Heap;
  private readonly memory: WebAssembly.Memory;

  /** Memory grows as needed, but after the first growth V8 checks every typed array access in the process. */
  constructor(expectedBytes = 0) {
    kernelModule ??= compileKernels();
    this.memory = withRoomFor(
      expectedBytes + SCRATCH_BYTES,
      (initial) => new WebAssembly.Memory({ initial }),
    );
    const elementary = { hostSin: Math.sin, hostCos: Math.cos, hostExp: Math.exp };
    const { instance } = instantiateSync(kernelModule, { env: { memory: this.memory }, elementary });
    // The loader's own exports wrap every call in JavaScript.
    this.kernels = instance.exports as unknown as Kernels;
    this.heap = new Heap(this.memory, this.kernels.firstFreeAddress());
  }

  /** Instantiates a compiled formula on this memory. */
  link(binary: Uint8Array<ArrayBuffer>, functions: WebAssembly.ModuleImports): WebAssembly.Exports {
    return new WebAssembly.Instance(compileFormula(binary), { env: { ...functions, memory: this.memory } })
      .exports;
  }
}
