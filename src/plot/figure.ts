import { check } from '../base/checks/check.js';
import { checkSolution } from '../base/checks/guards.js';
import { HjdgError, type Solution } from '../index.js';
import { curvesChart } from './curves.js';
import { layOut } from './layout.js';
import { PLOT_LIMITS } from './limits.js';
import { planeChart } from './plane.js';
import type { Scene } from './scene.js';
import { plotOptionsSchema } from './schema.js';
import { Subject } from './subject.js';
import type { PlotOptions } from './types.js';

const DEFAULT_WIDTH = 720;

function checkArguments(result: Solution, options: PlotOptions): void {
  checkSolution(result, 'result');
  check(plotOptionsSchema, options, 'options');
  for (const side of ['width', 'height'] as const) {
    if ((options[side] ?? 0) <= PLOT_LIMITS.side) continue;
    const message = `${options[side]} pixels pass the limit of ${PLOT_LIMITS.side}. Give fewer; an SVG scales to any size.`;
    throw new HjdgError('too-large', message, { field: `options.${side}` });
  }
}

export function figure(result: Solution, options: PlotOptions): Scene {
  checkArguments(result, options);
  const subject = new Subject(result, options);
  const { width = DEFAULT_WIDTH, height = 0 } = options;
  const chart =
    subject.kept.length === 1 ? curvesChart(subject, width) : planeChart(subject, Math.max(width, height));
  return layOut(chart, subject.caption, { ...options, width });
}
