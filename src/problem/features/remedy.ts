import { formatPoint } from '../../base/errors.js';
import { SimplexMesh } from '../../mesh/simplex-mesh.js';
import { moved, nodeGap } from './lattice.js';
import type { Point, Probe } from './probe.js';

/** How far a shape goes on from a point inside it, up to `far`. */
function extent(shape: Probe, point: Point, axis: number, far: number): number {
  let outer = far * 2 ** -30;
  while (Math.abs(outer) < Math.abs(far) && shape.at(moved(point, axis, outer)) < 0) outer *= 2;
  const offset = point.map((_, other) => (other === axis ? outer : 0));
  const exit = shape.along([{ start: point, offset }], 64).findIndex((value) => value >= 0);
  return Math.abs(outer) * (exit > 0 ? (exit - 1) / 64 : 1);
}

/** The place of a feature, to a share of the mesh that hides rounding. */
export const placeOf = ({ mesh }: Probe, point: Point): string =>
  formatPoint(
    mesh.wrap(point).map((x, axis) => {
      const unit = 10 ** Math.floor(Math.log10(mesh.spacings[axis] / 30));
      return Math.round(x / unit) * unit;
    }),
  );

/** A sentence that names the cells with which a shape would be `gaps` gaps between nodes across, at a point inside. */
export function cellsFor(shape: Probe, point: Point, degree: number, gaps: number): string {
  const { mesh } = shape;
  const { lengths, spacings } = mesh;
  const centre = [...point];
  const chordAlong = (axis: number): number => {
    const [below, above] = [-1, 1].map((side) => extent(shape, centre, axis, side * lengths[axis]));
    if (below + above < 4 * spacings[axis]) centre[axis] += (above - below) / 2;
    return below + above;
  };
  // The first round finds the middle, where a small shape is widest.
  lengths.forEach((_, axis) => chordAlong(axis));
  const widths = lengths.map((_, axis) => chordAlong(axis) / (1.2 * gaps * nodeGap(degree)));
  if (mesh instanceof SimplexMesh)
    return `Cells under ${Number((Math.min(...widths) / 1.2).toPrecision(2))} wide there would resolve it.`;
  const counts = lengths.map((length, axis) =>
    Math.max(Math.round(length / spacings[axis]), Math.ceil(length / widths[axis] - 1e-3)),
  );
  return `It would be resolved by cells: [${counts.join(', ')}], or by cells as small there.`;
}
