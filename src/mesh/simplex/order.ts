import { boundsOf, type Simplices } from './geometry.js';

/** A cell's number and its place on the curve share one double. */
const [NUMBER_BITS, CURVE_BITS] = [27, 26];

/**
 * The cells along Morton's curve through their centres, so that neighbours lie near in memory. `originals` holds each
 * one's number before.
 */
export function alongCurve(mesh: Simplices): Simplices & { originals: Int32Array } {
  const { dimension, vertices, simplices } = mesh;
  const corners = dimension + 1;
  const [lower, upper] = boundsOf(dimension, vertices, simplices);
  const bits = Math.floor(CURVE_BITS / dimension);
  const scale = (2 ** bits - 1) / Math.max(...lower.map((low, axis) => upper[axis] - low));
  const spread = Int32Array.from({ length: 2 ** bits }, (_, index) => {
    let code = 0;
    for (let bit = 0; bit < bits; bit++) code |= ((index >> bit) & 1) << (bit * dimension);
    return code;
  });
  const keys = new Float64Array(simplices.length / corners);
  for (let cell = 0; cell < keys.length; cell++) {
    let code = 0;
    for (let axis = 0; axis < dimension; axis++) {
      let total = 0;
      for (let at = cell * corners; at < (cell + 1) * corners; at++)
        total += vertices[simplices[at] * dimension + axis];
      code |= spread[((total / corners - lower[axis]) * scale) | 0] << axis;
    }
    keys[cell] = code * 2 ** NUMBER_BITS + cell;
  }
  keys.sort();
  const [originals, sorted] = [new Int32Array(keys.length), new Int32Array(simplices.length)];
  for (let cell = 0; cell < keys.length; cell++) {
    originals[cell] = keys[cell] & (2 ** NUMBER_BITS - 1);
    for (let corner = 0; corner < corners; corner++)
      sorted[cell * corners + corner] = simplices[originals[cell] * corners + corner];
  }
  return { dimension, vertices, simplices: sorted, originals };
}
