import type { Box, Line } from '../scene.js';

/** Scan lines per row of pixels. Along each, coverage is exact. */
const LINES = 16;
/** Coverage is rounded to this many steps, which the eye cannot tell and which compress far better. */
const SHADES = 16;

interface Edge {
  /** Where it crosses its current scan line, and how far that moves for each. */
  x: number;
  slope: number;
  /** The first scan line that it no longer crosses. */
  end: number;
  winding: number;
}

/** The edges of rings, by the first scan line in the box that each crosses. */
function edgeTable(rings: Iterable<Line>, { top, bottom }: Box): Map<number, Edge[]> {
  const table = new Map<number, Edge[]>();
  for (const ring of rings)
    ring.forEach((from, at) => {
      const to = ring[(at + 1) % ring.length];
      const [[x0, y0], [x1, y1]] = from[1] < to[1] ? [from, to] : [to, from];
      const first = Math.max(Math.ceil(y0 * LINES - 0.5), top * LINES);
      const end = Math.min(Math.ceil(y1 * LINES - 0.5), bottom * LINES);
      if (!(first < end)) return;
      const slope = (x1 - x0) / ((y1 - y0) * LINES);
      const x = x0 + slope * (first + 0.5 - y0 * LINES);
      if (!table.has(first)) table.set(first, []);
      table.get(first)?.push({ x, slope, end, winding: from[1] < to[1] ? 1 : -1 });
    });
  return table;
}

/** White RGB pixels, to be painted with antialiased shapes. */
export class Raster {
  readonly pixels: Uint8Array;
  /** How the coverage changes from each pixel of a row to the next. */
  private readonly steps: Float64Array;

  constructor(
    private readonly width: number,
    height: number,
  ) {
    this.pixels = new Uint8Array(3 * width * height).fill(255);
    this.steps = new Float64Array(width + 2);
  }

  /** Paints where the rings' winding number is not zero, within a box. */
  fill(rings: Iterable<Line>, color: string, opacity: number, box: Box): void {
    const table = edgeTable(rings, box);
    const rgb = [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16));
    const { steps } = this;
    let active: Edge[] = [];
    let [waiting, from, to] = [table.size, Infinity, 0];
    const cross = (place: number, sign: number): void => {
      const x = Math.min(Math.max(place, box.left), box.right);
      const pixel = Math.floor(x);
      steps[pixel] += sign * (pixel + 1 - x);
      steps[pixel + 1] += sign * (x - pixel);
      from = Math.min(from, pixel);
      to = Math.max(to, pixel + 2);
    };
    for (let row = box.top; row < box.bottom && (waiting > 0 || active.length > 0); row++) {
      for (let line = row * LINES; line < (row + 1) * LINES; line++) {
        const joining = table.get(line);
        if (!joining && active.length === 0) continue;
        if (joining) waiting--;
        active = active.concat(joining ?? []).filter(({ end }) => end > line);
        active.sort((a, b) => a.x - b.x);
        let winding = 0;
        for (const edge of active) {
          if (winding === 0) cross(edge.x, 1);
          winding += edge.winding;
          if (winding === 0) cross(edge.x, -1);
          edge.x += edge.slope;
        }
      }
      this.blend(row, from, to, rgb, opacity);
      [from, to] = [Infinity, 0];
    }
  }

  private blend(row: number, from: number, to: number, rgb: readonly number[], opacity: number): void {
    const { pixels, steps } = this;
    for (let x = from, coverage = 0; x < to; x++) {
      coverage += steps[x];
      steps[x] = 0;
      const alpha = (opacity * Math.round((coverage * SHADES) / LINES)) / SHADES;
      if (alpha <= 0) continue;
      for (let channel = 0, at = 3 * (row * this.width + x); channel < 3; channel++, at++)
        pixels[at] += Math.round(alpha * (rgb[channel] - pixels[at]));
    }
  }
}
