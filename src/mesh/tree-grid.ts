import { GridRecord } from '../../build/abi.js';
import { range } from '../base/lists.js';
import { type CellRange, rangesOf } from '../base/ranges.js';
import type { CellPoints } from '../formula/field/tabulate.js';
import type { Heap } from '../runtime/heap.js';
import type { AddressOf } from '../runtime/records.js';
import type { Basis } from './basis/basis.js';
import type { BoxMesh } from './box-mesh.js';
import { CellGrid, nodesBesideInBoxes } from './cell-grid.js';
import type { DataSide } from './data-side.js';
import { faceCode, Grid, type Tabulation } from './grid.js';
import { treePoints } from './tree-points.js';
import { Tree } from './tree.js';

/** The roots alone, as a narrow band sees them. Its links are the tree's. */
class RootGrid extends CellGrid {
  constructor(
    heap: Heap,
    private readonly whole: TreeGrid,
  ) {
    super(heap, whole.mesh, whole.basis, whole.dataSides);
  }

  override relink(cells: readonly number[], isUsed: (cell: number) => boolean): void {
    this.whole.relink(cells, isUsed);
  }
}

/**
 * A tree as the kernels of boxes see it: each slot is a cell, with a segment of its own along each axis. Its owner
 * keeps the lists of cells, and any links between children, up to date.
 */
export class TreeGrid extends Grid<BoxMesh, Basis> {
  readonly address: AddressOf<'Grid'>;
  readonly facePositions: readonly number[];
  readonly faceNodes: number;
  readonly tree: Tree;
  readonly roots: CellGrid;
  /** Per face of the box, its place among the data sides, or −1. */
  readonly sideOfFace: readonly number[];
  private readonly segments: number;
  private readonly inverseWidths: number;
  private readonly listeners: ((cells: readonly number[]) => void)[] = [];

  constructor(heap: Heap, mesh: BoxMesh, basis: Basis, dataSides: readonly DataSide[], slots: number) {
    super(heap, mesh, basis, dataSides, slots);
    const { dimension, cellFaces } = mesh;
    this.facePositions = basis.nodes;
    this.faceNodes = this.cellNodes / basis.order;
    this.tree = new Tree(mesh, slots);
    this.roots = new RootGrid(heap, this);
    this.sideOfFace = range(cellFaces).map((face) =>
      dataSides.findIndex(({ faces }) => faces[0] % cellFaces === face),
    );
    this.segments = heap.allocate(4 * dimension * slots);
    this.inverseWidths = heap.allocate(8 * dimension * slots);
    this.address = heap.storeRecord(GridRecord, {
      dimension,
      order: basis.order,
      cellBytes: this.cellBytes,
      neighbours: this.neighbours,
      segments: this.segments,
      inverseWidths: this.inverseWidths,
    });
    this.active = this.all.copy(slots);
    for (let root = 0; root < mesh.cells; root++) this.measure(root);
    const links = this.links();
    for (const { faces } of dataSides)
      for (const face of faces)
        links[face] = this.boundaryCode(Math.floor(face / cellFaces), face % cellFaces);
  }

  override get heldCells(): number {
    return this.tree.end;
  }

  override get storedCells(): CellRange[] {
    return rangesOf(this.tree.byLevels());
  }

  /** Data faces are numbered side after side, with room for every slot on each. */
  boundaryCode(cell: number, face: number): number {
    const side = this.sideOfFace[face];
    return side < 0 ? -1 : faceCode(side * this.cells + cell, this.dataSides[side].kind);
  }

  /** Gives a cell slots for children, unless it has them. */
  addFamily(cell: number): void {
    const { tree } = this;
    if (tree.families[cell]) return;
    tree.addFamily(cell);
    for (let corner = 0; corner < tree.familySize; corner++) this.measure(tree.families[cell] + corner);
  }

  override isParent(cell: number): boolean {
    return this.tree.isSplit[cell] === 1;
  }

  override onNewCells(listener: (cells: readonly number[]) => void): void {
    this.listeners.push(listener);
  }

  announce(cells: readonly number[]): void {
    if (cells.length > 0) for (const listener of this.listeners) listener(cells);
  }

  pointsIn(cells: ArrayLike<number>, positions = this.basis.nodes): CellPoints {
    return treePoints(
      this.tree,
      cells,
      this.mesh.counts.map(() => positions),
    );
  }

  /** `take` gets one cell at a time. */
  override tabulate(
    { field, evaluator, time = 0, cells = this.all.cells, allowed, positions }: Tabulation,
    take: (values: Float64Array, cell: number) => void,
  ): void {
    const points = this.pointsIn(cells, positions);
    const { perCell } = points;
    points.evaluateFinite(
      field,
      evaluator,
      time,
      (values, first) => {
        for (let at = 0; at < values.length; at += perCell)
          take(values.subarray(at, at + perCell), cells[first + at / perCell]);
      },
      allowed,
    );
  }

  override nodePosition(node: number): number[] {
    return this.pointsIn([Math.floor(node / this.cellNodes)]).point(node % this.cellNodes);
  }

  nodesBeside(node: number): number[] {
    const links = this.links();
    return nodesBesideInBoxes(this, node, (cell, face) => {
      const other = links[cell * this.mesh.cellFaces + face];
      return other >= 0 && this.tree.isReal(other) ? other : -1;
    });
  }

  private measure(cell: number): void {
    for (let axis = 0, at = cell * this.dimension; axis < this.dimension; axis++, at++) {
      this.heap.writeI32(this.segments + 4 * at, at);
      this.heap.write(this.inverseWidths + 8 * at, 1 / this.tree.width(cell, axis));
    }
  }
}
