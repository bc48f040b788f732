import type { CellGrid } from '../../../mesh/cell-grid.js';
import type { CellSet } from '../../../mesh/cell-set.js';
import type { Reals } from '../../../runtime/heap.js';
import { type BandShape, beyondMargin, DEFAULT_LAYERS, LEAST_LAYERS } from './shape.js';

function extendInto(
  grid: CellGrid,
  values: Reals,
  cell: number,
  margin: number,
  steepest: number,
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
          const change = near - values[source * cellNodes + line + farthest * stride];
          const slope = Math.max(-steepest, Math.min(change, steepest)) / (nodes[order - 1] - nodes[0]);
          for (let node = 0; node < order; node++) {
            const continued = near + slope * (nodes[0] + ratio * (side ? 1 - nodes[node] : nodes[node]));
            values[own + line + node * stride] += beyondMargin(continued, margin);
          }
        }
      }
    }
  }
  if (sources > 1) for (let node = own; node < own + cellNodes; node++) values[node] /= sources;
  return sources > 0;
}

/** Layer by layer, so that a walk can stop at a cell that is already listed. */
function widenAlong(set: CellSet, links: Int32Array, cellFaces: number, axis: number, layers: number): void {
  const { cells } = set;
  for (let layer = 0, first = 0; layer < layers; layer++) {
    for (const end = cells.length; first < end; first++) {
      const at = cells[first] * cellFaces + 2 * axis;
      if (links[at] >= 0) set.add(links[at]);
      if (links[at + 1] >= 0) set.add(links[at + 1]);
    }
  }
}

export function bandOfBoxes(grid: CellGrid, halfWidth: number | true): BandShape {
  const { mesh } = grid;
  // The grid's own links will be cut at the band's edge.
  const links = grid.links().slice();
  const depths = mesh.counts.map((count, axis) =>
    halfWidth === true
      ? DEFAULT_LAYERS
      : Math.min(count, Math.max(LEAST_LAYERS, Math.ceil((halfWidth * count) / mesh.lengths[axis] - 1e-9))),
  );
  return {
    layers: Math.min(...depths),
    widen(set, isCore) {
      depths.forEach((layers, axis) => widenAlong(set, links, mesh.cellFaces, axis, isCore ? 1 : layers));
    },
    extendInto: (...args) => extendInto(grid, ...args),
  };
}
