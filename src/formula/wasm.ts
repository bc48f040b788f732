// The few pieces of the WebAssembly binary format that a compiled formula needs.

export type Bytes = number[];

export const Type = { i32: 0x7f, f64: 0x7c, v128: 0x7b } as const;

function unsigned(value: number): Bytes {
  const bytes = [];
  for (; value > 0x7f; value = Math.floor(value / 0x80)) bytes.push((value % 0x80) | 0x80);
  return [...bytes, value];
}

const simd = (opcode: number): Bytes => [0xfd, ...unsigned(opcode)];
const list = (items: Bytes[]): Bytes => unsigned(items.length).concat(items.flat());
const sized = (bytes: Bytes): Bytes => unsigned(bytes.length).concat(bytes);
const section = (id: number, items: Bytes[]): Bytes => [id].concat(sized(list(items)));
const text = (name: string): Bytes => sized(Array.from(name, (letter) => letter.charCodeAt(0)));

/** Lanewise f64x2 instructions, by the name of the operation that they perform. */
export const LANEWISE = {
  eq: simd(0x47),
  lt: simd(0x49),
  le: simd(0x4b),
  floor: simd(0x75),
  abs: simd(0xec),
  neg: simd(0xed),
  sqrt: simd(0xef),
  add: simd(0xf0),
  sub: simd(0xf1),
  mul: simd(0xf2),
  cosine: simd(0xf2),
  div: simd(0xf3),
  min: simd(0xf4),
  max: simd(0xf5),
  least: simd(0xf6),
  greatest: simd(0xf7),
};

const scratch = new DataView(new ArrayBuffer(8));

export const Code = {
  get: (local: number): Bytes => [0x20, ...unsigned(local)],
  set: (local: number): Bytes => [0x21, ...unsigned(local)],
  call: (index: number): Bytes => [0x10, ...unsigned(index)],
  /** For values from 0 to 63. */
  smallInteger: (value: number): Bytes => [0x41, value],
  addIntegers: [0x6a],
  shiftLeft: [0x74],
  isBelow: [0x49],
  loop: [0x03, 0x40],
  repeatIf: [0x0d, 0],
  end: [0x0b],
  splat: simd(0x14),
  bitselect: simd(0x52),
  /** Two doubles to two unsigned 32-bit lanes; NaN gives 0. */
  truncate: simd(0xfd),
  integerLane: (lane: number): Bytes => [...simd(0x1b), lane],
  lane: (lane: number): Bytes => [...simd(0x21), lane],
  replaceLane: (lane: number): Bytes => [...simd(0x22), lane],
  loadScalar: (offset: number): Bytes => [0x2b, 3, ...unsigned(offset)],
  load: (offset: number): Bytes => [...simd(0x00), 3, ...unsigned(offset)],
  store: (offset: number): Bytes => [...simd(0x0b), 3, ...unsigned(offset)],
  constant(value: number): Bytes {
    scratch.setFloat64(0, value, true);
    const bytes = Array.from(new Uint8Array(scratch.buffer));
    return [...simd(0x0c), ...bytes, ...bytes];
  },
};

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
  const memory = [...text('env'), ...text('memory'), 0x02, 0x00, 0x01];
  const locals = list([[...unsigned(vectorLocals), Type.v128]]);
  return Uint8Array.from(
    [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0].concat(
      section(1, types),
      section(2, [...functions, memory]),
      section(3, [[imports.length]]),
      section(7, [[...text(main.name), 0x00, imports.length]]),
      section(10, [sized(locals.concat(body, Code.end))]),
    ),
  );
}
