// Seeded problems that have one viscosity solution. A combination is left out only if it may have several, or if
// no explicit scheme could afford it.

import {
  DATA,
  type DataKind,
  dirichletData,
  type Draw,
  drawInitial,
  hill,
  neumannData,
  steepRegion,
} from './fields.js';
import { drawRate, drawSource, drawTerms, FAMILIES, type Family } from './hamiltonians.js';
import { type Case, type Model, plus, type Setup, type Side, times } from './model.js';
import { Random } from './random.js';
import { centres, referee } from './referee.js';

const BOUNDARIES = [
  'periodic',
  'periodic',
  'extrapolate',
  'extrapolate',
  'wall',
  'dirichlet',
  'dirichlet',
  'neumann',
  'mixed',
] as const;

/** What a seed keeps while the rest is drawn again, so that rare admissions do not make a kind rare. */
interface Outline {
  family: Family;
  data: DataKind;
  boundary: (typeof BOUNDARIES)[number];
}

const hasJumps = (data: DataKind) => data === 'indicator' || data === 'plateaus' || data === 'jump';

function drawOutline(random: Random, dimension: number): Outline {
  for (;;) {
    const [family, data, boundary] = [random.pick(FAMILIES), random.pick(DATA), random.pick(BOUNDARIES)];
    // A wall is defined for a convex H.
    if (boundary === 'wall' && family !== 'convex' && family !== 'linear') continue;
    // In 2D, an H that is neither convex nor concave can fatten a jump into a region where φ is not determined.
    // Dirichlet data can make such a jump.
    if (dimension === 2 && family === 'neither' && (hasJumps(data) || boundary === 'dirichlet')) continue;
    return { family, data, boundary };
  }
}

function drawSides(draw: Draw, { family, boundary }: Outline, model: Model): Side[] {
  const { random, dimension, traits } = draw;
  const mixture: Side['kind'][] = ['extrapolate', 'neumann'];
  if (dimension === 1 || family !== 'neither') mixture.push('dirichlet');
  if (family === 'convex') mixture.push('wall');
  const one = (kind: Side['kind']): Side => {
    traits.add(kind);
    if (kind === 'neumann') return { kind, data: neumannData(draw) };
    return kind === 'dirichlet' ? { kind, data: dirichletData(draw, model.initial, model.time) } : { kind };
  };
  if (boundary !== 'mixed') return Array<Side>(2 * dimension).fill(one(boundary));
  const pair = () => [one(random.pick(mixture)), one(random.pick(mixture))];
  if (dimension === 1) return pair();
  return [...pair(), ...(traits.has('periodic') ? [one('periodic'), one('periodic')] : pair())];
}

function drawModel(draw: Draw, outline: Outline): Model {
  const { random, dimension, traits, breaks } = draw;
  const { family, data, boundary } = outline;
  const isPeriodic =
    boundary === 'periodic' || (boundary === 'mixed' && dimension === 2 && random.chance(0.4));
  if (isPeriodic) traits.add('periodic');
  const { terms, sum } = drawTerms(
    draw,
    family,
    hasJumps(data) || boundary === 'dirichlet' || boundary === 'mixed',
  );
  const speed = terms.reduce((total, { profile }) => total + profile.speed(2), 0);
  const time =
    Math.ceil(100 * random.between(0.15, dimension === 1 ? 0.5 : 0.35) * Math.min(1, 3 / speed)) / 100;
  const model: Model = {
    dimension,
    terms,
    sum,
    initial: drawInitial(draw, data, isPeriodic),
    sides: [],
    time,
    breaks,
  };
  if (data === 'steep') {
    model.gentle = model.initial;
    model.initial = plus(model.initial, steepRegion(draw, isPeriodic));
  }
  if (random.chance(0.15)) model.rate = drawRate(draw, family, time);
  if (random.chance(0.15)) model.source = drawSource(draw);
  if (random.chance(0.1)) {
    model.decay = { rate: random.pick([-1, 1, 3, 3, 1000 / dimension ** 2]), level: random.between(-1, 1) };
    traits.add(model.decay.rate > 100 ? 'stiff-in-phi' : 'phi');
  }
  if (random.chance(0.2)) {
    const kind = random.pick(['obstacle', 'obstacle', 'lower-bound', 'upper-bound']);
    traits.add(kind);
    if (kind === 'upper-bound') model.upper = times(-1, hill(draw));
    else model.lower = hill(draw);
  }
  model.sides = drawSides(draw, outline, model);
  breaks.sort((a, b) => a - b);
  return model;
}

