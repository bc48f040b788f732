import { LIMITS } from '../../base/limits.js';
import type { FlatMesh } from '../../index.js';
import { FaceTable } from '../../mesh/simplex/faces.js';
import { boundsOf, type Fault, measure } from '../../mesh/simplex/geometry.js';
import type { Contents, Elements } from './contents.js';
import type { Cursor } from './cursor.js';
import { periodsOf } from './periods.js';

/** Finds the vertex with a tag. `offset` and `owner` say who named it. */
type VertexOf = (tag: number, offset: number, owner: string | number) => number;

function numberNodes({ nodeTags, nodeOffsets }: Contents, cursor: Cursor): VertexOf {
  // Tags may be sparse and large, so only those near the count go in a table. It holds each vertex plus one.
  const [table, others] = [new Int32Array(2 * nodeTags.length + 2), new Map<number, number>()];
  const isInTable = (tag: number): boolean => tag >= 0 && tag < table.length;
  const find = (tag: number): number => (isInTable(tag) ? table[tag] - 1 : (others.get(tag) ?? -1));
  nodeTags.forEach((tag, vertex) => {
    if (find(tag) >= 0)
      throw cursor.error(`node ${tag} is defined again. Give each node its own number.`, nodeOffsets[vertex]);
    if (isInTable(tag)) table[tag] = vertex + 1;
    else others.set(tag, vertex);
  });
  return (tag, offset, owner) => {
    const vertex = find(tag);
    if (vertex >= 0) return vertex;
    const name = typeof owner === 'number' ? `element ${owner}` : owner;
    throw cursor.error(
      `${name} names the node ${tag}, which the file does not define. Add the node, or export the mesh again.`,
      offset,
    );
  };
}

/** Two triangles, across the shorter diagonal of those that lie inside. */
function splitQuadrilateral(corners: readonly number[], coordinates: readonly number[]): number[] {
  const [a, b, c, d] = corners;
  const along = (from: number, to: number, axis: number): number =>
    coordinates[3 * to + axis] - coordinates[3 * from + axis];
  const cost = (from: number, to: number, left: number, right: number): number => {
    const [first, second] = [left, right].map(
      (side) => along(from, to, 0) * along(from, side, 1) - along(from, to, 1) * along(from, side, 0),
    );
    return first * second < 0 ? Math.hypot(along(from, to, 0), along(from, to, 1)) : Infinity;
  };
  return cost(a, c, b, d) <= (1 + 1e-6) * cost(b, d, a, c) ? [a, b, c, a, c, d] : [a, b, d, b, c, d];
}

/** With the element that each came from. */
function simplicesOf(
  cells: Elements,
  dimension: number,
  { coordinates, entities }: Contents,
  vertexOf: VertexOf,
): { simplices: Int32Array; sources: number[] } {
  const [simplices, sources]: number[][] = [[], []];
  for (let element = 0, at = 0; element < cells.tags.length; at = cells.ends[element++]) {
    if (!entities && cells.repeatsPrevious(element)) continue;
    for (let corner = at; corner < cells.ends[element]; corner++)
      simplices.push(vertexOf(cells.corners[corner], cells.offsets[element], cells.tags[element]));
    sources.push(element);
    if (cells.ends[element] - at === dimension + 1) continue;
    simplices.push(...splitQuadrilateral(simplices.splice(-4), coordinates));
    sources.push(element);
  }
  return { simplices: Int32Array.from(simplices), sources };
}

