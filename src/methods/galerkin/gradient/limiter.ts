import { dot, range } from '../../../base/lists.js';
import type { TreeGrid } from '../../../mesh/tree-grid.js';
import type { Context } from '../common/scheme.js';
import type { CurlFree } from './curl-free.js';
import { ImaginaryCells } from './imaginary-cells.js';
import { smoothnessForm, storeStencils, wenoPoints } from './weno-tables.js';

/** For the values in a field: a cell's limited gradient along an axis at some points, but for a constant. The result is reused. */
type Rebuilder = (field: Float64Array) => (cell: number, axis: number) => Float64Array;

/** Zhong and Shu's, in 1D. */
function byPolynomials({ runtime: { heap, kernels }, grid }: Context<TreeGrid>): Rebuilder {
  const { tree, basis, mesh } = grid;
  const { order } = basis;
  const [address, form] = [heap.allocate(24 * order), heap.storeF64(smoothnessForm(basis).flat())];
  return (field) => (cell) => {
    const values = heap.f64(address, 3 * order);
    const [level, width] = [tree.levels[cell], tree.width(cell, 0)];
    const total = mesh.counts[0] << level;
    let count = 0;
    for (const step of [0, -1, 1]) {
      const index = tree.indices[cell] + step;
      if (!mesh.periodic[0] && (index < 0 || index >= total)) continue;
      let other = tree.find(level, [(index + total) % total]);
      while (tree.isSplit[other]) other = tree.families[other] + Number(step < 0);
      const ratio = width / tree.width(other, 0);
      for (const x of basis.nodes)
        values[count++] =
          basis.evaluate(field, other * order, [step > 0 ? (x - 1) * ratio : x * ratio - step], 0) /
          tree.width(other, 0);
    }
    kernels.blendPolynomials(address, count / order, order, form);
    return values.subarray(0, order);
  };
}

/** Qiu and Shu's, in 2D. */
function byMeans({ runtime: { heap, kernels }, grid }: Context<TreeGrid>): Rebuilder {
  const {
    tree,
    basis: { degree },
  } = grid;
  const width = 2 * degree - 1;
  const { length } = wenoPoints(degree).nodes;
  const [stencils, meansAt, valuesAt] = [
    storeStencils(heap, degree),
    heap.allocate(16 * width ** 2),
    heap.allocate(8 * length ** 2),
  ];
  const imaginary = new ImaginaryCells(grid);
  return (field) => {
    const [means, values] = [heap.f64(meansAt, 2 * width ** 2), heap.f64(valuesAt, length ** 2)];
    imaginary.read(field);
    return (cell, axis) => {
      // The first axis's turn gathers for both.
      for (let at = 0; axis === 0 && at < width ** 2; at++) {
        const [x, y] = [
          tree.indices[2 * cell] + Math.floor(at / width),
          tree.indices[2 * cell + 1] + (at % width),
        ];
        const mean = imaginary.meanAt(tree.levels[cell], x + 1 - degree, y + 1 - degree);
        means[at] = mean[0];
        means[width ** 2 + at] = mean[1];
      }
      kernels.rebuildFromMeans(stencils, meansAt + 8 * axis * width ** 2, valuesAt);
      return values;
    };
  };
}

/** Zhu and Qiu's limiters. They keep the means of φ and of its gradient, and fit a gradient to the rest. */
export function wenoLimiter(
  context: Context<TreeGrid>,
  space: CurlFree,
): (field: number, cells: Int32Array) => void {
  const {
    runtime: { heap },
    grid,
  } = context;
  const { dimension, basis, tree, cellNodes } = grid;
  const axes = range(dimension);
  const rule = dimension === 1 ? basis : wenoPoints(basis.degree);
  const [weights] = space.along(0, [rule.weights], [rule.weights]);
  const rebuilder = (dimension === 1 ? byPolynomials : byMeans)(context);
  const toMoments = axes.map((axis) => space.moments(axis, rule));
  const meanSlopes = axes.map((axis) =>
    space.weights.map((_, node) =>
      dot(
        space.weights,
        space.derivatives[axis].map((row) => row[node]),
      ),
    ),
  );

  return (address, cells) => {
    const field = heap.f64(address, grid.nodes);
    const rebuild = rebuilder(field);
    const nodalOf = (cell: number): Float64Array => field.subarray(cell * cellNodes, (cell + 1) * cellNodes);
    // Every cell is rebuilt from its neighbours as they were.
    const moments = Array.from(cells, (cell) =>
      axes.map((axis) => {
        const [values, width] = [rebuild(cell, axis), tree.width(cell, axis)];
        const shift = dot(meanSlopes[axis], nodalOf(cell)) - width * dot(weights, values);
        for (let point = 0; point < values.length; point++) values[point] = width * values[point] + shift;
        return toMoments[axis].map((row) => dot(row, values));
      }),
    );
    cells.forEach((cell, index) =>
      space.fit(
        moments[index],
        axes.map((axis) => tree.width(cell, axis)),
        dot(space.weights, nodalOf(cell)),
        nodalOf(cell),
      ),
    );
  };
}
