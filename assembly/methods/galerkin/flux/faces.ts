import { At, V } from '../../../base/simd';
import { BAND_EDGE, DataFace, Grid, Kind } from '../../../mesh/grid';
import { PointBatch } from '../../../formula/point-batch';

// What the Galerkin schemes share at faces, on `count` interleaved cells.

/** Lists each cell's neighbour across one face; at a boundary, the cell itself. Returns the number of boundaries. */
export function listNeighbours(grid: Grid, cells: usize, count: i32, axis: i32, side: i32, list: usize): i32 {
  const links = grid.neighbours + ((<usize>(2 * axis + side)) << 2),
    faces = 2 * grid.dimension;
  let boundaries = 0;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const neighbour = At.i32(links, cell * faces);
    store<i32>(list + ((<usize>slot) << 2), neighbour < 0 ? cell : neighbour);
    boundaries += <i32>(neighbour < 0);
  }
  return boundaries;
}

/** In such a list, puts `spare` for the boundaries. */
export function replaceBoundaries(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  list: usize,
  spare: i32,
): void {
  for (let slot = 0; slot < count; slot++) {
    if (grid.neighbour(At.i32(cells, slot), axis, side) < 0) store<i32>(list + ((<usize>slot) << 2), spare);
  }
}

/**
 * Lists the cells whose lower neighbour along an axis does not come before them in `cells`, and returns their
 * number. `marks` holds an i32 per cell, none of which is `mark` yet.
 */
export function listLeaders(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  marks: usize,
  mark: i32,
  list: usize,
): i32 {
  const links = grid.neighbours + ((<usize>axis) << 3),
    faces = 2 * grid.dimension;
  let found = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const lower = At.i32(links, cell * faces);
    if (lower < 0 || At.i32(marks, lower) != mark) store<i32>(list + <usize>(4 * found++), cell);
    store<i32>(marks + ((<usize>cell) << 2), mark);
  }
  return found;
}

export function listInverseWidths(grid: Grid, cells: usize, count: i32, axis: i32, list: usize): void {
  const segments = grid.segments + ((<usize>axis) << 2),
    dimension = grid.dimension,
    widths = grid.inverseWidths;
  for (let slot = 0; slot < count; slot++)
    store<f64>(
      list + ((<usize>slot) << 3),
      At.f64(widths, At.i32(segments, At.i32(cells, slot) * dimension)),
    );
}

/** Values at a face's nodes. */
@unmanaged
class Traces {
  inside: usize;
  /** At a boundary face, the trace of the cell's own opposite face. */
  outside: usize;
  insideSlope: usize;
  outsideSlope: usize;
  mean: usize;
  /** Outside minus inside. */
  jump: usize;
  /** One per cell. Zero at a boundary, where no cell is outside. */
  outsideWidths: usize;
  boundaryData: usize;
}

/** Fills in the mean and the jump of `length` values, and returns the largest jump. */
export function joinTraces(traces: Traces, length: i32): f64 {
  const insides = traces.inside,
    outsides = traces.outside,
    means = traces.mean,
    jumps = traces.jump;
  let largest = V.zero();
  for (let at: usize = 0; at < (<usize>length) << 3; at += 16) {
    const inside = v128.load(insides + at),
      outside = v128.load(outsides + at);
    const jump = V.sub(outside, inside);
    v128.store(means + at, V.mul(V.add(inside, outside), V.splat(0.5)));
    v128.store(jumps + at, jump);
    largest = V.max(largest, V.abs(jump));
  }
  return V.largest(largest);
}

/** The same where some faces are boundaries. It also gives those their outside slope, and leaves out their jumps. */
export function joinAtBoundaries(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  nodes: i32,
  traces: Traces,
): f64 {
  const outward: f64 = side ? 1 : -1;
  const pointBytes = (<usize>count) << 3;
  let largest: f64 = 0;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const code = grid.neighbour(cell, axis, side);
    if (code < 0) store<f64>(traces.outsideWidths + ((<usize>slot) << 3), 0);
    for (let node = 0, at = (<usize>slot) << 3; node < nodes; node++, at += pointBytes) {
      const inside = load<f64>(traces.inside + at),
        outside = load<f64>(traces.outside + at);
      if (code >= 0) {
        store<f64>(traces.mean + at, 0.5 * (inside + outside));
        store<f64>(traces.jump + at, outside - inside);
        if (abs(outside - inside) > largest) largest = abs(outside - inside);
        continue;
      }
      const slope = load<f64>(traces.insideSlope + at);
      const width = 1 / grid.inverseWidth(cell, axis);
      // A lifted jump is order² / width times itself at its face, so a slope there and a jump imply each other.
      const lift = <f64>(grid.order * grid.order) / width;
      let jump: f64;
      if (code >= BAND_EDGE) {
        // This continues the cell's chord: continuing its polynomial is unstable at an inflow.
        const chord = code == BAND_EDGE && (inside - outside) * inside < 0 ? 0 : (inside - outside) / width;
        jump = (chord - outward * slope) / lift;
      } else if (DataFace.kind(code) == Kind.Wall) {
        jump = max(0, -outward * slope) / lift;
      } else {
        const given = At.f64(traces.boundaryData, DataFace.index(code) * nodes + node);
        jump = DataFace.kind(code) == Kind.Dirichlet ? given - inside : (given - outward * slope) / lift;
      }
      store<f64>(traces.mean + at, inside);
      store<f64>(traces.jump + at, jump);
      store<f64>(traces.outsideSlope + at, code >= BAND_EDGE ? slope : slope + outward * lift * jump);
    }
  }
  return largest;
}

/** The largest Σ |∂H/∂p| / width in a batch. `inverseWidths` holds `count` values per axis. */
export function largestRate(batch: PointBatch, points: i32, count: i32, inverseWidths: usize): f64 {
  const pointBytes = (<usize>count) << 3;
  let largest = V.zero();
  for (let point = 0, at: usize = 0; point < points; point++) {
    for (let slot: usize = 0; slot < pointBytes; slot += 16, at += 16) {
      let rate = V.zero();
      for (let axis: usize = 0; axis < <usize>batch.dimension; axis++) {
        rate = V.mad(
          V.abs(v128.load(batch.speed + axis * batch.rowBytes + at)),
          v128.load(inverseWidths + axis * pointBytes + slot),
          rate,
        );
      }
      largest = V.max(largest, rate);
    }
  }
  return V.largest(largest);
}

/** Copies `rows` rows for the cells whose face is a boundary. */
export function copyAtBoundaries(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  points: i32,
  from: usize,
  to: usize,
  rows: i32,
  rowBytes: usize,
): void {
  for (let slot = 0; slot < count; slot++) {
    if (grid.neighbour(At.i32(cells, slot), axis, side) >= 0) continue;
    for (let row = 0; row < rows; row++) {
      for (let point = 0; point < points; point++) {
        const at = <usize>row * rowBytes + ((<usize>(point * count + slot)) << 3);
        store<f64>(to + at, load<f64>(from + at));
      }
    }
  }
}
