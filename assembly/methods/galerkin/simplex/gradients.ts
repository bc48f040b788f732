import { PointBatch } from '../../../formula/point-batch';
import { V } from '../../../base/simd';

// On `count` interleaved simplices. `geometry` is a batch of the grid's barycentric gradients ∇λ, and `slopes` holds the
// derivatives along each reference coordinate in turn, at `points` points.

/** Writes ∇φ to the batch's gradient rows, from its point `first` on. */
export function toGradient(
  batch: PointBatch,
  first: i32,
  points: i32,
  count: i32,
  geometry: usize,
  slopes: usize,
): void {
  const dimension = <usize>batch.dimension;
  const pointBytes = (<usize>count) << 3,
    bytes = <usize>points * pointBytes,
    faceBytes = dimension * pointBytes;
  for (let axis: usize = 0; axis < dimension; axis++) {
    const row = batch.gradient + axis * batch.rowBytes + ((<usize>first) << 3);
    for (let slot: usize = 0; slot < pointBytes; slot += 16) {
      const own = geometry + axis * pointBytes + slot;
      const g1 = v128.load(own + faceBytes),
        g2 = v128.load(own + 2 * faceBytes),
        g3 = v128.load(own + dimension * faceBytes);
      for (let at = slot; at < bytes; at += pointBytes) {
        let sum = V.mad(g1, v128.load(slopes + at), V.mul(g2, v128.load(slopes + bytes + at)));
        if (dimension > 2) sum = V.mad(g3, v128.load(slopes + 2 * bytes + at), sum);
        v128.store(row + at, sum);
      }
    }
  }
}

class OneSided {
  @inline static along(
    isSolid: bool,
    pointBytes: usize,
    bytes: usize,
    geometry: usize,
    slopes: usize,
    lifts: usize,
    means: usize,
    spreads: usize,
  ): void {
    const faceBytes = <usize>(isSolid ? 3 : 2) * pointBytes;
    const slopes2 = slopes + bytes,
      lifts1 = lifts + bytes,
      lifts2 = lifts1 + bytes;
    for (let slot: usize = 0; slot < pointBytes; slot += 16) {
      const g0 = v128.load(geometry + slot),
        g1 = v128.load(geometry + faceBytes + slot),
        g2 = v128.load(geometry + 2 * faceBytes + slot),
        g3 = isSolid ? v128.load(geometry + 3 * faceBytes + slot) : g2;
      const a0 = V.abs(g0),
        a1 = V.abs(g1),
        a2 = V.abs(g2);
      for (let at = slot; at < bytes; at += pointBytes) {
        const l0 = v128.load(lifts + at),
          l1 = v128.load(lifts1 + at),
          l2 = v128.load(lifts2 + at);
        let mean = V.mad(
          g1,
          V.sub(v128.load(slopes + at), l1),
          V.sub(V.mul(g2, V.sub(v128.load(slopes2 + at), l2)), V.mul(g0, l0)),
        );
        let spread = V.mad(a0, l0, V.mad(a1, l1, V.mul(a2, l2)));
        if (isSolid) {
          const l3 = v128.load(lifts2 + bytes + at);
          mean = V.mad(g3, V.sub(v128.load(slopes2 + bytes + at), l3), mean);
          spread = V.mad(V.abs(g3), l3, spread);
        }
        v128.store(means + at, mean);
        v128.store(spreads + at, spread);
      }
    }
  }
}

/**
 * Yan and Osher's (2011) local DG gradients: p⁺ along an axis takes the outside value on the faces that look up that
 * axis, and p⁻ on the others. `lifts` holds, face after face, the lifted jump times half the dimension. Then
 * (p⁺ + p⁻) / 2 = ∇φ − Σ ∇λ lift and (p⁺ − p⁻) / 2 = Σ |∇λ| lift, component by component.
 */
export function oneSidedGradients(
  batch: PointBatch,
  points: i32,
  count: i32,
  geometry: usize,
  slopes: usize,
  lifts: usize,
): void {
  const pointBytes = (<usize>count) << 3,
    bytes = <usize>points * pointBytes;
  for (let axis: usize = 0; axis < <usize>batch.dimension; axis++) {
    const own = geometry + axis * pointBytes,
      means = batch.gradient + axis * batch.rowBytes,
      spreads = batch.spread + axis * batch.rowBytes;
    if (batch.dimension == 2) OneSided.along(false, pointBytes, bytes, own, slopes, lifts, means, spreads);
    else OneSided.along(true, pointBytes, bytes, own, slopes, lifts, means, spreads);
  }
}

/** Per axis, one over the longest chord of each cell along it: Σ |∇λ| / 2. */
export function inverseChords(dimension: i32, count: i32, geometry: usize, to: usize): void {
  const faceBytes = (<usize>(dimension * count)) << 3;
  for (let at: usize = 0; at < faceBytes; at += 16) {
    let sum = V.zero();
    for (let face: usize = 0; face <= <usize>dimension; face++)
      sum = V.add(sum, V.abs(v128.load(geometry + face * faceBytes + at)));
    v128.store(to + at, V.mul(sum, V.splat(0.5)));
  }
}

/** Raises an even number of values to zero. */
export function dropNegatives(values: usize, count: i32): void {
  for (let at = values, end = values + ((<usize>count) << 3); at < end; at += 16)
    v128.store(at, V.max(v128.load(at), V.zero()));
}
