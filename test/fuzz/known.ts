// Problems whose solutions are known, to try the referee and the judge on.

import { type Case, constant, field, type Model, type Profile, type Side } from './model.js';
import { ABS, bell, LINE, QUARTIC, SQUARE } from './profiles.js';

interface Known {
  example: Case;
  exact(x: number, y: number): number;
}

function known(
  profile: Profile,
  side: Side,
  parts: Pick<Model, 'initial' | 'time'> & Partial<Model>,
  exact: Known['exact'],
): Known {
  const { dimension = 1 } = parts;
  const terms = [
    { coefficient: constant(1), profile, ...(dimension === 1 && { direction: [1, 0] as [number, number] }) },
  ];
  const model = { dimension, terms, sides: Array<Side>(2 * dimension).fill(side), breaks: [], ...parts };
  const units = { x: 1, y: 1, t: 1, phi: 1 };
  const setup = { mesh: 'even', degree: 3, cells: dimension === 1 ? 20 : 8, onFaces: true, units } as const;
  return { example: { seed: 0, model, setup, traits: [] }, exact };
}

function least(from: number, to: number, at: (s: number) => number): number {
  let value = Infinity;
  for (let i = 0; i <= 1000; i++) value = Math.min(value, at(from + ((to - from) * i) / 1000));
  return value;
}

const [OPEN, PERIODIC, WALL]: Side[] = [{ kind: 'extrapolate' }, { kind: 'periodic' }, { kind: 'wall' }];
const STEP = field('x > 0 ? 1 : 0', (x) => (x > 0 ? 1 : 0));
const SINE = field('sin(pi * x)', (x) => Math.sin(Math.PI * x));
const CONE = field('abs(x)', Math.abs);
const RIDGE = field('-abs(x)', (x) => -Math.abs(x));
const X = field('x', (x) => x);
const steep = (x: number) => Math.abs(2 * x + 1) + Math.exp(40 * (x - 0.5));

/** Hopf's formula for the data −slope · |x|. */
const hopf =
  ({ at }: Profile, slope: number, t: number) =>
  (x: number) =>
    least(-slope, slope, (p) => p * x - t * at(p));

export const KNOWN: Record<string, Known> = {
  jump: known(ABS, OPEN, { initial: STEP, time: 0.5 }, (x) => (x > 0.5 ? 1 : 0)),
  bell: known(bell(200), OPEN, { initial: RIDGE, time: 0.05 }, hopf(bell(200), 1, 0.05)),
  steep: known(
    ABS,
    OPEN,
    {
      initial: field('abs(2 * x + 1) + exp(40 * (x - 0.5))', steep),
      gentle: field('abs(2 * x + 1)', (x) => Math.abs(2 * x + 1)),
      time: 0.25,
    },
    (x) => steep(Math.max(x - 0.25, Math.min(x + 0.25, -0.5))),
  ),
  quartic: known(
    QUARTIC,
    OPEN,
    { initial: field('-2 * abs(x)', (x) => -2 * Math.abs(x)), time: 1 },
    hopf(QUARTIC, 2, 1),
  ),
  // These two are Hopf and Lax's formula.
  burgers: known(SQUARE, PERIODIC, { initial: SINE, time: 0.3 }, (x) =>
    least(-1, 1, (s) => Math.sin(Math.PI * (x - s)) + (s * s) / 0.6),
  ),
  fan: known(SQUARE, OPEN, { initial: STEP, time: 0.2 }, (x) => Math.min(1, Math.max(x, 0) ** 2 / 0.4)),
  pulse: known(
    LINE,
    OPEN,
    {
      initial: X,
      rate: field('abs(t - 1) < 0.01 ? -50 : 0', (_x, _y, t) => (Math.abs(t - 1) < 0.01 ? -50 : 0)),
      breaks: [0.99, 1.01],
      time: 2,
    },
    (x) => x + 1,
  ),
  stiff: known(LINE, PERIODIC, { initial: SINE, decay: { rate: 1000, level: 1 }, time: 1 }, () => 1),
  // Data below φ comes in, and data above it is dropped.
  dirichlet: known(ABS, { kind: 'dirichlet', data: constant(0) }, { initial: X, time: 0.5 }, (x) =>
    Math.min(Math.max(x - 0.5, -1), x > 0.5 ? 0 : 1),
  ),
  neumann: known(
    LINE,
    { kind: 'neumann', data: constant(1) },
    { initial: X, time: 0.5 },
    (x) => Math.abs(x + 0.5) - 1,
  ),
  wall: known(LINE, WALL, { initial: X, time: 0.5 }, (x) => (x < -0.5 ? 1 : x - 0.5)),
  obstacle: known(
    ABS,
    OPEN,
    {
      initial: CONE,
      lower: field('0.5 - 4 * abs(x - 0.25)', (x) => 0.5 - 4 * Math.abs(x - 0.25)),
      time: 0.5,
    },
    // The peak keeps the least value, 0, from the right, where the least is then 0.3.
    (x) => (x < 0.25 ? Math.max(-x - 0.5, 0, 4 * x - 0.5) : Math.max(0.3, x - 0.5, 1.5 - 4 * x)),
  ),
  refraction: known(
    ABS,
    OPEN,
    {
      initial: X,
      terms: [{ profile: ABS, coefficient: field('x > 0 ? 2 : 1', (x) => (x > 0 ? 2 : 1)) }],
      time: 0.3,
    },
    (x) => (x < 0 ? x - 0.3 : x < 0.6 ? x / 2 - 0.3 : x - 0.6),
  ),
  square: known(
    ABS,
    OPEN,
    {
      dimension: 2,
      initial: field('max(abs(x), abs(y))', (x, y) => Math.max(Math.abs(x), Math.abs(y))),
      time: 0.3,
    },
    (x, y) => {
      const [far, near] = [Math.max(Math.abs(x), Math.abs(y)), Math.min(Math.abs(x), Math.abs(y))];
      return Math.max(
        0,
        far - near > 0.3 ? far - 0.3 : (far + near - Math.sqrt(0.18 - (far - near) ** 2)) / 2,
      );
    },
  ),
  disk: known(
    SQUARE,
    PERIODIC,
    {
      dimension: 2,
      initial: field('hypot(x, y) < 0.375 ? 0 : 1', (x, y) => (Math.hypot(x, y) < 0.375 ? 0 : 1)),
      time: 0.05,
    },
    (x, y) => Math.min(1, Math.max(Math.hypot(x, y) - 0.375, 0) ** 2 / 0.1),
  ),
};
