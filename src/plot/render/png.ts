import { encode } from 'fast-png';
import { outlineText } from '../font.js';
import type { Box, Line, Mark, Scene } from '../scene.js';
import { Raster } from './raster.js';
import { outlineStroke } from './stroke.js';

function ringsOf(mark: Mark): Iterable<Line> {
  if (mark.kind === 'fill') return mark.lines;
  return mark.kind === 'stroke' ? outlineStroke(mark) : outlineText(mark);
}

export function renderPng({ width, height, frame, data, annotations }: Scene): Uint8Array {
  const raster = new Raster(width, height);
  const paint = (marks: readonly Mark[], box: Box): void => {
    for (const mark of marks) raster.fill(ringsOf(mark), mark.color, mark.opacity ?? 1, box);
  };
  paint(data, frame);
  paint(annotations, { left: 0, top: 0, right: width, bottom: height });
  return encode({ width, height, data: raster.pixels, channels: 3 }, { zlib: { level: 8 } });
}
