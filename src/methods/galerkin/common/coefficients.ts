import { CoefficientRecord } from '../../../../build/abi.js';
import { product, range, unravel } from '../../../base/lists.js';
import type { Matrix } from '../../../base/matrix.js';
import { singlePoint, tensorPoints } from '../../../formula/field/tensor-points.js';
import type { BatchedHamiltonian, Coefficient } from '../../../formula/hamiltonian/hamiltonian.js';
import type { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { AddressOf } from '../../../runtime/records.js';
import type { Runtime } from '../../../runtime/runtime.js';

/** Fills a batch's coefficient rows interleaved, from its point `first` on, for the `count` cells listed at `cells`. */
export type FillCoefficients = (pointBatch: PointBatch, cells: number, count: number, first?: number) => void;

/** Values cell after cell, on a mesh that has one segment and one point along each axis that is not used. */
export interface CoefficientTable {
  /** For the kernels. */
  record: AddressOf<'Coefficient'>;
  address: number;
  segments: number[];
  /** Points per axis in a cell. */
  shape: number[];
}

/**
 * A Hamiltonian's coefficients at the same positions along each axis of every cell. Each is tabulated over
 * the axes that it uses, so cos(ψ) costs one line of values and not one per node.
 */
export class CoefficientTables {
  readonly tables: CoefficientTable[];

  constructor(
    private readonly runtime: Runtime,
    private readonly grid: CellGrid,
    private readonly hamiltonian: BatchedHamiltonian,
    private readonly positions: readonly number[],
  ) {
    this.tables = hamiltonian.coefficients.map((coefficient) => this.tabulate(coefficient));
  }

  /** For the tensor product of `chosen`: per axis, some indices into the positions. */
  filler(chosen: Matrix): FillCoefficients {
    const shape = chosen.map(({ length }) => length);
    return this.fillerAt(
      range(product(shape)).map((point) => unravel(point, shape).map((index, axis) => chosen[axis][index])),
    );
  }

  /** For a list of points, each given by one index into the positions per axis. */
  fillerAt(points: Matrix): FillCoefficients {
    const { heap, kernels } = this.runtime;
    const offsets = this.offsetsOf(points).map((list) => heap.storeI32(list));
    const records = this.tables.map(({ record }) => record);
    const { grid } = this;
    const { length } = points;
    return (pointBatch, cells, count, first = 0) => {
      for (let index = 0; index < records.length; index++) {
        kernels.interleaveCoefficient(
          grid.address,
          cells,
          count,
          records[index],
          offsets[index],
          length,
          pointBatch.row(pointBatch.rows.coefficient + index) + 8 * first,
        );
      }
    };
  }

  /** Each table's record, and the offsets of all positions in a cell. */
  atNodes(): { address: number; offsets: number[] }[] {
    const { mesh, cellNodes } = this.grid;
    const shape = mesh.counts.map(() => this.positions.length);
    const points = this.tables.length > 0 ? range(cellNodes).map((node) => unravel(node, shape)) : [];
    return this.offsetsOf(points).map((offsets, index) => ({ address: this.tables[index].record, offsets }));
  }

  /** Per coefficient and point, the bytes from the start of a cell's values. */
  private offsetsOf(points: Matrix): number[][] {
    const { realBytes } = this.runtime.heap;
    return this.hamiltonian.coefficients.map(({ axes }) =>
      points.map((point) =>
        point.reduce(
          (offset, index, axis) =>
            axes & (1 << axis) ? offset * this.positions.length + realBytes * index : offset,
          0,
        ),
      ),
    );
  }

  private tabulate({ axes, evaluator }: Coefficient): CoefficientTable {
    const { heap } = this.runtime;
    const { mesh, firstSegments } = this.grid;
    const varies = mesh.counts.map((_, axis) => (axes & (1 << axis)) !== 0);
    const points = tensorPoints(
      varies.map((used, axis) =>
        used ? mesh.pointsAlong(axis, this.positions) : singlePoint(mesh.lower[axis]),
      ),
    );
    const cellBytes = heap.realBytes * points.perCell;
    const table = heap.allocate(cellBytes * points.cells);
    // Not checked for NaN: the formula may use a coefficient only where it is defined.
    points.evaluate(evaluator, 0, (values, cell) =>
      heap.reals(table + cell * cellBytes, values.length).set(values),
    );

    const segments = mesh.counts.map((count, axis) => (varies[axis] ? count : 1));
    const strides = varies.map((used, axis) => (used ? cellBytes * product(segments.slice(axis + 1)) : 0));
    // Segments are numbered through all axes, and addresses wrap at 2³², so the base may lie below zero.
    const base = strides.reduce(
      (address, stride, axis) => address - Math.imul(stride, firstSegments[axis]),
      table,
    );
    const shape = varies.map((used) => (used ? this.positions.length : 1));
    const record = heap.storeRecord(CoefficientRecord, {
      values: base,
      segmentStrides: heap.storeI32(strides),
    });
    return { record, address: table, segments, shape };
  }
}
