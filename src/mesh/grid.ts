import { BAND_EDGE, Kind } from '../../build/abi.js';
import { runningTotals } from '../base/lists.js';
import type { CellRange } from '../base/ranges.js';
import type { Evaluator } from '../formula/field/evaluator.js';
import { CellList } from '../runtime/cell-list.js';
import type { Heap, Reals } from '../runtime/heap.js';
import type { AddressOf } from '../runtime/records.js';
import type { CellBasis } from './basis/basis.js';
import type { DataSide } from './data-side.js';
import type { ConformingMesh } from './domain.js';

export interface Tabulation {
  field: string;
  evaluator: Evaluator;
  time?: number;
  cells?: ArrayLike<number>;
  allowed?: number;
  positions?: readonly number[];
}

type FaceKind = DataSide['kind'] | 'extrapolate';
const KINDS = { dirichlet: Kind.Dirichlet, neumann: Kind.Neumann, wall: Kind.Wall, extrapolate: Kind.Open };

/** The neighbour code of a face with data. See assembly/mesh/grid.ts. */
export const faceCode = (index: number, kind: FaceKind): number => -3 - (4 * index + KINDS[kind]);

export const faceOfCode = (code: number): { index: number; kind: FaceKind } => ({
  index: (-3 - code) >> 2,
  kind: (Object.keys(KINDS) as FaceKind[]).find((kind) => KINDS[kind] === ((-3 - code) & 3)) as FaceKind,
});

/** A mesh as the kernels see it: a list of cells with explicit neighbours, and a value at each of their nodes. */
export abstract class Grid<
  Mesh extends ConformingMesh = ConformingMesh,
  Basis extends CellBasis = CellBasis,
> {
  /** Of the kernels' record. */
  abstract readonly address: AddressOf<'Grid'>;
  /** Where the values of a face are, in its own reference coordinates. */
  abstract readonly facePositions: readonly number[];
  abstract readonly faceNodes: number;
  /** The cells that this process owns. */
  readonly all: CellList;
  /** The cells to update. */
  active: CellList;
  readonly dimension: number;
  /** That there is room for. On a tree, not all are in use. */
  readonly cells: number;
  readonly cellNodes: number;
  readonly cellBytes: number;
  readonly nodes: number;
  /** Faces with data are numbered side after side; the last entry is their count. */
  readonly firstDataFaces: readonly number[];
  protected readonly neighbours: number;

  constructor(
    protected readonly heap: Heap,
    readonly mesh: Mesh,
    readonly basis: Basis,
    readonly dataSides: readonly DataSide[],
    slots = mesh.cells,
  ) {
    const { cells, cellFaces } = mesh;
    this.dimension = mesh.dimension;
    this.cells = slots;
    this.cellNodes = basis.weights.length ** mesh.factors;
    this.cellBytes = heap.realBytes * this.cellNodes;
    this.nodes = slots * this.cellNodes;
    this.firstDataFaces = runningTotals(dataSides.map(({ faces }) => faces.length));
    this.neighbours = heap.allocate(4 * cellFaces * slots);
    this.all = this.active = CellList.allocate(heap, slots).assignRanges(mesh.owned);

    const links = this.links();
    for (let cell = 0; cell < cells; cell++) {
      for (let face = 0; face < cellFaces; face++) links[cell * cellFaces + face] = mesh.across(cell, face);
    }
    dataSides.forEach(({ faces, kind }, side) =>
      faces.forEach((face, index) => (links[face] = faceCode(this.firstDataFaces[side] + index, kind))),
    );
  }

  /** No cell from here on holds values. */
  get heldCells(): number {
    return this.cells;
  }

  /** Those that a checkpoint holds. */
  get storedCells(): CellRange[] {
    return this.mesh.owned;
  }

  /** On a tree: whether its values only follow its children's. */
  isParent?(cell: number): boolean;

  /** The listener is told of each batch of cells that refinement adds, in whole families, once they hold φ. */
  onNewCells?(listener: (cells: readonly number[]) => void): void;

  /**
   * Evaluates a user's field at the nodes, or at other positions, of at least these cells, or of all. `take` gets the values of
   * successive cells, and the first one's number. They are finite, or the one infinity that is `allowed`.
   */
  tabulate(
    { field, evaluator, time = 0, allowed, positions = this.basis.nodes }: Tabulation,
    take: (values: Float64Array, cell: number) => void,
  ): void {
    this.mesh.points(positions).evaluateFinite(field, evaluator, time, take, allowed);
  }

  /** The nodes next to one, in its cell or across a face. */
  abstract nodesBeside(node: number): number[];

  /** Room for one value per node. */
  allocateField(): number {
    return this.heap.allocate(this.cellBytes * this.cells);
  }

  /** A view of a field in the cells that hold values, or in `count` from one on. */
  view(field: number, cell = 0, count = this.heldCells): Reals {
    return this.heap.reals(field + cell * this.cellBytes, count * this.cellNodes);
  }

  nodePosition(node: number): number[] {
    return this.mesh.points(this.basis.nodes).point(node);
  }

  /** Runs `work` with other cells active. */
  within(cells: CellList, work: () => void): void {
    const { active } = this;
    this.active = cells;
    try {
      work();
    } finally {
      this.active = active;
    }
  }

  /** Makes each inner face of these cells a boundary unless the cells on both sides are in use. */
  relink(cells: readonly number[], isUsed: (cell: number) => boolean): void {
    const { mesh } = this;
    const links = this.links();
    for (const cell of cells) {
      for (let face = 0; face < mesh.cellFaces; face++) {
        const other = mesh.across(cell, face);
        if (other < 0) continue;
        const isLinked = isUsed(cell) && isUsed(other);
        links[mesh.cellFaces * cell + face] = isLinked ? other : BAND_EDGE;
        links[mesh.cellFaces * other + mesh.facing(cell, face)] = isLinked ? cell : BAND_EDGE;
      }
    }
  }

  /** Those with Dirichlet or Neumann data. */
  cellsWithData(): number[] {
    return this.dataSides
      .filter(({ kind }) => kind !== 'wall')
      .flatMap(({ faces }) => Array.from(faces, (face) => Math.floor(face / this.mesh.cellFaces)));
  }

  /** A view of the neighbour codes. */
  links(): Int32Array {
    return this.heap.i32(this.neighbours, this.mesh.cellFaces * this.cells);
  }
}
