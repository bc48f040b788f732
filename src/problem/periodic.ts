import { checkLength } from '../base/checks/check.js';
import { formatPoint, invalid } from '../base/errors.js';
import { difference, dot } from '../base/lists.js';
import type { Matrix } from '../base/matrix.js';
import { suggest } from '../base/suggest.js';
import type { UnstructuredMesh } from '../base/types/mesh.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { boundsOf } from '../mesh/simplex/geometry.js';
import { facesOnSide } from '../mesh/simplex/sides.js';

/** Images match within this share of their cell's height. */
const TOLERANCE = 1e-4;

/** No two faces of a regular mesh are likely to be level along this direction. */
const ASKEW = [0.6180339887, 0.4142135624, 0.3027756377];

interface Period {
  field: string;
  vector: number[];
  /** The faces that must find a twin, where the entry names them. */
  faces: number[];
}

function resolvePeriod(
  mesh: SimplexMesh,
  entry: true | readonly string[] | readonly number[],
  index: number,
): Period {
  const field = `mesh.periodic[${index}]`;
  if (entry === true) {
    const boundary = mesh.boundaryFaces();
    const faces = [0, 1].flatMap((side) => facesOnSide(mesh, boundary, index, side));
    return { field, faces, vector: mesh.lengths.map((length, axis) => (axis === index ? length : 0)) };
  }
  if (typeof entry[0] === 'number') {
    checkLength(field, entry, mesh.dimension, 'the mesh');
    return { field, faces: [], vector: [...(entry as readonly number[])] };
  }
  const sides = (entry as readonly string[]).map((name) => {
    const faces = mesh.tags.get(name);
    if (!faces?.length)
      throw invalid(field, `no boundary face has the tag "${name}". ${suggest(name, [...mesh.tags.keys()])}`);
    return faces;
  });
  const [from, to] = sides.map(
    (faces) =>
      boundsOf(
        mesh.dimension,
        mesh.vertices,
        faces.flatMap((face) => mesh.faceCorners(face)),
      )[0],
  );
  return { field, faces: sides.flat(), vector: difference(to, from) };
}

/** What is left of a vector after its parts along some orthogonal others. */
const remainder = (vector: number[], others: Matrix): number[] =>
  others.reduce<number[]>(
    (left, other) =>
      difference(
        left,
        other.map((part) => (part * dot(left, other)) / dot(other, other)),
      ),
    vector,
  );

/** Joins each boundary face to the one that a period carries it onto. Returns how many pairs there were. */
function joinImages(mesh: SimplexMesh, vector: readonly number[]): number {
  const level = (point: readonly number[]): number => dot(point, ASKEW);
  const faces = mesh
    .boundaryFaces()
    .map((face) => {
      const corners = mesh.faceCorners(face);
      return {
        face,
        corners,
        level: corners.reduce((sum, vertex) => sum + level(mesh.vertex(vertex)), 0) / corners.length,
      };
    })
    .sort((a, b) => a.level - b.level);
  let [pairs, first] = [0, 0];
  for (const own of faces) {
    const tolerance = TOLERANCE * mesh.height(Math.floor(own.face / mesh.cellFaces));
    const wanted = own.level + level(vector);
    while (first > 0 && faces[first - 1].level >= wanted - tolerance) first--;
    while (first < faces.length && faces[first].level < wanted - tolerance) first++;
    for (let at = first; at < faces.length && faces[at].level <= wanted + tolerance; at++) {
      const other = faces[at];
      const isFree = mesh.twins[own.face] < 0 && mesh.twins[other.face] < 0;
      if (!isFree || dot(mesh.gradient(own.face), mesh.gradient(other.face)) > 0) continue;
      const images = own.corners.map((vertex) =>
        other.corners.find(
          (image) =>
            Math.hypot(...difference(difference(mesh.vertex(image), mesh.vertex(vertex)), vector)) <=
            tolerance,
        ),
      );
      if (images.includes(undefined)) continue;
      mesh.join(
        own.face,
        other.face,
        new Map(own.corners.map((vertex, index) => [vertex, images[index] as number])),
      );
      pairs++;
    }
  }
  return pairs;
}

export function joinPeriodic(mesh: SimplexMesh, entries: NonNullable<UnstructuredMesh['periodic']>): void {
  if (entries.some((entry) => typeof entry === 'boolean'))
    checkLength('mesh.periodic', entries, mesh.dimension, 'the mesh');
  const periods = entries.flatMap((entry, index) =>
    entry === false ? [] : [resolvePeriod(mesh, entry, index)],
  );
  const [independent, orthogonal]: number[][][] = [[], []];
  for (const { field, vector, faces } of periods) {
    const pairs = Math.hypot(...vector) > 0 ? joinImages(mesh, vector) : 0;
    const alone = faces.find((face) => mesh.twins[face] < 0);
    const remedy = 'Mesh both sides alike, so that a shift carries one onto the other.';
    if (alone !== undefined) {
      const corners = mesh.faceCorners(alone).map((vertex) => formatPoint(mesh.vertex(vertex)));
      throw invalid(field, `the face ${corners.join(' ')} has no image on the other side. ${remedy}`);
    }
    if (pairs === 0)
      throw invalid(
        field,
        `the shift ${formatPoint(vector)} carries no boundary face onto another. ${remedy}`,
      );
    // A hexagon has three pairs of sides, and two periods.
    const rest = remainder(vector, orthogonal);
    if (Math.hypot(...rest) < 1e-6 * Math.hypot(...vector)) continue;
    independent.push(vector);
    orthogonal.push(rest);
  }
  mesh.repeat(independent);
}
