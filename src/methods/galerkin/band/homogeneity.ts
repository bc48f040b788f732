import { range } from '../../../base/lists.js';
import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { Domain } from '../../../mesh/domain.js';
import type { Heap, Reals } from '../../../runtime/heap.js';

const SAMPLES = 128;
const PRIMES = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];

/**
 * Whether doubling ∇φ and φ doubles H, at a scatter of points and times. Only then does the zero level set move
 * by itself, whatever φ is away from it.
 */
export function isHomogeneous(
  heap: Heap,
  hamiltonian: BatchedHamiltonian,
  mesh: Domain,
  endTime: number,
): boolean {
  const { rows, coefficients } = hamiltonian;
  const pointBatch = new PointBatch(heap, hamiltonian, SAMPLES);
  const evaluate = hamiltonian.pointwise(SAMPLES);
  const row = (index: number): Reals => heap.reals(pointBatch.row(index), SAMPLES);
  const scatter = (stream: number, low: number, high: number): Float64Array =>
    Float64Array.from(
      range(SAMPLES),
      (index) => low + (high - low) * (((index + 1) * Math.sqrt(PRIMES[stream])) % 1),
    );

  const x = mesh.lower.map((low, axis) => scatter(axis, low, mesh.upper[axis]));
  coefficients.forEach(({ evaluator }, index) => {
    const values = new Float64Array(SAMPLES);
    evaluator.evaluate(x, SAMPLES, 0, values);
    row(rows.coefficient + index).set(values);
  });
  const scales = mesh.lengths.map((length) => 1 / length);
  const valuesAt = (size: number, time: number): Float64Array => {
    scales.forEach((scale, axis) =>
      row(rows.gradient + axis).set(scatter(6 + axis, -size * scale, size * scale)),
    );
    row(rows.value).set(scatter(12, -size, size));
    evaluate(pointBatch, 0, SAMPLES, time, scales);
    return Float64Array.from(row(rows.result));
  };
  return [0.13, 0.71].every((share) => {
    const [single, double] = [1, 2].map((size) => valuesAt(size, share * endTime));
    const size = single.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
    return single.every((value, index) => !(Math.abs(double[index] - 2 * value) > 1e-6 * size));
  });
}
