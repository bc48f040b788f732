// The grammar of initial data, boundary data and bounds.

import { constant, type Field, field, plus, times } from './model.js';
import type { Random } from './random.js';

/** What every part of a problem is drawn with. */
export interface Draw {
  random: Random;
  dimension: number;
  onFaces: boolean;
  traits: Set<string>;
  breaks: number[];
}

/** A coordinate for a jump or a kink. All are on faces of the referee's grids, whose errors then fall evenly. */
export const place = ({ random, onFaces }: Draw): number =>
  onFaces ? random.pick([-0.5, 0, 0, 0.5]) : Math.round(random.between(-9, 9)) / 16;

/** x, or in 2D either coordinate. */
function coordinate({ random, dimension }: Draw): Field {
  return dimension === 2 && random.chance(0.5) ? field('y', (_, y) => y) : field('x', (x) => x);
}

/** Smooth and periodic, between −1 and 1. */
export function wave({ random, dimension }: Draw): Field {
  const phase = random.pick([0, random.between(0, 6)]);
  if (dimension === 1) {
    const k = random.pick([1, 1, 2]);
    return field(`sin(${k} * pi * x + ${phase})`, (x) => Math.sin(k * Math.PI * x + phase));
  }
  return random.pick([
    field(`sin(pi * (x + y) + ${phase})`, (x, y) => Math.sin(Math.PI * (x + y) + phase)),
    field(
      `sin(pi * x + ${phase}) * cos(pi * y)`,
      (x, y) => Math.sin(Math.PI * x + phase) * Math.cos(Math.PI * y),
    ),
    field(
      `(sin(pi * x + ${phase}) + cos(pi * y)) / 2`,
      (x, y) => (Math.sin(Math.PI * x + phase) + Math.cos(Math.PI * y)) / 2,
    ),
  ]);
}

/** From a point, in the Euclidean norm or the largest coordinate's. */
function distance(draw: Draw, a = place(draw), b = place(draw)): Field {
  if (draw.dimension === 1) return field(`abs(x - ${a})`, (x) => Math.abs(x - a));
  return draw.random.chance(0.6)
    ? field(`hypot(x - ${a}, y - ${b})`, (x, y) => Math.sqrt((x - a) * (x - a) + (y - b) * (y - b)))
    : field(`max(abs(x - ${a}), abs(y - ${b}))`, (x, y) => Math.max(Math.abs(x - a), Math.abs(y - b)));
}

/** 0 and 1, with a jump across an axis. */
export function step(draw: Draw, axis = coordinate(draw)): Field {
  const at = place(draw);
  return field(`${axis.text} > ${at} ? 1 : 0`, (x, y) => (axis.at(x, y, 0) > at ? 1 : 0));
}

/** 1 in a half space, a ball or a box, and 0 outside. */
export function indicator(draw: Draw): Field {
  const { random, dimension, onFaces } = draw;
  if (random.chance(0.35)) return step(draw);
  if (dimension === 2 && random.chance(0.2)) {
    const [tilt, at] = [random.signed(0.3, 1), random.between(-0.3, 0.3) + 0.003];
    return field(`x + ${tilt} * y > ${at} ? 1 : 0`, (x, y) => (x + tilt * y > at ? 1 : 0));
  }
  const from = onFaces ? distance(draw, 0, 0) : distance(draw);
  const radius = onFaces ? 0.5 : random.pick([0.25, 0.3125, 0.375]);
  return field(`${from.text} < ${radius} ? 1 : 0`, (x, y) => (from.at(x, y, 0) < radius ? 1 : 0));
}

function kinked(draw: Draw, isPeriodic: boolean): Field {
  const { random } = draw;
  const [smooth, from, radius] = [wave(draw), distance(draw), random.pick([0.3125, 0.375, 0.4375])];
  const shape = random.pick([
    field(`abs(${smooth.text}) / 2`, (x, y) => Math.abs(smooth.at(x, y, 0)) / 2),
    field(`max(${smooth.text}, 0) / 2`, (x, y) => Math.max(smooth.at(x, y, 0), 0) / 2),
    field(`min(${from.text}, ${radius})`, (x, y) => Math.min(from.at(x, y, 0), radius)),
    ...(isPeriodic ? [distance(draw, 0, 0)] : [from, plus(from, constant(-radius))]),
  ]);
  return times(random.sign() * random.pick([1, 1, 2, 0.5]), shape);
}

