import { product } from '../base/lists.js';
import type { CellPoints } from '../formula/field/tabulate.js';
import type { Reals } from '../runtime/heap.js';
import type { Basis } from './basis/basis.js';
import type { Quadrature } from './basis/legendre.js';
import { Domain, type Place, type Places } from './domain.js';
import type { PlaceList } from './place-list.js';
import { treePoints } from './tree-points.js';
import type { Tree } from './tree.js';

/** The leaves of a tree at one time, as the cells of a mesh. */
export class TreeMesh extends Domain {
  readonly cells: number;
  readonly factors: number;
  readonly periodic: readonly boolean[];
  readonly tree: Tree;
  /** Each cell's slot in the tree. */
  readonly slots: readonly number[];
  /** The highest level of a cell. */
  readonly depth: number;
  private readonly cellsBySlot: Int32Array;

  constructor(tree: Tree) {
    super(tree.roots.lower, tree.roots.upper);
    this.tree = tree.clone();
    this.slots = tree.leaves();
    this.cells = this.slots.length;
    this.factors = this.dimension;
    this.periodic = tree.roots.periodic;
    this.depth = this.slots.reduce((depth, slot) => Math.max(depth, tree.levels[slot]), 0);
    this.cellsBySlot = new Int32Array(tree.end);
    this.slots.forEach((slot, cell) => (this.cellsBySlot[slot] = cell));
  }

  get spacings(): number[] {
    return this.tree.roots.spacings.map((spacing) => spacing / 2 ** this.depth);
  }

  basis(degree: number): Basis {
    return this.tree.roots.basis(degree);
  }

  quadrature(count: number): Quadrature {
    return this.tree.roots.quadrature(count);
  }

  points(positions: readonly number[]): CellPoints {
    return treePoints(
      this.tree,
      this.slots,
      this.lower.map(() => positions),
    );
  }

  widths(cell: number): number[] {
    return this.lower.map((_, axis) => this.tree.width(this.slots[cell], axis));
  }

  volumeOf(cell: number): number {
    return product(this.widths(cell));
  }

  positionSlope(cell: number, coordinate: number, axis: number): number {
    return coordinate === axis ? 1 / this.tree.width(this.slots[cell], axis) : 0;
  }

  pointIn(cell: number, position: readonly number[]): number[] {
    const slot = this.slots[cell];
    return position.map(
      (share, axis) => this.tree.lowerEnd(slot, axis) + share * this.tree.width(slot, axis),
    );
  }

  locatePoint(point: ArrayLike<number>): Places | undefined {
    return this.tree.roots.locatePoint(point)?.flatMap(({ cell, position }) => this.descend(cell, position));
  }

  addPlaces(points: Float64Array, at: number, list: PlaceList): void {
    const { tree, dimension, rounding } = this;
    const first = list.size;
    tree.roots.addPlaces(points, at, list);
    // Until its turn, a place holds a slot of the tree.
    for (let place = first; place < list.size; place++) {
      for (let slot; tree.isSplit[(slot = list.cells[place])];) {
        const others = list.size;
        list.cells[place] = tree.families[slot];
        for (let axis = 0; axis < dimension; axis++) {
          const share = list.positions[place * dimension + axis];
          const bit = 1 << (dimension - 1 - axis);
          const isOnFace = Math.abs(share - 0.5) * tree.width(slot, axis) <= rounding[axis];
          const half = Number(!isOnFace && share > 0.5);
          for (let index = others - 1, end = list.size; index < end; index++) {
            const own = index < others ? place : index;
            if (isOnFace) {
              const upper = list.duplicate(own);
              list.cells[upper] += bit;
              list.positions[upper * dimension + axis] = 2 * share - 1;
            }
            list.cells[own] += half * bit;
            list.positions[own * dimension + axis] = 2 * share - half;
          }
        }
      }
      list.cells[place] = this.cellsBySlot[list.cells[place]];
    }
  }

  offset(from: readonly number[], to: readonly number[]): number[] {
    return this.tree.roots.offset(from, to);
  }

  leaves(from: readonly number[], offset: readonly number[]): boolean {
    return this.tree.roots.leaves(from, offset);
  }

  /** The values of these cells, from a field by slots. */
  gather(field: Reals, cellNodes: number): Float64Array {
    const values = new Float64Array(this.cells * cellNodes);
    this.slots.forEach((slot, cell) =>
      values.set(field.subarray(slot * cellNodes, (slot + 1) * cellNodes), cell * cellNodes),
    );
    return values;
  }

  private descend(slot: number, position: readonly number[]): Place[] {
    const { tree } = this;
    if (!tree.isSplit[slot]) return [{ cell: this.cellsBySlot[slot], position }];
    let halves = [{ corner: 0, own: [] as number[] }];
    position.forEach((share, axis) => {
      const isOnFace = Math.abs(share - 0.5) * tree.width(slot, axis) <= this.rounding[axis];
      halves = halves.flatMap(({ corner, own }) =>
        (isOnFace ? [0, 1] : [Number(share > 0.5)]).map((half) => ({
          corner: 2 * corner + half,
          own: [...own, 2 * share - half],
        })),
      );
    });
    return halves.flatMap(({ corner, own }) => this.descend(tree.families[slot] + corner, own));
  }
}
