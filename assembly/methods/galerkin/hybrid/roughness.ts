import { V } from '../../../base/simd';
import { Line, Row } from './line';
import { Triple } from './triples';

/** The sensor of docs/schemes.md. */
export class Roughness {
  /**
   * Each line's largest jump, kink at a face or top mode, over its tolerance. `o` and `e` are its odd and even
   * differences, not yet over h. Also raises the triple's sensor and `roughest`.
   */
  @inline static of(
    n: i32,
    triple: Triple,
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
    const sensor = triple.sensor;
    const scale = V.splatAt(triple, offsetof<Triple>('scale'));
    const chord = V.mul(V.mul(Line.weight(Row.ChordAndBend, 0), o0), scale);
    const bend = n > 2 ? V.abs(V.mul(V.mul(Line.weight(Row.ChordAndBend, 1), e1), scale)) : V.zero();
    sensor.highestSlope = V.max(sensor.highestSlope, V.add(chord, bend));
    sensor.lowestSlope = V.min(sensor.lowestSlope, V.sub(chord, bend));
    sensor.largestJump = V.max(
      sensor.largestJump,
      V.mul(V.abs(upperJump), V.splatAt(triple, offsetof<Triple>('width'))),
    );

    const slopeEven = Line.even(n, Row.SlopeEven, e1, e2, e3);
    const slopeOdd = Line.odd(n, Row.SlopeOdd, o0, o1, o2, o3);
    const lowerKink = V.mad(
      triple.lowerSlope,
      V.splatAt(triple, offsetof<Triple>('beyondLower')),
      V.mul(V.sub(slopeEven, slopeOdd), V.splatAt(triple, offsetof<Triple>('lowerScale'))),
    );
    const upperKink = V.mad(
      triple.upperSlope,
      V.splatAt(triple, offsetof<Triple>('beyondUpper')),
      V.mul(V.add(slopeEven, slopeOdd), V.splatAt(triple, offsetof<Triple>('upperScale'))),
    );
    let rough = V.max(V.max(V.abs(lowerJump), V.abs(upperJump)), V.max(V.abs(lowerKink), V.abs(upperKink)));
    Line.pin(n, triple, rough);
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
    sensor.largestDefect = V.max(sensor.largestDefect, rough);
    const local = V.mul(V.add(V.abs(chord), bend), V.splat(sensor.localTolerance));
    const tolerance = V.max(V.min(local, V.splat(sensor.maxTolerance)), V.splat(sensor.minTolerance));
    const roughness = V.div(rough, tolerance);
    triple.roughest = V.max(triple.roughest, roughness);
    return roughness;
  }
}
