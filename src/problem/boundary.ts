import { check } from '../base/checks/check.js';
import { resolveField } from '../base/checks/data.js';
import { HjdgError, invalid } from '../base/errors.js';
import { suggest } from '../base/suggest.js';
import type { Field } from '../base/types/field.js';
import type { Boundary, BoundaryCondition } from '../base/types/problem.js';
import { BoxMesh } from '../mesh/box-mesh.js';
import type { DataSide } from '../mesh/data-side.js';
import type { SimplexMesh } from '../mesh/simplex-mesh.js';
import { facesOnSide } from '../mesh/simplex/sides.js';
import { conditionSchema, isCondition } from './schema.js';

type Data = Pick<DataSide, 'kind' | 'data' | 'field'> | 'extrapolate';

function resolveCondition(field: string, condition: BoundaryCondition, dimension: number): Data {
  if (condition === 'extrapolate') return condition;
  if (condition === 'wall') return { kind: condition, field, data: 0 };
  const given = Object.entries<Field | undefined>(condition).filter(([, data]) => data !== undefined);
  if (given.length !== 1)
    throw invalid(field, `has ${given.length} conditions. Give either dirichlet or neumann.`);
  const [kind, data] = given[0] as [DataSide['kind'], Field];
  return { kind, field: `${field}.${kind}`, data: resolveField(`${field}.${kind}`, data, dimension) };
}

/** The boundary in named parts. */
interface Names {
  /** Those to suggest. */
  listed: string[];
  /** A name's faces, in pieces that no condition splits, or nothing if there is no such name. */
  piecesOf(name: string): ArrayLike<number>[] | undefined;
  whole(): ArrayLike<number>[];
}

function namesOf(mesh: BoxMesh | SimplexMesh, axes: readonly string[]): Names {
  const tags = mesh instanceof BoxMesh ? new Map<string, number[]>() : mesh.tags;
  const sideOf = (axis: number, side: number): ArrayLike<number> => {
    if (!(mesh instanceof BoxMesh)) return facesOnSide(mesh, mesh.boundaryFaces(), axis, side);
    return mesh.periodic[axis] ? [] : mesh.sideFaces(axis, side);
  };
  return {
    listed: [...tags.keys(), ...axes.flatMap((axis) => [axis, `${axis}-`, `${axis}+`])],
    piecesOf(name) {
      const tagged = tags.get(name);
      if (tagged) return [tagged.filter((face) => (mesh as SimplexMesh).twins[face] < 0)];
      const stem = name.replace(/[-+]$/, '');
      const axis = axes.findIndex((own, index) => stem === own || stem === `x${index + 1}`);
      const sides = stem === name ? [0, 1] : [Number(name.endsWith('+'))];
      return axis < 0 ? undefined : sides.map((side) => sideOf(axis, side));
    },
    whole: () =>
      mesh instanceof BoxMesh
        ? axes.flatMap((_, axis) => [sideOf(axis, 0), sideOf(axis, 1)])
        : [mesh.boundaryFaces()],
  };
}

const countOf = (pieces: readonly ArrayLike<number>[]): number =>
  pieces.reduce((count, { length }) => count + length, 0);

function withData(pieces: readonly ArrayLike<number>[], data: Data): DataSide[] {
  return data === 'extrapolate'
    ? []
    : pieces.filter(({ length }) => length > 0).map((faces) => ({ ...data, faces: Int32Array.from(faces) }));
}

export function resolveBoundary(
  boundary: Boundary,
  axes: readonly string[],
  mesh: BoxMesh | SimplexMesh,
): DataSide[] {
  const names = namesOf(mesh, axes);
  if (isCondition(boundary)) {
    const data = resolveCondition('boundary', boundary as BoundaryCondition, axes.length);
    if (data === 'extrapolate') return [];
    const sides = withData(names.whole(), data);
    if (sides.length > 0 || data.kind === 'wall') return sides;
    throw invalid(
      'boundary',
      'every axis is periodic, so no side takes this condition. Remove it, or change mesh.periodic.',
    );
  }

  const parts = Object.entries(boundary as Record<string, BoundaryCondition | undefined>).flatMap(
    ([name, condition]) => {
      if (condition === undefined) return [];
      const field = `boundary.${name}`;
      const pieces = names.piecesOf(name);
      if (!pieces) {
        const remedy = suggest(name, [...names.listed, 'dirichlet', 'neumann']);
        throw new HjdgError('unknown-field', `there is no such side, tag or condition. ${remedy}`, { field });
      }
      if (countOf(pieces) === 0)
        throw invalid(
          field,
          'has no boundary face: it is periodic, or not on the boundary. Remove the entry, or change the mesh.',
        );
      check(conditionSchema, condition, field);
      return [{ pieces, data: resolveCondition(field, condition, axes.length) }];
    },
  );
  // Where parts overlap, the smaller is the more specific.
  const isTaken = new Uint8Array(mesh.cells * mesh.cellFaces);
  return parts
    .sort((a, b) => countOf(a.pieces) - countOf(b.pieces))
    .flatMap(({ pieces, data }) => {
      const own = pieces.map((faces) => Int32Array.from(faces).filter((face) => !isTaken[face]));
      for (const faces of own) for (const face of faces) isTaken[face] = 1;
      return withData(own, data);
    });
}
