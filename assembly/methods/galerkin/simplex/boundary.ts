import { At } from '../../../base/simd';
import { BAND_EDGE, DataFace, Kind, SLOPE_CAP } from '../../../mesh/grid';
import { Simplices } from '../../../mesh/simplex-grid';

/** How far behind a face the subcells see Dirichlet data, in node spacings. */
export const GHOST_DEPTH: f64 = 0.5;

/** The probes' share in the value outside a Neumann face. More adds error, and much less lets long runs grow. */
const PROBE_SHARE: f64 = 0.2;

/** φ at a face as the polynomial gives it, as the nearest nodes do, and as its linear part does. */
export const enum Trace {
  Whole,
  Near,
  Linear,
  /** The first of the derivatives along the reference coordinates. */
  Slopes,
}

/** Rows act on a cell's nodal values. */
@unmanaged
export class Boundary {
  grid: Simplices;
  faceNodes: i32;
  /** Per face and face node: a row for each `Trace`. */
  traces: usize;
  /** f64 per face and face node: how far inside the nodes of `Trace.Near` are, as a share of the cell's height. */
  insets: usize;
  /** Rows for the mean derivatives along the reference coordinates. */
  meanSlopes: usize;
  /** f64 per boundary node: the given value, slope, or height of a wall. */
  data: usize;
  /** f64 per boundary node: the share of the condition that holds, or at a wall the least outward slope, which may be infinite. */
  rules: usize;
  /** f64 per boundary node: the outward slope that the subcells see, or for Dirichlet data the value behind the face. */
  ghosts: usize;
  /** Per boundary face, its cell's mean gradient. */
  meanGradients: usize;
  /** See src/methods/galerkin/simplex/chords.ts. */
  chords: usize;
  /** See probes.ts beside it. Zero where subcells impose Neumann data. */
  probes: usize;
  /** f64: the steepest slope in the mesh, one over the mesh's size, and the steepest slope at the start. */
  scales: usize;
  /** One thread's room for a cell's mean slope up each axis, and then down it. */
  scratch: usize;

  /** The product of a row with a cell's values, relative to the first. */
  apply(row: usize, values: usize): f64 {
    const first = load<f64>(values);
    let sum: f64 = 0;
    for (let at: usize = 8, end = this.grid.cellBytes; at < end; at += 8)
      sum += load<f64>(row + at) * (load<f64>(values + at) - first);
    return sum;
  }

  @inline row(face: i32, node: i32, which: Trace): usize {
    const rows = Trace.Slopes + this.grid.dimension;
    return this.traces + <usize>(rows * (face * this.faceNodes + node) + which) * this.grid.cellBytes;
  }

  @inline trace(face: i32, node: i32, which: Trace, values: usize): f64 {
    return load<f64>(values) + this.apply(this.row(face, node, which), values);
  }

