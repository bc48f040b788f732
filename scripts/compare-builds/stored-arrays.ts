// Reads a checkpoint by the layout in docs/checkpoints.md, so that neither build vouches for itself.

const HEADER_START = 16;
const ELEMENT_BYTES: Partial<Record<string, number>> = { f64: 8, f32: 4, i32: 4, i8: 1, u8: 1 };

/** The bytes of every array in the checkpoint's runs, by a path such as `runs.0.cells.phi`. */
function storedArrays(bytes: Uint8Array): Map<string, Uint8Array> {
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(12, true);
  const header = new TextDecoder().decode(bytes.subarray(HEADER_START, HEADER_START + length));
  const start = HEADER_START + 8 * Math.ceil(length / 8);
  const arrays = new Map<string, Uint8Array>();
  const visit = (value: unknown, path: string): void => {
    if (typeof value !== 'object' || value === null) return;
    if (!Array.isArray(value)) {
      for (const [key, entry] of Object.entries(value)) visit(entry, `${path}.${key}`);
      return;
    }
    const [tag, offset, count] = value as [string, number, number];
    const size = ELEMENT_BYTES[tag];
    if (size) arrays.set(path, bytes.subarray(start + offset, start + offset + size * count));
    else if (tag === 'list') value.slice(1).forEach((entry, index) => visit(entry, `${path}.${index}`));
  };
  visit((JSON.parse(header) as { runs: unknown }).runs, 'runs');
  return arrays;
}

/** The paths of the arrays that differ in any bit. Both must hold each run's φ; other arrays count if both have them. */
export function differingArrays(first: Uint8Array, second: Uint8Array): string[] {
  const [ours, theirs] = [storedArrays(first), storedArrays(second)];
  const isNodal = (path: string): boolean => path.endsWith('.cells.phi');
  const paths = [...new Set([...ours.keys(), ...theirs.keys()])];
  if (!paths.some(isNodal)) throw new Error('the checkpoints hold no cells.phi');
  return paths.filter((path) => {
    const [own, other] = [ours.get(path), theirs.get(path)];
    return own && other ? Buffer.compare(own, other) !== 0 : isNodal(path);
  });
}