/**
 * Extrapolation is no boundary condition of the equation. It has a limit where characteristics leave, and where
 * they come in with the slope that the side began with; a kink that reaches an inflow sets a new slope, which
 * depends on the scheme. So it must make no difference whether that slope is held.
 */
function extrapolationIsSettled(model: Model): boolean {
  const n = model.dimension === 1 ? 128 : 32;
  const points = centres(model.dimension, n);
  try {
    const held = referee(model, n, points, 'first').values;
    const free = referee(model, n, points, 'current').values;
    return held.every((value, k) => Math.abs(value - free[k]) < 5e-4 * (1 + Math.abs(value)));
  } catch {
    // A slope that is not held may feed on itself.
    return false;
  }
}

function isAdmissible(model: Model, traits: Set<string>): boolean {
  // Slopes of 10⁹ under an H that grows faster than they do would take any explicit scheme as many steps.
  if (model.gentle && model.terms.some(({ profile }) => profile.speed(1e9) > 100)) return false;
  // A wall stands at the initial maximum. Where φ could pass that, its height must not matter.
  if (traits.has('wall') && !traits.has('isotropic')) {
    const isAlone = model.sides.every(({ kind }) => kind === 'wall' || kind === 'periodic');
    if (!isAlone || model.source || model.decay || model.lower || model.upper) return false;
  }
  // A bound that hides the data leaves no range to judge by.
  if (model.lower || model.upper) {
    const { values } = referee({ ...model, time: 0, breaks: [] }, 16, centres(model.dimension, 16));
    if (Math.max(...values) - Math.min(...values) < 0.2) return false;
  }
  return !traits.has('extrapolate') || extrapolationIsSettled(model);
}

/** Cells per axis of the coarsest mesh, by degree. */
const CELLS = { line: [20, 12, 12, 8, 8, 8, 4], square: [12, 8, 8, 4, 4, 4, 4], triangles: [8, 4, 4, 4] };

function drawSetup(random: Random, dimension: number): Setup {
  const mesh = random.pick([
    'even',
    'even',
    'uneven',
    'tree',
    ...(dimension === 2 ? (['triangles', 'triangles'] as const) : []),
  ]);
  const degree = random.pick(mesh === 'triangles' ? [1, 2, 3, 3, 4] : [1, 2, 2, 3, 3, 3, 4, 5, 6, 7]);
  const cells = CELLS[mesh === 'triangles' ? mesh : dimension === 1 ? 'line' : 'square'][degree - 1];
  const unit = () => Number(`1e${Math.round(random.between(-6.49, 6.49))}`);
  const units = random.chance(0.5)
    ? { x: unit(), y: unit(), t: unit(), phi: unit() }
    : { x: 1, y: 1, t: 1, phi: 1 };
  // Triangles must be about round.
  if (mesh === 'triangles' || random.chance(0.7)) units.y = units.x;
  const setup: Setup = { mesh, degree, cells, onFaces: random.chance(0.5), units };
  if (mesh !== 'tree') return setup;
  return {
    ...setup,
    cells: 4 * Math.ceil(cells / 12),
    levels: random.pick(dimension === 1 ? [1, 2, 3] : [1, 1, 2]),
  };
}

export function generate(seed: number): Case {
  const random = new Random(Math.imul(seed, 0x2545f491));
  const dimension = seed % 4 === 0 ? 2 : 1;
  const setup = drawSetup(random, dimension);
  const { onFaces, mesh, degree, units } = setup;
  for (;;) {
    const outline = drawOutline(random, dimension);
    for (let attempt = 0; attempt < 12; attempt++) {
      const traits = new Set([`${dimension}d`, mesh, `degree-${degree}`, outline.family, outline.data]);
      traits.add(onFaces ? 'on-faces' : 'off-faces');
      if (Object.values(units).some((unit) => unit !== 1)) traits.add('scaled');
      const model = drawModel({ random, dimension, onFaces, traits, breaks: [] }, outline);
      if (isAdmissible(model, traits))
        return { seed, model, setup: { ...setup, asObstacle: traits.has('obstacle') }, traits: [...traits] };
    }
  }
}
