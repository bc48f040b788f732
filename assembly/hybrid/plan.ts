import { Batch } from '../flux/batch';
import { Grid } from '../tensor/grid';

// The records below are written by src/schemes/hybrid/plan.ts.

/** Cells whose gradients wait in a batch for the Hamiltonian. */
@unmanaged
export class Queue {
  count: i32;
  capacity: i32;
  /** i32 per waiting cell. */
  cells: usize;
  batch: Batch;
}

/** How to walk a cell's lines along one axis, two at a time. */
@unmanaged
export class Axis {
  /** Bytes between the nodes of a line. */
  stride: usize;
  /** Bytes between the two lines of a pair. */
  gap: usize;
  /** i32 byte offsets of each pair's first node. With an odd order, some lines are in two pairs. */
  pairs: usize;
  pairsEnd: usize;
  gauge: Gauge;
}

/** The sensor's limits along one axis, and what the sweep has seen there. */
@unmanaged
export class Gauge {
  highestSlope: v128;
  lowestSlope: v128;
  largestJump: v128;
  /** A line is rough past `localTolerance` times its own slope, kept within these two. */
  maxTolerance: f64;
  minTolerance: f64;
  localTolerance: f64;
}

@unmanaged
export class Plan {
  troubledCells: i32;
  grid: Grid;
  /** One `Axis` address per axis. */
  axes: usize;
  smooth: Queue;
  rough: Queue;
  /** Zero where H is linear, so that plain DG is stable and no line counts as rough. */
  sensing: i32;
  /** Dirichlet values and Neumann slopes, f64 per data face and line. */
  boundaryData: usize;
  /** f64 rows over the nodes of a line: positions, then the weights of the upper face's trace, slope and lift. */
  nodes: usize;
  trace: usize;
  slope: usize;
  lift: usize;
  /** Scratch, laid out as a cell and held at each line's first node: roughness over its tolerance. */
  roughness: usize;
  /** The same for each side with boundary data, and the slope from the ghost node there. */
  sideRoughness: usize;
  ghostSlopes: usize;
  /** Scratch for the ENO stencil. */
  stencil: usize;

  @inline axis(index: i32): Axis {
    return load<Axis>(this.axes + ((<usize>index) << 2));
  }
}
