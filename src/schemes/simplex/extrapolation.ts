import { difference, rowsOf } from '../../basis/matrix.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import { barycentric, type SimplexMesh } from '../../mesh/simplex-mesh.js';
import type { Heap } from '../../runtime/heap.js';

/** The chord's length, as a share of the geometric mean of the cell's height and the mesh's size. */
const CHORD = 0.47;

/** Walks from a point in a cell toward another, as far as the mesh reaches. `share` is how much of the way that is. */
function walk(
  mesh: SimplexMesh,
  cell: number,
  from: number[],
  to: number[],
): { cell: number; position: number[]; share: number } {
  for (let steps = 0; ; steps++) {
    const [start, end] = [from, to].map((point) => barycentric(mesh.positionOf(cell, point)));
    const exits = start.map((weight, face) =>
      end[face] < Math.min(weight - 1e-9, 0) ? weight / (weight - end[face]) : 1,
    );
    const share = Math.min(...exits);
    const face = exits.indexOf(share);
    if (share === 1 || mesh.across(cell, face) < 0 || steps > mesh.cells)
      return {
        cell,
        position: start.map((weight, corner) => weight + share * (end[corner] - weight)).slice(1),
        share,
      };
    const shift = mesh.shiftAcross(cell, face);
    [cell, from, to] = [mesh.across(cell, face), difference(from, shift), difference(to, shift)];
  }
}

/**
 * Where characteristics come in, an extrapolated slope feeds on itself: an error in it grows by as much again each time
 * that they cross the stretch it is measured on. One cell's slope would drift however fine the mesh, so the slope is that
 * of a chord along the normal, which spans more cells as the mesh is refined.
 *
 * Returns the address of a record for each extrapolated node: the cell at the chord's far end, one over its length, and
 * the row that gives φ there.
 */
export function storeChords(heap: Heap, grid: SimplexGrid, normalOf: (face: number) => Float64Array): number {
  const { mesh, basis, boundaryFaces, faceNodes, cellNodes } = grid;
  const first = grid.firstDataFaces[grid.dataSides.length];
  const size = cellNodes + 2;
  const address = heap.allocate(8 * size * faceNodes * (boundaryFaces.length - first));
  const positions = grid.onFaces.map((flat) => rowsOf(flat, grid.dimension));
  for (let index = first, at = address; index < boundaryFaces.length; index++) {
    const [home, face] = [
      Math.floor(boundaryFaces[index] / mesh.cellFaces),
      boundaryFaces[index] % mesh.cellFaces,
    ];
    const length =
      CHORD * Math.sqrt(Math.max(...mesh.lengths) / Math.hypot(...mesh.gradient(boundaryFaces[index])));
    const normal = normalOf(index);
    for (const own of positions[face]) {
      const start = mesh.pointIn(home, own);
      const { cell, position, share } = walk(
        mesh,
        home,
        start,
        start.map((x, axis) => x - length * normal[axis]),
      );
      heap.f64(at, size).set([cell, 1 / (share * length), ...basis.interpolationTo(position)[0]]);
      at += 8 * size;
    }
  }
  // The kernels count from the first boundary node of any kind.
  return address - 8 * size * faceNodes * first;
}