  /** One over a cell's height above a face. */
  inverseHeight(cell: i32, face: i32): f64 {
    const gradient = this.grid.gradient(cell, face);
    let square: f64 = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++)
      square += At.f64(gradient, axis) * At.f64(gradient, axis);
    return sqrt(square);
  }

  /** From rows for the derivatives along the reference coordinates. */
  writeGradient(cell: i32, rows: usize, values: usize, to: usize): void {
    const grid = this.grid;
    for (let along = 0; along < grid.dimension; along++) {
      const slope = this.apply(rows + <usize>along * grid.cellBytes, values);
      for (let axis = 0, at = to; axis < grid.dimension; axis++, at += 8)
        store<f64>(at, (along ? load<f64>(at) : 0) + slope * At.f64(grid.gradient(cell, along + 1), axis));
    }
  }

  outwardSlope(cell: i32, face: i32, gradient: usize): f64 {
    let sum: f64 = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++)
      sum -= At.f64(gradient, axis) * At.f64(this.grid.gradient(cell, face), axis);
    return sum / this.inverseHeight(cell, face);
  }

  /** Out of a narrow band φ never heads for zero, so no front comes in, and never steepens, so no noise grows. */
  @inline edgeSlope(slope: f64, value: f64): f64 {
    const steepest = At.f64(this.scales, 2);
    return slope * value < 0 ? 0 : max(-steepest, min(slope, steepest));
  }

  /** The outward slope of an extrapolated node's chord, or the cell's `mean` one if it leaves a narrow band. */
  chord(field: usize, node: i32, trace: f64, mean: f64): f64 {
    const record = this.chords + <usize>node * (this.grid.cellBytes + 16);
    const cell = <usize>load<f64>(record);
    if (load<u8>(this.grid.idle + cell)) return mean;
    const far = field + cell * this.grid.cellBytes;
    return (trace - load<f64>(far) - this.apply(record + 16, far)) * load<f64>(record, 8);
  }

  /**
   * Moves a Neumann node's `outside` value toward the one that its slope gives from cells further in. Those are
   * fed from upstream along the boundary, which the node's own is not if its other faces are outflows.
   */
  probed(field: usize, node: i32, outside: f64): f64 {
    const grid = this.grid;
    let gap: f64 = 0;
    for (let probe = 0; probe < grid.dimension; probe++) {
      const record = this.probes + <usize>(node * grid.dimension + probe) * (grid.cellBytes + 16);
      const cell = <usize>load<f64>(record);
      if (load<u8>(grid.idle + cell)) return outside;
      const far = field + cell * grid.cellBytes;
      const rise = load<f64>(record, 8) * At.f64(this.data, node);
      gap += load<f64>(far) - outside + this.apply(record + 16, far) + rise;
    }
    return outside + (PROBE_SHARE * gap) / <f64>grid.dimension;
  }

  /** A gap to Dirichlet data, cut down so that the slope it implies has a cap: see hybrid/boundary.ts. */
  capped(gap: f64, slopePerGap: f64): f64 {
    const cap = (SLOPE_CAP * max(At.f64(this.scales, 0), abs(gap) * At.f64(this.scales, 1))) / slopePerGap;
    return max(-cap, min(gap, cap));
  }

  /** From the inside to the outside, at one node of a boundary face. A jump implies `lift` times itself as a slope. */
  jump(field: usize, cell: i32, face: i32, own: i32, code: i32, lift: f64): f64 {
    const kind = code == BAND_EDGE ? Kind.Open : DataFace.kind(code);
    const node = DataFace.index(code) * this.faceNodes + own;
    const rule = code == BAND_EDGE ? 1.0 : At.f64(this.rules, node);
    if (rule == (kind == Kind.Wall ? -Infinity : 0)) return 0;
    const values = field + <usize>cell * this.grid.cellBytes;
    const trace = this.trace(face, own, Trace.Whole, values);
    if (kind == Kind.Dirichlet) return rule * this.capped(At.f64(this.data, node) - trace, lift);
    if (kind == Kind.Wall) {
      const gap = At.f64(this.data, node) - trace;
      if (rule == Infinity) return this.capped(gap, lift);
      this.writeGradient(cell, this.row(face, own, Trace.Slopes), values, this.scratch);
      return max(min((rule - this.outwardSlope(cell, face, this.scratch)) / lift, gap), 0);
    }
    // Outside is the cell's linear part with another outward slope. Any more of the polynomial is unstable at an inflow.
    this.writeGradient(cell, this.meanSlopes, values, this.scratch);
    const mean = this.outwardSlope(cell, face, this.scratch);
    const linear = this.trace(face, own, Trace.Linear, values);
    let slope: f64;
    if (code == BAND_EDGE) slope = this.edgeSlope(mean, linear);
    else slope = kind == Kind.Open ? this.chord(field, node, linear, mean) : At.f64(this.data, node);
    const fromCentre = 1 / (<f64>(this.grid.dimension + 1) * this.inverseHeight(cell, face));
    const outside = linear + fromCentre * (slope - mean);
    return (
      rule * ((kind == Kind.Neumann && this.probes ? this.probed(field, node, outside) : outside) - trace)
    );
  }
}

