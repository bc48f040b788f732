import { PointBatch } from '../../../formula/point-batch';
import { V } from '../../../base/simd';

// The frame of Cheng and Wang's section 2.3 at one face of `count` interleaved simplices.

/** From that face's ∇λ: its outward normal, and its area over the cell's volume. */
export function findNormals(
  dimension: i32,
  count: i32,
  gradients: usize,
  normals: usize,
  inverseWidths: usize,
): void {
  const pointBytes = (<usize>count) << 3,
    bytes = <usize>dimension * pointBytes;
  for (let slot: usize = 0; slot < pointBytes; slot += 16) {
    let square = V.zero();
    for (let at = slot; at < bytes; at += pointBytes)
      square = V.mad(v128.load(gradients + at), v128.load(gradients + at), square);
    const length = f64x2.sqrt(square);
    const factor = V.div(V.splat(-1), length);
    for (let at = slot; at < bytes; at += pointBytes)
      v128.store(normals + at, V.mul(v128.load(gradients + at), factor));
    v128.store(inverseWidths + slot, V.mul(length, V.splat(<f64>dimension)));
  }
}

/** Of the vectors in a batch's rows from the address `rows` on. */
export function normalComponents(
  batch: PointBatch,
  rows: usize,
  points: i32,
  count: i32,
  normals: usize,
  to: usize,
): void {
  const pointBytes = (<usize>count) << 3,
    bytes = <usize>points * pointBytes,
    rowBytes = batch.rowBytes;
  const isSolid = batch.dimension > 2;
  for (let slot: usize = 0; slot < pointBytes; slot += 16) {
    const x = v128.load(normals + slot),
      y = v128.load(normals + pointBytes + slot),
      z = isSolid ? v128.load(normals + 2 * pointBytes + slot) : y;
    for (let at = slot; at < bytes; at += pointBytes) {
      const sum = V.mad(x, v128.load(rows + at), V.mul(y, v128.load(rows + rowBytes + at)));
      v128.store(to + at, isSolid ? V.mad(z, v128.load(rows + 2 * rowBytes + at), sum) : sum);
    }
  }
}

/**
 * A batch holds the gradients at `points` points inside and then outside, and `before` their normal components. This
 * gives both sides the mean of their tangential parts, and the normal components `after`.
 */
export function shareTangents(
  batch: PointBatch,
  points: i32,
  count: i32,
  normals: usize,
  before: usize,
  after: usize,
): void {
  const pointBytes = (<usize>count) << 3,
    bytes = <usize>points * pointBytes;
  for (let axis: usize = 0; axis < <usize>batch.dimension; axis++) {
    const row = batch.gradient + axis * batch.rowBytes;
    for (let slot: usize = 0; slot < pointBytes; slot += 16) {
      const normal = v128.load(normals + axis * pointBytes + slot);
      for (let at = slot; at < bytes; at += pointBytes) {
        const both = V.add(v128.load(row + at), v128.load(row + bytes + at));
        const across = V.add(v128.load(before + at), v128.load(before + bytes + at));
        const tangent = V.mul(V.sub(both, V.mul(across, normal)), V.splat(0.5));
        v128.store(row + at, V.mad(normal, v128.load(after + at), tangent));
        v128.store(row + bytes + at, V.mad(normal, v128.load(after + bytes + at), tangent));
      }
    }
  }
}
