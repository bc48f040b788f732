import { At, V } from '../../../base/simd';
import { EXTRAPOLATED, Grid } from '../../../mesh/grid';

// The face terms of Bokanowski, Cheng and Shu's (29), on `count` interleaved cells.

/** Lowers `inflows` to the outward speeds at `speeds`, or with `isFirst` starts them there. They never pass zero. */
export function lowerInflows(speeds: usize, side: i32, length: i32, inflows: usize, isFirst: bool): void {
  const outward = V.splat(side ? 1 : -1);
  for (let at: usize = 0; at < (<usize>length) << 3; at += 16) {
    v128.store(
      inflows + at,
      V.min(V.mul(outward, v128.load(speeds + at)), isFirst ? V.zero() : v128.load(inflows + at)),
    );
  }
}

/** Lowers only those `inflows` that are zero. */
export function lowerMissedInflows(speeds: usize, side: i32, length: i32, inflows: usize): void {
  const outward: f64 = side ? 1 : -1;
  for (let at: usize = 0; at < (<usize>length) << 3; at += 8)
    if (load<f64>(inflows + at) == 0) store<f64>(inflows + at, min(outward * load<f64>(speeds + at), 0));
}

/** The sum of a line's nodal values, relative to the first, with `weights`. */
function alongLine(weights: usize, order: i32, line: usize, stride: i32): f64 {
  let sum: f64 = 0;
  for (let node = 1; node < order; node++)
    sum += At.f64(weights, node) * (At.f64(line, node * stride) - load<f64>(line));
  return sum;
}

/**
 * An extrapolated face continues its cell's chord, and so keeps for good whatever slope a passing kink leaves there.
 * This corrects the `jumps` to continue the minmod of that chord and the next cell's. `rise` has the weights that give
 * the outward change of φ over a cell, and `stride` is the distance between the nodes of a line.
 */
export function limitChords(
  grid: Grid,
  field: usize,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  nodes: i32,
  stride: i32,
  rise: usize,
  jumps: usize,
): void {
  const order = grid.order;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const inner = grid.neighbour(cell, axis, 1 - side);
    if (grid.neighbour(cell, axis, side) != EXTRAPOLATED || inner < 0) continue;
    for (let node = 0; node < nodes; node++) {
      const line = field + ((<usize>((node / stride) * stride * order + (node % stride))) << 3);
      const own = alongLine(rise, order, line + <usize>cell * grid.cellBytes, stride),
        next = alongLine(rise, order, line + <usize>inner * grid.cellBytes, stride);
      const limited = max(min(own, next), min(max(own, next), 0));
      const at = jumps + ((<usize>(node * count + slot)) << 3);
      store<f64>(at, load<f64>(at) + (limited - own) / <f64>(order * order));
    }
  }
}

/** Values at a face's nodes, unless noted. */
@unmanaged
class ChengShuFace {
  inside: usize;
  outside: usize;
  /** φ on the mid-lines of the two cells. */
  insideMiddle: usize;
  outsideMiddle: usize;
  /** ∂H/∂p along the axis at the two traces. */
  insideSpeed: usize;
  outsideSpeed: usize;
  /** H at each cell's centre. */
  centres: usize;
  inflows: usize;
  /** Outside minus inside; the face terms replace it. */
  jump: usize;
}

/** The entropy fix acts only where H at the cell's centre is above this (the paper's ε). */
const LEAST_HAMILTONIAN: f64 = 1e-3;

/** Inflow speed times jump, per unit width, with the entropy fix of section 3.2.1. Returns the largest such rate. */
export function chengShuFlux(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  nodes: i32,
  face: ChengShuFace,
): f64 {
  const outward: f64 = side ? 1 : -1;
  const pointBytes = (<usize>count) << 3;
  let rate: f64 = 0;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const scale = grid.inverseWidth(cell, axis);
    const mayFix = grid.neighbour(cell, axis, side) >= 0 && At.f64(face.centres, slot) > LEAST_HAMILTONIAN;
    for (let node = 0, at = (<usize>slot) << 3; node < nodes; node++, at += pointBytes) {
      let jump = load<f64>(face.jump + at);
      if (
        mayFix &&
        outward * load<f64>(face.insideSpeed + at) < 0 &&
        outward * load<f64>(face.outsideSpeed + at) > 0
      ) {
        const own = load<f64>(face.insideMiddle + at),
          other = load<f64>(face.outsideMiddle + at),
          trace = load<f64>(face.outside + at);
        if ((trace - own) * (trace - other) > 0) jump = 0.5 * (own + other) - load<f64>(face.inside + at);
      }
      const inflow = load<f64>(face.inflows + at) * scale;
      store<f64>(face.jump + at, inflow * jump);
      if (-inflow > rate) rate = -inflow;
    }
  }
  return rate;
}
