import { SLOPE_CAP, Trace } from '../../../../build/abi.js';
import { dot, range } from '../../../base/lists.js';
import type { BatchKernel } from '../../../formula/hamiltonian/hamiltonian.js';
import { PointBatch } from '../../../formula/hamiltonian/point-batch.js';
import type { DataSide } from '../../../mesh/data-side.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import type { Context } from '../common/scheme.js';
import type { SimplexBoundary } from './boundary.js';

const FACES_AT_ONCE = 64;

/** By what it sets, a condition fades in as the inward part of the velocity rises to this share of its size. */
const CLEAR_INFLOW = { value: 0.003, slope: 0.1 };

/** A wall's slope is sought within this many times the steepest, by this many halvings. */
const HALVINGS = 8;

/** Data has jumped if its gap to φ implies a slope of this many times the cell's, plus this share of the steepest. */
const [JUMP_SLOPES, JUMP_FLOOR] = [2, 0.05];

/** An inward part of the velocity below this share of its size is rounding. */
const GRAZING = 1e-7;

/**
 * Decides, once a step, what each boundary node imposes. The scheme upwinds axis by axis, so on a slanted face it would
 * take in data even where characteristics leave; there the condition is dropped here. A wall gets the least outward
 * slope at which nothing comes in, which is the state constraint of Soner (1986).
 */
export class BoundaryFlow {
  private readonly pointBatch: PointBatch;
  private readonly hamiltonian: BatchKernel;
  /** Per coefficient and node. */
  private readonly coefficients: Float64Array[];
  /** Runs of faces that fit the batch, and have one kind of condition. */
  private readonly runs: { first: number; end: number; kind?: DataSide['kind'] }[] = [];
  /** Per point of the batch. */
  private readonly slopes: Float64Array;
  private readonly outflows: Float64Array;

  constructor(
    private readonly context: Context<SimplexGrid>,
    private readonly boundary: SimplexBoundary,
  ) {
    const { runtime, grid, hamiltonian } = context;
    const { mesh, boundaryFaces, firstDataFaces, dataSides } = grid;
    const capacity = FACES_AT_ONCE * grid.faceNodes;
    this.pointBatch = new PointBatch(runtime.heap, hamiltonian, capacity);
    this.hamiltonian = hamiltonian.pointwise(capacity);
    [this.slopes, this.outflows] = range(2).map(() => new Float64Array(capacity));
    const points = mesh.facePoints(boundaryFaces, grid.facePositions);
    this.coefficients = hamiltonian.coefficients.map(({ evaluator }) => {
      const table = new Float64Array(points.cells * points.perCell);
      points.evaluate(evaluator, 0, (values, face) => table.set(values, face * points.perCell));
      return table;
    });
    firstDataFaces.forEach((start, side) => {
      const end = firstDataFaces[side + 1] ?? boundaryFaces.length;
      for (let first = start; first < end; first += FACES_AT_ONCE)
        this.runs.push({
          first,
          end: Math.min(first + FACES_AT_ONCE, end),
          kind: dataSides.at(side)?.kind,
        });
    });
  }

  /** It also raises the `shares` of cells where a slope comes in, which only the subcells can impose stably. */
  renew(field: number, time: number, scales: readonly number[], shares: number): void {
    const {
      runtime: { heap },
      grid,
    } = this.context;
    const { slopes, outflows, boundary } = this;
    const { faceNodes } = grid;
    boundary.findGhosts(field, true);
    for (const { first, end, kind } of this.runs) {
      const count = (end - first) * faceNodes;
      const rules = heap.f64(boundary.rules + 8 * first * faceNodes, count);
      const findOutflows = this.prepare(field, first, end, time, scales);
      if (kind === 'wall') {
        const cap = SLOPE_CAP * Math.max(...scales);
        rules.fill(cap);
        for (let step = cap, left = HALVINGS; left >= 0; left--, step /= 2) {
          for (let point = 0; point < count; point++) slopes[point] = rules[point] - step;
          findOutflows();
          for (let point = 0; point < count; point++) if (!(outflows[point] < -GRAZING)) rules[point] -= step;
        }
        // At either end of the search, no slope makes a difference: the flow only leaves, or only comes in.
        for (let point = 0; point < count; point++)
          if (Math.abs(rules[point]) > 0.99 * cap) rules[point] *= Infinity;
        continue;
      }
      findOutflows();
      rules.set(outflows.subarray(0, count));
      slopes.set(heap.f64(boundary.ghosts + 8 * first * faceNodes, count));
      findOutflows();
      for (let point = 0; point < count; point++) {
        const inflow = -Math.min(rules[point], outflows[point]) - GRAZING;
        const share = Math.min(
          Math.max(inflow / CLEAR_INFLOW[kind === 'dirichlet' ? 'value' : 'slope'], 0),
          1,
        );
        // Where nothing moves yet, the condition may be what starts it.
        rules[point] = Number.isNaN(share) ? 1 : share;
        const at =
          shares +
          8 * Math.floor(grid.boundaryFaces[first + Math.floor(point / faceNodes)] / grid.mesh.cellFaces);
        if (kind !== 'dirichlet' && share > heap.read(at)) heap.write(at, share);
      }
    }
  }

