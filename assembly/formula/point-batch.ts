/** Rows of pointwise values that a Hamiltonian reads and writes. */
@unmanaged
export class PointBatch {
  dimension: i32;
  rowBytes: usize;
  /** One row per axis: the gradient, or (p⁺ + p⁻) / 2. */
  gradient: usize;
  /** One row per axis: (p⁺ − p⁻) / 2. */
  spread: usize;
  /** One row per axis: ∂H/∂p, or a bound on its size. */
  speed: usize;
  /** H, or the numerical Hamiltonian. */
  result: usize;
}
