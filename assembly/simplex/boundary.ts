import { At } from '../simd';
import { BAND_EDGE, DataFace, Kind, SLOPE_CAP } from '../tensor/grid';
import { Simplices } from './grid';

/** How far behind a face the subcells see Dirichlet data, in node spacings. */
const GHOST_DEPTH: f64 = 0.5;

/** Written by src/schemes/simplex/boundary.ts. Matrices act on a cell's nodal values. */
@unmanaged
export class Boundary {
  grid: Simplices;
  faceNodes: i32;
  /** Per face and face node, rows for φ, its derivatives along the reference coordinates, and φ as the nearest nodes give it. */
  traces: usize;
  /** Rows for the mean derivatives. */
  meanSlopes: usize;
  /** f64 per boundary node: the given value, slope, or height of a wall. */
  data: usize;
  /** f64 per boundary node: the share of the condition that holds, or at a wall the least outward slope. */
  rules: usize;
  /** f64 per boundary node: the outward slope that the subcells see. */
  ghosts: usize;
  /** Per boundary face, its cell's mean gradient. */
  meanGradients: usize;
  /** Per extrapolated node, see src/schemes/simplex/extrapolation.ts. */
  chords: usize;
  /** f64: the steepest slope in the mesh, and one over the mesh's size. */
  scales: usize;

  /** The product of a row with a cell's values, relative to the first. */
  apply(row: usize, values: usize): f64 {
    const first = load<f64>(values);
    let sum: f64 = 0;
    for (let at: usize = 8, end = this.grid.cellBytes; at < end; at += 8)
      sum += load<f64>(row + at) * (load<f64>(values + at) - first);
    return sum;
  }

  @inline rows(face: i32, node: i32): usize {
    return (
      this.traces + <usize>((face * this.faceNodes + node) * (this.grid.dimension + 2)) * this.grid.cellBytes
    );
  }

  /** ∇λ of one face times that of another. */
  overlap(cell: i32, face: i32, other: i32): f64 {
    const a = this.grid.gradient(cell, face),
      b = this.grid.gradient(cell, other);
    let sum: f64 = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++) sum += At.f64(a, axis) * At.f64(b, axis);
    return sum;
  }

  /** From rows for the derivatives. `size` is that of the face's ∇λ. */
  outwardSlope(cell: i32, face: i32, size: f64, rows: usize, values: usize): f64 {
    let sum: f64 = 0;
    for (let along = 1; along <= this.grid.dimension; along++, rows += this.grid.cellBytes)
      sum += this.overlap(cell, face, along) * this.apply(rows, values);
    return -sum / size;
  }

  writeMeanGradient(cell: i32, values: usize, to: usize): void {
    const grid = this.grid;
    for (let along = 0; along < grid.dimension; along++) {
      const slope = this.apply(this.meanSlopes + <usize>along * grid.cellBytes, values);
      for (let axis = 0, at = to; axis < grid.dimension; axis++, at += 8)
        store<f64>(at, (along ? load<f64>(at) : 0) + slope * At.f64(grid.gradient(cell, along + 1), axis));
    }
  }

  /**
   * What the condition at a boundary node adds to the outward `slope`. A gap between Dirichlet data and `trace`
   * counts `stiffness` times, up to a cap: see hybrid/boundary.ts. `mean` is the cell's mean outward slope.
   */
  change(field: usize, kind: Kind, node: i32, trace: f64, slope: f64, mean: f64, stiffness: f64): f64 {
    if (kind == Kind.Open) {
      const record = this.chords + <usize>node * (this.grid.cellBytes + 16);
      const cell = <usize>load<f64>(record);
      if (load<u8>(this.grid.idle + cell)) return mean - slope;
      const far = field + cell * this.grid.cellBytes;
      return (trace - load<f64>(far) - this.apply(record + 16, far)) * load<f64>(record, 8) - slope;
    }
    const given = At.f64(this.data, node);
    if (kind == Kind.Neumann) return given - slope;
    const gap = given - trace;
    if (kind == Kind.Wall) return max(min(At.f64(this.rules, node), max(gap, 0) * stiffness) - slope, 0);
    const cap = SLOPE_CAP * max(At.f64(this.scales, 0), abs(gap) * At.f64(this.scales, 1));
    return max(-cap, min(gap * stiffness, cap));
  }

  @inline share(kind: Kind, node: i32): f64 {
    return kind == Kind.Wall ? 1 : At.f64(this.rules, node);
  }
}

