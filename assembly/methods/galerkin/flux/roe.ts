import { V } from '../../../base/simd';

/**
 * One face of each cell in a batch. Arrays of both sides hold the inside values and then as many outside ones.
 */
@unmanaged
class RoeFace {
  /** H, and H with the other side's coefficients. */
  values: usize;
  crossed: usize;
  /** The Roe speed R along the outward normal, then the penalty's C (S − |R|). */
  roe: usize;
  penalty: f64;
  /** The largest speed and penalty over the width. Calls raise both. */
  rate: f64;
  damping: f64;
}

/**
 * The Roe speed and the entropy penalty of Cheng and Wang's section 2.2. `slopes` and `speeds` are p and ∂H/∂p
 * along `direction` times the outward normal. Slopes closer than `tie` count as equal. Where the coefficients
 * jump, the paper's R has no bound; with `isCrossed` it is kept among the speeds that occur.
 */
export function roeSpeeds(
  face: RoeFace,
  slopes: usize,
  speeds: usize,
  direction: f64,
  length: i32,
  tie: f64,
  isCrossed: bool,
): void {
  const bytes = (<usize>length) << 3;
  const values = face.values,
    crossed = face.crossed,
    results = face.roe;
  const outward = V.splat(direction),
    penalty = f64x2.splat(face.penalty);
  for (let at: usize = 0; at < bytes; at += 16) {
    const slopeJump = V.mul(outward, V.sub(v128.load(slopes + bytes + at), v128.load(slopes + at)));
    const insideSpeed = V.mul(outward, v128.load(speeds + at));
    const outsideSpeed = V.mul(outward, v128.load(speeds + bytes + at));
    const inside = v128.load(values + at),
      outside = v128.load(values + bytes + at);
    let secant = V.div(V.sub(outside, inside), slopeJump);
    if (isCrossed) {
      const own = V.div(V.sub(v128.load(crossed + bytes + at), inside), slopeJump);
      const other = V.div(V.sub(outside, v128.load(crossed + at)), slopeJump);
      secant = V.max(secant, V.min(V.min(insideSpeed, outsideSpeed), V.min(own, other)));
      secant = V.min(secant, V.max(V.max(insideSpeed, outsideSpeed), V.max(own, other)));
    }
    const tangent = V.mul(V.add(insideSpeed, outsideSpeed), V.splat(0.5));
    const roe = v128.bitselect(secant, tangent, f64x2.gt(V.abs(slopeJump), V.splat(tie)));
    const delta = V.max(V.sub(roe, insideSpeed), V.sub(outsideSpeed, roe));
    v128.store(results + at, roe);
    v128.store(results + bytes + at, V.mul(V.max(V.sub(delta, V.abs(roe)), V.zero()), penalty));
  }
}

/**
 * The face terms of Cheng and Wang's (2.13) per unit width, for the cells inside and outside. With `isFrozen`
 * there is one Roe speed per face, as in the ADER paper's (4.4), and the points may be modes.
 */
export function roeTerms(
  face: RoeFace,
  points: i32,
  count: i32,
  isFrozen: bool,
  direction: f64,
  jumps: usize,
  insideSlopes: usize,
  outsideSlopes: usize,
  insideWidths: usize,
  outsideWidths: usize,
  insideTerms: usize,
  outsideTerms: usize,
): void {
  const pointBytes = (<usize>count) << 3;
  const bytes = <usize>points * pointBytes;
  const speeds = face.roe,
    penalties = speeds + (isFrozen ? pointBytes : bytes);
  const step: usize = isFrozen ? 0 : pointBytes;
  const outward = V.splat(direction);
  let rate = f64x2.splat(face.rate),
    damping = f64x2.splat(face.damping);
  for (let slot: usize = 0; slot < pointBytes; slot += 16) {
    const inside = v128.load(insideWidths + slot),
      outside = v128.load(outsideWidths + slot);
    let fastest = V.zero(),
      strongest = V.zero();
    for (let at = slot, speed = slot; at < bytes; at += pointBytes, speed += step) {
      const roe = v128.load(speeds + speed),
        penalty = v128.load(penalties + speed),
        jump = v128.load(jumps + at);
      const inflow = V.mul(V.min(roe, V.zero()), inside),
        outflow = V.mul(V.max(roe, V.zero()), outside);
      const viscous = V.mul(
        V.mul(penalty, outward),
        V.sub(v128.load(outsideSlopes + at), v128.load(insideSlopes + at)),
      );
      v128.store(insideTerms + at, V.sub(V.mul(inflow, jump), viscous));
      v128.store(outsideTerms + at, V.sub(V.mul(outflow, jump), viscous));
      fastest = V.max(fastest, V.sub(outflow, inflow));
      strongest = V.max(strongest, penalty);
    }
    rate = V.max(rate, fastest);
    damping = V.max(damping, V.mul(strongest, V.max(inside, outside)));
  }
  face.rate = V.largest(rate);
  face.damping = V.largest(damping);
}

/** Whether `length` values differ from the next as many by more than rounding. Masks count by their bits. */
export function halvesDiffer(values: usize, length: i32): bool {
  const bytes = (<usize>length) << 3;
  let differ = V.zero();
  for (let at = values; at < values + bytes; at += 16) {
    const a = v128.load(at),
      b = v128.load(at + bytes);
    const isClose = f64x2.le(V.abs(V.sub(a, b)), V.mul(V.abs(a), V.splat(1e-12)));
    differ = v128.or(differ, v128.andnot(v128.xor(a, b), isClose));
  }
  return v128.any_true(differ);
}
