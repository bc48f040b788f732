import type { Rows, UnstructuredMesh } from '../base/types/mesh.js';
import type { Mesh } from '../index.js';
import { countSimplices } from '../problem/simplices.js';

/**
 * The children of a segment, a triangle and a tetrahedron, by the number of corners. "02" is the middle of the edge
 * from corner 0 to corner 2. The tetrahedron's are in Bey's order, in which shapes do not worsen from level to level.
 */
const CHILDREN = new Map(
  [
    '00 01, 01 11',
    '00 01 02, 01 11 12, 02 12 22, 01 12 02',
    '00 01 02 03, 01 11 12 13, 02 12 22 23, 03 13 23 33, 01 02 03 13, 01 02 12 13, 02 03 13 23, 02 12 13 23',
  ].map((text, index) => [index + 2, text.split(/,? /).map((pair) => [Number(pair[0]), Number(pair[1])])]),
);

const flatten = (rows: Rows): number[] =>
  Array.from<number | ArrayLike<number>>(rows).flatMap((row) =>
    typeof row === 'number' ? row : Array.from(row),
  );

function splitSimplices(mesh: UnstructuredMesh): UnstructuredMesh {
  const { dimension } = countSimplices(mesh);
  const vertices = flatten(mesh.vertices);
  const count = vertices.length / dimension;
  const middles = new Map<number, number>();
  const middle = (a: number, b: number): number => {
    if (a === b) return a;
    const edge = Math.min(a, b) * count + Math.max(a, b);
    if (!middles.has(edge)) {
      middles.set(edge, vertices.length / dimension);
      for (let axis = 0; axis < dimension; axis++)
        vertices.push((vertices[a * dimension + axis] + vertices[b * dimension + axis]) / 2);
    }
    return middles.get(edge) as number;
  };
  const split = (rows: Rows, corners: number): Int32Array => {
    const [parents, pairs] = [flatten(rows), CHILDREN.get(corners) as number[][]];
    return new Int32Array((parents.length / corners) * pairs.length).map((_, at) => {
      const [first, [a, b]] = [Math.floor(at / pairs.length) * corners, pairs[at % pairs.length]];
      return middle(parents[first + a], parents[first + b]);
    });
  };
  const simplices = split(mesh.simplices, dimension + 1);
  const tags = Object.entries(mesh.tags ?? {}).map(
    ([name, faces]) => [name, split(faces, dimension)] as const,
  );
  return {
    ...mesh,
    dimension,
    vertices: Float64Array.from(vertices),
    simplices,
    tags: Object.fromEntries(tags),
  };
}

/** The same domain with every edge halved, of a mesh that the library has accepted. */
export function refine(mesh: Mesh): Mesh {
  if ('cells' in mesh) return { ...mesh, cells: mesh.cells.map((count) => 2 * count) };
  if ('vertices' in mesh) return splitSimplices(mesh);
  const edges = mesh.edges.map((own) =>
    Array.from(
      { length: 2 * own.length - 1 },
      (_, at) => (own[Math.floor(at / 2)] + own[Math.ceil(at / 2)]) / 2,
    ),
  );
  return { ...mesh, edges };
}
