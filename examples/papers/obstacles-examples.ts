import { type Norms, type Problem, type Solution, solve } from 'hjdg';
import { minimum } from '../truth/formulas.js';

// The examples in O. Bokanowski, Y. Cheng and C.-W. Shu, "A discontinuous Galerkin scheme for front propagation
// with obstacles". The paper's g is `lowerBound`.

const { abs, cos, floor, hypot, max, min, PI, sin } = Math;

type Truth = (x: readonly number[], t: number) => number;

export interface ObstacleExample {
  problem: Omit<Problem, 'mesh'>;
  /** The box is [−size, size] on each axis. */
  size: number;
  dimension: number;
  periodic: boolean;
  /** As in the paper's figure. */
  cells: number;
  /** Negative on the true reached set. */
  truth: Truth;
}

export function obstacleProblem(
  { problem, size, dimension, periodic }: ObstacleExample,
  cells: number,
  scheme: Problem['scheme'] = 'cheng-shu',
): Problem {
  const each = <Value>(value: Value): Value[] => new Array<Value>(dimension).fill(value);
  return {
    ...problem,
    mesh: { lower: each(-size), upper: each(size), cells: each(cells), periodic: each(periodic) },
    degree: 2,
    scheme,
  };
}

const maximum = (f: (s: number) => number, low: number, high: number): number =>
  -minimum((s) => -f(s), low, high, 32);
const turned = ([x, y]: readonly number[], angle: number): number[] => [
  x * cos(angle) + y * sin(angle),
  y * cos(angle) - x * sin(angle),
];

/** A wave carried over the crest of g keeps its height. */
function liftedWave(x: number, t: number): number {
  const passesCrest = floor((x - 0.5) / 2) > floor((x - t - 0.5) / 2);
  return max(0.5 + sin(PI * (x - t)), passesCrest ? 1 : max(sin(PI * x), sin(PI * (x - t))));
}

/** The least, over how long the square has turned, of the worst that it met on the way. */
const sweptSquare: Truth = (point, t) => {
  let [best, worst] = [Infinity, -Infinity];
  for (let step = 0; step <= 400; step++) {
    const [x, y] = turned(point, (2 * PI * t * step) / 400);
    worst = max(worst, 0.5 - max(abs(x), abs(y - 0.5)));
    best = min(best, max(max(abs(x - 1), abs(y)) - 0.5, worst));
  }
  return best;
};

const EPSILON = 0.01;

/** The same where the obstacle only costs: a path turns at full speed, and waits where that is cheapest. */
const penalisedSquare: Truth = (point, t) => {
  let [best, paid, cheapest, last] = [Infinity, 0, Infinity, 0];
  for (let step = 0; step <= 400; step++) {
    const [x, y] = turned(point, (2 * PI * t * step) / 400);
    const price = max(0.5 - max(abs(x), abs(y - 0.5)), 0) / EPSILON;
    if (step > 0) paid += ((last + price) / 2) * (t / 400);
    [cheapest, last] = [min(cheapest, price), price];
    best = min(best, max(abs(x - 1), abs(y)) - 0.5 + paid + cheapest * t * (1 - step / 400));
  }
  return best;
};

const line = { size: 1, dimension: 1, periodic: true, cells: 20 };
const wave = { initial: '0.5 + sin(pi*x)', lowerBound: 'sin(pi*x)' };
const plane = { size: 2, dimension: 2, periodic: false, cells: 80 };
const rotation = '2*pi * (x*py - y*px)';
const square = 'max(abs(x - 1), abs(y)) - 0.5';
const block = '0.5 - max(abs(x), abs(y - 0.5))';
const sweep = { hamiltonian: `max(0, ${rotation})`, initial: square, lowerBound: block };

