import type { Profile } from './model.js';

const profile = (text: string, at: Profile['at'], turns: number[], speed: Profile['speed']): Profile => ({
  text,
  at,
  turns,
  speed,
});

export const LINE = profile(
  'q',
  (q) => q,
  [],
  () => 1,
);
export const ABS = profile('abs(q)', Math.abs, [0], () => 1);
export const SQUARE = profile(
  'q^2 / 2',
  (q) => (q * q) / 2,
  [0],
  (slope) => slope,
);
export const HYPERBOLA = profile(
  '(sqrt(1 + q^2) - 1)',
  (q) => Math.sqrt(1 + q * q) - 1,
  [0],
  () => 1,
);
export const DEAD_ZONE = profile(
  'max(abs(q) - 0.5, 0)',
  (q) => Math.max(Math.abs(q) - 0.5, 0),
  [0],
  () => 1,
);
export const BURGERS = profile(
  '(q + 1)^2 / 2',
  (q) => ((q + 1) * (q + 1)) / 2,
  [-1],
  (slope) => slope + 1,
);
export const SKEW = profile(
  'max(q, -0.4 * q)',
  (q) => Math.max(q, -0.4 * q),
  [0],
  () => 1,
);
export const RAMP = profile(
  'max(q, 0)',
  (q) => Math.max(q, 0),
  [],
  () => 1,
);

export const COSINE = {
  ...profile(
    'cos(q + 1)',
    (q) => Math.cos(q + 1),
    [-1, Math.PI - 1],
    () => 1,
  ),
  period: 2 * Math.PI,
};
export const CAPPED = profile(
  'min(q^2, 2.25)',
  (q) => Math.min(q * q, 2.25),
  [0],
  () => 3,
);
export const ZIGZAG = profile(
  'abs(abs(q) - 1)',
  (q) => Math.abs(Math.abs(q) - 1),
  [-1, 0, 1],
  () => 1,
);
export const S_CURVE = profile(
  'q^2 / (q^2 + (1 - q)^2)',
  (q) => (q * q) / (q * q + (1 - q) * (1 - q)),
  [0, 1],
  () => 2,
);
export const CUBIC = profile(
  'q^3 / 6',
  (q) => (q * q * q) / 6,
  [],
  (slope) => (slope * slope) / 2,
);
export const QUARTIC = profile(
  '(q^2 - 1) * (q^2 - 4) / 16',
  (q) => ((q * q - 1) * (q * q - 4)) / 16,
  [-Math.sqrt(2.5), 0, Math.sqrt(2.5)],
  (slope) => Math.max(0.75, (4 * slope ** 3 - 10 * slope) / 16),
);

export const bell = (sharpness: number): Profile =>
  profile(
    `exp(-${sharpness} * q^2)`,
    (q) => Math.exp(-sharpness * q * q),
    [0],
    () => Math.sqrt((2 * sharpness) / Math.E),
  );
