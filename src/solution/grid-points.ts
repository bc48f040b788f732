import { product } from '../base/lists.js';

/** Some of the combinations of one coordinate per axis, last axis fastest, as a flat list of points. */
export function gridPoints(
  grid: readonly Float64Array[],
  first = 0,
  count = product(grid.map(({ length }) => length)),
): Float64Array {
  const points = new Float64Array(count * grid.length);
  for (let axis = grid.length - 1, stride = 1; axis >= 0; stride *= grid[axis--].length) {
    const own = grid[axis];
    let [index, repeats] = [Math.floor(first / stride) % own.length, first % stride];
    for (let at = axis; at < points.length; at += grid.length) {
      points[at] = own[index];
      if (++repeats < stride) continue;
      repeats = 0;
      if (++index === own.length) index = 0;
    }
  }
  return points;
}
