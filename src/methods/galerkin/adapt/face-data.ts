import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { DataSide } from '../../../mesh/data-side.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import { treePoints } from '../../../mesh/tree-points.js';
import type { Heap } from '../../../runtime/heap.js';
import type { FaceData } from '../common/boundary-data.js';

/** Boundary data on a tree. Each slot has room on every side; moving data is sampled for the active cells. */
export class TreeFaceData implements FaceData {
  readonly address: number;
  readonly usesTime: boolean;
  private readonly evaluators: Evaluator[];
  private sampled: { side: number; cells: number[]; samples: Float64Array[] }[] = [];
  private wallHeight = 0;

  constructor(
    private readonly heap: Heap,
    private readonly grid: TreeGrid,
    evaluatorOf: (side: DataSide) => Evaluator,
  ) {
    this.address = heap.allocate(8 * grid.faceNodes * grid.cells * grid.dataSides.length);
    this.evaluators = grid.dataSides.map(evaluatorOf);
    this.usesTime = this.evaluators.some(({ usesTime }) => usesTime);
    this.fill(grid.all.cells);
    grid.onNewCells((cells) => this.fill(cells));
  }

  raiseWalls(height: number): void {
    this.wallHeight = height;
    this.fill(this.grid.all.cells);
  }

  moveTo(time: number): void {
    this.sampleAt([time]);
    this.combine([1]);
  }

  sampleAt(times: readonly number[]): void {
    this.sampled = this.evaluators.flatMap(({ usesTime }, side) => {
      const cells = usesTime ? this.cellsOn(side, this.grid.active.cells) : [];
      return cells.length > 0
        ? [{ side, cells, samples: times.map((time) => this.sample(side, cells, time)) }]
        : [];
    });
  }

  combine(weights: readonly number[]): void {
    for (const { side, cells, samples } of this.sampled) {
      const combined = samples[0].map((first, node) =>
        weights.reduce((sum, weight, index) => sum + weight * (samples[index][node] - first), first),
      );
      this.store(side, cells, combined);
    }
  }

  private fill(candidates: Iterable<number>): void {
    this.grid.dataSides.forEach(({ kind }, side) => {
      const cells = this.cellsOn(side, candidates);
      if (cells.length === 0) return;
      const values = this.sample(side, cells, 0);
      this.store(side, cells, kind === 'wall' ? values.fill(this.wallHeight) : values);
    });
  }

  private cellsOn(side: number, candidates: Iterable<number>): number[] {
    const { tree, mesh, sideOfFace } = this.grid;
    const face = sideOfFace.indexOf(side);
    const axis = face >> 1;
    const found = [];
    for (const cell of candidates) {
      const end = face & 1 ? (mesh.counts[axis] << tree.levels[cell]) - 1 : 0;
      if (tree.indices[cell * mesh.dimension + axis] === end) found.push(cell);
    }
    return found;
  }

  private sample(side: number, cells: readonly number[], time: number): Float64Array {
    const { tree, mesh, basis, sideOfFace, faceNodes, dataSides } = this.grid;
    const face = sideOfFace.indexOf(side);
    const values = new Float64Array(cells.length * faceNodes);
    treePoints(
      tree,
      cells,
      mesh.counts.map((_, axis) => (axis === face >> 1 ? [face & 1] : basis.nodes)),
    ).evaluateFinite(dataSides[side].field, this.evaluators[side], time, (some, first) =>
      values.set(some, first * faceNodes),
    );
    return values;
  }

  private store(side: number, cells: readonly number[], values: Float64Array): void {
    const { faceNodes, cells: slots } = this.grid;
    const data = this.heap.f64(this.address + 8 * faceNodes * side * slots, faceNodes * slots);
    cells.forEach((cell, index) =>
      data.set(values.subarray(index * faceNodes, (index + 1) * faceNodes), cell * faceNodes),
    );
  }
}
