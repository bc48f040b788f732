import type { Serializable } from '../../../base/archive.js';
import type { Warnings } from '../../../base/warnings.js';
import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { Grid } from '../../../mesh/grid.js';
import type { Peers } from '../../../mesh/peers.js';
import type { GalerkinOptions } from '../../../problem/method.js';
import type { Runtime } from '../../../runtime/runtime.js';
import { CHUNK_NODES, type Work } from '../../../runtime/threads/scheduler.js';
import type { FaceData } from './boundary-data.js';

/** What every scheme is built from. */
export interface Context<Cells extends Grid = Grid> {
  runtime: Runtime;
  grid: Cells;
  hamiltonian: BatchedHamiltonian;
  boundary: FaceData;
  method: GalerkinOptions;
  peers: Peers;
  warnings: Warnings;
  /** φ may only fall. A scheme that does not clamp its flux for this is given a clamped Hamiltonian. */
  isTube: boolean;
  /** All that the problem asks for is where φ is zero, and when. */
  isFrontOnly: boolean;
  /** A bound holds only inside an obstacle, so φ jumps at its edge. */
  hasBoundJump: boolean;
  hasBounds: boolean;
  /** With a narrow band, the address of one byte per cell that is 1 within a cell of the front. Otherwise 0. */
  bandCore: number;
}

/** Spreads plain work on the active cells, or on others, over the threads. */
export const shareCells = ({ runtime, grid }: Context, work: Work, cells = grid.active): Float64Array =>
  runtime.scheduler.share(cells, Math.ceil(CHUNK_NODES / grid.cellNodes), work);

export type Discretization = Context<CellGrid>;

/** What a scheme saw while it evaluated φ_t. */
export interface Measurement {
  /** The largest Σ |∂H/∂p| / h. */
  rate: number;
  /** The largest jump of φ between cells, which measures the error in space. */
  jump: number;
  /** The fastest decay that a penalty or a viscosity causes. */
  damping: number;
}

/** A discretisation in space. Fields are addresses of nodal values. */
export interface Scheme extends Serializable {
  /** The largest dt · rate that is stable with the method's integrator. */
  readonly stableCfl: number;
  /** Gauss points per axis from which the initial data is projected; the order means interpolation. */
  readonly initialPoints: number;
  /** See `Speeds`. */
  readonly hasWall?: boolean;
  /** In the last evaluation or limiting. */
  readonly troubledCells: number;
  /**
   * increments ← carry · increments + dt · φ_t. Once a step, `measurement` asks for a measurement; a scheme also
   * renews the scales and flags then that later calls go by.
   */
  accumulate(
    field: number,
    time: number,
    increments: number,
    carry: number,
    dt: number,
    measures: boolean,
  ): Measurement | undefined;
  /** Whether a cell is blended. */
  isTroubled?(cell: number): boolean;
  /** Call with cells that have joined a narrow band, which the last measurement did not see. */
  admit?(cells: readonly number[]): void;
  /** Brings initial data into the scheme's space. */
  restrict?(field: number): void;
  /** Runs on the initial data and after each stage. */
  limit?(field: number): void;
}

/**
 * A size for each gradient component that is free of units: the largest change of φ across the box that any
 * axis's slope would make, over this axis's length.
 */
export function gradientScales(slopes: readonly number[], lengths: readonly number[]): number[] {
  const change = Math.max(...slopes.map((slope, axis) => slope * lengths[axis]));
  return lengths.map((length) => change / length);
}
