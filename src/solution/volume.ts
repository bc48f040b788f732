import { range, sum } from '../base/lists.js';
import { subdivide } from '../mesh/basis/subdivide.js';
import type { MeshField } from './mesh-field.js';

/** The share of a cell where a field is at or below a level. */
type ShareBelow = (cell: number) => number;

/** Each small box that the level cuts counts by its depth. */
function inBoxes(field: MeshField, level: number): ShareBelow {
  const { mesh, order } = field;
  const count = Math.max(order, [16 * order, 4 * order, 2 * order][mesh.dimension - 1] ?? 3);
  const sample = field.sampler(range(count).map((index) => (index + 0.5) / count));
  return (cell) => {
    const values = sample(cell);
    let share = 0;
    for (let point = 0; point < values.length; point++) {
      let squares = 0;
      for (let stride = 1; stride < values.length; stride *= count) {
        const index = Math.floor(point / stride) % count;
        const [down, up] = [Number(index > 0), Number(index < count - 1)];
        squares += ((values[point + up * stride] - values[point - down * stride]) / (down + up)) ** 2;
      }
      const depth = level - values[point];
      share +=
        squares > 0 && squares < Infinity
          ? Math.min(Math.max(0.5 + depth / Math.sqrt(squares), 0), 1)
          : Number(depth >= 0);
    }
    return share / values.length;
  };
}

/** For a linear function with these values at the corners: the simplex splits where an edge crosses zero. */
function negativeShare(corners: readonly number[]): number {
  const [low, high] = [corners.findIndex((value) => value < 0), corners.findIndex((value) => value > 0)];
  if (low < 0 || high < 0) return Number(high < 0);
  const span = corners[low] - corners[high];
  const cut = Number.isFinite(span) ? corners[low] / span : 0.5;
  const without = (gone: number): number =>
    negativeShare(corners.map((value, corner) => (corner === gone ? 0 : value)));
  return cut * without(high) + (1 - cut) * without(low);
}

function inSimplices(field: MeshField, level: number): ShareBelow {
  const { mesh, order } = field;
  const { positions, parts } = subdivide(mesh.dimension, (mesh.dimension === 2 ? 4 : 2) * order);
  const sample = field.sampler(positions);
  return (cell) => {
    const values = sample(cell);
    if (values.every((value) => value <= level === values[0] <= level)) return Number(values[0] <= level);
    return sum(parts.map((part) => negativeShare(part.map((node) => values[node] - level)))) / parts.length;
  };
}

/** The volume where a field is at or below a level. */
export function volumeBelow(field: MeshField, level: number): number {
  const { mesh } = field;
  const shareBelow = (mesh.factors === mesh.dimension ? inBoxes : inSimplices)(field, level);
  let volume = 0;
  for (let cell = 0; cell < mesh.cells; cell++) volume += shareBelow(cell) * mesh.volumeOf(cell);
  return volume;
}
