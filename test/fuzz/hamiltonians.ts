// The grammar of H.

import { type Draw, indicator, step, switchOn, wave } from './fields.js';
import { constant, type Field, field, type Model, plus, type Profile, type Term, times } from './model.js';
import * as profiles from './profiles.js';

export const FAMILIES = [
  'convex',
  'convex',
  'convex',
  'concave',
  'concave',
  'neither',
  'neither',
  'neither',
  'linear',
  'linear',
] as const;
export type Family = (typeof FAMILIES)[number];

const {
  ABS,
  BURGERS,
  CAPPED,
  COSINE,
  CUBIC,
  DEAD_ZONE,
  HYPERBOLA,
  LINE,
  QUARTIC,
  RAMP,
  S_CURVE,
  SKEW,
  SQUARE,
  ZIGZAG,
} = profiles;
const ONE = constant(1);

const along = (profile: Profile, a: number, b: number, coefficient = ONE): Term => ({
  profile,
  coefficient,
  direction: [a, b],
});

/** Positive. */
function speed(draw: Draw, kinds: string[], jump = indicator(draw)): Field {
  const kind = draw.random.pick(kinds);
  if (kind === 'constant') return ONE;
  draw.traits.add(`${kind}-coefficient`);
  if (kind === 'smooth') return plus(ONE, times(0.5, wave(draw)));
  return plus(ONE, times(draw.random.pick([-0.9, -0.5, 0.5, 1]), jump));
}

function transport(draw: Draw): Term[] {
  const { random, dimension, traits } = draw;
  const drift = () => constant(random.signed(0.3, 1.2));
  const axes = (first: Field, second: Field) =>
    [along(LINE, 1, 0, first), along(LINE, 0, 1, second)].slice(0, dimension);
  if (random.chance(0.25)) {
    traits.add('stagnation');
    return dimension === 2 && !traits.has('periodic')
      ? axes(
          field('-y', (_, y) => -y),
          field('x', (x) => x),
        )
      : axes(wave(draw), drift());
  }
  // A velocity that jumps keeps its sign across the jump. Otherwise paths would slide along the jump or branch
  // from it, and the answer would depend on the flux.
  const across = step(
    draw,
    field('x', (x) => x),
  );
  return axes(
    times(random.sign(), speed(draw, ['constant', 'constant', 'smooth', 'jumping'], across)),
    drift(),
  );
}

function convex(draw: Draw): Term[] {
  const { random, dimension, traits } = draw;
  if (random.chance(0.6)) {
    // Only these may have a coefficient that jumps. H then has the same minimum on both sides, at p = 0; where
    // the minima differ, there is a solution for each condition that one might put on the jump.
    traits.add('isotropic');
    const profile = random.pick([ABS, ABS, ABS, SQUARE, SQUARE, HYPERBOLA, DEAD_ZONE]);
    const kinds = [
      'constant',
      'constant',
      'smooth',
      ...(profile === DEAD_ZONE ? [] : ['jumping', 'jumping']),
    ];
    return [{ profile, coefficient: speed(draw, kinds) }];
  }
  const coefficient = speed(draw, ['constant', 'constant', 'smooth']);
  if (random.chance(0.35)) {
    const wind = along(LINE, random.signed(0.2, 1.8), dimension === 2 ? random.signed(0.2, 0.8) : 0);
    return [{ profile: ABS, coefficient }, wind];
  }
  const one = () => random.pick([BURGERS, BURGERS, SKEW, RAMP]);
  if (dimension === 1) return [along(one(), random.sign(), 0, coefficient)];
  if (random.chance(0.4)) return [along(BURGERS, 0.5, random.signed(0.3, 0.7), coefficient)];
  return [along(random.pick([ABS, one()]), 1, 0, coefficient), along(random.pick([ABS, SQUARE]), 0, 1)];
}

function neither(draw: Draw, hasJumps: boolean): Pick<Model, 'terms' | 'sum'> {
  const { random, dimension } = draw;
  // With jumps, uniqueness for such an H rests on moving them a little, which needs H to be the same everywhere.
  const coefficient = times(
    random.sign(),
    speed(draw, hasJumps ? ['constant'] : ['constant', 'constant', 'smooth']),
  );
  const mild = [COSINE, COSINE, CAPPED, ZIGZAG, S_CURVE, profiles.bell(2)];
  if (dimension === 1)
    return {
      terms: [along(random.pick([...mild, CUBIC, QUARTIC, QUARTIC, profiles.bell(200)]), 1, 0, coefficient)],
    };
  return random.pick<Pick<Model, 'terms' | 'sum'>>([
    { terms: [along(random.pick(mild), 1, random.sign(), coefficient)] },
    { terms: [along(random.pick(mild), 1, 0, coefficient), along(random.pick([COSINE, ABS, SQUARE]), 0, 1)] },
    { terms: [along(ABS, 1, 0, coefficient), along(ABS, 0, 1, times(-1, coefficient))] },
    {
      terms: [
        { profile: SQUARE, coefficient },
        { profile: ABS, coefficient: times(-1, coefficient) },
      ],
    },
    { terms: [{ profile: CAPPED, coefficient: times(0.5, coefficient) }] },
    {
      terms: [along(SQUARE, 0.5, 0.5, coefficient), along(SQUARE, 0.5, -0.5, times(-1, coefficient))],
      sum: `(${coefficient.text}) * px * py / 2`,
    },
  ]);
}

export function drawTerms(draw: Draw, family: Family, hasJumps: boolean): Pick<Model, 'terms' | 'sum'> {
  if (family === 'linear') return { terms: transport(draw) };
  if (family === 'neither') return neither(draw, hasJumps);
  const sign = family === 'convex' ? 1 : -1;
  return { terms: convex(draw).map((term) => ({ ...term, coefficient: times(sign, term.coefficient) })) };
}

/** A factor in time. Only for transport may it change sign: a convex H would turn concave, and could fatten a jump. */
export function drawRate(draw: Draw, family: Family, time: number): Field {
  const { random, traits, breaks } = draw;
  const kind = random.pick(['smooth', 'switch', 'pulse']);
  traits.add(`${kind}-in-t`);
  const mean = family === 'linear' ? random.pick([0, 1]) : 1;
  if (kind === 'switch') return plus(ONE, times(random.pick([mean ? -1 : -2, 1]), switchOn(draw, time)));
  if (kind === 'smooth') {
    const rate = random.pick([4, 10, 25]);
    return field(`${mean} + 0.8 * cos(${rate} * t)`, (_x, _y, t) => mean + 0.8 * Math.cos(rate * t));
  }
  const [middle, half] = [random.between(0.2, 0.8), 0.005].map(
    (share) => Math.round(1e5 * share * time) / 1e5,
  );
  breaks.push(middle - half, middle + half);
  const rest = random.pick([0, 0.5]);
  return field(`abs(t - ${middle}) < ${half} ? 60 : ${rest}`, (_x, _y, t) =>
    Math.abs(t - middle) < half ? 60 : rest,
  );
}

export function drawSource(draw: Draw): Field {
  const { random, traits } = draw;
  // A source may jump only where paths can cross the jump at will, and nothing else jumps in H.
  const mayJump = traits.has('isotropic') && !traits.has('jumping-coefficient');
  const kind = random.pick(['constant', 'smooth', mayJump ? 'jumping' : 'smooth']);
  traits.add(`${kind}-source`);
  return times(
    random.signed(0.3, 1),
    kind === 'constant' ? ONE : kind === 'smooth' ? wave(draw) : indicator(draw),
  );
}
