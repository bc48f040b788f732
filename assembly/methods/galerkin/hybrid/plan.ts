import { PointBatch } from '../../../formula/point-batch';
import { AxisLimits } from './sensors';
import { Grid } from '../../../mesh/grid';

/** A cell's marks: along some axis it is rough, or has a boundary. */
export const ROUGH = 1;
export const BOUNDARY = 2;

/** In a cell's `watched` byte: the last measurement found it rough. */
export const WAS_ROUGH = 1 << 7;

/** How to walk a cell's lines along one axis, a vector's worth at a time. */
@unmanaged
export class Axis {
  index: i32;
  /** Bytes between the nodes of a line. */
  stride: usize;
  /** Bytes from the first line of a group to the others, and whether they lie side by side. */
  gap: usize;
  gap2: usize;
  gap3: usize;
  isAdjacent: bool;
  /** i32 byte offsets of each group's first node. Some lines may be in two groups, or twice in one. */
  groups: usize;
  groupsEnd: usize;
  limits: AxisLimits;
  /** A `Sensor` per region. */
  sensors: usize;
}

/** One thread's view of the scheme. */
@unmanaged
export class Plan {
  /** The largest Σ speed / width of a measurement, and its count of rough cells. Calls add to both. */
  rate: f64;
  troubledCells: i32;
  /** The cells in the batch now, and the most that it holds. */
  count: i32;
  capacity: i32;
  grid: Grid;
  /** Holds one batch of cells. Until H fills its speed rows, they hold each line's roughness at its first node. */
  batch: PointBatch;
  /** i32 per slot of the batch: its cell, and that cell's marks. */
  cells: usize;
  marks: usize;
  /** u8 per cell: a bit for each axis along which the last measurement found it nearly rough, and `WAS_ROUGH`. */
  watched: usize;
  /** Zero, or u8 per cell: whether it is never rough. */
  exempt: usize;
  /** i32 per cell: its region. */
  regions: usize;
  /** One `Axis` address per axis. */
  axes: usize;
  /** The row for φ, and that of the first of H's coefficients. With `isLazy`, the host asks for them to be filled. */
  valueRow: usize;
  coefficientRow: usize;
  usesValue: bool;
  isLazy: bool;
  /** Dirichlet data may imply any slope. */
  takesAnySlope: bool;
  /** ENO drops its second-order term. */
  isMonotone: bool;
  /** One `CoefficientRow` address each. */
  coefficients: usize;
  coefficientCount: i32;
  /** Dirichlet values and Neumann slopes, f64 per data face and line. */
  boundaryData: usize;
  /** f64 rows over the nodes of a line: positions, then the weights of the upper face's trace, slope and lift. */
  nodes: usize;
  trace: usize;
  slope: usize;
  lift: usize;
  /** Scratch laid out as one cell per side: each line's roughness against boundary data, and its ghost slope. */
  sideRoughness: usize;
  ghostSlopes: usize;
  /** Scratch for the ENO stencil. */
  stencil: usize;
  /** Scratch for a `Triple` per slot. */
  triples: usize;
  /** The addresses of those that ENO is due on, and the end of that list. */
  blended: usize;
  blendedEnd: usize;

  @inline blendLater(triple: usize, slot: i32, marks: i32): void {
    store<usize>(this.blendedEnd, triple);
    this.blendedEnd += 4;
    const at = this.marks + ((<usize>slot) << 2);
    store<i32>(at, load<i32>(at) | marks);
  }

  @inline axis(index: i32): Axis {
    return load<Axis>(this.axes + ((<usize>index) << 2));
  }
}
