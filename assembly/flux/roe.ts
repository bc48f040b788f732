import { At, V } from '../simd';
import { DataFace, EXTRAPOLATED, Grid } from '../tensor/grid';
import { Batch } from './batch';

// Cheng and Wang's face terms, on `count` interleaved cells.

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

/** Values at a face's nodes. Written by src/schemes/cheng-wang/faces.ts. */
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
      // Extrapolation continues the cell's chord: continuing its polynomial is unstable at an inflow.
      const given =
        code == EXTRAPOLATED
          ? (inside - outside) / width
          : At.f64(traces.boundaryData, DataFace.index(code) * nodes + node);
      const isDirichlet = code != EXTRAPOLATED && !DataFace.isNeumann(code);
      // A lifted jump is order² / width times itself at its face, so a slope there and a jump imply each other.
      const lift = <f64>(grid.order * grid.order) / width;
      const jump = isDirichlet ? given - inside : (given - outward * slope) / lift;
      store<f64>(traces.mean + at, inside);
      store<f64>(traces.jump + at, jump);
      store<f64>(traces.outsideSlope + at, code == EXTRAPOLATED ? slope : slope + outward * lift * jump);
    }
  }
  return largest;
}

/**
 * The face terms of Cheng and Wang's (2.13) per unit width: upwinding by the Roe speed R, and the entropy
 * penalty C (S − |R|) [p]. The two batches hold H and ∂H/∂p on either side of the face; the terms replace
 * `jumps`. Slopes closer than `tie` count as equal. `crossed` holds H of the outside slope with the inside
 * coefficients: where those jump, the paper's R has no bound, and it is kept among the speeds that occur.
 * Returns the largest inflow speed over the width.
 */
export function roeFlux(
  inside: Batch,
  outside: Batch,
  axis: i32,
  side: i32,
  points: i32,
  count: i32,
  crossed: usize,
  jumps: usize,
  inverseWidths: usize,
  penalty: f64,
  tie: f64,
): f64 {
  const row = <usize>axis * inside.rowBytes;
  const pointBytes = (<usize>count) << 3;
  // Slopes and speeds are taken along the outward normal, which makes the two sides one case.
  const outward = V.splat(side ? 1 : -1);
  let rate = V.zero();
  for (let point = 0, at: usize = 0; point < points; point++) {
    for (let slot: usize = 0; slot < pointBytes; slot += 16, at += 16) {
      const slopeJump = V.mul(
        outward,
        V.sub(v128.load(outside.gradient + row + at), v128.load(inside.gradient + row + at)),
      );
      const insideSpeed = V.mul(outward, v128.load(inside.speed + row + at));
      const outsideSpeed = V.mul(outward, v128.load(outside.speed + row + at));
      const own = V.div(V.sub(v128.load(crossed + at), v128.load(inside.result + at)), slopeJump);
      let secant = V.div(V.sub(v128.load(outside.result + at), v128.load(inside.result + at)), slopeJump);
      secant = V.max(secant, V.min(V.min(insideSpeed, outsideSpeed), own));
      secant = V.min(secant, V.max(V.max(insideSpeed, outsideSpeed), own));
      const tangent = V.mul(V.add(insideSpeed, outsideSpeed), V.splat(0.5));
      const roe = v128.bitselect(secant, tangent, f64x2.gt(V.abs(slopeJump), V.splat(tie)));
      const delta = V.max(V.sub(roe, insideSpeed), V.sub(outsideSpeed, roe));
      const viscosity = V.max(V.sub(delta, V.abs(roe)), V.zero());
      const inflow = V.mul(V.min(roe, V.zero()), v128.load(inverseWidths + slot));
      v128.store(
        jumps + at,
        V.sub(V.mul(inflow, v128.load(jumps + at)), V.mul(V.mul(viscosity, V.splat(penalty)), slopeJump)),
      );
      rate = V.max(rate, f64x2.neg(inflow));
    }
  }
  return V.largest(rate);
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

/** Beyond a boundary, H has the coefficients that it has inside. */
export function keepInsideAtBoundaries(
  grid: Grid,
  cells: usize,
  count: i32,
  axis: i32,
  side: i32,
  points: i32,
  inside: usize,
  outside: usize,
  rows: i32,
  rowBytes: usize,
): void {
  for (let slot = 0; slot < count; slot++) {
    if (grid.neighbour(At.i32(cells, slot), axis, side) >= 0) continue;
    for (let row = 0; row < rows; row++) {
      for (let point = 0; point < points; point++) {
        const at = <usize>row * rowBytes + ((<usize>(point * count + slot)) << 3);
        store<f64>(outside + at, load<f64>(inside + at));
      }
    }
  }
}
