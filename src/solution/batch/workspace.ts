import type { Kernels } from '../../../build/abi.js';
import type { Matrix } from '../../base/matrix.js';
import { Runtime } from '../../runtime/runtime.js';

/** Doubles in each area: a cell of the highest degree in the most dimensions. */
export const AREA = 2 ** 18;
const KEPT = 2 * AREA;
/** Kernels work on vectors, and may run over. */
const PADDING = 8;

/**
 * The memory in which all solutions are read, a batch at a time. It never grows, and holds no solution alive. A user's
 * function may read a solution too, so nothing may be left here while one is called.
 */
class Workspace {
  readonly kernels: Kernels;
  /** The whole memory. */
  readonly doubles: Float64Array;
  /** The addresses of two areas of values. */
  readonly areas: readonly number[];
  private readonly integers: Int32Array;
  private readonly tables: number;
  private readonly kept: number;
  private top = 0;
  private addresses = new WeakMap<Float64Array, number>();
  private keptLength = 0;

  constructor() {
    const { kernels, heap } = new Runtime(8 * (3 * AREA + KEPT));
    const allocate = (length: number): number => heap.allocate(8 * (length + PADDING));
    this.kernels = kernels;
    this.areas = [allocate(AREA), allocate(AREA)];
    this.tables = allocate(AREA);
    this.kept = allocate(KEPT);
    this.doubles = heap.f64(0, heap.bytes / 8);
    this.integers = heap.i32(0, heap.bytes / 4);
  }

  /** Frees the tables, which have one area between them. */
  clearTables(): void {
    this.top = this.tables;
  }

  /** The address of a table of this many doubles. */
  reserve(length: number): number {
    const address = this.top;
    this.top += 16 * Math.ceil(length / 2);
    return address;
  }

  storeF64(values: ArrayLike<number>): number {
    this.doubles.set(values, this.top / 8);
    return this.reserve(values.length);
  }

  storeI32(values: ArrayLike<number>): number {
    this.integers.set(values, this.top / 4);
    return this.reserve(values.length / 2);
  }

  /** Where a copy of values that never change lies, or 0. One is made if it costs less than fetching `needed` of them. */
  copyOf(values: Float64Array, needed: number): number {
    const { length } = values;
    const known = this.addresses.get(values);
    if (known || length > Math.min(KEPT, 8 * needed)) return known ?? 0;
    if (this.keptLength + length > KEPT) [this.addresses, this.keptLength] = [new WeakMap(), 0];
    const address = this.kept + 8 * this.keptLength;
    this.doubles.set(values, address / 8);
    this.addresses.set(values, address);
    this.keptLength += length;
    return address;
  }
}

let shared: Workspace | undefined;
export const workspace = (): Workspace => (shared ??= new Workspace());

export function copy(from: Float64Array, start: number, to: Float64Array, at: number, length: number): void {
  if (length > 48) to.set(from.subarray(start, start + length), at);
  else for (let index = 0; index < length; index++) to[at + index] = from[start + index];
}

/** Each entry twice, as the kernels take weights. */
export function inBothLanes(matrix: Matrix): Float64Array {
  const lanes = new Float64Array(2 * matrix.length * matrix[0].length);
  let at = 0;
  for (const row of matrix) for (const entry of row) lanes[at++] = lanes[at++] = entry;
  return lanes;
}
