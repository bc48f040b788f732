import { glyphs, unitsPerEm } from '../../build/glyphs.js';
import type { Line, Point, Text } from './scene.js';

/** Fonts with the widths of the bundled one, so that an SVG is laid out as its PNG is. */
export const FONT_FAMILY = "Arimo, 'Liberation Sans', Arial, Helvetica, sans-serif";

/** A hollow box, for the characters that the font lacks. */
const MISSING = [400, 'M50 0L50 360L350 360L350 0M80 30L320 30L320 330L80 330'] as const;

const glyphOf = (character: string): readonly [number, string] => glyphs[character] ?? MISSING;

/** In font sizes. */
export const textWidth = (text: string): number =>
  [...text].reduce((sum, character) => sum + glyphOf(character)[0], 0) / unitsPerEm;

/** The rings that fill to a text. */
export function outlineText({ text, at, size, anchor, isVertical }: Text): Line[] {
  const pieces = Math.ceil(Math.sqrt(size));
  const unit = size / unitsPerEm;
  let pen = -textWidth(text) * unitsPerEm * { start: 0, middle: 0.5, end: 1 }[anchor];
  const place = (x: number, y: number): Point =>
    isVertical ? [at[0] - unit * y, at[1] - unit * (pen + x)] : [at[0] + unit * (pen + x), at[1] - unit * y];
  const rings: Point[][] = [];
  for (const character of text) {
    const [advance, outline] = glyphOf(character);
    for (const [, command, numbers] of outline.matchAll(/([MLQ])([^MLQ]+)/g)) {
      const [a, b, c, d] = numbers.split(' ').map(Number);
      if (command === 'M') rings.push([]);
      const ring = rings[rings.length - 1];
      if (command !== 'Q') {
        ring.push(place(a, b));
        continue;
      }
      const [from, control, to] = [ring[ring.length - 1], place(a, b), place(c, d)];
      for (let piece = 1; piece <= pieces; piece++) {
        const s = piece / pieces;
        const along = (axis: number): number =>
          (1 - s) ** 2 * from[axis] + 2 * s * (1 - s) * control[axis] + s * s * to[axis];
        ring.push([along(0), along(1)]);
      }
    }
    pen += advance;
  }
  return rings;
}
