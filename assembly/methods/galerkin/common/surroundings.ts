import { At, Extremes, V } from '../../../base/simd';
import { Grid } from '../../../mesh/grid';

/** What a region's surroundings allow for the scales that a sensor takes from the whole mesh. */
@unmanaged
export class Surroundings {
  /** For half the range of the slope, and for its largest size. */
  variation: f64;
  steepness: f64;
  /** A factor on the tolerance that a cell's own slope sets. It is below 1 near a jump. */
  leniency: f64;

  @inline static of(records: usize, region: i32): Surroundings {
    return changetype<Surroundings>(records + <usize>region * offsetof<Surroundings>());
  }
}

/** A measurement notes pairs of f64 for each region: a largest value, and minus a least. */
export const enum Noted {
  /** Times the length of its axis. The least is not used. */
  Roughness,
  Values,
  /** The first of one pair per axis. */
  Slopes,
}

export class Notes {
  @inline static widen(
    notes: usize,
    region: i32,
    dimension: i32,
    pair: i32,
    highest: f64,
    lowest: f64,
  ): void {
    const at = notes + ((<usize>(region * (Noted.Slopes + dimension) + pair)) << 4);
    v128.store(at, f64x2.pmax(v128.load(at), f64x2(highest, -lowest)));
  }
}

/** Notes the range of a field in the regions of the listed cells. */
export function noteValues(
  grid: Grid,
  cells: usize,
  count: i32,
  field: usize,
  regions: usize,
  notes: usize,
): void {
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const values = grid.values(field, cell);
    Notes.widen(
      notes,
      At.i32(regions, cell),
      grid.dimension,
      Noted.Values,
      V.largest(Extremes.of(true, values, grid.cellBytes)),
      V.least(Extremes.of(false, values, grid.cellBytes)),
    );
  }
}
