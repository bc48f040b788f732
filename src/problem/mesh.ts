import { checkBounds, checkFinite, checkLength } from '../base/checks/check.js';
import { HjdgError, invalid } from '../base/errors.js';
import { LIMITS } from '../base/limits.js';
import { evenlySpaced, product } from '../base/lists.js';
import type { Mesh, UnevenMesh, UniformMesh } from '../base/types/mesh.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { boxBytes, checkSize, simplexBytes } from './memory.js';
import type { GalerkinOptions } from './method.js';
import { countSimplices, resolveSimplices } from './simplices.js';

/** A mesh, and about how much of the kernels' memory a solver on it needs. */
export interface SizedMesh {
  mesh: BoxMesh | SimplexMesh;
  bytes: number;
}

/** Below this share of its coordinates, a cell's nodes cannot be told apart. */
const THINNEST_CELL = 1e-12;

function checkIncreasing(field: string, edges: Float64Array): void {
  for (let index = 1; index < edges.length; index++) {
    const [low, high] = [edges[index - 1], edges[index]];
    if (!(high > low))
      throw invalid(
        field,
        `edge ${index} (${high}) is not above the one before it (${low}). Edges must increase.`,
      );
    if (high - low < Math.max(1e-100, THINNEST_CELL * Math.abs(high))) {
      throw invalid(
        field,
        `the cell from ${low} to ${high} is too thin for floating point. Shift or rescale the axis.`,
      );
    }
  }
}

function resolveBox(mesh: UniformMesh | UnevenMesh): BoxMesh {
  let edges: Float64Array[];
  if ('edges' in mesh) {
    edges = mesh.edges.map((list, axis) => {
      if (list.length < 2) throw invalid(`mesh.edges[${axis}]`, 'has no cell. Give at least two edges.');
      checkFinite(`mesh.edges[${axis}]`, list);
      return Float64Array.from(list);
    });
  } else {
    const { lower, upper, cells } = mesh;
    checkBounds('mesh', lower, upper);
    checkLength('mesh.cells', cells, lower.length, 'mesh.lower');
    edges = cells.map((count, axis) => evenlySpaced(lower[axis], upper[axis], count + 1));
  }
  edges.forEach((list, axis) =>
    checkIncreasing(`mesh.${'edges' in mesh ? 'edges' : 'cells'}[${axis}]`, list),
  );
  if (mesh.periodic) checkLength('mesh.periodic', mesh.periodic, edges.length, 'the mesh');
  return new BoxMesh(
    edges,
    edges.map((_, axis) => mesh.periodic?.[axis] ?? false),
  );
}

export const countsOf = (box: UniformMesh | UnevenMesh): readonly number[] =>
  'edges' in box ? box.edges.map(({ length }) => length - 1) : box.cells;

/** `extraFields` counts the values per node beyond the stepper's own. */
export function resolveMesh(mesh: Mesh, method: GalerkinOptions, extraFields: number, ranks = 1): SizedMesh {
  if ('simplices' in mesh) {
    const bytes = simplexBytes(mesh, method, extraFields);
    const { cells, vertices } = countSimplices(mesh);
    checkSize('mesh.simplices', `${vertices} vertices and ${cells} cells`, method, bytes);
    return { mesh: resolveSimplices(mesh), bytes };
  }
  const whole = countsOf(mesh);
  const counts = ranks > 1 ? [Math.ceil(whole[0] / ranks) + 2, ...whole.slice(1)] : whole;
  const bytes = boxBytes(counts, method, extraFields);
  checkSize('edges' in mesh ? 'mesh.edges' : 'mesh.cells', `${counts.join(' × ')} cells`, method, bytes);
  if (product(whole) > LIMITS.splitCells) {
    const message = `${whole.join(' × ')} cells pass the limit of ${LIMITS.splitCells} on all ranks together. Use fewer, of a higher degree.`;
    throw new HjdgError('too-large', message, { field: 'mesh' });
  }
  return { mesh: resolveBox(mesh), bytes };
}