  /**
   * Gives the subcells the cells where Dirichlet data has just jumped in time, and those within two faces. The sensor
   * would find them only after a step, and the ripples of that step are as deep on every mesh.
   */
  catchJumps(field: number, scale: number, shares: number): void {
    const {
      runtime: { heap },
      grid: { mesh, cells, dimension, faceNodes, boundaryFaces },
    } = this.context;
    const { boundary } = this;
    // Only the whole polynomial leaves no gap to smooth data.
    boundary.findGhosts(field, true, Trace.Whole);
    const [rules, ghosts] = [boundary.rules, boundary.ghosts].map((at) =>
      heap.f64(at, faceNodes * boundaryFaces.length),
    );
    const own = heap.f64(shares, cells);
    let found: number[] = [];
    for (const { first, end, kind } of this.runs) {
      for (let face = first; kind === 'dirichlet' && face < end; face++) {
        const cell = Math.floor(boundaryFaces[face] / mesh.cellFaces);
        if (own[cell] === 1) continue;
        const gradient = heap.f64(boundary.meanGradients + 8 * face * dimension, dimension);
        const mean = dot(gradient, boundary.normal(face));
        const most = JUMP_SLOPES * Math.sqrt(dot(gradient, gradient)) + JUMP_FLOOR * scale;
        for (let node = face * faceNodes; node < (face + 1) * faceNodes; node++)
          if (rules[node] * Math.abs(ghosts[node] - mean) > most) found.push(cell);
      }
    }
    for (let ring = 0; ring < 2; ring++)
      found = [...new Set(found)]
        .flatMap((cell) => [cell, ...range(mesh.cellFaces).map((face) => mesh.across(cell, face))])
        .filter((cell) => cell >= 0);
    for (const cell of found) own[cell] = 1;
  }

  /**
   * Sets `slopes` to the outward ones of the cells' mean gradients. The returned function fills `outflows` with the
   * outward share of the velocity, or NaN where it is zero, for those gradients with whatever outward slopes are set then.
   */
  private prepare(
    field: number,
    first: number,
    end: number,
    time: number,
    scales: readonly number[],
  ): () => void {
    const {
      runtime: { heap },
      grid,
    } = this.context;
    const { pointBatch, slopes, outflows } = this;
    const { dimension, faceNodes } = grid;
    const { rows } = pointBatch;
    const [faces, count] = [end - first, (end - first) * faceNodes];
    const row = (index: number): Float64Array => heap.f64(pointBatch.row(index), count);
    const normals = this.boundary.normals.subarray(first * dimension, end * dimension);
    const tangents = heap.f64(this.boundary.meanGradients + 8 * first * dimension, faces * dimension).slice();
    const values = row(rows.value);
    for (let face = 0; face < faces; face++) {
      let slope = 0;
      for (let at = face * dimension; at < (face + 1) * dimension; at++) slope += normals[at] * tangents[at];
      for (let at = face * dimension; at < (face + 1) * dimension; at++) tangents[at] -= slope * normals[at];
      const nodal =
        field + 8 * grid.cellNodes * Math.floor(grid.boundaryFaces[first + face] / (dimension + 1));
      let mean = 0;
      for (let node = 0; node < grid.cellNodes; node++)
        mean += grid.basis.weights[node] * heap.read(nodal + 8 * node);
      for (let point = face * faceNodes; point < (face + 1) * faceNodes; point++) {
        slopes[point] = slope;
        values[point] = mean;
      }
    }
    this.coefficients.forEach((table, index) =>
      row(rows.coefficient + index).set(table.subarray(first * faceNodes, end * faceNodes)),
    );
    const [gradients, speeds] = [rows.gradient, rows.speed].map((start) =>
      range(dimension).map((axis) => row(start + axis)),
    );

    // Where ∇φ vanishes, rounding must not set its direction.
    const nudge = GRAZING * Math.max(...scales);

    return () => {
      gradients.forEach((gradient, axis) => {
        for (let at = axis, point = 0; point < count; at += dimension) {
          for (const last = point + faceNodes; point < last; point++)
            gradient[point] = tangents[at] + (slopes[point] + nudge) * normals[at];
        }
      });
      this.hamiltonian(pointBatch, 0, count, time, scales);
      for (let at = 0, point = 0; point < count; at += dimension) {
        for (const last = point + faceNodes; point < last; point++) {
          let [outward, square] = [0, 0];
          for (let axis = 0; axis < dimension; axis++) {
            outward += speeds[axis][point] * normals[at + axis];
            square += speeds[axis][point] * speeds[axis][point];
          }
          outflows[point] = outward / Math.sqrt(square);
        }
      }
    };
  }
}