export const OBSTACLE_EXAMPLES = {
  '1': { ...line, problem: { ...wave, hamiltonian: 'p', time: 0.5 }, truth: ([x], t) => liftedWave(x, t) },
  '2': {
    ...line,
    problem: { ...wave, hamiltonian: 'abs(p)', time: 0.4 },
    truth: ([x], t) => max(sin(PI * x), 0.5 + minimum((s) => sin(PI * s), x - t, x + t)),
  },
  '3': {
    ...line,
    dimension: 2,
    problem: {
      hamiltonian: '(px + py) / 2',
      initial: '0.5 + sin(pi*(x + y))',
      lowerBound: 'sin(pi*(x + y))',
      time: 0.5,
    },
    truth: ([x, y], t) => liftedWave(x + y, t),
  },
  '4': {
    ...line,
    dimension: 2,
    cells: 40,
    problem: {
      hamiltonian: 'px',
      initial: 'max(abs(x + 0.5), abs(y)) - 0.3',
      lowerBound: '0.25 - max(abs(x), abs(y - 0.25))',
      time: 1,
    },
    truth: ([x, y], t) => {
      const back = (s: number): number => ((x - s + 3) % 2) - 1;
      return max(
        max(abs(back(t) + 0.5), abs(y)) - 0.3,
        maximum((s) => 0.25 - max(abs(back(s)), abs(y - 0.25)), 0, t),
      );
    },
  },
  // The paper does not give this obstacle.
  '5': {
    ...plane,
    size: 1,
    cells: 40,
    problem: {
      hamiltonian: `max(1 - hypot(x, y), 0) * ${rotation}`,
      initial: 'y',
      lowerBound: '0.15 - max(abs(x), abs(y - 0.5))',
      time: 1,
    },
    truth: (point, t) => {
      const back = (s: number): number[] => turned(point, 2 * PI * max(1 - hypot(...point), 0) * s);
      return max(
        back(t)[1],
        maximum((s) => 0.15 - max(abs(back(s)[0]), abs(back(s)[1] - 0.5)), 0, t),
      );
    },
  },
  '6': { ...plane, problem: { ...sweep, time: 0.75 }, truth: sweptSquare },
  // Remark 5.1: equation (9), with the depth in the obstacle over ε for ḡ. The initial data keeps its sign, which the
  // paper's (10) drops, so that there is a front to draw.
  '6, penalised': {
    ...plane,
    problem: {
      hamiltonian: `${sweep.hamiltonian} - max(${block}, 0) / ${EPSILON}`,
      initial: square,
      time: 0.75,
    },
    truth: penalisedSquare,
  },
  // The paper prints this obstacle with the opposite sign, which would forbid the whole initial square.
  '7': {
    ...plane,
    problem: {
      hamiltonian: 'max(0, px + abs(py) / 2)',
      initial: 'max(abs(x + 1), abs(y)) - 0.5',
      lowerBound: 'min(0.25, 0.5 - hypot(x - 0.2, y))',
      time: 2,
    },
    truth: ([x, y], t) => {
      const cone = max(-1.5 - x, x + 0.5 - t, abs(y) - 0.5 - min(t, x + 1.5) / 2);
      const shadow = min(x - 0.2 - 0.5 / Math.sqrt(5), (0.2 + 0.5 * Math.sqrt(5) - x) / 2 - abs(y));
      return max(cone, 0.5 - hypot(x - 0.2, y), shadow);
    },
  },
  '8': { ...plane, problem: { ...sweep, time: 0.5, narrowBand: true }, truth: sweptSquare },
} satisfies Record<string, ObstacleExample>;

/** The problem of Table 3. */
export const ROTATING_SQUARE: ObstacleExample = {
  ...plane,
  problem: { hamiltonian: rotation, initial: square, time: 0.5 },
  truth: ([x, y]) => max(abs(x + 1), abs(y)) - 0.5,
};

/** The area on the wrong side of the front, as a share of the true reached set, from a lattice of points. */
export function misplacedShare({ size, dimension, truth }: ObstacleExample, solution: Solution): number {
  let [wrong, inside] = [0, 0];
  for (let index = 1; index <= 10_000; index++) {
    const point = [0.7548776662466927, 0.5698402909980532]
      .slice(0, dimension)
      .map((step) => size * (2 * ((index * step) % 1) - 1));
    const isInside = truth(point, solution.time) <= 0;
    inside += Number(isInside);
    wrong += Number(isInside !== solution.value(point) <= 0);
  }
  return wrong / inside;
}

const KINKS = [-0.1349733, 0.5, 2 / 3];

/** The norms of Tables 1 and 2: plain integrals over what is 0.1 or more from a kink, with dt = 0.2 dx. */
export async function obstacleTableRow(example: ObstacleExample, cells: number): Promise<Norms> {
  const solution = await solve({ ...obstacleProblem(example, cells), cfl: 0.2 });
  const isCounted = ([x, y = 0]: readonly number[]): boolean =>
    KINKS.every((kink) => abs(((x + y - kink + 5) % 2) - 1) >= 0.1);
  const { l1, l2, linf } = solution.error((x, t) => (isCounted(x) ? example.truth(x, t) : Infinity), {
    points: 6,
  });
  const area =
    2 ** example.dimension *
    solution.error((x) => solution.value(x) + Number(isCounted(x)), { points: 6 }).l1;
  return { l1: l1 * area, l2: l2 * Math.sqrt(area), linf };
}
