import { PointBatch } from '../../../formula/point-batch';
import { At } from '../../../base/simd';
import { Boundary } from './boundary';

/** One term of a stencil. Entries are packed, so a weight may be unaligned. */
@unmanaged
class StencilEntry {
  weight: f64;
  source: i32;
}

const ENTRY_BYTES = offsetof<StencilEntry>();

/** Lists the cells with a share above zero in `rough` and the others in `smooth`. Returns how many are rough. */
export function sortByShare(cells: usize, count: i32, shares: usize, smooth: usize, rough: usize): i32 {
  let found = 0;
  for (let index = 0; index < count; index++) {
    const cell = At.i32(cells, index);
    const isRough = At.f64(shares, cell) > 0;
    store<i32>(isRough ? rough + ((<usize>found) << 2) : smooth + ((<usize>(index - found)) << 2), cell);
    found += <i32>isRough;
  }
  return found;
}

class Stencil {
  /**
   * The derivative in one direction at a node with the value `own`. If the stencil reaches out of a narrow band it is
   * the cell's `mean` one, within the band's rules.
   */
  @inline static apply(
    boundary: Boundary,
    dimension: i32,
    entries: usize,
    field: usize,
    own: f64,
    mean: f64,
    hasBand: bool,
  ): f64 {
    let sum: f64 = 0;
    for (let entry = 0; entry < dimension; entry++, entries += ENTRY_BYTES) {
      const source = changetype<StencilEntry>(entries).source;
      if (source < 0) {
        const index = ~source >> 1;
        const ghost =
          index < 2 * dimension
            ? At.f64(boundary.scratch, index)
            : At.f64(boundary.ghosts, index - 2 * dimension);
        sum += changetype<StencilEntry>(entries).weight * (~source & 1 ? ghost - own : ghost);
        continue;
      }
      if (hasBand && load<u8>(boundary.grid.idle + ((<usize>source) << 3) / boundary.grid.cellBytes))
        return boundary.edgeSlope(mean, own);
      sum += changetype<StencilEntry>(entries).weight * (At.f64(field, source) - own);
    }
    return sum;
  }
}

/**
 * Moves the one-sided gradients of `count` interleaved cells, each by its share, toward monotone differences between
 * nodes, and their inverse chords toward those of the differences. `stencils` holds an address per cell.
 */
export function blendSubcells(
  boundary: Boundary,
  batch: PointBatch,
  field: usize,
  cells: usize,
  count: i32,
  shares: usize,
  stencils: usize,
  inverseChords: usize,
  hasBand: bool,
): void {
  const dimension = batch.dimension,
    bytes = boundary.grid.cellBytes,
    rowBytes = batch.rowBytes;
  const pointBytes = (<usize>count) << 3,
    sideBytes = <usize>dimension * ENTRY_BYTES;
  const means = boundary.scratch;
  for (let slot = 0; slot < count; slot++) {
    const cell = At.i32(cells, slot);
    const share = At.f64(shares, cell),
      values = field + <usize>cell * bytes;
    let entries = <usize>At.i32(stencils, cell);
    boundary.writeGradient(cell, boundary.meanSlopes, values, means);
    for (let axis = 0; axis < dimension; axis++, entries += 8) {
      store<f64>(means + ((<usize>(dimension + axis)) << 3), -At.f64(means, axis));
      const at = inverseChords + ((<usize>(axis * count + slot)) << 3);
      store<f64>(
        at,
        load<f64>(at) + share * max(changetype<StencilEntry>(entries).weight - load<f64>(at), 0),
      );
    }
    for (let node: usize = 0, point = (<usize>slot) << 3; node < bytes; node += 8, point += pointBytes) {
      const own = load<f64>(values + node);
      for (let axis = 0, at = point; axis < dimension; axis++, at += rowBytes, entries += 2 * sideBytes) {
        const mean = At.f64(means, axis);
        const up = Stencil.apply(boundary, dimension, entries, field, own, mean, hasBand);
        const down = Stencil.apply(boundary, dimension, entries + sideBytes, field, own, -mean, hasBand);
        const gradient = load<f64>(batch.gradient + at),
          spread = load<f64>(batch.spread + at);
        store<f64>(batch.gradient + at, gradient + share * (0.5 * (up - down) - gradient));
        store<f64>(batch.spread + at, spread + share * (0.5 * (up + down) - spread));
      }
    }
  }
}
