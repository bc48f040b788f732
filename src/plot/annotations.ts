import type { Chart, Layer } from './chart.js';
import { type Bands, COLORS } from './colors.js';
import { textWidth } from './font.js';
import { scale } from './project.js';
import { type Box, type Line, type Mark, type Point, rectangle, segment, type Text } from './scene.js';
import { labelled, type Tick, ticksIn } from './ticks.js';

/** Lengths in font sizes. */
const TICK = 0.35;
const SMALL = 0.9;
const BAR = { gap: 1, width: 1 };
const KEY = { sample: 1.7, gap: 0.4, between: 1.2, row: 1.4 };

/** Text on one line, made smaller if it is longer than `room`. */
export function label(
  given: string,
  at: Point,
  size: number,
  anchor: Text['anchor'],
  room = Infinity,
  isVertical = false,
): Text {
  const text = plain(given);
  const fitted = Math.min(size, room / textWidth(text));
  return { kind: 'text', text, at, size: fitted, anchor, isVertical, color: COLORS.ink };
}

/** Without line breaks, and without the characters that XML forbids. */
export const plain = (text: string): string =>
  text
    .replace(/\s+/gu, ' ')
    .trim()
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');

const widest = (ticks: readonly Tick[], em: number): number =>
  SMALL * em * Math.max(0, ...ticks.map((tick) => textWidth(tick.label)));

/** A whole number of pixels wide, and placed to cover whole pixels. */
function rule(lines: Line[], em: number): Mark {
  const width = Math.max(1, Math.round(em / 15));
  const snap = (place: number): number => Math.round(place - width / 2) + width / 2;
  const snapped = lines.map((line) => line.map(([x, y]): Point => [snap(x), snap(y)]));
  return { kind: 'stroke', lines: snapped, width, color: COLORS.ink };
}

/** Along a side of the frame, so that equal scales get equal steps. */
const tickCount = (side: number, other: number, em: number): number =>
  side / Math.max(3 * em, Math.max(side, other) / 6);

const verticalTicks = ({ x, y, hasEqualScales }: Chart, height: number, em: number): Tick[] =>
  ticksIn(y, tickCount(height, hasEqualScales ? (height * (x[1] - x[0])) / (y[1] - y[0]) : 0, em));

/** The room that the vertical axis takes beside a frame of this height. */
export const verticalAxisRoom = (chart: Chart, height: number, em: number): number =>
  widest(verticalTicks(chart, height, em), em) + 2.8 * em;

export const HORIZONTAL_AXIS_ROOM = 3.2;

export function axes(chart: Chart, { left, top, right, bottom }: Box, em: number): Mark[] {
  const [width, height] = [right - left, bottom - top];
  const [across, up] = [scale(chart.x, left, right), scale(chart.y, bottom, top)];
  let count = chart.hasEqualScales ? tickCount(width, height, em) : Math.min(7, width / (4.5 * em));
  const isCrowded = (ticks: Tick[]): boolean =>
    across(ticks[1].value) - across(ticks[0].value) < widest(ticks, em) + em;
  while (count > 2 && isCrowded(ticksIn(chart.x, count))) count--;
  const [xs, ys] = [ticksIn(chart.x, count), verticalTicks(chart, height, em)];
  const beside = left - widest(ys, em) - 1.4 * em;
  return [
    rule(
      [
        rectangle(left, top, right, bottom),
        ...xs.map(({ value }) => segment(across(value), bottom, across(value), bottom + TICK * em)),
        ...ys.map(({ value }) => segment(left - TICK * em, up(value), left, up(value))),
      ],
      em,
    ),
    ...xs.map((tick) => label(tick.label, [across(tick.value), bottom + 1.35 * em], SMALL * em, 'middle')),
    ...ys.map((tick) => label(tick.label, [left - 0.6 * em, up(tick.value) + 0.32 * em], SMALL * em, 'end')),
    label(chart.labels.x, [left + width / 2, bottom + 2.6 * em], em, 'middle', width + 2 * em),
    label(chart.labels.y, [beside, top + height / 2], em, 'middle', height + 2 * em, true),
  ];
}

