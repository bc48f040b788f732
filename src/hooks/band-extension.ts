import type { CellGrid } from '../mesh/cell-grid.js';

/**
 * Fills a cell that joins the band with the mean of the linear continuations of its filled neighbours, and
 * returns false if it has none. No value comes nearer to zero than `margin`, whose sign is the cell's: values that
 * are too near would in time make a false front, while values that are too far do no harm.
 */
export function extendInto(
  grid: CellGrid,
  values: Float64Array,
  cell: number,
  margin: number,
  isFilled: (cell: number) => boolean,
): boolean {
  const { mesh, cellNodes } = grid;
  const { order, nodes } = grid.basis;
  const own = cell * cellNodes;
  let sources = 0;
  for (let axis = 0, stride = cellNodes / order; axis < mesh.dimension; axis++, stride /= order) {
    for (let side = 0; side < 2; side++) {
      const source = mesh.neighbour(cell, axis, side);
      if (source < 0 || !isFilled(source)) continue;
      if (sources++ === 0) values.fill(0, own, own + cellNodes);
      const ratio = mesh.width(axis, mesh.segment(cell, axis)) / mesh.width(axis, mesh.segment(source, axis));
      const [nearest, farthest] = side ? [0, order - 1] : [order - 1, 0];
      for (let block = 0; block < cellNodes; block += stride * order) {
        for (let line = block; line < block + stride; line++) {
          const near = values[source * cellNodes + line + nearest * stride];
          const slope =
            (near - values[source * cellNodes + line + farthest * stride]) / (nodes[order - 1] - nodes[0]);
          for (let node = 0; node < order; node++) {
            const continued = near + slope * (nodes[0] + ratio * (side ? 1 - nodes[node] : nodes[node]));
            values[own + line + node * stride] +=
              margin > 0 ? Math.max(continued, margin) : Math.min(continued, margin);
          }
        }
      }
    }
  }
  if (sources > 1) for (let node = own; node < own + cellNodes; node++) values[node] /= sources;
  return sources > 0;
}
