import type { Curve, Probe } from '../../messages.js';
import type { View } from '../../scene.js';
import { Chart, rangeOf, type Sheet } from './chart.js';
import { css, CURVE, FAINT, OBSTACLE } from './colours.js';
import { drawCells, drawPicked, stroke, trace } from './marks.js';

/** φ over one axis, with its start dashed and the obstacle's bound as ground beneath it. */
export function drawCurve(sheet: Sheet, curve: Curve, view: View, probe?: Probe): Chart {
  const { context } = sheet;
  const { names, lower, upper, size, values, initial, obstacle, cells } = curve;
  const [least, greatest] = rangeOf(values, initial);
  const [bottom, top] = [least - 0.08 * (greatest - least), greatest + 0.08 * (greatest - least)];
  const chart = new Chart(
    sheet,
    { names: [names[0], 'φ'], lower: [lower[0], bottom], upper: [upper[0], top] },
    false,
  );
  const line = (list: Float64Array): number[][] =>
    Array.from(list, (value, at) =>
      chart.pixelOf([lower[0] + (at / (size - 1)) * (upper[0] - lower[0]), value]),
    );

  chart.clipped(() => {
    drawCells(chart, cells, view);
    if (obstacle) {
      const [first, last] = [lower[0], upper[0]].map((x) => chart.pixelOf([x, bottom]));
      context.beginPath();
      trace(context, [first, ...line(obstacle.map((value) => -value)), last]);
      context.fillStyle = css(OBSTACLE, 0.25);
      context.fill();
    }
    stroke(context, [line(new Float64Array(size))], css(OBSTACLE, 0.25), 1);
    context.setLineDash([4, 5]);
    stroke(context, [line(initial)], FAINT, 1.2);
    context.setLineDash([]);
    stroke(context, [line(values)], CURVE, 2.5);
  });
  chart.drawAxes();
  if (probe) {
    const path = probe.path?.pieces.map((piece) => piece.map(([x]) => chart.pixelOf([x, probe.value])));
    drawPicked(context, chart.pixelOf([probe.state[0], probe.value]), path);
  }
  return chart;
}
