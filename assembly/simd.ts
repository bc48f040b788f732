/** Short names for two-lane arithmetic. Static methods, because linters cannot parse decorated functions. */
export class V {
  @inline static splat(x: f64): v128 {
    return f64x2.splat(x);
  }
  @inline static zero(): v128 {
    return f64x2.splat(0);
  }
  @inline static add(a: v128, b: v128): v128 {
    return f64x2.add(a, b);
  }
  @inline static sub(a: v128, b: v128): v128 {
    return f64x2.sub(a, b);
  }
  @inline static mul(a: v128, b: v128): v128 {
    return f64x2.mul(a, b);
  }
  @inline static div(a: v128, b: v128): v128 {
    return f64x2.div(a, b);
  }
  @inline static abs(a: v128): v128 {
    return f64x2.abs(a);
  }

  /** a·b + c, rounded twice. */
  @inline static mad(a: v128, b: v128, c: v128): v128 {
    return f64x2.add(f64x2.mul(a, b), c);
  }

  // One instruction each, unlike f64x2.min and max. A NaN in `b` is dropped.
  @inline static min(a: v128, b: v128): v128 {
    return f64x2.pmin(a, b);
  }
  @inline static max(a: v128, b: v128): v128 {
    return f64x2.pmax(a, b);
  }

  @inline static minmod(a: v128, b: v128): v128 {
    return V.max(V.min(a, b), V.min(V.max(a, b), V.zero()));
  }

  @inline static largest(a: v128): f64 {
    return f64x2.extract_lane(V.max(a, v128.shuffle<f64>(a, a, 1, 0)), 0);
  }

  @inline static total(a: v128): f64 {
    return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
  }

  /** Two values `gap` bytes apart. */
  @inline static loadApart(at: usize, gap: usize): v128 {
    return v128.load64_lane(at + gap, v128.load64_zero(at), 1);
  }

  @inline static storeApart(at: usize, gap: usize, value: v128): void {
    v128.store64_lane(at, value, 0);
    v128.store64_lane(at + gap, value, 1);
  }

  /** With `whole` false, the last value of a run of odd length, in both lanes. */
  @inline static loadPart(at: usize, whole: bool): v128 {
    return whole ? v128.load(at) : v128.load64_splat(at);
  }

  @inline static storePart(at: usize, whole: bool, value: v128): void {
    if (whole) v128.store(at, value);
    else v128.store64_lane(at, value, 0);
  }
}

/** Element `index` of an array in linear memory. */
export class At {
  @inline static f64(array: usize, index: i32): f64 {
    return load<f64>(array + ((<usize>index) << 3));
  }
  @inline static i32(array: usize, index: i32): i32 {
    return load<i32>(array + ((<usize>index) << 2));
  }
  @inline static splat(array: usize, index: i32): v128 {
    return v128.load64_splat(array + ((<usize>index) << 3));
  }
}
