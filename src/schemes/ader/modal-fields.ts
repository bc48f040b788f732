import { range, totalDegrees, unravel } from '../../basis/lists.js';
import { type Matrix, transpose } from '../../basis/matrix.js';
import type { Ledger } from '../../checkpoint/ledger.js';
import type { Lots, SparseMap } from '../lots.js';
import type { Discretization } from '../scheme.js';

/** The steps from a cell's nodes to its modes of P^k, one axis at a time, each as a matrix from `weight(mode, node)`. */
function axisSteps(
  dimension: number,
  degree: number,
  weight: (mode: number, node: number) => number,
): Matrix[] {
  const indices = (modal: number): number[][] =>
    totalDegrees(modal, degree).flatMap((modes) =>
      range((degree + 1) ** (dimension - modal)).map((node) => [
        ...modes,
        ...unravel(
          node,
          range(dimension - modal).map(() => degree + 1),
        ),
      ]),
    );
  return range(dimension).map((axis) => {
    const columns = indices(axis);
    return indices(axis + 1).map((row) =>
      columns.map((column) =>
        row.every((index, other) => other === axis || index === column[other])
          ? weight(row[axis], column[axis])
          : 0,
      ),
    );
  });
}

/** A state and a trial step as Legendre modes of P^k, lot after lot of the active cells. */
export class ModalFields {
  /** Modes in a cell. */
  readonly size: number;
  state: number;
  trial: number;
  private readonly toModal: SparseMap[];
  private readonly toNodal: SparseMap[];
  private readonly scratch: number[];
  private readonly report: number;

  constructor(
    private readonly parts: Discretization,
    private readonly lot: Lots,
  ) {
    const {
      runtime: { heap },
      grid: { dimension, basis, cells },
    } = parts;
    this.size = totalDegrees(dimension, basis.degree).length;
    [this.state, this.trial] = range(2).map(() => heap.allocate(8 * this.size * (cells + lot.capacity)));
    this.toModal = axisSteps(dimension, basis.degree, (mode, node) => basis.toModal[mode][node]).map((step) =>
      lot.sparse(step),
    );
    this.toNodal = axisSteps(dimension, basis.degree, (mode, node) => basis.toNodal[node][mode])
      .map((step) => lot.sparse(transpose(step)))
      .reverse();
    this.scratch = range(3).map(() => lot.allocate());
    this.report = heap.allocate(16);
  }

  /** The current lot's part. */
  ofLot(modes: number): number {
    return modes + 8 * this.size * this.lot.first;
  }

  fromNodal(field: number, modes: number): void {
    const { lot, scratch } = this;
    lot.forEachLot(() => {
      lot.gather(field, scratch[2]);
      this.transform(this.toModal, scratch[2], this.ofLot(modes));
    });
  }

  intoNodal(modes: number, field: number): void {
    const { lot, scratch } = this;
    lot.forEachLot(() => {
      this.transform(this.toNodal, this.ofLot(modes), scratch[2]);
      lot.scatter(scratch[2], field);
    });
  }

  /** The state's modes, cell after cell. `scratch` is a free field. */
  carry(ledger: Ledger, scratch: number): void {
    const {
      lot,
      size,
      parts: { runtime, grid },
    } = this;
    lot.forEachLot(() => lot.keep(this.ofLot(this.state), scratch, size));
    ledger.cells('ader.modes', runtime.heap.f64(scratch, size * grid.cells), size);
    lot.forEachLot(() => lot.gather(scratch, this.ofLot(this.state), lot.cells, size));
  }

  /** Bounds on φ. They are NaN if any mode is not finite. */
  bounds(modes: number): { least: number; greatest: number } {
    const {
      lot,
      report,
      parts: {
        runtime: { heap, kernels },
      },
    } = this;
    heap.write(report, Infinity);
    heap.write(report + 8, -Infinity);
    lot.forEachLot(() => kernels.boundModes(this.ofLot(modes), this.size, lot.count, report));
    return { least: heap.read(report), greatest: heap.read(report + 8) };
  }

  private transform(steps: readonly SparseMap[], from: number, to: number): void {
    steps.forEach((step, index) =>
      step(
        index === 0 ? from : this.scratch[index - 1],
        index === steps.length - 1 ? to : this.scratch[index],
      ),
    );
  }
}
