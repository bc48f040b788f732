import { V } from '../simd';
import { Batch } from './batch';

/**
 * The face terms of Cheng and Wang's (2.13) per unit width: upwinding by the Roe speed R, and the entropy
 * penalty C (S − |R|) [p]. The two batches hold H and ∂H/∂p on either side of the face; the terms replace
 * `jumps`. Slopes closer than `tie` count as equal. `crossed` holds H of the outside slope with the inside
 * coefficients: where those jump, the paper's R has no bound, and it is kept among the speeds that occur.
 * Returns the largest inflow speed over the width.
 */
export function roeFlux(
  inside: Batch,
  outside: Batch,
  axis: i32,
  side: i32,
  points: i32,
  count: i32,
  crossed: usize,
  jumps: usize,
  inverseWidths: usize,
  penalty: f64,
  tie: f64,
): f64 {
  const row = <usize>axis * inside.rowBytes;
  const pointBytes = (<usize>count) << 3;
  // Slopes and speeds are taken along the outward normal, which makes the two sides one case.
  const outward = V.splat(side ? 1 : -1);
  let rate = V.zero();
  for (let point = 0, at: usize = 0; point < points; point++) {
    for (let slot: usize = 0; slot < pointBytes; slot += 16, at += 16) {
      const slopeJump = V.mul(
        outward,
        V.sub(v128.load(outside.gradient + row + at), v128.load(inside.gradient + row + at)),
      );
      const insideSpeed = V.mul(outward, v128.load(inside.speed + row + at));
      const outsideSpeed = V.mul(outward, v128.load(outside.speed + row + at));
      const own = V.div(V.sub(v128.load(crossed + at), v128.load(inside.result + at)), slopeJump);
      let secant = V.div(V.sub(v128.load(outside.result + at), v128.load(inside.result + at)), slopeJump);
      secant = V.max(secant, V.min(V.min(insideSpeed, outsideSpeed), own));
      secant = V.min(secant, V.max(V.max(insideSpeed, outsideSpeed), own));
      const tangent = V.mul(V.add(insideSpeed, outsideSpeed), V.splat(0.5));
      const roe = v128.bitselect(secant, tangent, f64x2.gt(V.abs(slopeJump), V.splat(tie)));
      const delta = V.max(V.sub(roe, insideSpeed), V.sub(outsideSpeed, roe));
      const viscosity = V.max(V.sub(delta, V.abs(roe)), V.zero());
      const inflow = V.mul(V.min(roe, V.zero()), v128.load(inverseWidths + slot));
      v128.store(
        jumps + at,
        V.sub(V.mul(inflow, v128.load(jumps + at)), V.mul(V.mul(viscosity, V.splat(penalty)), slopeJump)),
      );
      rate = V.max(rate, f64x2.neg(inflow));
    }
  }
  return V.largest(rate);
}
