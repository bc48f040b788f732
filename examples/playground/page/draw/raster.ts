/** Square samples, blended between their points at places counted in intervals. */
export class Samples {
  value = NaN;
  /** The value's change over a pixel. */
  slope = 0;

  /** `steps` are the intervals per pixel along each axis. */
  constructor(
    private readonly values: Float64Array,
    private readonly size: number,
    private readonly steps: readonly number[],
  ) {}

  moveTo(x: number, y: number): void {
    const { values, size, steps } = this;
    const i = Math.min(Math.floor(x), size - 2);
    const j = Math.min(Math.floor(y), size - 2);
    // This runs for every pixel, where destructuring would cost more than the arithmetic.
    const u = x - i;
    const v = y - j;
    const at = i * size + j;
    const a = values[at];
    const b = values[at + size];
    const c = values[at + 1];
    const d = values[at + size + 1];
    const twist = a - b - c + d;
    if (Number.isFinite(twist)) {
      const across = (b - a + v * twist) * steps[0];
      const up = (c - a + u * twist) * steps[1];
      this.value = a + u * (b - a) + v * (c - a) + u * v * twist;
      this.slope = Math.sqrt(across * across + up * up);
    } else {
      // At the edge of a band or of the mesh.
      this.value = v < 0.5 ? (u < 0.5 ? a : b) : u < 0.5 ? c : d;
      this.slope = 0;
    }
  }

  /** The largest finite value about a place, which carries a field up to the edge of where it is finite. */
  largestNear(x: number, y: number): number {
    const { values, size } = this;
    const at = Math.min(Math.floor(x), size - 2) * size + Math.min(Math.floor(y), size - 2);
    return Math.max(
      ...[at, at + 1, at + size, at + size + 1].map((corner) => values[corner]).filter(Number.isFinite),
    );
  }

  /** The share of this pixel that a line at a level covers. Widths are in pixels. */
  lineAt(level: number, width: number): number {
    return this.slope > 0 ? unit(width / 2 + 0.5 - Math.abs(this.value - level) / this.slope) : 0;
  }

  /** The share of this pixel where the value is negative. */
  get inside(): number {
    return this.slope > 0 ? unit(0.5 - this.value / this.slope) : Number(this.value < 0);
  }
}

export const unit = (value: number): number => (value < 0 ? 0 : value > 1 ? 1 : value);
