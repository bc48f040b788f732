import { dot, inverse, range, rowsOf } from '../../basis/matrix.js';
import type { SimplexGrid } from '../../mesh/simplex-grid.js';
import { barycentric, type SimplexMesh } from '../../mesh/simplex-mesh.js';
import type { Heap } from '../../runtime/heap.js';

/** From a boundary node to the first probe, as a share of its cell's height. */
const STEP = 0.61;

/** From there to the last of an extrapolated node, as a share of the geometric mean of that height and the mesh's size. */
const CHORD = 0.37;

/** A point that moves through the mesh, by its barycentric coordinates. */
interface Walker {
  cell: number;
  weights: number[];
}

/** Moves a walker by a multiple of a vector, or as far as the mesh reaches. Returns how far that was. */
function walk(mesh: SimplexMesh, walker: Walker, direction: ArrayLike<number>, length: number): number {
  const { dimension, cellFaces, gradients } = mesh;
  const rates = walker.weights.slice();
  let left = length;
  for (let steps = 0; steps <= mesh.cells; steps++) {
    const { cell, weights } = walker;
    let [step, exit] = [left, -1];
    for (let face = 0; face < cellFaces; face++) {
      rates[face] = 0;
      for (let axis = 0; axis < dimension; axis++)
        rates[face] += gradients[(cell * cellFaces + face) * dimension + axis] * direction[axis];
      if (weights[face] + step * rates[face] < -1e-9)
        [step, exit] = [Math.max(-weights[face] / rates[face], 0), face];
    }
    for (let face = 0; face < cellFaces; face++) weights[face] += step * rates[face];
    left -= step;
    if (exit < 0 || mesh.across(cell, exit) < 0) break;
    walker.cell = mesh.across(cell, exit);
    walker.weights = weights.slice();
    mesh.orders[mesh.turns[cell * cellFaces + exit]].forEach(
      (image, corner) => (walker.weights[image] = weights[corner]),
    );
  }
  return length - left;
}

/** φ at depth 0 from the outward slope there and φ at depths 1, 2 and so on: the backward differentiation formula. */
const backwardFormula = (count: number): readonly number[] =>
  inverse(
    range(count + 1).map((depth) =>
      range(count + 1).map((power) => (depth ? depth ** power : -Number(power === 1))),
    ),
  )[0];

/**
 * A condition on the slope is imposed as a value, found from probes of φ along the inward normal. The slope of the cell's
 * own polynomial would be unstable where the flow is oblique; backward differences are not.
 *
 * An extrapolated slope feeds on itself at an inflow, and gains its own error each time that the flow crosses the
 * stretch it is measured on. That stretch therefore spans more cells as the mesh is refined.
 *
 * Returns the address of a list with that of each boundary face's records. A node's record holds the weight of the slope,
 * and per probe its cell, its weight in the value and in the extrapolated slope, and the row that gives φ there.
 */
export function storeProbes(heap: Heap, grid: SimplexGrid, normalOf: (face: number) => Float64Array): number {
  const { mesh, basis, boundaryFaces, faceNodes, cellNodes, firstDataFaces } = grid;
  const positions = grid.onFaces.map((flat) => rowsOf(flat, grid.dimension).map(barycentric));
  const addresses = new Int32Array(boundaryFaces.length);
  firstDataFaces.forEach((first, side) => {
    const kind = grid.dataSides.at(side)?.kind;
    if (kind === 'dirichlet') return;
    const [slopeWeight, ...valueWeights] = kind ? backwardFormula(basis.degree) : [1, 1, 0];
    const size = 1 + valueWeights.length * (3 + cellNodes);
    const end = firstDataFaces[side + 1] ?? boundaryFaces.length;
    const address = heap.allocate(8 * size * faceNodes * (end - first));
    for (let index = first; index < end; index++) {
      const face = boundaryFaces[index];
      const inward = normalOf(index).map((part) => -part);
      const height = 1 / dot(mesh.gradient(face), inward);
      const step = STEP * height;
      const gaps = kind
        ? valueWeights.map(() => step)
        : [step, CHORD * Math.sqrt(height * Math.max(...mesh.lengths))];
      const depth = gaps.reduce((a, b) => a + b);
      addresses[index] = address + 8 * size * faceNodes * (index - first);
      positions[face % mesh.cellFaces].forEach((weights, node) => {
        const start = (): Walker => ({ cell: Math.floor(face / mesh.cellFaces), weights: [...weights] });
        const fit = walk(mesh, start(), inward, depth) / depth;
        const record = heap.f64((addresses[index] >>> 0) + 8 * size * node, size);
        const walker = start();
        record[0] = slopeWeight * fit * step;
        gaps.forEach((gap, probe) => {
          walk(mesh, walker, inward, fit * gap);
          const at = 1 + probe * (3 + cellNodes);
          record.set([walker.cell, valueWeights[probe], kind ? 0 : (1 - 2 * probe) / (fit * gaps[1])], at);
          record.set(basis.at(walker.weights.slice(1)), at + 3);
        });
      });
    }
  });
  return heap.storeI32(addresses);
}
