import { At, V } from '../simd';
import { BAND_EDGE, DataFace, Grid, Kind } from '../tensor/grid';
import { Batch } from './batch';

// What the Galerkin schemes share at faces, on `count` interleaved cells.

/** Lists each cell's neighbour across one face; at a boundary, the cell itself. */
export function listNeighbours(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  list: usize,
): void {
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const neighbour = grid.neighbour(cell, axis, side);
    store<i32>(list + ((<usize>slot) << 2), neighbour < 0 ? cell : neighbour);
  }
}

export function listInverseWidths(grid: Grid, cells: usize, count: i32, axis: i32, list: usize): void {
  for (let slot = 0; slot < count; slot++)
    store<f64>(list + ((<usize>slot) << 3), grid.inverseWidth(At.i32(cells, slot), axis));
}

/** Values at a face's nodes. Written by src/schemes/galerkin/faces.ts. */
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
  boundaryData: usize;
}

/** Fills in the mean and the jump, and the outside slope at boundaries. Returns the largest jump between cells. */
export function joinTraces(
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
export function largestRate(batch: Batch, points: i32, count: i32, inverseWidths: usize): f64 {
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

/** The largest size among an even number of values. */
export function largestSize(values: usize, count: i32): f64 {
  let largest = V.zero();
  for (let at = values, end = values + ((<usize>count) << 3); at < end; at += 16)
    largest = V.max(largest, V.abs(v128.load(at)));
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
