import { dot, extremesOf, rowsOf } from '../../../base/lists.js';
import type { SimplexGrid } from '../../../mesh/simplex-grid.js';
import { type BandShape, beyondMargin, DEFAULT_LAYERS, LEAST_LAYERS } from './shape.js';

/** Lists the cells about each vertex, with periodic images as one. */
function cellsByVertex({ mesh }: SimplexGrid): { starts: Int32Array; cells: Int32Array } {
  const { simplices, roots, cellFaces } = mesh;
  const starts = new Int32Array(roots.length + 1);
  for (const vertex of simplices) starts[roots[vertex]]++;
  for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex] += starts[vertex - 1];
  const cells = new Int32Array(simplices.length);
  simplices.forEach((vertex, at) => (cells[--starts[roots[vertex]]] = Math.floor(at / cellFaces)));
  return { starts, cells };
}

/** A layer is every cell that shares a vertex with the one before. */
export function bandOfSimplices(grid: SimplexGrid, halfWidth: number | true): BandShape {
  const { mesh, basis, cellNodes, dimension } = grid;
  const about = cellsByVertex(grid);
  const visitedIn = new Uint32Array(mesh.roots.length);
  const nodes = rowsOf(basis.nodes, dimension);
  const [layers, distance] = halfWidth === true ? [DEFAULT_LAYERS, 0] : [LEAST_LAYERS, halfWidth];
  let round = 0;
  return {
    layers,
    widen(set, isCore) {
      const { cells } = set;
      round++;
      for (
        let layer = 0, first = 0, covered = 0;
        isCore ? layer < 1 : layer < layers || covered < distance;
        layer++
      ) {
        for (const end = cells.length; first < end; first++) {
          for (let corner = 0; corner <= dimension; corner++) {
            const vertex = mesh.roots[mesh.simplices[cells[first] * (dimension + 1) + corner]];
            if (visitedIn[vertex] === round) continue;
            visitedIn[vertex] = round;
            for (let at = about.starts[vertex]; at < about.starts[vertex + 1]; at++) set.add(about.cells[at]);
          }
        }
        let thinnest = Infinity;
        for (let at = first; at < cells.length && distance > 0; at++)
          thinnest = Math.min(thinnest, mesh.height(cells[at]));
        covered += thinnest;
      }
    },
    extendInto(values, cell, margin, steepest, isFilled) {
      const own = values.subarray(cell * cellNodes, (cell + 1) * cellNodes);
      let sources = 0;
      for (let face = 0; face <= dimension; face++) {
        const source = mesh.across(cell, face);
        if (source < 0 || !isFilled(source)) continue;
        if (sources++ === 0) own.fill(0);
        const nodal = values.subarray(source * cellNodes, (source + 1) * cellNodes);
        const [least, greatest] = extremesOf(nodal);
        const flattening = greatest - least > steepest ? steepest / (greatest - least) : 1;
        const mean = dot(basis.weights, nodal);
        const slopes = basis.meanSlopes.map((row) => flattening * dot(row, nodal));
        const shift = mesh.shiftAcross(cell, face);
        const [start, ...ends] = Array.from(mesh.corners(cell), (vertex) => {
          const position = mesh.positionOf(
            source,
            mesh.vertex(vertex).map((x, axis) => x - shift[axis]),
          );
          return position.reduce(
            (sum, part, index) => sum + slopes[index] * (part - 1 / (dimension + 1)),
            mean,
          );
        });
        const changes = ends.map((end) => end - start);
        nodes.forEach(
          (position, node) => (own[node] += beyondMargin(start + dot(changes, position), margin)),
        );
      }
      if (sources > 1) for (let node = 0; node < cellNodes; node++) own[node] /= sources;
      return sources > 0;
    },
  };
}
