import type { Bands } from './colors.js';
import type { Fill, Interval, Line, Stroke } from './scene.js';

/** A mark in the units of the axes, with widths and dashes in font sizes. A name puts it in the legend. */
export type Layer = (Fill | Stroke) & { name?: string };

/** What a picture shows, before it has a size. */
export interface Chart {
  x: Interval;
  y: Interval;
  labels: { x: string; y: string; value: string };
  hasEqualScales: boolean;
  layers: Layer[];
  paths: Line[];
  bands?: Bands;
}
