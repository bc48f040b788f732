import { shapes } from 'hjdg';
import type { Drawing } from '../scene.js';

/** The distance from the segment between two points. */
function segment([x0, y0]: number[], [x1, y1]: number[], [x, y]: string[]): string {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const [dx, dy] = [`(${x} - (${(x0 + x1) / 2}))`, `(${y} - (${(y0 + y1) / 2}))`];
  if (length === 0) return `hypot(${dx}, ${dy})`;
  const [c, s] = [(x1 - x0) / length, (y1 - y0) / length].map((factor) => `(${factor})`);
  return `hypot(max(abs(${c}*${dx} + ${s}*${dy}) - ${length / 2}, 0), ${c}*${dy} - ${s}*${dx})`;
}

/** A drawing's signed distance. On one axis, every tool makes an interval. */
export function drawnShape({ tool, axes, points, radius }: Drawing): string {
  const names = axes.map((axis) => `x${axis + 1}`);
  const [first, last] = [points[0], points[points.length - 1]];
  if (tool === 'box' || axes.length === 1) {
    const corner = (side: number): number[] =>
      axes.map(
        (_, at) => (first[at] + last[at]) / 2 + side * Math.max(Math.abs(last[at] - first[at]) / 2, radius),
      );
    return shapes.box(corner(-1), corner(1), names);
  }
  if (tool === 'disk')
    return shapes.ball(first, Math.max(Math.hypot(last[0] - first[0], last[1] - first[1]), radius), names);
  const ends = points.length > 1 ? points.slice(1) : points;
  return `${shapes.union(...ends.map((end, at) => segment(points[at], end, names)))} - ${radius}`;
}
