import type { CellOutline } from '../../messages.js';
import type { Drawing, View } from '../../scene.js';
import type { Chart } from './chart.js';
import { css, INK, LINE, OBSTACLE, PATH } from './colours.js';

type Context = CanvasRenderingContext2D;
type Pixel = readonly number[];

/** Adds a line to the context's path, with gaps where it is not finite. */
export function trace(context: Context, pixels: Pixel[]): void {
  let isDown = false;
  for (const [x, y] of pixels) {
    const isFinite = Number.isFinite(x + y);
    if (isFinite) context[isDown ? 'lineTo' : 'moveTo'](x, y);
    isDown = isFinite;
  }
}

export function stroke(context: Context, lines: Pixel[][], colour: string, width: number): void {
  context.beginPath();
  for (const line of lines) trace(context, line);
  Object.assign(context, { strokeStyle: colour, lineWidth: width });
  context.stroke();
}

/** A picked state and its path, edged in white to stand out on any colour. */
export function drawPicked(context: Context, [x, y]: Pixel, path: Pixel[][] = []): void {
  stroke(context, path, '#fff', 5.5);
  stroke(context, path, PATH, 2.5);
  context.beginPath();
  context.arc(x, y, 6, 0, 2 * Math.PI);
  Object.assign(context, { fillStyle: PATH, strokeStyle: '#fff', lineWidth: 2 });
  context.fill();
  context.stroke();
}

/** On one axis, a cell or a drawing fills the chart's height. */
function upright({ box: { lower, upper } }: Chart, from: number, to: number): number[][] {
  return [
    [from, lower[1]],
    [to, lower[1]],
    [to, upper[1]],
    [from, upper[1]],
  ];
}

export function drawCells(chart: Chart, cells: CellOutline[], view: View): void {
  const { context } = chart;
  const outlines = (chosen: CellOutline[]): Pixel[][] =>
    chosen.map(({ corners }) => {
      const points = corners.length === 2 ? upright(chart, corners[0][0], corners[1][0]) : corners;
      return [...points, points[0]].map((point) => chart.pixelOf(point));
    });
  const fill = (chosen: CellOutline[], colour: string): void => {
    context.beginPath();
    for (const outline of outlines(chosen)) trace(context, outline);
    context.fillStyle = colour;
    context.fill();
  };
  if (view.band && cells.some(({ isActive }) => !isActive)) {
    const active = cells.filter(({ isActive }) => isActive);
    fill(active, css([140, 111, 214], 0.16));
    stroke(context, outlines(active), css([110, 80, 190], 0.5), 0.6);
  }
  if (view.troubled)
    fill(
      cells.filter(({ isTroubled }) => isTroubled),
      css([229, 57, 43], 0.5),
    );
  if (view.mesh) stroke(context, outlines(cells), css(LINE, 0.3), 0.6);
}

export function drawDraft(chart: Chart, { tool, axes, points, radius }: Drawing): void {
  const { context } = chart;
  const [first, last] = [points[0], points[points.length - 1]];
  const [x, y] = chart.pixelOf(first);
  const pixelsFor = (length: number): number[] => {
    const [right, up] = chart.pixelOf([first[0] + length, first[1] + length]);
    return [right - x, y - up];
  };
  const colour = css(OBSTACLE, 0.65);
  chart.clipped(() => {
    const pixels = [first, ...points].map((point) => chart.pixelOf(point));
    if (tool === 'wall' && points.length > 1)
      return stroke(context, [pixels], colour, 2 * Math.min(...pixelsFor(radius)));
    context.beginPath();
    if (axes.length === 1)
      trace(
        context,
        upright(chart, first[0], last[0]).map((point) => chart.pixelOf(point)),
      );
    else if (tool === 'box' && points.length > 1) {
      const [right, bottom] = chart.pixelOf(last);
      context.rect(x, y, right - x, bottom - y);
    } else {
      const [across, up] = pixelsFor(Math.max(Math.hypot(last[0] - first[0], last[1] - first[1]), radius));
      context.ellipse(x, y, across, up, 0, 0, 2 * Math.PI);
    }
    context.fillStyle = colour;
    context.fill();
  });
}

export function drawCursor(
  { context, left, top, width, height }: Chart,
  shares: number[],
  label: string,
): void {
  const [x, y] = [left + shares[0] * width, top + (1 - shares[1]) * height];
  const arms = [
    [1, 0],
    [-1, 0],
    [0, 1],
    [0, -1],
  ].map(([dx, dy]) => [4, 13].map((far) => [x + far * dx, y + far * dy]));
  stroke(context, arms, '#fff', 4.5);
  stroke(context, arms, INK, 1.8);
  Object.assign(context, { fillStyle: INK, textAlign: 'right', textBaseline: 'middle' });
  context.fillText(label, left + width, top - 11, width * 0.8);
}