/**
 * Sets the jumps at one face of those of `count` interleaved cells where it is a boundary. With `outsideSlopes`, it
 * also adds there what data changes in the outward slope.
 */
export function imposeBoundaries(
  boundary: Boundary,
  field: usize,
  cells: usize,
  count: i32,
  face: i32,
  jumps: usize,
  outsideSlopes: usize,
): void {
  const grid = boundary.grid;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const code = At.i32(grid.neighbours, grid.face(cell, face));
    if (code >= 0) continue;
    const values = field + <usize>cell * grid.cellBytes;
    const size = sqrt(boundary.overlap(cell, face, face));
    // A lifted jump is this many times itself at its face, so a slope there and a jump imply each other.
    const lift = <f64>(grid.order * (grid.order + grid.dimension - 1)) * size;
    const mean = boundary.outwardSlope(cell, face, size, boundary.meanSlopes, values);
    const kind = code == BAND_EDGE ? Kind.Open : DataFace.kind(code);
    for (let index = 0; index < boundary.faceNodes; index++) {
      const node = DataFace.index(code) * boundary.faceNodes + index;
      const share = code == BAND_EDGE ? 1.0 : boundary.share(kind, node);
      if (share == 0) continue;
      const rows = boundary.rows(face, index);
      const trace = load<f64>(values) + boundary.apply(rows, values);
      const slope =
        kind == Kind.Dirichlet ? 0 : boundary.outwardSlope(cell, face, size, rows + grid.cellBytes, values);
      const change =
        code == BAND_EDGE
          ? (mean * trace < 0 ? 0 : mean) - slope
          : share * boundary.change(field, kind, node, trace, slope, mean, lift);
      const at = (<usize>(index * count + slot)) << 3;
      store<f64>(jumps + at, change / lift);
      if (outsideSlopes && kind != Kind.Open)
        store<f64>(outsideSlopes + at, load<f64>(outsideSlopes + at) + change);
    }
  }
}

/** Fills the ghosts and mean gradients of all `count` boundary `faces`. With `isWhole`, as if every condition held in full. */
export function findGhostSlopes(
  boundary: Boundary,
  field: usize,
  faces: usize,
  count: i32,
  isWhole: bool,
): void {
  const grid = boundary.grid;
  const dimension = grid.dimension;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(faces, index) / (dimension + 1),
      face = At.i32(faces, index) % (dimension + 1);
    if (load<u8>(grid.idle + <usize>cell)) continue;
    const kind = DataFace.kind(At.i32(grid.neighbours, grid.face(cell, face)));
    const values = field + <usize>cell * grid.cellBytes;
    const size = sqrt(boundary.overlap(cell, face, face));
    const gradient = boundary.meanGradients + ((<usize>(index * dimension)) << 3);
    boundary.writeMeanGradient(cell, values, gradient);
    let mean: f64 = 0;
    for (let axis = 0; axis < dimension; axis++)
      mean -= (At.f64(gradient, axis) * At.f64(grid.gradient(cell, face), axis)) / size;
    for (let own = 0, node = index * boundary.faceNodes; own < boundary.faceNodes; own++, node++) {
      const row = boundary.rows(face, own) + <usize>(dimension + 1) * grid.cellBytes;
      const trace = load<f64>(values) + boundary.apply(row, values);
      const change = boundary.change(
        field,
        kind,
        node,
        trace,
        mean,
        mean,
        (<f64>grid.order * size) / GHOST_DEPTH,
      );
      store<f64>(
        boundary.ghosts + ((<usize>node) << 3),
        mean + (isWhole ? change : boundary.share(kind, node) * change),
      );
    }
  }
}
