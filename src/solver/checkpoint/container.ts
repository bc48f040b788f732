import { damaged, type StoredArray } from '../../base/archive.js';
import { HjdgError } from '../../base/errors.js';
import { mapValues } from '../../base/plain-data.js';

// The bytes of a checkpoint, as docs/checkpoints.md lays them out.

const MAGIC = [0x89, 0x48, 0x4a, 0x44, 0x47, 0x0d, 0x0a, 0x1a];
const VERSION = 2;
const [HEADER_START, CHECKSUM_BYTES] = [16, 4];

const ARRAYS = { f64: Float64Array, f32: Float32Array, i32: Int32Array, i8: Int8Array, u8: Uint8Array };

const padded = (bytes: number): number => 8 * Math.ceil(bytes / 8);

/** The CRC-32 of zip and PNG. */
function checksum(bytes: Uint8Array): number {
  const table = new Int32Array(256).map((_, entry) => {
    for (let bit = 0; bit < 8; bit++) entry = (entry >>> 1) ^ (entry & 1 ? 0xedb88320 : 0);
    return entry;
  });
  let sum = -1;
  for (let at = 0; at < bytes.length; at++) sum = (sum >>> 8) ^ table[(sum ^ bytes[at]) & 255];
  return ~sum;
}

/** For plain data, with typed arrays and any number. */
export function pack(contents: object): Uint8Array {
  const arrays: [offset: number, StoredArray][] = [];
  let size = 0;
  const encode = (value: unknown): unknown => {
    if (typeof value === 'number')
      return Object.is(value, -0)
        ? ['number', '-0']
        : Number.isFinite(value)
          ? value
          : ['number', `${value}`];
    if (Array.isArray(value)) return ['list', ...value.map(encode)];
    if (typeof value !== 'object' || value === null) return value;
    const type = Object.entries(ARRAYS).find(([, kind]) => value instanceof kind)?.[0];
    if (!type) return mapValues(value as Record<string, unknown>, encode);
    const [offset, array] = [size, value as StoredArray];
    arrays.push([offset, array]);
    size += padded(array.byteLength);
    return [type, offset, array.length];
  };
  const header = new TextEncoder().encode(JSON.stringify(encode(contents)));
  const start = HEADER_START + padded(header.length);
  const bytes = new Uint8Array(start + size + CHECKSUM_BYTES);
  const view = new DataView(bytes.buffer);
  bytes.set(MAGIC);
  view.setUint32(8, VERSION, true);
  view.setUint32(12, header.length, true);
  bytes.set(header, HEADER_START);
  for (const [offset, { buffer, byteOffset, byteLength }] of arrays)
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), start + offset);
  view.setInt32(start + size, checksum(bytes.subarray(0, start + size)), true);
  return bytes;
}

export function unpack(bytes: Uint8Array, field: string): { version: number; contents: unknown } {
  const refuse = (message: string, code: 'invalid-file' | 'unsupported' = 'invalid-file'): HjdgError =>
    new HjdgError(code, message, { field });
  if (!(bytes instanceof Uint8Array) || MAGIC.some((byte, at) => at < bytes.length && bytes[at] !== byte))
    throw refuse('this is not a checkpoint. Give the bytes of one, as a Uint8Array.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const end = bytes.length - CHECKSUM_BYTES;
  if (end < HEADER_START || view.getInt32(end, true) !== checksum(bytes.subarray(0, end)))
    throw damaged('the checkpoint is damaged or cut short', field);
  const version = view.getUint32(8, true);
  if (version < 1 || version > VERSION)
    throw refuse(
      `the checkpoint has format ${version}, but this release reads up to ${VERSION}. Update hjdg.`,
      'unsupported',
    );

  const headerLength = view.getUint32(12, true);
  let next = HEADER_START + padded(headerLength);
  const start = next;
  const decode = (value: unknown): unknown => {
    if (typeof value !== 'object' || value === null) return value;
    if (!Array.isArray(value)) return mapValues(value as Record<string, unknown>, decode);
    const [tag, offset, length] = value as [string, number, number];
    if (tag === 'list') return value.slice(1).map(decode);
    if (tag === 'number') return Number(offset);
    const kind = ARRAYS[tag as keyof typeof ARRAYS];
    const [first, last] = [start + offset, start + offset + length * kind.BYTES_PER_ELEMENT];
    // Arrays may not overlap, so a small file cannot ask for much memory.
    if (!(first >= next && last >= first && last <= end)) throw new RangeError();
    next = last;
    return new kind(new Uint8Array(bytes.subarray(first, last)).buffer);
  };
  try {
    const header = new TextDecoder().decode(bytes.subarray(HEADER_START, HEADER_START + headerLength));
    return { version, contents: decode(JSON.parse(header)) };
  } catch {
    throw damaged("the checkpoint's header cannot be read", field);
  }
}
