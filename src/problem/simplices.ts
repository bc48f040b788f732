import { checkFinite } from '../base/checks/check.js';
import { isNumberList } from '../base/checks/guards.js';
import { describe, invalid } from '../base/errors.js';
import type { Rows, UnstructuredMesh } from '../base/types/mesh.js';
import { SimplexMesh } from '../mesh/simplex-mesh.js';
import type { Fault } from '../mesh/simplex/geometry.js';
import { alongCurve } from '../mesh/simplex/order.js';
import { joinPeriodic } from './periodic.js';

const rowLength = (rows: Rows): number | undefined => (isNumberList(rows[0]) ? rows[0].length : undefined);

/** The entries of a nested or flat list with `width` in each row. */
const entriesOf = (rows: Rows, width: number): number =>
  rows.length * (rowLength(rows) === undefined ? 1 : width);

/** The numbers of axes, vertices and cells, without reading the lists. */
export function countSimplices(mesh: UnstructuredMesh): {
  dimension: number;
  vertices: number;
  cells: number;
} {
  const corners = rowLength(mesh.simplices);
  const dimension = mesh.dimension ?? rowLength(mesh.vertices) ?? (corners && corners - 1);
  if (mesh.simplices.length === 0) throw invalid('mesh.simplices', 'is empty. Give at least one cell.');
  if (dimension === undefined)
    throw invalid(
      'mesh.dimension',
      'this field is missing. Flat lists need it: 2 for triangles, 3 for tetrahedra.',
    );
  if (dimension !== 2 && dimension !== 3)
    throw invalid(
      'mesh.vertices',
      `the mesh has ${dimension} axes, but simplices need 2 or 3. Use a box for any other number.`,
    );
  return {
    dimension,
    vertices: Math.ceil(entriesOf(mesh.vertices, dimension) / dimension),
    cells: Math.ceil(entriesOf(mesh.simplices, dimension + 1) / (dimension + 1)),
  };
}

/** A copy of a nested or flat list of finite numbers. */
function flatten(field: string, rows: Rows, width: number): Float64Array {
  if (rowLength(rows) === undefined) {
    if (rows.length % width !== 0)
      throw invalid(
        field,
        `has ${rows.length} entries, which is no multiple of ${width}. Give ${width} for each item.`,
      );
    checkFinite(field, rows as ArrayLike<number>);
    return Float64Array.from(rows as ArrayLike<number>);
  }
  const flat = new Float64Array(rows.length * width);
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    if (!isNumberList(row) || row.length !== width)
      throw invalid(`${field}[${index}]`, `expected a list of ${width} numbers, but got ${describe(row)}.`);
    for (let at = 0; at < width; at++) {
      if (!Number.isFinite(row[at])) checkFinite(`${field}[${index}]`, row);
      flat[index * width + at] = row[at];
    }
  }
  return flat;
}

function vertexNumbers(field: string, rows: Rows, width: number, count: number): Int32Array {
  const flat = flatten(field, rows, width);
  const numbers = new Int32Array(flat);
  for (let at = 0; at < flat.length; at++) {
    if (numbers[at] === flat[at] && numbers[at] >= 0 && numbers[at] < count) continue;
    const index = Math.floor(at / width);
    throw invalid(
      rowLength(rows) === undefined ? `${field}[${at}]` : `${field}[${index}]`,
      `item ${index} names the vertex ${flat[at]}, which does not exist. Number the ${count} vertices from 0.`,
    );
  }
  return numbers;
}

/** For a mesh whose size has been checked. */
export function resolveSimplices(input: UnstructuredMesh): SimplexMesh {
  const { dimension } = countSimplices(input);
  const vertices = flatten('mesh.vertices', input.vertices, dimension);
  const count = vertices.length / dimension;
  const simplices = vertexNumbers('mesh.simplices', input.simplices, dimension + 1, count);
  const cells = alongCurve({ dimension, vertices, simplices });
  const name = (cell: number): string => `cell ${cells.originals[cell]}`;
  const fault: Fault = (cell, explain) => invalid('mesh.simplices', `${name(cell)} ${explain(name)}`);
  const mesh = new SimplexMesh(cells, fault, (table, { tags }) => {
    for (const [tag, rows] of Object.entries(input.tags ?? {})) {
      const field = `mesh.tags.${tag}`;
      if (!isNumberList(rows) || rows.length > simplices.length * dimension)
        throw invalid(
          field,
          `expected a list of the mesh's faces, each by its ${dimension} vertices, but got ${describe(rows)}.`,
        );
      const corners = vertexNumbers(field, rows, dimension, count);
      const faces = new Set<number>();
      for (let at = 0; at < corners.length; at += dimension) {
        const own = corners.subarray(at, at + dimension);
        const face = table.find(own);
        if (face < 0)
          throw invalid(
            field,
            `no cell has the face (${own.join(', ')}). List the vertices of faces on the boundary.`,
          );
        if (table.twins[face] < 0) faces.add(face);
      }
      tags.set(tag, [...faces]);
    }
  });
  if (input.periodic) joinPeriodic(mesh, input.periodic);
  return mesh;
}
