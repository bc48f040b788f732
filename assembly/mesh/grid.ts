import { At } from '../base/simd';

/** A neighbour code below zero is a boundary: one of these two, or −3 − (4 · data face + its kind). */
export const EXTRAPOLATED: i32 = -1;
/** Extrapolated too, but never toward zero, so that no front comes in. */
export const BAND_EDGE: i32 = -2;

/** A list of boxes with explicit neighbours. */
@unmanaged
export class Grid {
  dimension: i32;
  /** Nodes per axis in a cell: the degree plus one. */
  order: i32;
  /** Bytes of one cell's nodal values, last axis fastest. */
  cellBytes: usize;
  /** i32 per cell, axis and side. */
  neighbours: usize;
  /** i32 per cell and axis: the segment of that axis which the cell spans. */
  segments: usize;
  /** f64 per segment. */
  inverseWidths: usize;

  @inline neighbour(cell: i32, axis: i32, side: i32): i32 {
    return At.i32(this.neighbours, ((cell * this.dimension + axis) << 1) + side);
  }

  @inline segment(cell: i32, axis: i32): i32 {
    return At.i32(this.segments, cell * this.dimension + axis);
  }

  @inline inverseWidth(cell: i32, axis: i32): f64 {
    return At.f64(this.inverseWidths, this.segment(cell, axis));
  }

  @inline values(field: usize, cell: i32): usize {
    return field + <usize>cell * this.cellBytes;
  }
}

export const enum Kind {
  Dirichlet,
  Neumann,
  Wall,
  /** Extrapolated, on simplices. */
  Open,
}

/** Dirichlet data may imply slopes up to this many times the steepest in the mesh. */
export const SLOPE_CAP: f64 = 3;

/** Decodes the neighbour code of a face with data. */
export class DataFace {
  @inline static kind(code: i32): Kind {
    return (-3 - code) & 3;
  }
  @inline static index(code: i32): i32 {
    return (-3 - code) >> 2;
  }
}
