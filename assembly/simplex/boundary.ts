import { At } from '../simd';
import { BAND_EDGE, DataFace, Kind, SLOPE_CAP } from '../tensor/grid';
import { Simplices } from './grid';

/** How far behind a face the subcells see Dirichlet data, in node spacings. Also in src/schemes/simplex/patch.ts. */
const GHOST_DEPTH: f64 = 0.5;

/** φ at a face as the polynomial gives it, as the nearest nodes do, and as its linear part does. */
const enum Trace {
  Whole,
  Near,
  Linear,
}

/** Written by src/schemes/simplex/boundary.ts. Rows act on a cell's nodal values. */
@unmanaged
export class Boundary {
  grid: Simplices;
  faceNodes: i32;
  /** Per face and face node: a row for each `Trace`. */
  traces: usize;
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
  /** See src/schemes/simplex/probes.ts. */
  probes: usize;
  /** f64: the steepest slope in the mesh, one over the mesh's size, and the steepest slope at the start. */
  scales: usize;

  /** The product of a row with a cell's values, relative to the first. */
  apply(row: usize, values: usize): f64 {
    const first = load<f64>(values);
    let sum: f64 = 0;
    for (let at: usize = 8, end = this.grid.cellBytes; at < end; at += 8)
      sum += load<f64>(row + at) * (load<f64>(values + at) - first);
    return sum;
  }

  @inline trace(face: i32, node: i32, which: Trace, values: usize): f64 {
    const row = 3 * (face * this.faceNodes + node) + which;
    return load<f64>(values) + this.apply(this.traces + <usize>row * this.grid.cellBytes, values);
  }

  /** One over a cell's height above a face. */
  inverseHeight(cell: i32, face: i32): f64 {
    const gradient = this.grid.gradient(cell, face);
    let square: f64 = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++)
      square += At.f64(gradient, axis) * At.f64(gradient, axis);
    return sqrt(square);
  }

  writeMeanGradient(cell: i32, values: usize, to: usize): void {
    const grid = this.grid;
    for (let along = 0; along < grid.dimension; along++) {
      const slope = this.apply(this.meanSlopes + <usize>along * grid.cellBytes, values);
      for (let axis = 0, at = to; axis < grid.dimension; axis++, at += 8)
        store<f64>(at, (along ? load<f64>(at) : 0) + slope * At.f64(grid.gradient(cell, along + 1), axis));
    }
  }

  /** From the mean gradient at `gradient`. */
  outwardSlope(cell: i32, face: i32, gradient: usize): f64 {
    let sum: f64 = 0;
    for (let axis = 0; axis < this.grid.dimension; axis++)
      sum -= At.f64(gradient, axis) * At.f64(this.grid.gradient(cell, face), axis);
    return sum / this.inverseHeight(cell, face);
  }

  /** Before the ghosts is room for one cell's mean slope up each axis, and then down it. */
  @inline get scratch(): usize {
    return this.ghosts - ((<usize>this.grid.dimension) << 4);
  }

  /** Out of a narrow band φ never heads for zero, so no front comes in, and never steepens, so no noise grows. */
  @inline edgeSlope(slope: f64, value: f64): f64 {
    const steepest = At.f64(this.scales, 2);
    return slope * value < 0 ? 0 : max(-steepest, min(slope, steepest));
  }

  /** Writes the jumps to a cell's linear part, `stride` bytes apart. */
  continueAtEdge(cell: i32, face: i32, values: usize, jumps: usize, stride: usize): void {
    this.writeMeanGradient(cell, values, this.scratch);
    const slope = this.outwardSlope(cell, face, this.scratch);
    const fromCentre = 1 / (<f64>(this.grid.dimension + 1) * this.inverseHeight(cell, face));
    for (let own = 0; own < this.faceNodes; own++, jumps += stride) {
      const linear = this.trace(face, own, Trace.Linear, values);
      store<f64>(
        jumps,
        linear +
          fromCentre * (this.edgeSlope(slope, linear) - slope) -
          this.trace(face, own, Trace.Whole, values),
      );
    }
  }

  @inline probeCount(kind: Kind): i32 {
    return kind == Kind.Open ? 2 : this.grid.order - 1;
  }

  @inline record(kind: Kind, face: i32, node: i32): usize {
    return (
      <usize>At.i32(this.probes, face) +
      <usize>node * (8 + <usize>this.probeCount(kind) * (24 + this.grid.cellBytes))
    );
  }

  /** Sums φ − `base` at a node's probes, with the weights of the value and of the slope. NaN if one is outside a band. */
  probe(field: usize, kind: Kind, record: usize, base: f64, valueFactor: f64, slopeFactor: f64): f64 {
    const bytes = this.grid.cellBytes;
    let sum: f64 = 0;
    for (let left = this.probeCount(kind), at = record + 8; left > 0; left--, at += 24 + bytes) {
      const cell = <usize>load<f64>(at);
      if (load<u8>(this.grid.idle + cell)) return NaN;
      const values = field + cell * bytes;
      sum +=
        (valueFactor * load<f64>(at, 8) + slopeFactor * load<f64>(at, 16)) *
        (load<f64>(values) - base + this.apply(at + 24, values));
    }
    return sum;
  }

  /** A gap to Dirichlet data, cut down so that the slope it implies has a cap: see hybrid/boundary.ts. */
  capped(gap: f64, slopePerGap: f64): f64 {
    const cap = (SLOPE_CAP * max(At.f64(this.scales, 0), abs(gap) * At.f64(this.scales, 1))) / slopePerGap;
    return max(-cap, min(gap, cap));
  }

  /** From φ's `trace` at a node of a boundary face to the value outside. */
  jump(field: usize, kind: Kind, face: i32, own: i32, trace: f64, lift: f64): f64 {
    const node = face * this.faceNodes + own;
    const rule = At.f64(this.rules, node);
    if (kind == Kind.Dirichlet) return rule * this.capped(At.f64(this.data, node) - trace, lift);
    const record = this.record(kind, face, own);
    const slopeWeight = load<f64>(record);
    const probed = this.probe(field, kind, record, trace, 1, slopeWeight);
    if (isNaN(probed)) return 0;
    if (kind == Kind.Open) return rule * probed;
    if (kind == Kind.Neumann) return rule * (probed + slopeWeight * At.f64(this.data, node));
    const gap = At.f64(this.data, node) - trace;
    if (rule == Infinity) return this.capped(gap, lift);
    return max(min(probed + slopeWeight * rule, gap), 0);
  }
}

