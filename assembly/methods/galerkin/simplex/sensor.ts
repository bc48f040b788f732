import { Noted, Notes, Surroundings } from '../common/surroundings';
import { At, V } from '../../../base/simd';
import { BAND_EDGE } from '../../../mesh/grid';
import { Simplices } from '../../../mesh/simplex-grid';

// A cell's record is its roughness, its steepest slope, its outward slope at the middle of each face, and along each
// axis its highest slope and minus its lowest.

export function senseRecordSize(dimension: i32): i32 {
  return 3 * dimension + 3;
}

/**
 * Writes a batch of records for `count` interleaved cells. `probes` holds the reference derivatives at the middle of
 * each face and then `modes` top modes, and `jumps` those at `faceNodes` nodes of each face.
 */
export function senseCells(
  grid: Simplices,
  count: i32,
  geometry: usize,
  probes: usize,
  modes: i32,
  jumps: usize,
  faceNodes: i32,
  records: usize,
): void {
  const dimension = <usize>grid.dimension;
  const pointBytes = (<usize>count) << 3,
    faceBytes = dimension * pointBytes;
  const order = V.splat(<f64>grid.order);
  for (let slot: usize = 0; slot < pointBytes; slot += 16) {
    let roughness = V.zero(),
      steepest = V.zero(),
      thinnest = V.zero();
    let probe = probes + slot,
      jump = jumps + slot;
    const ranges = records + (dimension + 3) * pointBytes + slot;
    for (let at = ranges; at < ranges + 2 * faceBytes; at += pointBytes) v128.store(at, V.splat(-Infinity));
    for (let face: usize = 0; face <= dimension; face++, probe += faceBytes) {
      let square = V.zero(),
        inward = V.zero(),
        slopeSquare = V.zero(),
        largest = V.zero();
      for (
        let at = geometry + slot, range = ranges;
        range < ranges + 2 * faceBytes;
        at += pointBytes, range += 2 * pointBytes
      ) {
        let slope = V.mad(
          v128.load(at + faceBytes),
          v128.load(probe),
          V.mul(v128.load(at + 2 * faceBytes), v128.load(probe + pointBytes)),
        );
        if (dimension > 2)
          slope = V.mad(v128.load(at + 3 * faceBytes), v128.load(probe + 2 * pointBytes), slope);
        const own = v128.load(at + face * faceBytes);
        square = V.mad(own, own, square);
        inward = V.mad(own, slope, inward);
        slopeSquare = V.mad(slope, slope, slopeSquare);
        v128.store(range, V.max(v128.load(range), slope));
        v128.store(range + pointBytes, V.max(v128.load(range + pointBytes), f64x2.neg(slope)));
      }
      for (let node = 0; node < faceNodes; node++, jump += pointBytes)
        largest = V.max(largest, V.abs(v128.load(jump)));
      const size = f64x2.sqrt(square);
      v128.store(records + (face + 2) * pointBytes + slot, f64x2.neg(V.div(inward, size)));
      roughness = V.max(roughness, V.mul(V.mul(largest, size), order));
      steepest = V.max(steepest, slopeSquare);
      thinnest = V.max(thinnest, size);
    }
    let energy = V.zero();
    for (let mode = 0; mode < modes; mode++, probe += pointBytes)
      energy = V.mad(v128.load(probe), v128.load(probe), energy);
    v128.store(records + slot, V.max(roughness, V.mul(f64x2.sqrt(energy), thinnest)));
    v128.store(records + pointBytes + slot, f64x2.sqrt(steepest));
  }
}

/** Notes each listed cell's record in its region. Roughness counts times `length`. */
export function noteSlopes(
  grid: Simplices,
  cells: usize,
  count: i32,
  records: usize,
  regions: usize,
  notes: usize,
  length: f64,
): void {
  const dimension = grid.dimension;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    Notes.widen(
      notes,
      At.i32(regions, cell),
      dimension,
      Noted.Roughness,
      length * At.f64(records, cell * senseRecordSize(dimension)),
      0,
    );
    for (
      let axis = 0, at = cell * senseRecordSize(dimension) + dimension + 3;
      axis < dimension;
      axis++, at += 2
    )
      Notes.widen(
        notes,
        At.i32(regions, cell),
        dimension,
        Noted.Slopes + axis,
        At.f64(records, at),
        -At.f64(records, at + 1),
      );
  }
}

/** What counts as rough. */
@unmanaged
class Thresholds {
  /**
   * Blending starts at a roughness of `local` times the steepest slope around, or `own` times the cell's if that is
   * less, kept from `least` to `most`.
   */
  local: f64;
  own: f64;
  least: f64;
  most: f64;
  /** What turns the two numbers of `Surroundings` into lower values for those, but not below `noise`. */
  perVariation: f64;
  perSteepness: f64;
  noise: f64;
  /** i32 per cell: its region. Then each region's `Surroundings`. */
  regions: usize;
  surroundings: usize;
}

/**
 * Turns the records of listed cells into shares of the subcell scheme. `orders` holds the corners' images for each turn.
 * Transport is blended only at the boundary and outside a band's core.
 * A jump of the normal slope counts `kinkWeight` times.
 */
export function setShares(
  grid: Simplices,
  cells: usize,
  count: i32,
  records: usize,
  orders: usize,
  isTransport: bool,
  bandCore: usize,
  thresholds: Thresholds,
  kinkWeight: f64,
  shares: usize,
): void {
  const faces = grid.dimension + 1;
  const size = senseRecordSize(grid.dimension);
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    let roughness = At.f64(records, cell * size),
      steepest = At.f64(records, cell * size + 1);
    let isInner = true;
    for (let face = 0; face < faces; face++) {
      const other = At.i32(grid.neighbours, cell * faces + face);
      isInner = isInner && other >= BAND_EDGE;
      if (other < 0) continue;
      const facing = At.i32(orders, <i32>load<u8>(grid.turns + <usize>(cell * faces + face)) * faces + face);
      const kink =
        abs(At.f64(records, cell * size + 2 + face) + At.f64(records, other * size + 2 + facing)) *
        kinkWeight;
      const beside = At.f64(records, other * size + 1);
      roughness = kink > roughness ? kink : roughness;
      steepest = beside > steepest ? beside : steepest;
    }
    const near = Surroundings.of(thresholds.surroundings, At.i32(thresholds.regions, cell));
    const least = max(thresholds.noise, min(thresholds.least, thresholds.perSteepness * near.steepness)),
      most = min(thresholds.most, thresholds.perVariation * near.variation);
    const local = min(thresholds.local * steepest, thresholds.own * At.f64(records, cell * size + 1));
    const threshold = max(least, min(most, near.leniency * local));
    const isRough =
      roughness > threshold && !(isTransport && isInner && (!bandCore || load<u8>(bandCore + <usize>cell)));
    store<f64>(shares + ((<usize>cell) << 3), isRough ? min(0.5 * (roughness / threshold - 1), 1) : 0);
  }
}