/** The labelled edges of a colour bar, each with its share of the way up. */
function barTicks({ edges }: Bands, height: number, em: number): (Tick & { share: number })[] {
  if (edges[0] === edges[1]) return [{ ...labelled([edges[0]])[0], share: 0.5 }];
  const bands = edges.length - 1;
  const least = Math.max((1.8 * em * bands) / height, bands / 10);
  const stride = [1, 2, 4, 5, 10, 20].find((step) => step >= least) ?? bands;
  const zero = Math.max(0, edges.indexOf(0));
  const chosen = [...edges.keys()].filter((edge) => (edge - zero) % stride === 0);
  return labelled(chosen.map((edge) => edges[edge])).map((tick, at) => ({
    ...tick,
    share: chosen[at] / bands,
  }));
}

export const colorBarRoom = (bands: Bands, height: number, em: number): number =>
  widest(barTicks(bands, height, em), em) + (BAR.gap + BAR.width + 2.5) * em;

export function colorBar(bands: Bands, name: string, { top, right, bottom }: Box, em: number): Mark[] {
  const [from, to] = [BAR.gap, BAR.gap + BAR.width].map((offset) => Math.round(right + offset * em));
  const up = scale([0, 1], bottom, top);
  const ticks = barTicks(bands, bottom - top, em);
  return [
    ...bands.colors.map((color, band, { length }): Mark => {
      return { kind: 'fill', color, lines: [rectangle(from, top, to, up(band / length))] };
    }),
    rule(
      [
        rectangle(from, top, to, bottom),
        ...ticks.map(({ share }) => segment(to, up(share), to + TICK * em, up(share))),
      ],
      em,
    ),
    ...ticks.map((tick) =>
      label(tick.label, [to + 0.6 * em, up(tick.share) + 0.32 * em], SMALL * em, 'start'),
    ),
    label(name, [to + widest(ticks, em) + 1.8 * em, up(0.5)], em, 'middle', bottom - top + 2 * em, true),
  ];
}

/** Rows of keys for the named layers, under the axes, where they hide nothing. */
export class Legend {
  private readonly rows: { layer: Layer; name: Text; offset: number; end: number }[][] = [];

  constructor(
    layers: readonly Layer[],
    private readonly width: number,
    private readonly em: number,
  ) {
    const [room, lead] = [width - 2 * em, (KEY.sample + KEY.gap) * em];
    const named = layers.filter(({ name, lines }) => name !== undefined && lines.length > 0);
    let offset = Infinity;
    for (const layer of named.sort((a, b) => Number(a.kind === 'fill') - Number(b.kind === 'fill'))) {
      const name = label(layer.name ?? '', [0, 0], SMALL * em, 'start', Math.max(em, room - lead));
      const length = lead + name.size * textWidth(name.text);
      if (offset + length > room) offset = 0;
      if (offset === 0) this.rows.push([]);
      this.rows[this.rows.length - 1].push({ layer, name, offset, end: offset + length });
      offset += length + KEY.between * em;
    }
  }

  get height(): number {
    return this.rows.length * KEY.row * this.em;
  }

  /** Centred on `middle`, as far as the picture's sides allow. */
  marks(middle: number, top: number): Mark[] {
    const { em, width } = this;
    return this.rows.flatMap((row, index) => {
      const { end } = row[row.length - 1];
      const start = Math.max(em, Math.min(middle - end / 2, width - em - end));
      const y = top + (index + 0.4) * KEY.row * em;
      return row.flatMap(({ layer, name, offset }): Mark[] => {
        const [from, to] = [start + offset, start + offset + KEY.sample * em];
        const text = { ...name, at: [to + KEY.gap * em, y + 0.32 * em] as const };
        if (layer.kind === 'fill') {
          const lines = [rectangle(from + 0.5 * em, y - 0.4 * em, to, y + 0.4 * em)];
          return [{ ...layer, lines }, { kind: 'stroke', lines, color: COLORS.ink, width: em / 25 }, text];
        }
        const dash = layer.dash && ([em * layer.dash[0], em * layer.dash[1]] as const);
        return [{ ...layer, lines: [segment(from, y, to, y)], width: em * layer.width, dash }, text];
      });
    });
  }
}
