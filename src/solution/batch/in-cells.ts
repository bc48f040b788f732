import { range } from '../../base/lists.js';
import { type Matrix, tensorMap } from '../../base/matrix.js';
import type { CellSampler } from '../mesh-field.js';
import type { PiecewisePolynomial } from '../polynomial.js';
import { AREA, copy, inBothLanes, workspace } from './workspace.js';

/** Applies an interpolation along each factor of many cells at once. */
export function cellInterpolator(
  { mesh: { factors }, nodal, cellNodes }: PiecewisePolynomial,
  matrix: Matrix,
): CellSampler {
  const [points, nodes] = [matrix.length, matrix[0].length];
  const perCell = points ** factors;
  const size = Math.max(perCell, cellNodes);
  if (Math.max(size, 2 * points * (nodes + 1)) > AREA) {
    // Not even one cell fits the workspace.
    const interpolate = tensorMap(matrix, factors);
    return (cells, out) =>
      cells.forEach((cell, slot) => {
        const own = nodal.subarray(cell * cellNodes, (cell + 1) * cellNodes);
        out.set(Number.isFinite(own[0]) ? interpolate(own) : interpolate(own).fill(own[0]), slot * perCell);
      });
  }
  const space = workspace();
  const { kernels, doubles, areas } = space;
  const atOnce = Math.ceil(AREA / 16 / size);
  const lanes = inBothLanes(matrix);
  const [ownPlaces, oneSegment] = [Int32Array.from(range(points + 1)), new Int32Array(points)];
  return (cells, out) => {
    space.clearTables();
    const [weights, starts, slots] = [
      space.storeF64(lanes),
      space.storeI32(ownPlaces),
      space.storeI32(oneSegment),
    ];
    for (let first = 0; first < cells.length; first += atOnce) {
      const count = Math.min(atOnce, cells.length - first);
      let [from, to] = areas;
      for (let slot = 0; slot < count; slot++)
        copy(nodal, cells[first + slot] * cellNodes, doubles, (from >> 3) + slot * cellNodes, cellNodes);
      for (let axis = factors - 1, inner = 1; axis >= 0; axis--, inner *= points) {
        kernels.interpolateAxis(
          from,
          to,
          1,
          1,
          count * nodes ** axis,
          nodes,
          inner,
          points,
          starts,
          slots,
          weights,
        );
        [from, to] = [to, from];
      }
      copy(doubles, from >> 3, out, first * perCell, count * perCell);
    }
  };
}
