import { At, V } from '../../../base/simd';

/**
 * Solves Li and Shu's mass matrix for `count` interleaved cells, in a basis that makes it diagonal for every aspect
 * ratio. `moments` holds, axis after axis, those along that axis in the reference cell, and `shares` each mode's part
 * of its norm there.
 */
export function solveCurlFree(
  dimension: i32,
  modes: i32,
  count: i32,
  moments: usize,
  inverseWidths: usize,
  shares: usize,
  to: usize,
): void {
  const pointBytes = (<usize>count) << 3;
  for (let slot: usize = 0; slot < pointBytes; slot += 16) {
    const first = v128.load(inverseWidths + slot);
    const ratio = dimension > 1 ? V.div(v128.load(inverseWidths + pointBytes + slot), first) : V.zero();
    const weight = V.mul(ratio, ratio);
    const second = <usize>((dimension - 1) * modes) * pointBytes;
    for (let mode = 0, at = slot; mode < modes; mode++, at += pointBytes) {
      const share = At.splat(shares, mode);
      const moment = V.mad(weight, v128.load(moments + second + at), v128.load(moments + at));
      v128.store(to + at, V.div(moment, V.mad(weight, V.sub(V.splat(1), share), share)));
    }
  }
}
