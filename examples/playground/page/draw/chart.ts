import type { Box } from '../../messages.js';
import { figure } from '../dom.js';
import { FAINT, INK } from './colours.js';

/** A canvas, measured in CSS pixels of `density` device pixels each. */
export interface Sheet {
  context: CanvasRenderingContext2D;
  width: number;
  height: number;
  density: number;
}

const MARGIN = { left: 44, right: 12, top: 20, bottom: 38 };
const COLOUR_BAR_ROOM = 50;
/** A box thinner than this is stretched. */
const MAX_ASPECT = 3;

/** 1, 2 or 5 times a power of ten, to cut a length into at most `parts`. */
export function roundStep(length: number, parts: number): number {
  const power = 10 ** Math.floor(Math.log10(length / parts));
  return power * ([1, 2, 5].find((factor) => factor * power * parts >= length) ?? 10);
}

export function ticks(lower: number, upper: number, parts: number): number[] {
  const step = roundStep(upper - lower, Math.max(parts, 4));
  const first = Math.ceil(lower / step - 1e-9);
  return Array.from(
    { length: Math.floor(upper / step + 1e-9) - first + 1 },
    (_, index) => (first + index) * step,
  );
}

/** Of the finite values, and never empty. */
export function rangeOf(...lists: Float64Array[]): [number, number] {
  let [least, greatest] = [Infinity, -Infinity];
  for (const list of lists) {
    for (const value of list) {
      if (!Number.isFinite(value)) continue;
      least = Math.min(least, value);
      greatest = Math.max(greatest, value);
    }
  }
  if (least > greatest) return [-1, 1];
  const size = Math.max(Math.abs(least), 1e-3);
  return greatest - least > 1e-9 * size ? [least, greatest] : [least - size, greatest + size];
}

/** Two axes laid out on a sheet. */
export class Chart {
  readonly context: CanvasRenderingContext2D;
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;

  /** A map has one scale for both axes, and room for a colour bar. */
  constructor(
    sheet: Sheet,
    readonly box: Box,
    isMap: boolean,
  ) {
    const room = [
      Math.max(sheet.width - MARGIN.left - MARGIN.right - (isMap ? COLOUR_BAR_ROOM : 0), 10),
      Math.max(sheet.height - MARGIN.top - MARGIN.bottom, 10),
    ];
    const own = (box.upper[0] - box.lower[0]) / (box.upper[1] - box.lower[1]);
    const aspect = isMap && Math.max(own, 1 / own) <= MAX_ASPECT ? own : room[0] / room[1];
    this.context = sheet.context;
    this.width = Math.round(Math.min(room[0], room[1] * aspect));
    this.height = Math.round(this.width / aspect);
    this.left = MARGIN.left + Math.round((room[0] - this.width) / 2);
    this.top = MARGIN.top + Math.round((room[1] - this.height) / 2);
  }

  pixelOf([x, y]: readonly number[]): [number, number] {
    const { lower, upper } = this.box;
    return [
      this.left + ((x - lower[0]) / (upper[0] - lower[0])) * this.width,
      this.top + ((upper[1] - y) / (upper[1] - lower[1])) * this.height,
    ];
  }

  /** How far along each axis a pixel lies. */
  sharesAt(x: number, y: number): number[] {
    return [(x - this.left) / this.width, 1 - (y - this.top) / this.height];
  }

  clipped(draw: () => void): void {
    const { context } = this;
    context.save();
    context.beginPath();
    context.rect(this.left, this.top, this.width, this.height);
    context.clip();
    draw();
    context.restore();
  }

  drawAxes(): void {
    const { context, left, top, width, height } = this;
    const { names, lower, upper } = this.box;
    Object.assign(context, {
      strokeStyle: FAINT,
      fillStyle: FAINT,
      lineWidth: 1,
      textAlign: 'center',
      textBaseline: 'middle',
    });
    context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
    for (const tick of ticks(lower[0], upper[0], width / 60)) {
      const [x] = this.pixelOf([tick, 0]);
      context.fillRect(x - 0.5, top + height, 1, 5);
      context.fillText(figure(tick, 6), x, top + height + 14);
    }
    context.textAlign = 'right';
    for (const tick of ticks(lower[1], upper[1], height / 50)) {
      const [, y] = this.pixelOf([0, tick]);
      context.fillRect(left - 5, y - 0.5, 5, 1);
      context.fillText(figure(tick, 6), left - 8, y, left - 8);
    }
    Object.assign(context, { fillStyle: INK, textAlign: 'center' });
    context.fillText(names[0], left + width / 2, top + height + 30, width);
    context.fillText(names[1], left, top - 11, 2 * left);
  }
}
