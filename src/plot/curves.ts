import { cellEnds } from './cells.js';
import type { Chart, Layer } from './chart.js';
import { COLORS, timeColor } from './colors.js';
import { between } from './grid.js';
import { projectPaths } from './paths.js';
import { type Interval, type Line, type Point, rectangle, runs, segment } from './scene.js';
import type { Probe, Subject } from './subject.js';
import { finiteRange, isFlat } from './ticks.js';

const SAMPLES_PER_PIXEL = 2;

function withMargin(found: Interval = [0, 0]): Interval {
  const [low, high] = found;
  const margin = isFlat(found) ? (Math.abs(low) > 1e-280 ? Math.abs(low) / 2 : 1) : (high - low) / 16;
  return [low - margin, high + margin];
}

/** Values along one axis at each time, for a picture this many pixels across. */
export function curvesChart(subject: Subject, pixels: number): Chart {
  const { options, view, names, showsTimes } = subject;
  const [x] = view;
  const count = SAMPLES_PER_PIXEL * pixels;
  const places = new Float64Array(count + 1).map((_, at) => between(x, at / count));
  const sample = (probe: Probe): Float64Array => probe(places);
  const points = (values: Float64Array): Line =>
    Array.from(values, (value, at): Point => [places[at], value]);

  const moments = showsTimes ? [subject.result] : subject.moments;
  const curves = moments.map((moment) => sample(subject.values(moment)));
  const comparisons = subject.comparisons().map(({ name, probes }) => ({ name, curves: probes.map(sample) }));
  const y: Interval = options.range
    ? [options.range[0], options.range[1]]
    : withMargin(finiteRange([...curves, ...comparisons.flatMap((own) => own.curves)]));

  // Far beyond the frame a curve is level, so that it has few dashes there.
  const [floor, ceiling] = [between(y, -20), between(y, 21)];
  const trace = (values: Float64Array): Line[] =>
    runs(points(values), ([, value]) => Number.isFinite(value)).map((line) =>
      line.map(([place, value]) => [place, Math.min(Math.max(value, floor), ceiling)]),
    );
  const shade = (values: Float64Array, holds: (value: number) => boolean): Line[] =>
    runs(points(values), ([, value]) => holds(value)).map((line) =>
      rectangle(line[0][0], y[0], line[line.length - 1][0], y[1]),
    );

  const layers: Layer[] = [];
  for (const last of curves.slice(-1)) {
    const name = showsTimes ? 'not reached' : 'outside, off the band';
    const [above, below] = [Infinity, -Infinity].map((far) => shade(last, (value) => value === far));
    layers.push(
      { kind: 'fill', lines: above, color: COLORS.above, name },
      { kind: 'fill', lines: below, color: COLORS.below, name: 'inside, off the band' },
    );
  }
  const obstacle = subject.obstacle();
  if (obstacle) {
    const lines = shade(sample(obstacle), (value) => value < 0);
    layers.push({ kind: 'fill', lines, color: COLORS.obstacle, opacity: 0.5, name: 'obstacle' });
  }
  if (options.mesh) {
    const lines = cellEnds(subject).map((end) => segment(end, y[0], end, y[1]));
    layers.push({ kind: 'stroke', lines, color: COLORS.ink, opacity: 0.25, width: 0.05 });
  }
  curves.forEach((values, index) => {
    const [color, name] = [timeColor(index, curves.length), subject.nameOf(moments[index])];
    layers.push({ kind: 'stroke', lines: trace(values), color, width: 0.13, name });
  });
  comparisons.forEach(({ name, curves: own }, index) => {
    const color = COLORS.comparisons[index];
    layers.push({ kind: 'stroke', lines: own.flatMap(trace), color, width: 0.11, dash: [0.35, 0.45], name });
  });

  // A path on one axis has no height, so each gets a lane at the foot.
  const paths = projectPaths(subject).flatMap((copies, lane, { length }) => {
    const height = between(y, (lane + 1) * Math.min(0.04, 0.3 / length));
    return copies.map((path) => path.map(([place]): Point => [place, height]));
  });
  const value = subject.valueLabel;
  const labels = { x: options.labels?.x ?? names[0], y: options.labels?.y ?? value, value };
  return { x, y, labels, hasEqualScales: false, layers, paths };
}
