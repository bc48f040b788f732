import { range } from '../base/lists.js';
import { MOST_PAGES } from '../runtime/heap.js';

// The few pieces of the WebAssembly binary format that a compiled formula needs.

export type Bytes = number[];

export const Type = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

function unsigned(value: number): Bytes {
  const bytes = [];
  for (; value > 0x7f; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) | 0x80);
  bytes.push(value);
  return bytes;
}

/** Several times faster than `flat` or a spread, which would be a tenth of a short run. */
export function join(parts: readonly ArrayLike<number>[]): Bytes {
  const bytes: Bytes = [];
  for (const part of parts) for (let at = 0; at < part.length; at++) bytes.push(part[at]);
  return bytes;
}

const simd = (opcode: number): Bytes => join([[0xfd], unsigned(opcode)]);
const list = (items: Bytes[]): Bytes => unsigned(items.length).concat(join(items));
const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const section = (id: number, items: Bytes[]): Bytes => [id].concat(sized(list(items)));
const text = (name: string): Bytes => sized(Array.from(name, (letter) => letter.charCodeAt(0)));

/** Lanewise instructions for f64x2 and for f32x4, by the name of the operation that they perform. */
export const LANEWISE = {
  eq: [0x47, 0x41],
  lt: [0x49, 0x43],
  le: [0x4b, 0x45],
  floor: [0x75, 0x68],
  sqrt: [0xef, 0xe3],
  add: [0xf0, 0xe4],
  sub: [0xf1, 0xe5],
  mul: [0xf2, 0xe6],
  cosine: [0xf2, 0xe6],
  div: [0xf3, 0xe7],
  min: [0xf4, 0xe8],
  max: [0xf5, 0xe9],
  least: [0xf6, 0xea],
  greatest: [0xf7, 0xeb],
};

export const Code = {
  get: (local: number): Bytes => join([[0x20], unsigned(local)]),
  set: (local: number): Bytes => join([[0x21], unsigned(local)]),
  call: (index: number): Bytes => [0x10, ...unsigned(index)],
  /** For values from 0 to 63. */
  smallInteger: (value: number): Bytes => [0x41, value],
  addIntegers: [0x6a],
  subtractIntegers: [0x6b],
  shiftLeft: [0x74],
  isBelow: [0x49],
  loop: [0x03, 0x40],
  repeatIf: [0x0d, 0],
  end: [0x0b],
  andNot: simd(0x4f),
  xor: simd(0x51),
  bitselect: simd(0x52),
  integerLane: (lane: number): Bytes => [...simd(0x1b), lane],
  loadScalar: (offset: number): Bytes => [0x2b, 3, ...unsigned(offset)],
  load: (offset: number): Bytes => [...simd(0x00), 3, ...unsigned(offset)],
  store: (offset: number): Bytes => [...simd(0x0b), 3, ...unsigned(offset)],
};

const shuffle = (...halves: number[]): Bytes => [
  ...simd(0x0d),
  ...halves.flatMap((half) => range(8).map((byte) => 8 * half + byte)),
];
const [promote, demote] = [simd(0x5f), simd(0x5e)];

/** The instructions that depend on the number of lanes. Scalars are doubles either way. */
export function vectorCode(lanes: number) {
  const isSingle = lanes === 4;
  const toScalar = isSingle ? [0xbb] : [];
  const fromScalar = isSingle ? [0xb6] : [];
  const scratch = new (isSingle ? Float32Array : Float64Array)(lanes);
  const scratchBytes = new Uint8Array(scratch.buffer);
  return {
    lanewise: (op: keyof typeof LANEWISE): Bytes => simd(LANEWISE[op][Number(isSingle)]),
    splat: [...fromScalar, ...simd(isSingle ? 0x13 : 0x14)],
    /** To unsigned 32-bit lanes; NaN gives 0. */
    truncate: simd(isSingle ? 0xf9 : 0xfd),
    lane: (lane: number): Bytes => [...simd(isSingle ? 0x1f : 0x21), lane, ...toScalar],
    replaceLane: (lane: number): Bytes => [...fromScalar, ...simd(isSingle ? 0x20 : 0x22), lane],
    constant: (value: number): Bytes => {
      scratch.fill(value);
      return join([simd(0x0c), scratchBytes]);
    },
    /** From a number of bytes, the mask of the lanes that begin within them. */
    lanesWithin: join([
      simd(0x11),
      simd(0x0c),
      new Uint8Array(Int32Array.from(isSingle ? [0, 4, 8, 12] : [0, 0, 8, 8]).buffer),
      simd(0x3b),
    ]),
    /** Applies a function of two doubles in a vector. */
    inPairs: (value: Bytes, call: Bytes): Bytes =>
      isSingle
        ? [
            value,
            promote,
            call,
            demote,
            value,
            value,
            shuffle(1, 1),
            promote,
            call,
            demote,
            shuffle(0, 2),
          ].flat()
        : [...value, ...call],
  };
}

export interface Signature {
  name: string;
  parameters: number[];
  results: number[];
}

/** A module that imports `env.memory` and some functions of `env`, and exports one function. */
export function encodeModule(
  imports: Signature[],
  main: Signature,
  vectorLocals: number,
  body: Bytes,
): Uint8Array<ArrayBuffer> {
  const types = [...imports, main].map(({ parameters, results }) => [
    0x60,
    ...sized(parameters),
    ...sized(results),
  ]);
  const functions = imports.map(({ name }, index) => [...text('env'), ...text(name), 0x00, index]);
  const memory = [...text('env'), ...text('memory'), 0x02, 0x01, 0x01, ...unsigned(MOST_PAGES)];
  const locals = list([[...unsigned(vectorLocals), Type.v128]]);
  return new Uint8Array(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, types),
      section(2, [...functions, memory]),
      section(3, [[imports.length]]),
      section(7, [[...text(main.name), 0x00, imports.length]]),
      section(10, [sized(locals.concat(body, Code.end))]),
    ),
  );
}
