import { HjdgError } from '../index.js';
import { PLOT_LIMITS } from './limits.js';
import { type Line, type Point, rectangle } from './scene.js';
import type { Subject } from './subject.js';

/** Points whose hull is where the hull of the given ones meets a plane. */
function cut(points: number[][], axis: number, at: number): number[][] {
  const above = points.filter((point) => point[axis] > at);
  return points
    .filter((point) => point[axis] <= at)
    .flatMap((from) =>
      above.map((to) => {
        const share = (at - from[axis]) / (to[axis] - from[axis]);
        return from.map((x, other) => x + share * (to[other] - x));
      }),
    );
}

/** The closed ring through the corners of a convex polygon. */
function inTurn(points: Point[]): Point[] {
  const [x, y] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const angle = (point: Point): number => Math.atan2(point[1] - y, point[0] - x);
  points.sort((a, b) => angle(a) - angle(b));
  return [...points, points[0]];
}

/** The outline of each cell that the picture shows. On one axis, both coordinates of a point are that axis's. */
function outlines(subject: Subject): Line[] {
  const { result, kept, view } = subject;
  const { dimension } = result;
  const { lower, upper, levels, corners } = result.cells();
  const box = result.sample(result.axes.map(() => 1));
  const held = [...subject.held].map(([axis, value]) => {
    const [low, high, period] = [box.lower[axis], box.upper[axis], subject.periodOf(axis)];
    const wrapped = period ? value - period * Math.floor((value - low) / period) : value;
    // A plane along faces shows the cells above it, and at the upper end those below.
    return [axis, Math.max(low, Math.min(wrapped, high - 1e-9 * (high - low)))];
  });
  const [x, y = x] = kept;
  const found: Line[] = [];
  for (let cell = 0; cell < levels.length; cell++) {
    const at = cell * dimension;
    if (held.some(([axis, value]) => value < lower[at + axis] || value >= upper[at + axis])) continue;
    if (kept.some((axis, own) => upper[at + axis] < view[own][0] || lower[at + axis] > view[own][1]))
      continue;
    if (found.length === PLOT_LIMITS.cells) {
      const message = `more than ${PLOT_LIMITS.cells} cells would be drawn. Leave the mesh out, or give a smaller view.`;
      throw new HjdgError('too-large', message, { field: 'options.mesh' });
    }
    if (!corners) {
      found.push(rectangle(lower[at + x], lower[at + y], upper[at + x], upper[at + y]));
      continue;
    }
    let points = Array.from({ length: dimension + 1 }, (_, corner) => {
      const first = at * (dimension + 1) + corner * dimension;
      return [...corners.subarray(first, first + dimension)];
    });
    for (const [axis, value] of held) points = cut(points, axis, value);
    if (points.length > 0) found.push(inTurn(points.map((point) => [point[x], point[y]])));
  }
  return found;
}

/** On two axes: the cells' edges, a shared one once. */
export function cellEdges(subject: Subject): Line[] {
  const edges = new Map<string, Line>();
  for (const ring of outlines(subject))
    for (let end = 1; end < ring.length; end++) {
      const edge = [ring[end - 1], ring[end]];
      edges.set(edge.map(String).sort().join(), edge);
    }
  return [...edges.values()];
}

/** On one axis: where cells end. */
export function cellEnds(subject: Subject): number[] {
  const ends = outlines(subject).flatMap((ring) => {
    const places = ring.map(([x]) => x);
    return [Math.min(...places), Math.max(...places)];
  });
  return [...new Set(ends)];
}
