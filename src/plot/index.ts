import type { Solution } from '../index.js';
import { figure } from './figure.js';
import { renderPng } from './render/png.js';
import { renderSvg } from './render/svg.js';
import type { PlotOptions } from './types.js';

export type { PlotOptions };

/** A picture of a result as an SVG document: curves on one axis, filled contours on two, a slice on more. */
export const plotSvg = (result: Solution, options: PlotOptions = {}): string =>
  renderSvg(figure(result, options));

/** The same picture as the bytes of a PNG file. */
export const plotPng = (result: Solution, options: PlotOptions = {}): Uint8Array =>
  renderPng(figure(result, options));