/**
 * Sets the jumps at one face of those of `count` interleaved cells where it is a boundary. With
 * `outsideSlopes`, it also puts there the slopes that data gives or implies.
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
    const hasData = code != BAND_EDGE && DataFace.kind(code) != Kind.Open;
    // A lifted jump is this many times itself at its face, so a slope there and a jump imply each other.
    const lift = <f64>(grid.order * (grid.order + grid.dimension - 1)) * boundary.inverseHeight(cell, face);
    for (let own = 0; own < boundary.faceNodes; own++) {
      const jump = boundary.jump(field, cell, face, own, code, lift);
      const at = (<usize>(own * count + slot)) << 3;
      store<f64>(jumps + at, jump);
      if (!outsideSlopes || !hasData) continue;
      store<f64>(
        outsideSlopes + at,
        DataFace.kind(code) == Kind.Neumann
          ? At.f64(boundary.data, DataFace.index(code) * boundary.faceNodes + own)
          : load<f64>(outsideSlopes + at) + lift * jump,
      );
    }
  }
}

/**
 * Fills the ghosts and mean gradients of all `count` boundary `faces`. With `isWhole` the ghosts are all slopes, and
 * as if every condition held in full.
 */
export function findGhosts(
  boundary: Boundary,
  field: usize,
  faces: usize,
  count: i32,
  isWhole: bool,
  gapTo: Trace,
): void {
  const grid = boundary.grid;
  const dimension = grid.dimension;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(faces, index) / (dimension + 1),
      face = At.i32(faces, index) % (dimension + 1);
    if (load<u8>(grid.idle + <usize>cell)) continue;
    const kind = DataFace.kind(At.i32(grid.neighbours, grid.face(cell, face)));
    const values = field + <usize>cell * grid.cellBytes;
    const inverseHeight = boundary.inverseHeight(cell, face);
    const depth = GHOST_DEPTH / (<f64>grid.order * inverseHeight);
    const gradient = boundary.meanGradients + ((<usize>(index * dimension)) << 3);
    boundary.writeGradient(cell, boundary.meanSlopes, values, gradient);
    const mean = boundary.outwardSlope(cell, face, gradient);
    for (let own = 0, node = index * boundary.faceNodes; own < boundary.faceNodes; own++, node++) {
      const rule = At.f64(boundary.rules, node);
      const share = isWhole ? 1.0 : rule;
      let ghost = mean;
      if (kind == Kind.Neumann) {
        ghost += share * (At.f64(boundary.data, node) - mean);
      } else if (kind == Kind.Open) {
        if (share > 0)
          ghost +=
            share * (boundary.chord(field, node, boundary.trace(face, own, Trace.Near, values), mean) - mean);
      } else {
        const trace = boundary.trace(face, own, gapTo, values);
        const gap = At.f64(boundary.data, node) - trace;
        if (kind == Kind.Wall)
          ghost =
            rule == Infinity
              ? boundary.capped(gap, 1 / depth) / depth
              : max(mean, min(rule, max(gap, 0) / depth));
        else ghost += (share * boundary.capped(gap, 1 / depth)) / depth;
        if (kind == Kind.Dirichlet && !isWhole) {
          // The data goes on behind the face no more steeply than the nearest nodes approach it. At a jump the mean
          // slope alone would carry them past the data, by as much on every mesh.
          const approach =
            mean + (gap * inverseHeight) / At.f64(boundary.insets, face * boundary.faceNodes + own);
          const slope = max(min(mean, 0), min(approach, max(mean, 0)));
          ghost = trace + depth * (ghost + share * (slope - mean));
        }
      }
      store<f64>(boundary.ghosts + ((<usize>node) << 3), ghost);
    }
  }
}
