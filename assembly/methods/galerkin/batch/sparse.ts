import { At, V } from '../../../base/simd';

/** A matrix by rows, without its zeros. */
@unmanaged
class Sparse {
  rows: i32;
  /** i32 per row: where its entries end. Each row has at least one. */
  rowEnds: usize;
  /** i32 and f64 per entry. */
  columns: usize;
  weights: usize;
}

/**
 * to ← factor · matrix · from + added, on `count` interleaved cells, twelve at a time (more would spill registers). `factors` holds one number
 * per cell; it and `added` may be zero for none. These are the transforms of ADER and the operators on simplices.
 */
export function applySparse(
  matrix: Sparse,
  count: i32,
  from: usize,
  to: usize,
  factors: usize,
  added: usize,
): void {
  const pointBytes = (<usize>count) << 3;
  const rows = matrix.rows,
    rowEnds = matrix.rowEnds,
    columns = matrix.columns,
    weights = matrix.weights;
  for (let slot: usize = 0; slot < pointBytes; slot += 96) {
    const source = from + slot;
    for (let row = 0, entry = 0, out = slot; row < rows; row++, out += pointBytes) {
      let at = source + <usize>At.i32(columns, entry) * pointBytes;
      let weight = At.splat(weights, entry);
      let s0 = V.mul(weight, v128.load(at));
      let s1 = V.mul(weight, v128.load(at, 16));
      let s2 = V.mul(weight, v128.load(at, 32));
      let s3 = V.mul(weight, v128.load(at, 48));
      let s4 = V.mul(weight, v128.load(at, 64));
      let s5 = V.mul(weight, v128.load(at, 80));
      for (const end = At.i32(rowEnds, row); ++entry < end;) {
        at = source + <usize>At.i32(columns, entry) * pointBytes;
        weight = At.splat(weights, entry);
        s0 = V.mad(weight, v128.load(at), s0);
        s1 = V.mad(weight, v128.load(at, 16), s1);
        s2 = V.mad(weight, v128.load(at, 32), s2);
        s3 = V.mad(weight, v128.load(at, 48), s3);
        s4 = V.mad(weight, v128.load(at, 64), s4);
        s5 = V.mad(weight, v128.load(at, 80), s5);
      }
      if (factors) {
        at = factors + slot;
        s0 = V.mul(s0, v128.load(at));
        s1 = V.mul(s1, v128.load(at, 16));
        s2 = V.mul(s2, v128.load(at, 32));
        s3 = V.mul(s3, v128.load(at, 48));
        s4 = V.mul(s4, v128.load(at, 64));
        s5 = V.mul(s5, v128.load(at, 80));
      }
      if (added) {
        at = added + out;
        s0 = V.add(s0, v128.load(at));
        s1 = V.add(s1, v128.load(at, 16));
        s2 = V.add(s2, v128.load(at, 32));
        s3 = V.add(s3, v128.load(at, 48));
        s4 = V.add(s4, v128.load(at, 64));
        s5 = V.add(s5, v128.load(at, 80));
      }
      at = to + out;
      v128.store(at, s0);
      v128.store(at, s1, 16);
      v128.store(at, s2, 32);
      v128.store(at, s3, 48);
      v128.store(at, s4, 64);
      v128.store(at, s5, 80);
    }
  }
}
