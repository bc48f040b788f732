import { product, range, unravel } from '../basis/matrix.js';
import type { BoxField } from './box-field.js';

/** The volume where a field is at or below a level. Each small box that the level cuts counts by its share. */
export function volumeBelow(field: BoxField, level: number): number {
  const { mesh, order } = field;
  const count = Math.max(order, [16 * order, 4 * order, 2 * order][mesh.dimension - 1] ?? 3);
  const sample = field.sampler(range(count).map((index) => (index + 0.5) / count));
  let volume = 0;
  for (let cell = 0; cell < mesh.cells; cell++) {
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
    volume +=
      (share / values.length) *
      product(unravel(cell, mesh.counts).map((segment, axis) => mesh.width(axis, segment)));
  }
  return volume;
}
