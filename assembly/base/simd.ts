/** Bytes in a nodal value, and values in a vector. Only the kernels of default-scheme.ts are built for f32. */
export const REAL: usize = sizeof<real>();
export const LANES: i32 = 16 / <i32>REAL;

/** Short names for lanewise arithmetic. Static methods, because linters cannot parse decorated functions. */
export class V {
  @inline static splat(x: f64): v128 {
    return v128.splat<real>(<real>x);
  }
  /** A record's field in every lane, by one instruction. */
  @inline static splatAt<T>(record: T, offset: usize): v128 {
    return v128.load_splat<real>(changetype<usize>(record) + offset);
  }
  @inline static zero(): v128 {
    return f64x2.splat(0);
  }
  @inline static add(a: v128, b: v128): v128 {
    return v128.add<real>(a, b);
  }
  @inline static sub(a: v128, b: v128): v128 {
    return v128.sub<real>(a, b);
  }
  @inline static mul(a: v128, b: v128): v128 {
    return v128.mul<real>(a, b);
  }
  @inline static div(a: v128, b: v128): v128 {
    return v128.div<real>(a, b);
  }
  @inline static abs(a: v128): v128 {
    // V8 builds f32's mask anew for each use.
    return LANES == 4 ? v128.and(a, i32x4.splat(0x7fffffff)) : v128.abs<real>(a);
  }
  @inline static neg(a: v128): v128 {
    return v128.neg<real>(a);
  }

  /** a·b + c, rounded twice. */
  @inline static mad(a: v128, b: v128, c: v128): v128 {
    return V.add(V.mul(a, b), c);
  }

  // One instruction each, unlike v128.min and max. A NaN in `b` is dropped.
  @inline static min(a: v128, b: v128): v128 {
    return v128.pmin<real>(a, b);
  }
  @inline static max(a: v128, b: v128): v128 {
    return v128.pmax<real>(a, b);
  }

  @inline static minmod(a: v128, b: v128): v128 {
    return V.max(V.min(a, b), V.min(V.max(a, b), V.zero()));
  }

  @inline static largest(a: v128): f64 {
    let folded = V.max(a, v128.shuffle<f64>(a, a, 1, 0));
    if (LANES == 4) folded = V.max(folded, v128.shuffle<f32>(folded, folded, 1, 0, 3, 2));
    return v128.extract_lane<real>(folded, 0);
  }

  @inline static least(a: v128): f64 {
    return -V.largest(V.neg(a));
  }

  @inline static total(a: v128): f64 {
    let folded = V.add(a, v128.shuffle<f64>(a, a, 1, 0));
    if (LANES == 4) folded = V.add(folded, v128.shuffle<f32>(folded, folded, 1, 0, 3, 2));
    return v128.extract_lane<real>(folded, 0);
  }

  /** Two doubles `gap` bytes apart. */
  @inline static loadApart(at: usize, gap: usize): v128 {
    return v128.load64_lane(at + gap, v128.load64_zero(at), 1);
  }

  @inline static storeApart(at: usize, gap: usize, value: v128): void {
    v128.store64_lane(at, value, 0);
    v128.store64_lane(at + gap, value, 1);
  }

  /** With `whole` false, one value in every lane, for the end of a run that does not fill a vector. */
  @inline static loadPart(at: usize, whole: bool): v128 {
    return whole ? v128.load(at) : v128.load_splat<real>(at);
  }

  /** The bytes that one part covers, in a run that ends at `end`. */
  @inline static step(at: usize, end: usize): usize {
    return at + 16 <= end ? 16 : REAL;
  }

  @inline static storePart(at: usize, whole: bool, value: v128): void {
    if (whole) v128.store(at, value);
    else v128.store_lane<real>(at, value, 0);
  }
}

export class Extremes {
  /** Lane by lane, the least or the greatest of a run of values. */
  @inline static of(isGreatest: bool, values: usize, bytes: usize): v128 {
    const end = values + bytes;
    let best = v128.load_splat<real>(end - REAL);
    // The last vector may overlap the one before it.
    if (bytes >= 16) best = v128.load(end - 16);
    else if (LANES == 4) best = v128.load64_lane(values, best, 0);
    for (let at = values; at + 16 < end; at += 16)
      best = isGreatest ? V.max(best, v128.load(at)) : V.min(best, v128.load(at));
    return best;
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
  /** Of doubles. */
  @inline static splat(array: usize, index: i32): v128 {
    return LANES == 2 ? v128.load64_splat(array + ((<usize>index) << 3)) : V.splat(At.f64(array, index));
  }
}
