import { product } from '../basis/matrix.js';
import { HjdgError, invalid } from '../errors.js';
import { formatBytes, LIMITS } from '../limits.js';
import { symmetricRule } from '../basis/simplex-rules.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { stencilBytes } from '../schemes/simplex/stencil-pool.js';
import { checkBounds, checkFinite, checkLength } from './check.js';
import { type Method, REAL_BYTES } from './method.js';
import { countSimplices, resolveSimplices } from './simplices.js';
import type { Mesh, UnevenMesh, UniformMesh, UnstructuredMesh } from './types.js';

/** A mesh, and about how much of the kernels' memory a solver on it needs. */
export interface SizedMesh {
  mesh: BoxMesh | SimplexMesh;
  bytes: number;
}

/** The memory for the state and the cell lists, which is nearly all that a solver needs. */
function boxBytes(
  counts: readonly number[],
  { degree, limiter, scheme, integrator, precision }: Method,
  extraFields: number,
): number {
  const cells = counts.reduce((product, count) => product * count, 1);
  const nodes = cells * (degree + 1) ** counts.length;
  const segments = counts.reduce((sum, count) => sum + count, 0);
  // Cheng and Wang's scheme keeps terms for one face per axis; ADER does so again, and keeps three fields of modes.
  const handovers = Number(scheme === 'cheng-wang') + Number(integrator === 'ader');
  const fields =
    3 +
    Number(limiter !== 'none') +
    3 * Number(integrator === 'ader') +
    (handovers * counts.length) / (degree + 1);
  return (
    REAL_BYTES[precision] * nodes * (fields + extraFields) +
    cells * (12 * counts.length + 13 + 8 * handovers) +
    8 * segments
  );
}

function simplexBytes(input: UnstructuredMesh, { degree, scheme }: Method, extraFields: number): number {
  const { dimension, vertices, cells } = countSimplices(input);
  const nodes = symmetricRule(dimension, 2 * degree).weights.length;
  // Links, geometry and the sensor's record for each face, and a few numbers for the cell.
  const lists = (dimension + 1) * (13 + 8 * dimension) + 56;
  const stencils = scheme === 'hybrid' ? stencilBytes(dimension, nodes, cells).pool : 0;
  return cells * (8 * nodes * (3 + extraFields) + lists) + stencils + 8 * dimension * vertices;
}

/** Refuses a mesh that outgrows WebAssembly's memory, before anything is allocated. */
function checkSize(field: string, cells: string, { degree }: Method, bytes: number): void {
  if (bytes <= LIMITS.heapBytes) return;
  const message = `${cells} of degree ${degree} need ${formatBytes(bytes)}, but WebAssembly holds 4 GiB. Use fewer cells or a lower degree.`;
  throw new HjdgError('too-large', message, { field });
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
export function resolveMesh(mesh: Mesh, method: Method, extraFields: number, ranks = 1): SizedMesh {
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

/** `count` numbers that start and end exactly on the bounds, and mirror exactly. A single one is the middle. */
export function evenlySpaced(lower: number, upper: number, count: number): Float64Array {
  const points = new Float64Array(count).fill((lower + upper) / 2);
  const last = count - 1;
  for (let index = 0; 2 * index < last; index++) {
    const offset = ((upper - lower) * index) / last;
    points[index] = lower + offset;
    points[last - index] = upper - offset;
  }
  return points;
}
