import type { Archive } from '../../../base/archive.js';
import { range, totalDegrees, unravel } from '../../../base/lists.js';
import { type Matrix, transpose } from '../../../base/matrix.js';
import type { CellBatch, SparseMap } from '../common/cell-batch.js';
import type { Discretization } from '../common/scheme.js';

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

/** A state and a trial step as Legendre modes of P^k, batch after batch of the active cells. */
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
    private readonly context: Discretization,
    private readonly batch: CellBatch,
  ) {
    const {
      runtime: { heap },
      grid: { dimension, basis, cells },
    } = context;
    this.size = totalDegrees(dimension, basis.degree).length;
    [this.state, this.trial] = range(2).map(() => heap.allocate(8 * this.size * (cells + batch.capacity)));
    this.toModal = axisSteps(dimension, basis.degree, (mode, node) => basis.toModal[mode][node]).map((step) =>
      batch.sparse(step),
    );
    this.toNodal = axisSteps(dimension, basis.degree, (mode, node) => basis.toNodal[node][mode])
      .map((step) => batch.sparse(transpose(step)))
      .reverse();
    this.scratch = range(3).map(() => batch.allocate());
    this.report = heap.allocate(16);
  }

  /** The current batch's part. */
  ofBatch(modes: number): number {
    return modes + 8 * this.size * this.batch.first;
  }

  fromNodal(field: number, modes: number): void {
    const { batch, scratch } = this;
    batch.forEachBatch(() => {
      batch.gather(field, scratch[2]);
      this.transform(this.toModal, scratch[2], this.ofBatch(modes));
    });
  }

  intoNodal(modes: number, field: number): void {
    const { batch, scratch } = this;
    batch.forEachBatch(() => {
      this.transform(this.toNodal, this.ofBatch(modes), scratch[2]);
      batch.scatter(scratch[2], field);
    });
  }

  /** The state's modes, cell after cell. `scratch` is a free field. */
  serialize(archive: Archive, scratch: number): void {
    const {
      batch,
      size,
      context: { runtime, grid },
    } = this;
    batch.forEachBatch(() => batch.keep(this.ofBatch(this.state), scratch, size));
    archive.cells('ader.modes', runtime.heap.f64(scratch, size * grid.cells), size);
    batch.forEachBatch(() => batch.gather(scratch, this.ofBatch(this.state), batch.cells, size));
  }

  /** Bounds on φ. They are NaN if any mode is not finite. */
  bounds(modes: number): { least: number; greatest: number } {
    const {
      batch,
      report,
      context: {
        runtime: { heap, kernels },
      },
    } = this;
    heap.write(report, Infinity);
    heap.write(report + 8, -Infinity);
    batch.forEachBatch(() => kernels.boundModes(this.ofBatch(modes), this.size, batch.count, report));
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
