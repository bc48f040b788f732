import type { Plane, Probe } from '../../messages.js';
import type { View } from '../../scene.js';
import { figure } from '../dom.js';
import { Chart, rangeOf, roundStep, type Sheet, ticks } from './chart.js';
import {
  type Colour,
  css,
  FAINT,
  INK,
  INSIDE,
  LINE,
  OBSTACLE,
  OUTSIDE,
  RISING,
  SHADES,
  UNREACHED,
} from './colours.js';
import { drawCells, drawPicked } from './marks.js';
import { Samples, unit } from './raster.js';

interface Scale {
  label: string;
  least: number;
  greatest: number;
  colourOf: (value: number) => Colour;
}

/** More would slow playing, and the samples are far coarser anyway. */
const MAX_PIXELS = 500_000;

/** Kept, since the cursor and a drawing move over a field that stays. */
let painted: { plane: Plane; key: string; canvas: OffscreenCanvas } | undefined;

const shade = (ramp: Colour[], share: number): Colour => ramp[Math.round(unit(share || 0) * (SHADES - 1))];

function scaleOf({ values, initial, arrival, endTime }: Plane, { front }: View): Scale {
  if (arrival)
    return {
      label: 'arrival',
      least: 0,
      greatest: endTime,
      colourOf: (time) => shade(RISING, time / endTime),
    };
  const [least, greatest] = front ? rangeOf(values, initial) : rangeOf(values);
  const colourOf = (value: number): Colour => {
    if (!front) return shade(RISING, (value - least) / (greatest - least));
    return value <= 0
      ? shade(INSIDE, 1 - Math.abs(value / least))
      : shade(OUTSIDE, Math.abs(value / greatest));
  };
  return { label: 'φ', least, greatest, colourOf };
}

function paintField(sheet: Sheet, chart: Chart, plane: Plane, scale: Scale, view: View): OffscreenCanvas {
  const density = Math.min(sheet.density, Math.sqrt(MAX_PIXELS / (chart.width * chart.height)));
  const [width, height] = [chart.width, chart.height].map((length) =>
    Math.max(1, Math.round(length * density)),
  );
  const steps = [width, height].map((pixels) => (plane.size - 1) / pixels);
  const phi = new Samples(plane.values, plane.size, steps);
  const [arrival, obstacle, start] = [
    plane.arrival,
    plane.obstacle,
    view.front ? plane.initial : undefined,
  ].map((list) => list && new Samples(list, plane.size, steps));
  const spacing = roundStep(scale.greatest - scale.least, 20);
  const image = new ImageData(width, height);
  const { data } = image;
  const blend = (at: number, colour: Colour, opacity: number): void => {
    if (opacity === 0) return;
    data[at] += opacity * (colour[0] - data[at]);
    data[at + 1] += opacity * (colour[1] - data[at + 1]);
    data[at + 2] += opacity * (colour[2] - data[at + 2]);
  };

  for (let row = 0, at = 0; row < height; row++) {
    const y = (height - row - 0.5) * steps[1];
    for (let column = 0; column < width; column++, at += 4) {
      const x = (column + 0.5) * steps[0];
      phi.moveTo(x, y);
      if (Number.isNaN(phi.value)) continue;
      data[at + 3] = 255;
      const coloured = arrival ?? phi;
      if (arrival && phi.value <= 0) arrival.moveTo(x, y);
      if (arrival ? phi.value > 0 : phi.value === Infinity) blend(at, UNREACHED, 1);
      else {
        const { value, slope } = coloured;
        blend(
          at,
          scale.colourOf(arrival && value === Infinity ? Math.abs(arrival.largestNear(x, y)) : value),
          1,
        );
        // Where lines would crowd, or only trace noise on a plateau, they are left out.
        if (slope < spacing / 3 && slope > spacing / (2 * width))
          blend(at, LINE, 0.22 * coloured.lineAt(Math.round(value / spacing) * spacing, 0.8 * density));
      }
      if (start) {
        start.moveTo(x, y);
        blend(at, arrival ? UNREACHED : LINE, (arrival ? 0.9 : 0.5) * start.lineAt(0, 1.4 * density));
        blend(at, LINE, phi.lineAt(0, 2 * density));
      }
      if (obstacle) {
        obstacle.moveTo(x, y);
        blend(at, OBSTACLE, 0.88 * obstacle.inside);
      }
    }
  }
  const canvas = new OffscreenCanvas(width, height);
  canvas.getContext('2d')?.putImageData(image, 0, 0);
  return canvas;
}

function drawColourBar(
  { context, left, top, width, height }: Chart,
  { label, least, greatest, colourOf }: Scale,
): void {
  const x = left + width + 12;
  for (let row = 0; row < height; row++) {
    context.fillStyle = css(colourOf(greatest - ((row + 0.5) / height) * (greatest - least)));
    context.fillRect(x, top + row, 10, 1.5);
  }
  Object.assign(context, { fillStyle: FAINT, textAlign: 'left' });
  for (const tick of ticks(least, greatest, height / 50))
    context.fillText(figure(tick, 6), x + 14, top + ((greatest - tick) / (greatest - least)) * height, 36);
  context.fillStyle = INK;
  context.fillText(label, x, top - 11);
}

export function drawPlane(sheet: Sheet, plane: Plane, view: View, probe?: Probe): Chart {
  const chart = new Chart(sheet, plane, true);
  const scale = scaleOf(plane, view);
  const key = [chart.width, chart.height, sheet.density, view.front].join();
  if (painted?.plane !== plane || painted.key !== key)
    painted = { plane, key, canvas: paintField(sheet, chart, plane, scale, view) };
  sheet.context.drawImage(painted.canvas, chart.left, chart.top, chart.width, chart.height);
  chart.clipped(() => drawCells(chart, plane.cells, view));
  chart.drawAxes();
  drawColourBar(chart, scale);
  const pixelOf = (state: number[]): number[] => chart.pixelOf(plane.axes.map((axis) => state[axis]));
  if (probe)
    drawPicked(
      sheet.context,
      pixelOf(probe.state),
      probe.path?.pieces.map((piece) => piece.map(pixelOf)),
    );
  return chart;
}
