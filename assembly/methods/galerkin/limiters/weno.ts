import { At } from '../../../base/simd';

const EPSILON: f64 = 1e-6;

/** The weight of a candidate with this linear one. Its smoothness is the quadratic form at `form` of `size` values. */
function nonlinearWeight(linear: f64, form: usize, size: i32, values: usize, stride: i32): f64 {
  let smoothness = EPSILON;
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++)
      smoothness +=
        At.f64(form, row * size + column) * At.f64(values, row * stride) * At.f64(values, column * stride);
  }
  return linear / (smoothness * smoothness);
}

/**
 * Zhong and Shu's (2013) limiter. `values` holds a cell's polynomial at its `size` nodes, and then its neighbours' there:
 * `count` in all. The first becomes their blend, but for a constant.
 */
export function blendPolynomials(values: usize, count: i32, size: i32, form: usize): void {
  let total = nonlinearWeight(0.998, form, size, values, 1);
  for (let candidate = 1; candidate < count; candidate++) {
    const other = values + ((<usize>(candidate * size)) << 3);
    const weight = nonlinearWeight(0.001, form, size, other, 1);
    total += weight;
    for (let node = 0; node < size; node++)
      store<f64>(
        values + ((<usize>node) << 3),
        At.f64(values, node) + (weight / total) * (At.f64(other, node) - At.f64(values, node)),
      );
  }
}

/** WENO from 2 r − 1 means. */
@unmanaged
class Stencils {
  r: i32;
  points: i32;
  /** Per candidate, its smoothness form; per point and candidate, its linear weight and then its row. */
  forms: usize;
  rows: usize;
  /** For r numbers, and for the points of 2 r − 1 lines. */
  weights: usize;
  lines: usize;

  line(means: usize, stride: i32, to: usize): void {
    const r = this.r;
    for (let candidate = 0; candidate < r; candidate++) {
      const own = means + ((<usize>(candidate * stride)) << 3);
      store<f64>(
        this.weights + ((<usize>candidate) << 3),
        nonlinearWeight(1, this.forms + ((<usize>(candidate * r * r)) << 3), r, own, stride),
      );
    }
    for (let point = 0, row = this.rows; point < this.points; point++) {
      let sum: f64 = 0,
        total: f64 = 0;
      for (let candidate = 0; candidate < r; candidate++, row += (<usize>(r + 1)) << 3) {
        const weight = load<f64>(row) * At.f64(this.weights, candidate);
        for (let cell = 0; cell < r; cell++)
          sum += weight * At.f64(row, cell + 1) * At.f64(means, (candidate + cell) * stride);
        total += weight;
      }
      store<f64>(to + ((<usize>point) << 3), sum / total);
    }
  }
}

/** Qiu and Shu's (2005) limiter: from a square of means to values at the middle cell's points, one axis at a time. */
export function rebuildFromMeans(stencils: Stencils, means: usize, to: usize): void {
  const width = 2 * stencils.r - 1,
    points = stencils.points;
  for (let line = 0; line < width; line++)
    stencils.line(means + ((<usize>line) << 3), width, stencils.lines + ((<usize>(line * points)) << 3));
  for (let point = 0; point < points; point++)
    stencils.line(stencils.lines + ((<usize>point) << 3), points, to + ((<usize>(point * points)) << 3));
}
