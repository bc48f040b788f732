import { At, V } from '../base/simd';
import { Grid } from './grid';

/**
 * A list of triangles or tetrahedra with explicit neighbours. It begins like a grid of boxes, so the kernels of time/
 * take either.
 */
@unmanaged
export class Simplices {
  dimension: i32;
  order: i32;
  cellBytes: usize;
  /** i32 per cell and face: a cell, or one of the codes of grid.ts. */
  neighbours: usize;
  /** u8 per cell and face: which order of the corners mirrors the cell onto its neighbour. Zero is no change. */
  turns: usize;
  /** f64 per cell, face and axis: the gradient of the barycentric coordinate that vanishes on the face. */
  geometry: usize;
  /** u8 per cell: 1 outside a narrow band. */
  idle: usize;

  @inline face(cell: i32, face: i32): i32 {
    if (offsetof<Simplices>('neighbours') != offsetof<Grid>('neighbours'))
      ERROR('Simplices must begin like a Grid.');
    return cell * (this.dimension + 1) + face;
  }

  @inline gradient(cell: i32, face: i32): usize {
    return this.geometry + ((<usize>(this.face(cell, face) * this.dimension)) << 3);
  }
}

/**
 * Interleaves `points` values from the record of each cell's neighbour, as that cell's mirror image has them, less
 * those of the batch `own` if it is given. `offsets` holds their i32 byte offsets for each turn. At a boundary a cell
 * is its own neighbour. Returns whether there was one.
 */
export function gatherAcross(
  grid: Simplices,
  cells: usize,
  count: i32,
  face: i32,
  records: usize,
  size: i32,
  offsets: usize,
  points: i32,
  own: usize,
  batch: usize,
): bool {
  const bytes = (<usize>size) << 3,
    pointBytes = (<usize>count) << 3,
    listBytes = (<usize>points) << 2;
  const faces = grid.dimension + 1,
    neighbours = grid.neighbours,
    turns = grid.turns;
  let codes = 0;
  for (let slot = 0; slot < count; slot += 2) {
    const a = At.i32(cells, slot),
      b = At.i32(cells, slot + 1);
    const besideA = At.i32(neighbours, a * faces + face),
      besideB = At.i32(neighbours, b * faces + face);
    codes |= besideA | besideB;
    const first = records + <usize>(besideA < 0 ? a : besideA) * bytes,
      second = records + <usize>(besideB < 0 ? b : besideB) * bytes;
    const firstList =
        offsets + (besideA < 0 ? 0 : <usize>load<u8>(turns + <usize>(a * faces + face)) * listBytes),
      secondList =
        offsets + (besideB < 0 ? 0 : <usize>load<u8>(turns + <usize>(b * faces + face)) * listBytes);
    for (let entry: usize = 0, at = (<usize>slot) << 3; entry < listBytes; entry += 4, at += pointBytes) {
      const pair = v128.load64_lane(
        second + load<usize>(secondList + entry),
        v128.load64_zero(first + load<usize>(firstList + entry)),
        1,
      );
      v128.store(batch + at, own ? V.sub(pair, v128.load(own + at)) : pair);
    }
  }
  return codes < 0;
}
