import { dot, extremesOf, range } from '../../../base/lists.js';
import type { Evaluator } from '../../../formula/field/evaluator.js';
import type { BatchedHamiltonian } from '../../../formula/hamiltonian/hamiltonian.js';
import { hull, type Range } from '../../../formula/range.js';
import { BoxMesh } from '../../../mesh/box-mesh.js';
import type { DataSide } from '../../../mesh/data-side.js';
import type { SimplexMesh } from '../../../mesh/simplex-mesh.js';

/** Boundary faces through which characteristics may come in. */
export interface Inflow {
  faces: Int32Array;
  /** Holds them all. */
  box: readonly Range[];
  /** A face's unit normal. */
  inward: (face: number) => readonly number[];
  /** None if they are extrapolated. */
  side?: DataSide;
}

/** What is beyond an extrapolated side may come in from this many sizes of the mesh away. */
export const EXTRAPOLATED_SIZES = 1e3;

export const EVER: Range = [0, Infinity];

/** As a share of the mesh's size. */
const NUDGE = 1e-8;

export const boxOf = ({ lower, upper }: BoxMesh | SimplexMesh): Range[] =>
  lower.map((low, axis) => [low, upper[axis]]);

function sidesOfBox(mesh: BoxMesh, dataSides: readonly DataSide[]): Inflow[] {
  return range(mesh.cellFaces)
    .filter((face) => !mesh.periodic[face >> 1])
    .map((face) => {
      const normal = mesh.lower.map((_, axis) => (axis === face >> 1 ? 1 - 2 * (face & 1) : 0));
      return {
        faces: mesh.sideFaces(face >> 1, face & 1),
        box: boxOf(mesh).map((own, axis) => (normal[axis] ? [own[face & 1], own[face & 1]] : own)),
        inward: () => normal,
        side: dataSides.find(({ faces }) => faces[0] % mesh.cellFaces === face),
      };
    });
}

function boxAbout(mesh: SimplexMesh, faces: Int32Array): Range[] {
  const box = mesh.lower.map((): Range => [Infinity, -Infinity]);
  const corners = mesh.dimension === 2 ? [0, 1] : [0, 0, 1, 0, 0, 1];
  const widen: Evaluator['evaluate'] = (x, count) =>
    x.forEach((row, axis) => (box[axis] = hull(box[axis], extremesOf(row.subarray(0, count)))));
  mesh.facePoints(faces, corners).evaluate({ usesTime: false, evaluate: widen }, 0, () => {});
  return box;
}

function sidesOfSimplices(mesh: SimplexMesh, dataSides: readonly DataSide[]): Inflow[] {
  const taken = new Set(dataSides.flatMap(({ faces }) => [...faces]));
  const inward = (face: number): number[] => {
    const gradient = mesh.gradient(face);
    return Array.from(gradient, (part) => part / Math.hypot(...gradient));
  };
  const open = Int32Array.from(mesh.boundaryFaces()).filter((face) => !taken.has(face));
  // Faces that look about the same way lie close together, as on one side of a box.
  const wayOf = (face: number): number => {
    const normal = inward(face);
    const axis = normal.reduce(
      (best, part, other) => (Math.abs(part) > Math.abs(normal[best]) + 1e-9 ? other : best),
      0,
    );
    return 2 * axis + Number(normal[axis] < 0);
  };
  return [undefined, ...dataSides].flatMap((side) =>
    range(2 * mesh.dimension)
      .map((way) => (side?.faces ?? open).filter((face) => wayOf(face) === way))
      .filter(({ length }) => length > 0)
      .map((faces) => ({ faces, side, box: boxAbout(mesh, faces), inward })),
  );
}

/** Leaves out the faces where the formula shows that every characteristic leaves, or runs along. */
export function findInflows(
  mesh: BoxMesh | SimplexMesh,
  dataSides: readonly DataSide[],
  rangeOf: NonNullable<BatchedHamiltonian['range']>,
): Inflow[] {
  const isBox = mesh instanceof BoxMesh;
  return (isBox ? sidesOfBox(mesh, dataSides) : sidesOfSimplices(mesh, dataSides))
    .map((inflow) => {
      const speeds: (Range | undefined)[] = [];
      const mayEnter = (face: number): boolean => {
        const normal = inflow.inward(face);
        const most = normal.map(
          (part, axis) => part && (speeds[axis] ??= rangeOf(inflow.box, EVER, axis))[Number(part > 0)],
        );
        return !(dot(normal, most) <= 0);
      };
      const faces = isBox
        ? inflow.faces.subarray(0, mayEnter(inflow.faces[0]) ? undefined : 0)
        : inflow.faces.filter(mayEnter);
      return { ...inflow, faces };
    })
    .filter(({ faces }) => faces.length > 0);
}

/** A box, drawn out beyond each of these sides that it touches, along the axes in which it has a width. */
export function extended(
  mesh: BoxMesh | SimplexMesh,
  box: readonly Range[],
  open: readonly Inflow[],
): Range[] {
  const touched = open.filter((side) =>
    side.box.every(([low, high], axis) => {
      const margin = NUDGE * mesh.lengths[axis];
      return low - margin <= box[axis][1] && high + margin >= box[axis][0];
    }),
  );
  return box.map(([low, high], axis) => {
    const reach = (way: number): number =>
      high - low > NUDGE * mesh.lengths[axis] &&
      touched.some(({ faces, inward }) => faces.some((face) => way * inward(face)[axis] < -NUDGE))
        ? EXTRAPOLATED_SIZES * mesh.lengths[axis]
        : 0;
    return [low - reach(-1), high + reach(1)];
  });
}

/** The least and the greatest change of a field over the mesh's size, at its outward slope at these positions in each face. */
export function outwardChanges(
  mesh: BoxMesh | SimplexMesh,
  { faces, inward }: Inflow,
  positions: readonly number[],
  field: Evaluator,
  time: number,
): Range {
  const points = mesh.facePoints(faces, positions);
  let [least, greatest, next] = [0, 0, 0];
  const changes: Evaluator = {
    usesTime: false,
    evaluate(x, count, _, out) {
      // Both points are inside, so that neither meets a jump on the boundary itself.
      const values = [out, new Float64Array(count)];
      for (const own of values) {
        for (let at = 0, face = next; at < count; at += points.perCell, face++)
          inward(faces[face]).forEach((part, axis) => {
            for (let point = at; part && point < at + points.perCell; point++)
              x[axis][point] += NUDGE * part * mesh.lengths[axis];
          });
        field.evaluate(x, count, time, own);
      }
      for (let at = 0; at < count; at++) {
        least = Math.min(least, out[at] - values[1][at]);
        greatest = Math.max(greatest, out[at] - values[1][at]);
      }
      next += count / points.perCell;
    },
  };
  points.evaluate(changes, 0, () => {});
  return [least / NUDGE, greatest / NUDGE];
}
