import { nice, ticks } from 'd3-array';
import {
  interpolateGreys,
  interpolateMagma,
  interpolatePlasma,
  interpolateRdBu,
  interpolateViridis,
} from 'd3-scale-chromatic';
import type { Interval } from './scene.js';
import { isFlat } from './ticks.js';
import type { PlotOptions } from './types.js';

export const COLORS = {
  paper: '#ffffff',
  ink: '#1a1a1a',
  obstacle: '#6e6e6e',
  above: '#ececec',
  below: '#c3d4e6',
  path: '#d81b60',
  comparisons: ['#00a070', '#2f8fd8', '#d55e00', '#cc79a7', '#8c6d1f', '#777777'],
} as const;

// The darkest ends are left out, so that lines show on every colour.
const MAPS = {
  viridis: interpolateViridis,
  magma: (share: number) => interpolateMagma(0.1 + 0.9 * share),
  'blue-red': (share: number) => interpolateRdBu(0.92 - 0.84 * share),
  greys: (share: number) => interpolateGreys(0.75 - 0.7 * share),
};

function hex(color: string): string {
  if (color.startsWith('#')) return color;
  const channels = color.match(/\d+/g) ?? [];
  return `#${channels.map((channel) => Number(channel).toString(16).padStart(2, '0')).join('')}`;
}

/** For the curve or front of each time, from light to dark. */
export const timeColor = (index: number, count: number): string =>
  index === count - 1 ? COLORS.ink : hex(interpolatePlasma(0.82 * (1 - index / (count - 1))));

/** Colour i stands for the values from edge i to the next. The first and the last also take those beyond. */
export interface Bands {
  edges: readonly number[];
  colors: string[];
}

function edgesFor(found: Interval, { range, levels = 14 }: PlotOptions): readonly number[] {
  if (typeof levels !== 'number') return levels;
  if (range) {
    const inner = ticks(range[0], range[1], levels).filter((edge) => edge > range[0] && edge < range[1]);
    return [range[0], ...new Set(inner), range[1]];
  }
  const [low, high] = found;
  if (isFlat(found)) return [low, low];
  // A slight overshoot does not earn a colour of its own.
  const slack = (high - low) / 500;
  const edges = ticks(...nice(low + slack, high - slack, levels), levels);
  return edges.length > 1 ? edges : found;
}

export function bandsFor(found: Interval, options: PlotOptions): Bands {
  const edges = edgesFor(found, options);
  const [low, high] = [edges[0], edges[edges.length - 1]];
  const changesSign = low < 0 && high > 0;
  const name = options.colors ?? (changesSign ? 'blue-red' : 'viridis');
  const colors = edges.slice(1).map((edge, band) => {
    const middle = (edges[band] + edge) / 2;
    // White stays at zero, and a side with few bands still gets its tint.
    const reach = Math.max(middle < 0 ? -low : high, (high - low) / 4);
    const share =
      name === 'blue-red' && changesSign ? 0.5 + middle / (2 * reach) : (band + 0.5) / (edges.length - 1);
    return hex(MAPS[name](share));
  });
  return { edges, colors };
}
