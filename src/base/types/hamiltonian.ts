/** `p` and `x` are reused between calls: copy them to keep them. */
export type HamiltonianFunction = (
  p: readonly number[],
  x: readonly number[],
  t: number,
  phi: number,
) => number;

export interface PointHamiltonian {
  value: HamiltonianFunction;
  /** ∂H/∂p, one number per axis. Without it, finite differences stand in. */
  derivative?: (p: readonly number[], x: readonly number[], t: number, phi: number) => ArrayLike<number>;
}

/** Read-only rows, of which the first `count` entries are meant. Valid during the call only. */
export interface Points {
  readonly count: number;
  readonly p: readonly Float64Array[];
  readonly x: readonly Float64Array[];
  readonly t: number;
  readonly phi: Float64Array;
}

export interface BatchHamiltonian {
  /** Writes H to `out[i]` for each i below `points.count`. */
  batch: (points: Points, out: Float64Array) => void;
  /** Writes ∂H/∂p to `out[axis][i]`. Without it, finite differences stand in. */
  batchDerivative?: (points: Points, out: readonly Float64Array[]) => void;
}

export type Hamiltonian = string | HamiltonianFunction | PointHamiltonian | BatchHamiltonian;
