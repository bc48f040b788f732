import { At, V } from '../../../base/simd';

// In a batch of `count` interleaved cells, value i of slot s is at i · count + s. `count` is even, so SIMD lanes run
// across cells. Outside a batch, each cell has a record of `size` values.

export function interleaveCells(cells: usize, count: i32, records: usize, size: i32, batch: usize): void {
  const bytes = (<usize>size) << 3,
    pointBytes = (<usize>count) << 3;
  for (let slot = 0; slot < count; slot += 2) {
    let first = records + <usize>At.i32(cells, slot) * bytes;
    let second = records + <usize>At.i32(cells, slot + 1) * bytes;
    let to = batch + ((<usize>slot) << 3);
    for (const end = first + (bytes & ~15); first < end; first += 16, second += 16, to += 2 * pointBytes) {
      const a = v128.load(first),
        b = v128.load(second);
      v128.store(to, v128.shuffle<f64>(a, b, 0, 2));
      v128.store(to + pointBytes, v128.shuffle<f64>(a, b, 1, 3));
    }
    if (size & 1) v128.store(to, V.loadApart(first, second - first));
  }
}

class Scatter {
  @inline static mixed(keeps: bool, old: v128, value: v128, carry: v128, factor: v128): v128 {
    return keeps ? V.mad(old, carry, V.mul(value, factor)) : V.mul(value, factor);
  }

  /** A pair is read whole and its first is written last, so a slot may repeat the one before it. */
  @inline static cells(
    keeps: bool,
    cells: usize,
    used: i32,
    count: i32,
    batch: usize,
    records: usize,
    size: i32,
    carry: v128,
    factor: v128,
  ): void {
    const bytes = (<usize>size) << 3,
      pointBytes = (<usize>count) << 3;
    for (let slot = 0; slot < used; slot += 2) {
      let first = records + <usize>At.i32(cells, slot) * bytes;
      let second = records + <usize>At.i32(cells, slot + 1) * bytes;
      let from = batch + ((<usize>slot) << 3);
      for (
        const end = first + (bytes & ~15);
        first < end;
        first += 16, second += 16, from += 2 * pointBytes
      ) {
        const low = v128.load(from),
          high = v128.load(from + pointBytes);
        const a = Scatter.mixed(keeps, v128.load(first), v128.shuffle<f64>(low, high, 0, 2), carry, factor);
        const b = Scatter.mixed(keeps, v128.load(second), v128.shuffle<f64>(low, high, 1, 3), carry, factor);
        v128.store(second, b);
        v128.store(first, a);
      }
      if (size & 1) {
        const last = Scatter.mixed(keeps, V.loadApart(first, second - first), v128.load(from), carry, factor);
        v128.store64_lane(second, last, 1);
        v128.store64_lane(first, last, 0);
      }
    }
  }
}

/** record ← carry · record + factor · batch, for the first `used` slots. */
export function scatterCells(
  cells: usize,
  used: i32,
  count: i32,
  batch: usize,
  records: usize,
  size: i32,
  carry: f64,
  factor: f64,
): void {
  if (carry == 0) Scatter.cells(false, cells, used, count, batch, records, size, V.zero(), V.splat(factor));
  else Scatter.cells(true, cells, used, count, batch, records, size, V.splat(carry), V.splat(factor));
}

/** Copies `used` cell numbers, and repeats the last up to `count`. */
export function listBatch(from: usize, used: i32, count: i32, list: usize): void {
  for (let slot = 0; slot < count; slot++)
    store<i32>(list + ((<usize>slot) << 2), At.i32(from, min(slot, used - 1)));
}

/** Multiplies every value of a batch by its cell's factor. */
export function scaleCells(values: usize, points: i32, count: i32, factors: usize): void {
  const pointBytes = (<usize>count) << 3;
  const end = values + <usize>points * pointBytes;
  let slot: usize = 0;
  for (; slot + 64 <= pointBytes; slot += 64) {
    const f0 = v128.load(factors + slot),
      f1 = v128.load(factors + slot, 16),
      f2 = v128.load(factors + slot, 32),
      f3 = v128.load(factors + slot, 48);
    for (let at = values + slot; at < end; at += pointBytes) {
      v128.store(at, V.mul(v128.load(at), f0));
      v128.store(at, V.mul(v128.load(at, 16), f1), 16);
      v128.store(at, V.mul(v128.load(at, 32), f2), 32);
      v128.store(at, V.mul(v128.load(at, 48), f3), 48);
    }
  }
  for (; slot < pointBytes; slot += 16) {
    for (let at = values + slot; at < end; at += pointBytes)
      v128.store(at, V.mul(v128.load(at), v128.load(factors + slot)));
  }
}

/** The largest size among an even number of values. */
export function largestSize(values: usize, count: i32): f64 {
  let largest = V.zero(),
    other = V.zero();
  let at = values;
  const end = values + ((<usize>count) << 3);
  for (; at + 32 <= end; at += 32) {
    largest = V.max(largest, V.abs(v128.load(at)));
    other = V.max(other, V.abs(v128.load(at, 16)));
  }
  if (at < end) other = V.max(other, V.abs(v128.load(at)));
  return V.largest(V.max(largest, other));
}

/**
 * Widens the least and greatest value at `bounds` to hold a batch's cells, from their Legendre modes, none of which
 * passes 1 in size. Both become NaN if a mode is not finite.
 */
export function boundModes(modes: usize, size: i32, count: i32, bounds: usize): void {
  const pointBytes = (<usize>count) << 3;
  const end = modes + <usize>size * pointBytes;
  let lowest = V.splat(-Infinity),
    highest = lowest,
    flaws = V.zero();
  for (let mean = modes; mean < modes + pointBytes; mean += 16) {
    let spread = V.zero();
    for (let at = mean + pointBytes; at < end; at += pointBytes) spread = V.add(spread, V.abs(v128.load(at)));
    const high = V.add(v128.load(mean), spread);
    lowest = V.max(lowest, V.sub(spread, v128.load(mean)));
    highest = V.max(highest, high);
    flaws = V.add(flaws, V.sub(high, high));
  }
  store<f64>(bounds, min(load<f64>(bounds), V.total(flaws) - V.largest(lowest)));
  store<f64>(bounds, max(load<f64>(bounds, 8), V.total(flaws) + V.largest(highest)), 8);
}
