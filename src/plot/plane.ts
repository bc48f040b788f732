import { cellEdges } from './cells.js';
import type { Chart, Layer } from './chart.js';
import { type Bands, bandsFor, COLORS, timeColor } from './colors.js';
import { Grid } from './grid.js';
import { projectPaths } from './paths.js';
import { type Line, type Point, rectangle } from './scene.js';
import type { Subject } from './subject.js';
import { finiteRange } from './ticks.js';

const PIXELS_PER_SAMPLE = 3;
const MOST_SAMPLES = 480;
/** Past this ratio of its sides, a plane is stretched to fill the picture. */
const THINNEST = 5;

const toLines = (lines: number[][][]): Line[] => lines.map((line) => line.map(([x, y]): Point => [x, y]));

/** Each colour covers all that is above its lower edge, so that no seam can show between two. */
function bandLayers(subject: Subject, grid: Grid, values: Float64Array, { edges, colors }: Bands): Layer[] {
  const [[x0, x1], [y0, y1]] = subject.view;
  const padded = grid.padded(values);
  const fills = colors.map((color, band): Layer => ({
    kind: 'fill',
    color,
    lines: band === 0 ? [rectangle(x0, y0, x1, y1)] : grid.above(padded, edges[band]),
  }));
  if (!subject.showsTimes) return fills;
  // The edges between times of arrival are fronts.
  const lines = fills.slice(1).flatMap((fill) => grid.edges(fill.lines));
  return [...fills, { kind: 'stroke', lines, color: COLORS.paper, opacity: 0.5, width: 0.05 }];
}

/** Covers what has no finite value. Each layer lies within the one before, again to leave no seams. */
function gapLayers(subject: Subject, grid: Grid, values: Float64Array, obstacle?: Float64Array): Layer[] {
  const probe = subject.values();
  const cover = (color: string, holds: (value: number) => boolean, name?: string): Layer => ({
    kind: 'fill',
    color,
    name,
    lines: grid.where(values, probe, holds),
  });
  const isSeen = (infinity: number): boolean =>
    values.some((value, at) => value === infinity && !(obstacle && obstacle[at] <= 0));
  const above = subject.showsTimes ? 'not reached' : 'outside, off the band';
  return [
    cover(COLORS.above, (value) => !Number.isFinite(value), isSeen(Infinity) ? above : undefined),
    cover(COLORS.below, (value) => value === -Infinity, 'inside, off the band'),
    cover(COLORS.paper, Number.isNaN),
  ];
}

function frontLayers(subject: Subject, isOnColor: boolean): Layer[] {
  const { moments } = subject;
  return moments.flatMap((moment, index): Layer[] => {
    const lines = toLines(subject.sliced(moment).contours());
    const color = timeColor(index, moments.length);
    const front: Layer = { kind: 'stroke', lines, color, width: 0.12, name: subject.nameOf(moment) };
    return isOnColor && index < moments.length - 1
      ? [{ kind: 'stroke', lines, color: COLORS.paper, opacity: 0.7, width: 0.24 }, front]
      : [front];
  });
}

/** Filled contours and fronts on two axes, for a picture this many pixels across. */
export function planeChart(subject: Subject, pixels: number): Chart {
  const { options, view, names } = subject;
  const [x, y] = view;
  const ratio = (y[1] - y[0]) / (x[1] - x[0]);
  const hasEqualScales = options.equalScales ?? Math.max(ratio, 1 / ratio) <= THINNEST;
  const [columns, rows] = [1 / ratio, ratio].map((share) => {
    const most = Math.min(pixels / PIXELS_PER_SAMPLE, MOST_SAMPLES);
    return Math.ceil(Math.max(40, most * (hasEqualScales ? Math.min(1, share) : 1)));
  });
  const grid = new Grid(view, columns, rows);

  const probe = subject.values();
  const values = grid.sample(probe);
  const shape = subject.obstacle();
  const obstacle = shape && grid.sample(shape);
  // What an obstacle hides should not use up the colours.
  const seen = obstacle ? values.map((value, at) => (obstacle[at] < 0 ? NaN : value)) : values;
  const found = options.show === 'fronts' ? undefined : finiteRange([seen]);
  const bands = found && bandsFor(found, options);

  const layers = bands ? bandLayers(subject, grid, values, bands) : [];
  layers.push(...gapLayers(subject, grid, values, obstacle));
  if (shape && obstacle) {
    const lines = grid.where(obstacle, shape, (value) => value < 0);
    layers.push({ kind: 'fill', lines, color: COLORS.obstacle, name: 'obstacle' });
  }
  const outside = grid.where(values, probe, Number.isNaN);
  layers.push(
    { kind: 'fill', lines: obstacle ? outside : [], color: COLORS.paper },
    { kind: 'stroke', lines: grid.edges(outside), color: COLORS.ink, width: 0.06 },
  );
  if (options.mesh) {
    const lines = cellEdges(subject);
    const width = Math.min(0.05, 3.5 / Math.sqrt(lines.length));
    layers.push({ kind: 'stroke', lines, color: COLORS.ink, opacity: 0.55, width });
  }
  layers.push(...frontLayers(subject, bands !== undefined));
  subject.comparisons().forEach(({ name, probes }, index) => {
    const lines = probes.flatMap((own) =>
      grid.edges(grid.where(grid.sample(own), own, (value) => value <= 0)),
    );
    const color = COLORS.comparisons[index];
    layers.push({ kind: 'stroke', lines, color, width: 0.1, dash: [0.35, 0.35], name });
  });

  const labels = {
    x: options.labels?.x ?? names[0],
    y: options.labels?.y ?? names[1],
    value: subject.valueLabel,
  };
  return { x, y, labels, hasEqualScales, layers, paths: toLines(projectPaths(subject).flat()), bands };
}
