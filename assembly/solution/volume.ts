import { Extremes, V } from '../base/simd';

/**
 * The share of a cell at or below a level, from the `size` values at the centres of its small boxes, `count` per
 * axis. A box that the level cuts counts by its depth over the change across it.
 */
export function shareBelow(values: usize, size: i32, count: i32, level: f64, squares: usize): f64 {
  const bytes: usize = 8 * size;
  const least = V.least(Extremes.of(false, values, bytes));
  const greatest = V.largest(Extremes.of(true, values, bytes));
  // In up to six dimensions, half the change across a box is less than this.
  const reach = 1.25 * (greatest - least);
  if (level < least - reach) return 0;
  // A far cell still has to count its values, as some may be NaN.
  const isFar = level > greatest + reach;
  for (let at: usize = 0; at < bytes; at += 16) v128.store(squares + at, V.zero());
  for (let stride: usize = 8; stride < bytes && !isFar; stride *= count) {
    for (let at: usize = 0; at < bytes;) {
      // Differences are one-sided in the first and last layer, and central between.
      for (let part = 0; part < 3; part++) {
        const end = at + (part == 1 ? stride * (count - 2) : stride);
        const below = part == 0 ? values : values - stride;
        const above = part == 2 ? values : values + stride;
        const scale = V.splat(part == 1 ? 0.5 : 1);
        for (; at < end; at += V.step(at, end)) {
          const change = V.mul(V.sub(v128.load(above + at), v128.load(below + at)), scale);
          V.storePart(squares + at, at + 16 <= end, V.mad(change, change, v128.load(squares + at)));
        }
      }
    }
  }
  const one = V.splat(1);
  let total = V.zero();
  for (let at: usize = 0; at < bytes; at += 16) {
    const square = v128.load(squares + at);
    const depth = V.sub(V.splat(level), v128.load(values + at));
    const share = v128.bitselect(
      V.min(V.max(V.add(V.splat(0.5), V.div(depth, f64x2.sqrt(square))), V.zero()), one),
      v128.and(one, f64x2.ge(depth, V.zero())),
      v128.and(f64x2.gt(square, V.zero()), f64x2.lt(square, V.splat(Infinity))),
    );
    total = V.add(total, at + 16 <= bytes ? share : f64x2.replace_lane(share, 1, 0));
  }
  return V.total(total) / size;
}