function tagsOf(
  { elements, entities, names }: Contents,
  dimension: number,
  table: FaceTable,
  vertexOf: VertexOf,
  cursor: Cursor,
): { tags: FlatMesh['tags']; strays: number } {
  const faces = elements[dimension - 1];
  const tags = new Map<string, number[]>();
  let [strays, total] = [0, 0];
  faces.groups.forEach((group, element) => {
    const corners = faces
      .cornersOf(element)
      .map((tag) => vertexOf(tag, faces.offsets[element], faces.tags[element]));
    const physicals = entities
      ? (entities.get(`${dimension - 1} ${group}`) ?? [])
      : group === 0
        ? []
        : [Math.abs(group)];
    if (physicals.length === 0) return;
    if (corners.length !== dimension || table.find(Int32Array.from(corners)) < 0) return void strays++;
    if ((total += physicals.length) > LIMITS.fileItems)
      throw cursor.error(
        `the physical groups hold more than ${LIMITS.fileItems} faces. Remove some.`,
        faces.offsets[element],
        'too-large',
      );
    for (const physical of physicals) {
      const name = names.get(`${dimension - 1} ${physical}`) ?? String(physical);
      if (!tags.has(name)) tags.set(name, []);
      tags.get(name)?.push(...corners);
    }
  });
  return {
    tags: Object.fromEntries([...tags].map(([name, corners]) => [name, Int32Array.from(corners)])),
    strays,
  };
}

/** Turns a file's contents into a mesh, and checks it while its elements still have their names. */
export function assembleMesh(contents: Contents, cursor: Cursor, warn: (message: string) => void): FlatMesh {
  const { elements, coordinates } = contents;
  const dimension = elements[3].tags.length > 0 ? 3 : 2;
  const cells = elements[dimension];
  if (cells.tags.length === 0) {
    const remedy =
      'Mesh in 2D or 3D; and once there are physical groups, put the surfaces or volumes in one too.';
    throw cursor.error(
      `the file ends without a triangle, a quadrilateral or a tetrahedron. ${remedy}`,
      cursor.at,
    );
  }
  const vertexOf = numberNodes(contents, cursor);
  const { simplices, sources } = simplicesOf(cells, dimension, contents, vertexOf);
  const name = (cell: number): string => `element ${cells.tags[sources[cell]]}`;
  const fault: Fault = (cell, explain) =>
    cursor.error(`${name(cell)} ${explain(name)}`, cells.offsets[sources[cell]]);

  let vertices = Float64Array.from(coordinates);
  if (dimension === 2) {
    const [lower, upper] = boundsOf(3, vertices, simplices);
    const tolerance = 1e-9 * Math.hypot(upper[0] - lower[0], upper[1] - lower[1]);
    const raised = simplices.findIndex(
      (vertex) => Math.abs(coordinates[3 * vertex + 2] - coordinates[3 * simplices[0] + 2]) > tolerance,
    );
    if (raised >= 0) {
      const cell = Math.floor(raised / 3);
      const message = `${name(cell)} leaves the plane of constant z, and there are no tetrahedra. Mesh the volume too, or lay the surface in z = 0.`;
      throw cursor.error(message, cells.offsets[sources[cell]], 'unsupported');
    }
    vertices = new Float64Array((2 * coordinates.length) / 3).map((_, at) => coordinates[at + (at >> 1)]);
  }
  const mesh = { dimension, vertices, simplices };
  const { tags, strays } = tagsOf(
    contents,
    dimension,
    new FaceTable(mesh, measure(mesh, fault).gradients, fault),
    vertexOf,
    cursor,
  );
  const { periods, skipped } = periodsOf(contents.links, dimension, LIMITS.periods, (tag, { offset }) => {
    const first = dimension * vertexOf(tag, offset, 'a periodic link');
    return [...vertices.subarray(first, first + dimension)];
  });

  if (cells.isCurved)
    warn(
      'The mesh has elements of second or higher order. Only their corners are read, so curved sides become flat.',
    );
  if (strays > 0)
    warn(`${strays} elements of physical groups are no face of a cell, and are left out of the tags.`);
  if (skipped > 0)
    warn(
      `${skipped} periodic links are not plain shifts, and are left out. Their sides are ordinary boundaries.`,
    );
  return { ...mesh, tags, ...(periods.length > 0 && { periodic: periods }) };
}
