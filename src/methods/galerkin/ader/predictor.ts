import { range, sum } from '../../../base/lists.js';
import { type Matrix, multiply } from '../../../base/matrix.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { CellBatch, SparseMap } from '../common/cell-batch.js';
import type { CoefficientTables, FillCoefficients } from '../common/coefficients.js';
import type { Discretization } from '../common/scheme.js';
import type { SpaceTime } from './space-time.js';

/** Every position along an axis that a node of the predictor or the centre of a face can have. */
export const positionsFor = (degree: number): number[] =>
  degree < 3 ? [0, 1, 0.5] : [0, 1, 0.5, 0.25, 0.75];

/** One iteration of (3.8): it takes H on some time levels, and renews the modes of φ from `firstMode` on. */
interface Pass {
  levels: { node: number; count: number; tau: number }[];
  /** To each gradient component, and then φ, at those nodes. */
  toNodes: SparseMap[];
  firstMode: number;
  update: SparseMap;
}

/** The ADER paper's local space-time Galerkin predictor (section 3), on a batch of cells. */
export class Predictor {
  /** The space modes of φ, which the caller fills, and then the time modes. */
  readonly modes: number;
  /** Its results are H at the nodes, and then the space modes of H. */
  private readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  private readonly fillCoefficients: FillCoefficients;
  private readonly fitSpace: SparseMap;
  private readonly passes: Pass[];
  private readonly toVolume: SparseMap;
  private readonly toError: SparseMap;
  private readonly errors: number;

  constructor(
    private readonly context: Discretization,
    private readonly batch: CellBatch,
    private readonly space: SpaceTime,
    coefficients: CoefficientTables,
  ) {
    const { runtime, hamiltonian } = context;
    const { nodes, modes, spaceModes, fitAll, degree } = space;
    this.modes = batch.allocate(modes.length);
    this.pointBatch = new PointBatch(runtime.heap, hamiltonian, (nodes.length + spaceModes) * batch.capacity);
    this.hamiltonian = hamiltonian.pointwise(this.pointBatch.capacity, false);
    this.fillCoefficients = coefficients.fillerAt(
      nodes.map(({ x }) => x.map((position) => positionsFor(degree).indexOf(position))),
    );
    this.fitSpace = batch.sparse(space.fitSpace);
    this.passes = this.planPasses();
    this.toVolume = batch.sparse(multiply(space.meanInTime, fitAll));
    // The last mode is the mean's highest power of τ, which a step of one order less would drop.
    this.toError = batch.sparse([fitAll[modes.length - 1].map((weight) => weight / (degree + 1) ** 2)]);
    this.errors = batch.allocate(1);
  }

  /**
   * Finds the time modes. `steps` holds −dt for each cell, and `volume` gets the space modes of φ − ∫ H dt.
   * Returns an estimate of the error in time.
   */
  predict(
    inverseWidths: number,
    steps: number,
    time: number,
    dt: number,
    scales: readonly number[],
    volume: number,
  ): number {
    const { batch, pointBatch, modes } = this;
    const { count } = batch;
    const { rows } = pointBatch;
    const results = pointBatch.row(rows.result);
    this.fillCoefficients(pointBatch, batch.cells, count);
    for (const { levels, toNodes, firstMode, update } of this.passes) {
      const first = levels[0].node;
      for (let axis = 0; axis < rows.dimension; axis++)
        toNodes[axis](
          modes,
          batch.point(pointBatch.row(rows.gradient + axis), first),
          batch.point(inverseWidths, axis),
        );
      toNodes.at(rows.dimension)?.(modes, batch.point(pointBatch.row(rows.value), first));
      for (const level of levels)
        this.hamiltonian(pointBatch, level.node * count, level.count * count, time + level.tau * dt, scales);
      if (first === 0) this.fitSpace(results, batch.point(results, this.space.nodes.length));
      update(results, batch.point(modes, firstMode), steps);
    }
    this.toVolume(results, volume, steps, modes);
    this.toError(results, this.errors, steps);
    return this.context.runtime.kernels.largestSize(this.errors, count);
  }

  /**
   * Each iteration gains one power of τ, and the paper runs k + 1 on all nodes. Fewer do: the last leaves the
   * gradient as H saw it, so that the cell and face integrals balance, and before it only the gradient must be right.
   */
  private planPasses(): Pass[] {
    const { batch, space } = this;
    const { usesValue } = this.context.hamiltonian;
    const { levels, modes, spaceModes, iteration, degree } = space;
    const inputs = [...range(space.dimension), ...(usesValue ? [undefined] : [])];
    const pass = (chosen: number[], fit: Matrix, firstMode = spaceModes): Pass => ({
      levels: chosen.map((level) => ({
        node: sum(levels.slice(0, level).map(({ length }) => length)),
        count: levels[level].length,
        tau: level / degree,
      })),
      toNodes: inputs.map((along) =>
        batch.sparse(
          space.at(
            chosen.flatMap((level) => levels[level]),
            along,
          ),
        ),
      ),
      firstMode,
      update: batch.sparse(multiply(iteration, fit).slice(firstMode - spaceModes)),
    });
    const later = range(degree).map((level) => level + 1);
    const between = usesValue
      ? later.slice(1).map(() => pass(later, space.fitAll))
      : degree === 3
        ? [pass([2], space.fitLinear(2))]
        : [];
    return [pass([0], space.fitLinear()), ...between, pass(later, space.fitAll, modes.length - degree)];
  }
}
