import { HjdgError } from '../base/errors.js';
import type { BoxMesh } from './box-mesh.js';

/**
 * Binary trees, quadtrees and so on, one on each cell of a box. A cell lives in a slot: the roots first, and then
 * families of 2^dimension. A child's corner is its place in its family, with the last axis in the lowest bit.
 */
export class Tree {
  readonly familySize: number;
  /** No slot from here on has ever been used. */
  end: number;
  leafCount: number;
  readonly levels: Uint8Array;
  readonly parents: Int32Array;
  /** The first slot of a cell's children, or zero. They are part of the mesh only if it `isSplit`. */
  readonly families: Int32Array;
  readonly isSplit: Uint8Array;
  /** Per slot and axis, its number among all cells of its level along that axis. */
  readonly indices: Int32Array;
  private readonly free: number[] = [];

  constructor(
    readonly roots: BoxMesh,
    readonly slots: number,
  ) {
    const { dimension, cells } = roots;
    this.familySize = 2 ** dimension;
    this.end = this.leafCount = cells;
    this.levels = new Uint8Array(slots);
    this.parents = new Int32Array(slots);
    this.families = new Int32Array(slots);
    this.isSplit = new Uint8Array(slots);
    this.indices = new Int32Array(slots * dimension);
    for (let at = 0; at < cells * dimension; at++)
      this.indices[at] = roots.segment(Math.floor(at / dimension), at % dimension);
  }

  /** Gives a cell slots for children, unless it has them. */
  addFamily(cell: number): void {
    if (this.families[cell]) return;
    const {
      indices,
      familySize,
      roots: { dimension },
    } = this;
    if (this.free.length === 0 && this.end + familySize > this.slots) {
      const message = `refining further needs room for more than ${this.slots} cells, parents included. Use fewer levels or a lower degree, or raise adapt.maxCells if you set it.`;
      throw new HjdgError('too-large', message, { field: 'adapt' });
    }
    const first = (this.families[cell] = this.free.pop() ?? (this.end += familySize) - familySize);
    for (let corner = 0, child = first; corner < familySize; corner++, child++) {
      this.levels[child] = this.levels[cell] + 1;
      this.parents[child] = cell;
      for (let axis = 0; axis < dimension; axis++)
        indices[child * dimension + axis] =
          2 * indices[cell * dimension + axis] + ((corner >> (dimension - 1 - axis)) & 1);
    }
  }

  removeFamily(cell: number): void {
    if (this.families[cell]) this.free.push(this.families[cell]);
    this.families[cell] = 0;
  }

  setSplit(cell: number, isSplit: boolean): void {
    this.isSplit[cell] = Number(isSplit);
    this.leafCount += (isSplit ? 1 : -1) * (this.familySize - 1);
  }

  rootOf(cell: number): number {
    return this.levels[cell] === 0 ? cell : this.rootOf(this.parents[cell]);
  }

  /** Whether a slot's cell is part of the mesh, as a leaf or above one. */
  isReal(cell: number): boolean {
    return cell < this.roots.cells || this.isSplit[this.parents[cell]] === 1;
  }

  /** The cell of a level with these indices, or the leaf that holds it. They must lie in the box. */
  find(level: number, indices: ArrayLike<number>): number {
    const { counts, dimension } = this.roots;
    let cell = 0;
    for (let axis = 0; axis < dimension; axis++) cell = cell * counts[axis] + (indices[axis] >> level);
    for (let bit = level - 1; bit >= 0 && this.isSplit[cell]; bit--) {
      let corner = 0;
      for (let axis = 0; axis < dimension; axis++) corner = 2 * corner + ((indices[axis] >> bit) & 1);
      cell = this.families[cell] + corner;
    }
    return cell;
  }

  /** Depth first. */
  leaves(): number[] {
    const found: number[] = [];
    const visit = (cell: number): void => {
      if (!this.isSplit[cell]) return void found.push(cell);
      for (let corner = 0; corner < this.familySize; corner++) visit(this.families[cell] + corner);
    };
    for (let root = 0; root < this.roots.cells; root++) visit(root);
    return found;
  }

  /** The real cells: the roots, and then each split cell's family in turn. The order owes nothing to the slots. */
  byLevels(): number[] {
    const cells = Array.from({ length: this.roots.cells }, (_, root) => root);
    for (const cell of cells) if (this.isSplit[cell]) cells.push(...this.children(cell));
    return cells;
  }

  children(cell: number): number[] {
    return Array.from({ length: this.familySize }, (_, corner) => this.families[cell] + corner);
  }

  /** Whether each cell of `byLevels` is split. */
  shape(): Uint8Array {
    return Uint8Array.from(this.byLevels(), (cell) => this.isSplit[cell]);
  }

  /** Takes on a shape, by `merge` on every split cell and then `split` on those of the shape. Returns the new cells. */
  reshape(shape: Uint8Array, merge: (cell: number) => void, split: (cell: number) => void): number[] {
    for (const cell of this.byLevels().reverse()) if (this.isSplit[cell]) merge(cell);
    const cells = this.byLevels();
    for (let index = 0; index < cells.length; index++) {
      if (!shape[index]) continue;
      split(cells[index]);
      cells.push(...this.children(cells[index]));
    }
    return cells.slice(this.roots.cells);
  }

  static withShape(roots: BoxMesh, shape: Uint8Array): Tree {
    const tree = new Tree(roots, shape.length);
    const split = (cell: number): void => {
      tree.addFamily(cell);
      tree.setSplit(cell, true);
    };
    tree.reshape(shape, () => {}, split);
    return tree;
  }

  width(cell: number, axis: number): number {
    const level = this.levels[cell];
    return this.roots.width(axis, this.indices[cell * this.roots.dimension + axis] >> level) / (1 << level);
  }

  lowerEnd(cell: number, axis: number): number {
    const [level, index] = [this.levels[cell], this.indices[cell * this.roots.dimension + axis]];
    return this.roots.edges[axis][index >> level] + (index & ((1 << level) - 1)) * this.width(cell, axis);
  }

  /** A copy that later changes do not reach. */
  clone(): Tree {
    const copy = new Tree(this.roots, this.end);
    [copy.end, copy.leafCount] = [this.end, this.leafCount];
    for (const key of ['levels', 'parents', 'families', 'isSplit', 'indices'] as const)
      copy[key].set(this[key].subarray(0, copy[key].length));
    return copy;
  }
}