export const DATA = [
  'smooth',
  'smooth',
  'kink',
  'kink',
  'kink',
  'indicator',
  'indicator',
  'plateaus',
  'jump',
  'steep',
] as const;
export type DataKind = (typeof DATA)[number];

/** Without the steep region, if it is to have one. */
export function drawInitial(draw: Draw, kind: DataKind, isPeriodic: boolean): Field {
  const { random } = draw;
  if (kind === 'smooth') return times(random.between(0.2, 0.6), wave(draw));
  if (kind === 'kink' || kind === 'steep') return kinked(draw, isPeriodic);
  if (kind === 'indicator')
    return random.chance(0.7) ? indicator(draw) : plus(constant(1), times(-1, indicator(draw)));
  if (kind === 'jump') {
    const base = random.chance(0.5) ? times(0.3, wave(draw)) : kinked(draw, isPeriodic);
    return plus(base, times(random.signed(0.1, 1), indicator(draw)));
  }
  // Heights that cannot cancel.
  const heights = [1, random.signed(0.4, 0.6), random.signed(0.1, 0.3)];
  return heights
    .map((height, k) => times(height, k === 0 && draw.dimension === 2 ? indicator(draw) : step(draw)))
    .reduce(plus);
}

/** Negligible for x < 0.4, and up to 10⁸ beyond. */
export function steepRegion({ random }: Draw, isPeriodic: boolean): Field {
  if (isPeriodic || random.chance(0.3)) {
    const height = random.sign() * random.pick([10, 100, 1000]);
    return field(
      `${height} * max(0, 1 - 16 * (x - 0.75)^2)^4`,
      (x) => height * Math.max(0, 1 - 16 * (x - 0.75) ** 2) ** 4,
    );
  }
  const rate = random.pick([10, 20, 40]);
  return times(
    random.pick([1, 1, -1]),
    field(`exp(${rate} * (x - 0.55))`, (x) => Math.exp(rate * (x - 0.55))),
  );
}

/** From 0 to 1 at some time of the run. */
export function switchOn({ random, breaks }: Draw, time: number): Field {
  const at = Math.round(1e4 * time * random.between(0.2, 0.7)) / 1e4;
  breaks.push(at);
  return field(`t > ${at} ? 1 : 0`, (_x, _y, t) => (t > at ? 1 : 0));
}

export function dirichletData(draw: Draw, initial: Field, time: number): Field {
  const { random, traits } = draw;
  const kind = random.pick(['agrees', 'agrees', 'disagrees', 'disagrees', 'jumps']);
  traits.add(`dirichlet-${kind}`);
  const height = random.signed(0.2, 1);
  if (kind === 'agrees')
    return plus(
      initial,
      field(`${height} * sin(3 * t)`, (_x, _y, t) => height * Math.sin(3 * t)),
    );
  if (kind === 'disagrees') return random.pick([plus(initial, constant(height)), constant(height)]);
  return plus(
    initial,
    times(height, draw.dimension === 2 && random.chance(0.5) ? step(draw) : switchOn(draw, time)),
  );
}

export function neumannData({ random }: Draw): Field {
  const slope = random.signed(0.2, 1.5);
  return random.pick([
    constant(0),
    constant(slope),
    field(`${slope} * cos(4 * t)`, (_x, _y, t) => slope * Math.cos(4 * t)),
  ]);
}

/** A lower bound that is positive in a ball or a box. It is continuous, as uniqueness needs. */
export function hill(draw: Draw): Field {
  const { random, traits } = draw;
  const peak = plus(constant(random.between(0.2, 0.4)), times(-1, distance(draw)));
  // Cut off, so that it is periodic.
  const still = times(
    random.pick([1, 1, 2]),
    field(`max(${peak.text}, -0.03)`, (x, y) => Math.max(peak.at(x, y, 0), -0.03)),
  );
  const shape = draw.traits.has('periodic') ? random.pick([still, times(0.4, wave(draw))]) : peak;
  if (random.chance(draw.dimension === 1 ? 0.7 : 0.9)) return shape;
  traits.add('moving-bound');
  const rise = random.signed(0.2, 0.5);
  return plus(
    shape,
    field(`${rise} * t`, (_x, _y, t) => rise * t),
  );
}
