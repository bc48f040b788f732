import { HjdgError } from '../index.js';
import {
  axes,
  colorBar,
  colorBarRoom,
  HORIZONTAL_AXIS_ROOM,
  label,
  Legend,
  plain,
  verticalAxisRoom,
} from './annotations.js';
import type { Chart } from './chart.js';
import { PLOT_LIMITS } from './limits.js';
import { project } from './project.js';
import type { Box, Scene } from './scene.js';
import type { PlotOptions } from './types.js';

type Sized = PlotOptions & { width: number };

const LEAST_FONT = 2;

/** The scene with a font of this size, unless that leaves the data too little room. */
function attempt(
  chart: Chart,
  caption: string,
  options: Sized,
  em: number,
  least: number,
): Scene | undefined {
  const { width } = options;
  const title = plain(options.title ?? '');
  const bands = options.colorBar === false ? undefined : chart.bands;
  const legend = new Legend(options.legend === false ? [] : chart.layers, width, em);
  const above = (0.9 + (title ? 1.5 : 0) + (caption ? 1.1 : 0)) * em;
  const below = HORIZONTAL_AXIS_ROOM * em + legend.height;
  const { x, y, hasEqualScales } = chart;
  const ratio = hasEqualScales ? (y[1] - y[0]) / (x[1] - x[0]) : 0.68;
  const tallest = (options.height ?? Math.min(1.2 * width, PLOT_LIMITS.side)) - above - below;

  // The side margins follow the ticks, and those the frame's height, so each pass refines the other.
  let [before, after, across, up] = [0, 0, 0, tallest];
  for (let pass = 0; pass < 3 && up >= 1; pass++) {
    before = Math.max(before, verticalAxisRoom(chart, up, em));
    after = Math.max(after, bands ? colorBarRoom(bands, up, em) : 1.8 * em);
    across = width - before - after;
    if (across < least * width || tallest < least * (tallest + above + below)) return undefined;
    up = hasEqualScales || options.height === undefined ? Math.min(tallest, ratio * across) : tallest;
    if (hasEqualScales) across = up / ratio;
  }
  if (tallest < 1) return undefined;
  const height = options.height ?? Math.max(PLOT_LIMITS.leastSide, Math.round(above + up + below));
  const left = Math.round((width + before - after - across) / 2);
  const top = Math.round((height + above - below - up) / 2);
  const [right, bottom] = [left + Math.max(1, Math.round(across)), top + Math.max(1, Math.round(up))];
  const frame: Box = { left, top, right, bottom };

  const middle = (left + right) / 2;
  const room = 2 * Math.min(middle, width - middle) - em;
  const annotations = [
    ...axes(chart, frame, em),
    ...(bands ? colorBar(bands, chart.labels.value, frame, em) : []),
    ...legend.marks(middle, bottom + HORIZONTAL_AXIS_ROOM * em),
    label(title, [middle, top - (caption ? 1.85 : 0.75) * em], 1.15 * em, 'middle', room),
    label(caption, [middle, top - 0.55 * em], 0.9 * em, 'middle', room),
  ].filter((mark) => mark.kind !== 'text' || mark.text !== '');
  return { title, width, height, frame, data: project(chart, frame, em), annotations };
}

/** Sizes a chart's frame and puts the text around it. */
export function layOut(chart: Chart, caption: string, options: Sized): Scene {
  const { width, height = Infinity, fontSize } = options;
  let em = fontSize ?? Math.max(11, Math.min(width / 48, height / 24));
  for (; em >= (fontSize ?? LEAST_FONT); em *= 0.9) {
    const scene = attempt(chart, caption, options, em, fontSize ? 0.1 : 0.45);
    if (scene) return scene;
  }
  const message = 'the text leaves no room for the data. Give a larger picture, a smaller font or no legend.';
  throw new HjdgError('invalid-field', message, { field: fontSize ? 'options.fontSize' : 'options.width' });
}
