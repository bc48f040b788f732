import type { Chart } from './chart.js';
import { COLORS } from './colors.js';
import { type Box, circle, type Interval, type Line, type Mark, type Point } from './scene.js';
import { simplify } from './simplify.js';

/** In pixels. */
const TOLERANCE = 0.06;
const FARTHEST = 1e7;

/** From an interval to pixels. */
export const scale =
  ([low, high]: Interval, from: number, to: number) =>
  (value: number): number =>
    Math.min(Math.max(from + ((value - low) / (high - low)) * (to - from), -FARTHEST), FARTHEST);

/** A head at the end of a path, along its last stretch of some length. */
function arrowhead(path: Line, size: number): Line[] {
  const [x, y] = path[path.length - 1];
  const from = [...path].reverse().find((point) => Math.hypot(x - point[0], y - point[1]) > size);
  if (!from) return [];
  const length = Math.hypot(x - from[0], y - from[1]) / size;
  const [dx, dy] = [(x - from[0]) / length, (y - from[1]) / length];
  const corner = (along: number, across: number): Point => [
    x + along * dx - across * dy,
    y + along * dy + across * dx,
  ];
  return [[corner(0.25, 0), corner(-0.75, 0.4), corner(-0.75, -0.4), corner(0.25, 0)]];
}

/** A chart's layers and paths in the pixels of its frame, for a font of this size. */
export function project({ x, y, layers, paths }: Chart, frame: Box, em: number): Mark[] {
  const [across, up] = [scale(x, frame.left, frame.right), scale(y, frame.bottom, frame.top)];
  const inPixels = (line: Line): Line =>
    simplify(
      line.map((point) => [across(point[0]), up(point[1])]),
      TOLERANCE,
    );
  const marks = layers.map((layer): Mark => {
    const lines = layer.lines.map(inPixels);
    if (layer.kind === 'fill') return { ...layer, lines };
    const dash = layer.dash && ([em * layer.dash[0], em * layer.dash[1]] as const);
    return { ...layer, lines, width: em * layer.width, dash };
  });
  const lines = paths.map(inPixels);
  const ends = lines.flatMap((path) => [circle(path[0], 0.22 * em), ...arrowhead(path, 0.65 * em)]);
  marks.push(
    { kind: 'stroke', lines, color: COLORS.paper, width: 0.26 * em },
    { kind: 'stroke', lines: ends, color: COLORS.paper, width: 0.13 * em },
    { kind: 'stroke', lines, color: COLORS.path, width: 0.13 * em },
    { kind: 'fill', lines: ends, color: COLORS.path },
  );
  return marks.filter((mark) => mark.kind === 'text' || mark.lines.length > 0);
}
