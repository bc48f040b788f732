import { V } from '../simd';
import { Line, Row } from './line';
import { Gauge } from './plan';
import { Span } from './spans';

/** The sensor of docs/schemes.md. */
export class Roughness {
  /**
   * Each line's largest jump, kink at a face or top mode, over its tolerance. `o` and `e` are its odd and even
   * differences, not yet over h. Also raises the gauge and the span's `roughest`.
   */
  @inline static of(
    n: i32,
    gauge: Gauge,
    span: Span,
    lowerJump: v128,
    upperJump: v128,
    o0: v128,
    o1: v128,
    o2: v128,
    o3: v128,
    e1: v128,
    e2: v128,
    e3: v128,
  ): v128 {
    const scale = V.splatAt(span, offsetof<Span>('scale'));
    const chord = V.mul(V.mul(Line.weight(Row.ChordAndBend, 0), o0), scale);
    const bend = n > 2 ? V.abs(V.mul(V.mul(Line.weight(Row.ChordAndBend, 1), e1), scale)) : V.zero();
    gauge.highestSlope = V.max(gauge.highestSlope, V.add(chord, bend));
    gauge.lowestSlope = V.min(gauge.lowestSlope, V.sub(chord, bend));
    gauge.largestJump = V.max(
      gauge.largestJump,
      V.mul(V.abs(upperJump), V.splatAt(span, offsetof<Span>('width'))),
    );

    const slopeEven = Line.even(n, Row.SlopeEven, e1, e2, e3);
    const slopeOdd = Line.odd(n, Row.SlopeOdd, o0, o1, o2, o3);
    const lowerKink = V.mad(
      span.lowerSlope,
      V.splatAt(span, offsetof<Span>('beyondLower')),
      V.mul(V.sub(slopeEven, slopeOdd), V.splatAt(span, offsetof<Span>('lowerScale'))),
    );
    const upperKink = V.mad(
      span.upperSlope,
      V.splatAt(span, offsetof<Span>('beyondUpper')),
      V.mul(V.add(slopeEven, slopeOdd), V.splatAt(span, offsetof<Span>('upperScale'))),
    );
    let rough = V.max(V.max(V.abs(lowerJump), V.abs(upperJump)), V.max(V.abs(lowerKink), V.abs(upperKink)));
    Line.pin(n, span, rough);
    if (n > 3) {
      let modes = V.abs(
        n & 1 ? Line.even(n, Row.TopMode, e1, e2, e3) : Line.odd(n, Row.TopMode, o0, o1, o2, o3),
      );
      if (n > 4)
        modes = V.max(
          modes,
          V.abs(n & 1 ? Line.odd(n, Row.NextMode, o0, o1, o2, o3) : Line.even(n, Row.NextMode, e1, e2, e3)),
        );
      rough = V.max(rough, V.mul(modes, scale));
    }
    const local = V.mul(V.add(V.abs(chord), bend), V.splat(gauge.localTolerance));
    const tolerance = V.max(V.min(local, V.splat(gauge.maxTolerance)), V.splat(gauge.minTolerance));
    const roughness = V.div(rough, tolerance);
    span.roughest = V.max(span.roughest, roughness);
    return roughness;
  }
}
