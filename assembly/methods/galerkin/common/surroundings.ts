/** What a region's surroundings allow for the scales that a sensor takes from the whole mesh. */
@unmanaged
export class Surroundings {
  /** For half the range of the slope, and for its largest size. */
  variation: f64;
  steepness: f64;

  @inline static of(records: usize, region: i32): Surroundings {
    return changetype<Surroundings>(records + <usize>region * offsetof<Surroundings>());
  }

  /** Widens the range of slopes that a region has seen along an axis. */
  @inline static note(
    slopes: usize,
    region: i32,
    dimension: i32,
    axis: i32,
    highest: f64,
    lowest: f64,
  ): void {
    const at = slopes + ((<usize>(region * dimension + axis)) << 4);
    v128.store(at, f64x2.pmax(v128.load(at), f64x2(highest, -lowest)));
  }
}
