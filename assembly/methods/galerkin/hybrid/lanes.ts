import { LANES, REAL, V } from '../../../base/simd';

/**
 * Loads and stores of lines of `n` nodes, one line per lane. `n` and `adjacent` are constants at every call, so these
 * methods unroll. Adjacent lines lie side by side in memory. Other lines start `gap`, `gap2` and `gap3` bytes after
 * the first; each is then itself in a row, and blocks of them are transposed, unless it is shorter than a vector.
 */
export class Lanes {
  @inline static gather(adjacent: bool, at: usize, gap: usize, gap2: usize, gap3: usize): v128 {
    if (adjacent) return v128.load(at);
    if (LANES == 2) return V.loadApart(at, gap);
    const two = v128.load32_lane(at + gap, v128.load32_zero(at), 1);
    return v128.load32_lane(at + gap3, v128.load32_lane(at + gap2, two, 2), 3);
  }

  @inline static scatter(adjacent: bool, at: usize, gap: usize, gap2: usize, gap3: usize, value: v128): void {
    if (adjacent) v128.store(at, value);
    else if (LANES == 2) V.storeApart(at, gap, value);
    else {
      v128.store32_lane(at, value, 0);
      v128.store32_lane(at + gap, value, 1);
      v128.store32_lane(at + gap2, value, 2);
      v128.store32_lane(at + gap3, value, 3);
    }
  }

  /** How many of its four vectors one half of a line takes. A middle node is in the low half. */
  @inline static vectors(n: i32, adjacent: bool, isHigh: bool): i32 {
    const nodes = isHigh ? n >> 1 : (n + 1) >> 1;
    if (adjacent || n < LANES) return nodes;
    return isHigh && n == LANES ? 0 : (nodes + LANES - 1) & -LANES;
  }

  /** The address of vector `k` of a half. Its blocks, like its nodes, count from the line's end. */
  @inline static address(
    n: i32,
    adjacent: bool,
    isHigh: bool,
    k: i32,
    at: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): usize {
    if (adjacent || n < LANES) return at + <usize>(isHigh ? n - 1 - k : k) * stride;
    const lane = k & (LANES - 1);
    const line = lane == 0 ? at : at + (lane == 1 ? gap : lane == 2 ? gap2 : gap3);
    return line + <usize>(isHigh ? n - LANES - (k - lane) : k - lane) * REAL;
  }

  /** `spare` stands in for a vector that the half does not have. */
  @inline static load(
    n: i32,
    adjacent: bool,
    isHigh: bool,
    k: i32,
    spare: v128,
    at: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
  ): v128 {
    if (k >= Lanes.vectors(n, adjacent, isHigh)) return spare;
    return Lanes.gather(
      adjacent || n >= LANES,
      Lanes.address(n, adjacent, isHigh, k, at, stride, gap, gap2, gap3),
      gap,
      gap2,
      gap3,
    );
  }

  /** Node `i` of a half from its vectors, and the same way back. The engine shares the shuffles that nodes have in common. */
  @inline static turn(isTransposed: bool, i: i32, a: v128, b: v128, c: v128, d: v128): v128 {
    if (!isTransposed) return i < 2 ? (i == 0 ? a : b) : i == 2 ? c : d;
    let first = i < 2 ? a : c,
      second = i < 2 ? b : d;
    if (LANES == 4) {
      first = i < 2 ? v128.shuffle<f32>(a, b, 0, 4, 1, 5) : v128.shuffle<f32>(a, b, 2, 6, 3, 7);
      second = i < 2 ? v128.shuffle<f32>(c, d, 0, 4, 1, 5) : v128.shuffle<f32>(c, d, 2, 6, 3, 7);
    }
    return i & 1 ? v128.shuffle<f64>(first, second, 1, 3) : v128.shuffle<f64>(first, second, 0, 2);
  }

  /** Stores a half from its nodes. */
  @inline static store(
    n: i32,
    adjacent: bool,
    isHigh: bool,
    at: usize,
    stride: usize,
    gap: usize,
    gap2: usize,
    gap3: usize,
    n0: v128,
    n1: v128,
    n2: v128,
    n3: v128,
  ): void {
    const isTransposed = !adjacent && n >= LANES,
      isWhole = adjacent || isTransposed;
    const count = Lanes.vectors(n, adjacent, isHigh);
    // In memory, the blocks of the high half run the other way.
    const isReversed = isHigh && isTransposed;
    const a = isReversed ? (LANES == 2 ? n1 : n3) : n0,
      b = isReversed ? (LANES == 2 ? n0 : n2) : n1;
    const c = isReversed ? (LANES == 2 ? n3 : n1) : n2,
      d = isReversed ? (LANES == 2 ? n2 : n0) : n3;
    if (count > 0)
      Lanes.scatter(
        isWhole,
        Lanes.address(n, adjacent, isHigh, 0, at, stride, gap, gap2, gap3),
        gap,
        gap2,
        gap3,
        Lanes.turn(isTransposed, 0, a, b, c, d),
      );
    if (count > 1)
      Lanes.scatter(
        isWhole,
        Lanes.address(n, adjacent, isHigh, 1, at, stride, gap, gap2, gap3),
        gap,
        gap2,
        gap3,
        Lanes.turn(isTransposed, 1, a, b, c, d),
      );
    if (count > 2)
      Lanes.scatter(
        isWhole,
        Lanes.address(n, adjacent, isHigh, 2, at, stride, gap, gap2, gap3),
        gap,
        gap2,
        gap3,
        Lanes.turn(isTransposed, 2, a, b, c, d),
      );
    if (count > 3)
      Lanes.scatter(
        isWhole,
        Lanes.address(n, adjacent, isHigh, 3, at, stride, gap, gap2, gap3),
        gap,
        gap2,
        gap3,
        Lanes.turn(isTransposed, 3, a, b, c, d),
      );
  }
}
