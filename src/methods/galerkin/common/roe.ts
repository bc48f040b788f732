import { RoeFaceRecord } from '../../../../build/abi.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { CellBatch } from './cell-batch.js';
import type { Context, Measurement } from './scheme.js';

/** Slopes this close, as a share of their scale, have no Roe speed of their own: it would be rounding. */
const TIE = 1e-9;

/** Where a batch's values at one face are. Slopes run along `direction` times the outward normal. */
export interface FaceValues {
  jump: number;
  insideSlope: number;
  outsideSlope: number;
  insideWidths: number;
  outsideWidths: number;
}

/** Cheng and Wang's upwinding and penalty at one face of each cell in a batch. See assembly/methods/galerkin/flux/roe.ts. */
export class RoeFlux {
  /** Gradients and coefficients at `points` points inside, and then at the same outside. */
  readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  private readonly record: AddressOf<'RoeFace'>;
  private readonly crossed: number;
  private isCrossed = false;

  /** A penalty of 1 / width damps a jump of the slope at the rate `stiffness`. */
  constructor(
    private readonly context: Context,
    private readonly batch: CellBatch,
    private readonly points: number,
    private readonly stiffness: number,
  ) {
    const {
      runtime: { heap },
      hamiltonian,
      method,
    } = context;
    this.pointBatch = new PointBatch(heap, hamiltonian, 2 * points * batch.capacity);
    this.hamiltonian = hamiltonian.pointwise(this.pointBatch.capacity);
    this.crossed = batch.allocate(2 * points);
    this.record = heap.storeRecord(RoeFaceRecord, {
      values: this.pointBatch.row(hamiltonian.rows.result),
      crossed: this.crossed,
      roe: batch.allocate(2 * points),
      penalty: method.penalty,
      rate: 0,
      damping: 0,
    });
  }

  /** The batch's first point outside. */
  get length(): number {
    return this.points * this.batch.count;
  }

  /** The outside half of a row. */
  outside(row: number): number {
    return this.pointBatch.row(row) + 8 * this.length;
  }

  /** Gives the outside the same values in a row as the inside. */
  mirror(row: number): void {
    this.context.runtime.kernels.copyValues(this.pointBatch.row(row), this.outside(row), 8 * this.length);
  }

  /** Finds H and ∂H/∂p on both sides. */
  evaluate(time: number, scales: readonly number[]): void {
    const { pointBatch, length } = this;
    const {
      runtime: { kernels },
      hamiltonian: { coefficients, usesTime, rows },
    } = this.context;
    // With t in it, H may jump between two positions that differ only by rounding.
    this.isCrossed = coefficients.some(
      (_, index) => usesTime || kernels.halvesDiffer(pointBatch.row(rows.coefficient + index), length),
    );
    if (this.isCrossed) {
      this.swapCoefficients();
      this.hamiltonian(pointBatch, 0, 2 * length, time, scales);
      kernels.copyValues(pointBatch.row(rows.result), this.crossed, 16 * length);
      this.swapCoefficients();
    }
    this.hamiltonian(pointBatch, 0, 2 * length, time, scales);
  }

  /** From p and ∂H/∂p on both sides, along `direction` times the outward normal. `scale` is the usual size of p. */
  findSpeeds(slopes: number, speeds: number, direction: number, scale: number): void {
    this.context.runtime.kernels.roeSpeeds(
      this.record,
      slopes,
      speeds,
      direction,
      this.length,
      TIE * scale,
      this.isCrossed,
    );
  }

  /** Writes the terms for the cells on both sides. If the batch has one point, its speeds serve all of these. */
  findTerms(face: FaceValues, points: number, direction: number, inside: number, outside: number): void {
    const { jump, insideSlope, outsideSlope, insideWidths, outsideWidths } = face;
    this.context.runtime.kernels.roeTerms(
      this.record,
      points,
      this.batch.count,
      this.points === 1,
      direction,
      jump,
      insideSlope,
      outsideSlope,
      insideWidths,
      outsideWidths,
      inside,
      outside,
    );
  }

  /** Raises a measurement to what the terms since the last call showed. */
  report(measurement: Measurement): void {
    const { heap } = this.context.runtime;
    measurement.rate = Math.max(measurement.rate, heap.readField(RoeFaceRecord, this.record, 'rate'));
    measurement.damping = Math.max(
      measurement.damping,
      this.stiffness * heap.readField(RoeFaceRecord, this.record, 'damping'),
    );
    heap.writeFields(RoeFaceRecord, this.record, { rate: 0, damping: 0 });
  }

  private swapCoefficients(): void {
    const {
      runtime,
      hamiltonian: { rows, coefficients },
    } = this.context;
    for (let row = rows.coefficient; row < rows.coefficient + coefficients.length; row++)
      runtime.kernels.swapValues(this.pointBatch.row(row), this.outside(row), 8 * this.length);
  }
}