/**
 * Sets the jumps at one face of those of `count` interleaved cells where it is a boundary. With
 * `outsideSlopes`, it also adds there the slopes that data implies.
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
    if (code == BAND_EDGE) {
      boundary.continueAtEdge(cell, face, values, jumps + ((<usize>slot) << 3), (<usize>count) << 3);
      continue;
    }
    const kind = DataFace.kind(code),
      index = DataFace.index(code);
    // A lifted jump is this many times itself at its face, so a slope there and a jump imply each other.
    const lift = <f64>(grid.order * (grid.order + grid.dimension - 1)) * boundary.inverseHeight(cell, face);
    for (let own = 0; own < boundary.faceNodes; own++) {
      if (At.f64(boundary.rules, index * boundary.faceNodes + own) == (kind == Kind.Wall ? -Infinity : 0))
        continue;
      const trace = boundary.trace(face, own, Trace.Whole, values);
      const jump = boundary.jump(field, kind, index, own, trace, lift);
      const at = (<usize>(own * count + slot)) << 3;
      store<f64>(jumps + at, jump);
      if (outsideSlopes && kind != Kind.Open)
        store<f64>(outsideSlopes + at, load<f64>(outsideSlopes + at) + lift * jump);
    }
  }
}

/**
 * Fills the ghosts and mean gradients of all `count` boundary `faces`. With `isWhole` the ghosts are all slopes, and
 * as if every condition held in full.
 */
export function findGhosts(boundary: Boundary, field: usize, faces: usize, count: i32, isWhole: bool): void {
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
    boundary.writeMeanGradient(cell, values, gradient);
    const mean = boundary.outwardSlope(cell, face, gradient);
    for (let own = 0, node = index * boundary.faceNodes; own < boundary.faceNodes; own++, node++) {
      const rule = At.f64(boundary.rules, node);
      const share = isWhole ? 1.0 : rule;
      let ghost = mean;
      if (kind == Kind.Neumann) {
        ghost += share * (At.f64(boundary.data, node) - mean);
      } else if (kind == Kind.Open) {
        const chord =
          share > 0
            ? boundary.probe(field, kind, boundary.record(kind, index, own), load<f64>(values), 0, 1)
            : mean;
        if (!isNaN(chord)) ghost += share * (chord - mean);
      } else {
        const trace = boundary.trace(face, own, Trace.Near, values);
        const gap = At.f64(boundary.data, node) - trace;
        if (kind == Kind.Wall)
          ghost =
            rule == Infinity
              ? boundary.capped(gap, 1 / depth) / depth
              : max(mean, min(rule, max(gap, 0) / depth));
        else ghost += (share * boundary.capped(gap, 1 / depth)) / depth;
        if (kind == Kind.Dirichlet && !isWhole) ghost = trace + depth * ghost;
      }
      store<f64>(boundary.ghosts + ((<usize>node) << 3), ghost);
    }
  }
}
