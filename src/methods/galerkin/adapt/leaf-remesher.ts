import { dot, range } from '../../../base/lists.js';
import { kronecker, type Matrix, multiply } from '../../../base/matrix.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Adaptivity } from '../../../problem/adapt.js';
import type { Context } from '../common/scheme.js';
import type { GradientForm } from '../gradient/gradient-form.js';
import type { Marks } from './marks.js';
import type { Remesher } from './remesher.js';
import { Transfer } from './transfer.js';

/**
 * Zhu and Qiu's refinement: each troubled leaf is split once, and each family of untroubled leaves is merged. Only
 * leaves hold values, and neighbours may differ by any number of levels.
 */
export class LeafRemesher implements Remesher {
  private readonly transfer: Transfer;
  /** Per axis and corner, from a child's nodal values to its part of the moments of the parent's gradient. */
  private readonly toMoments: Matrix[][];

  constructor(
    private readonly context: Context<TreeGrid>,
    private readonly scheme: GradientForm,
    private readonly marks: Marks,
    private readonly adapt: Adaptivity,
    private readonly onChange: () => void,
  ) {
    const { basis, dimension, tree } = context.grid;
    const { space } = scheme;
    const axes = range(dimension);
    this.transfer = new Transfer(context.runtime, context.grid);
    const halves = [0, 1].map((half) => basis.projectionFrom(basis.piece(1, half)));
    // A reference derivative doubles in the parent.
    this.toMoments = axes.map((axis) =>
      range(tree.familySize).map((corner) => {
        const projection = axes
          .map((other) => halves[(corner >> (dimension - 1 - other)) & 1])
          .reduce(kronecker);
        return multiply(multiply(space.moments(axis), projection), space.derivatives[axis]).map((row) =>
          row.map((entry) => 2 * entry),
        );
      }),
    );
  }

  remesh(state: number): number[] {
    const { grid } = this.context;
    const { adapt, marks } = this;
    const { tree } = grid;
    if (adapt.levels === 0) return [];
    const troubled = new Set(adapt.kinks ? this.scheme.findTroubled(state).cells : []);
    const [leaves, isAtFront] = [grid.all.cells.slice(), marks.followed(state)];
    for (const cell of leaves) if (isAtFront?.(cell) || marks.isInRegion(cell)) troubled.add(cell);
    const calm = leaves.filter((cell) => {
      const parent = tree.parents[cell];
      if (cell < grid.mesh.cells || cell !== tree.families[parent] || marks.isInRegion(parent)) return false;
      return range(tree.familySize).every(
        (corner) => !troubled.has(cell + corner) && !tree.isSplit[cell + corner],
      );
    });
    const added: number[] = [];
    try {
      for (const first of calm) this.merge(tree.parents[first], state);
      for (const cell of troubled) {
        if (tree.levels[cell] === adapt.levels) continue;
        this.addChildren(cell);
        this.transfer.split(cell, state);
        added.push(...tree.children(cell));
      }
    } finally {
      if (calm.length + added.length > 0) this.relist(added);
    }
    return added;
  }

  reshape(shape: Uint8Array): void {
    const { grid } = this.context;
    this.relist(
      grid.tree.reshape(
        shape,
        (cell) => this.dropChildren(cell),
        (cell) => this.addChildren(cell),
      ),
    );
  }

  private addChildren(cell: number): void {
    this.context.grid.addFamily(cell);
    this.context.grid.tree.setSplit(cell, true);
  }

  private dropChildren(cell: number): void {
    this.context.grid.tree.setSplit(cell, false);
    this.context.grid.tree.removeFamily(cell);
  }

  private relist(added: readonly number[]): void {
    const { grid } = this.context;
    const leaves = grid.tree.leaves();
    for (const list of [grid.all, grid.active]) list.assign(leaves);
    this.scheme.faces.list.renew();
    this.onChange();
    grid.announce(added);
  }

  /** The L2 projection of the gradient, which is blind to the children's constants; φ keeps its mean. */
  private merge(cell: number, state: number): void {
    const {
      runtime: { heap },
      grid: { tree, cellNodes },
    } = this.context;
    const { space } = this.scheme;
    const nodalOf = (own: number): Float64Array => heap.f64(state + 8 * cellNodes * own, cellNodes);
    const children = range(tree.familySize).map((corner) => nodalOf(tree.families[cell] + corner));
    const moments = this.toMoments.map((byCorner) =>
      space.shares.map((_, mode) =>
        children.reduce((sum, child, corner) => sum + dot(byCorner[corner][mode], child), 0),
      ),
    );
    const mean = children.reduce((sum, child) => sum + dot(space.weights, child), 0) / children.length;
    space.fit(
      moments,
      moments.map((_, axis) => tree.width(cell, axis)),
      mean,
      nodalOf(cell),
    );
    this.dropChildren(cell);
  }
}
