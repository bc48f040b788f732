import { type Problem, type Solution, solve } from 'hjdg';
import { hopfLax } from '../truth/formulas.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import { type Example, problemOf, type Truth } from './example.js';

// The examples of F. Li and C.-W. Shu, "Reinterpretation and simplified implementation of a discontinuous Galerkin
// method for Hamilton-Jacobi equations", and of H. Zhu and J. Qiu, "An h-adaptive Runge-Kutta discontinuous Galerkin
// method for Hamilton-Jacobi equations".

const { cos, PI } = Math;

const burgersTruth: Truth = (x, t) =>
  hopfLax(
    (s) => -cos(PI * s),
    (speed) => speed ** 2 / 2 - speed,
    [1 - PI, 1 + PI],
    x.reduce((a, b) => a + b) / x.length,
    t,
  );

export const planeBurgers = (time: number): Example => ({
  interval: [-2, 2],
  dimension: 2,
  periodic: true,
  hamiltonian: '(px + py + 1)^2 / 2',
  initial: '-cos(pi * (x + y) / 2)',
  time,
  truth: burgersTruth,
});

/** Li and Shu's problem, with each inner grid line moved by up to a tenth of a cell. */
export function liShuProblem(cells: number, degree: number, time = 0.5 / PI ** 2): Problem {
  let seed = cells;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  const edges = (): number[] =>
    Array.from(
      { length: cells + 1 },
      (_, i) => -2 + (4 * (i + (i % cells ? 0.2 * random() - 0.1 : 0))) / cells,
    );
  return {
    ...problemOf(planeBurgers(time), cells),
    mesh: { edges: [edges(), edges()], periodic: [true, true] },
    degree,
    scheme: 'li-shu',
  };
}

/** Their norm: the largest error at degree + 1 Gauss points per axis. */
export const liShuError = (solution: Solution, degree: number): number =>
  solution.error(burgersTruth, { points: degree + 1 }).linf;

const wrapped = '(x - 0.5 - 2 * floor((x + 0.5) / 2))';
const corners = [
  '-(sqrt(3)/2 + 9/2 + 2*pi/3) * (w + 1) + (w < -1/3 ? 2*cos(3*pi*w^2/2) - sqrt(3)',
  ': w < 0 ? 3/2 + 3*cos(2*pi*w) : w < 1/3 ? 15/2 - 3*cos(2*pi*w) : (28 + 4*pi + cos(3*pi*w))/3 + 6*pi*w*(w - 1))',
]
  .join(' ')
  .replace(/\bw\b/g, wrapped);
const line = { interval: [-1, 1] as [number, number], dimension: 1, periodic: true };

export interface AdaptiveExample extends Example {
  /** Root cells per axis. */
  roots: number;
  options?: Partial<Problem>;
  /** From a point to the nearest kink at the end, where that is known. */
  kinkDistance?: (x: readonly number[]) => number;
}

const wrappedDistance = (s: number, to: number): number => Math.abs(s - to - 2 * Math.round((s - to) / 2));

export const ZHU_QIU_EXAMPLES: Record<'4.1' | '4.2' | '4.3' | '4.4' | '4.5', AdaptiveExample> = {
  '4.1': {
    ...line,
    hamiltonian: '(p + 1)^2 / 2',
    initial: '-cos(pi * x)',
    time: 10 / PI ** 2,
    truth: burgersTruth,
    roots: 10,
    kinkDistance: ([x]) => wrappedDistance(x, 1 + 10 / PI ** 2),
  },
  '4.2': {
    ...line,
    hamiltonian: 'p',
    initial: corners,
    time: 2,
    truth: corners,
    roots: 60,
    kinkDistance: ([x]) => Math.min(...[-0.5, 1 / 6, 5 / 6].map((kink) => wrappedDistance(x, kink))),
  },
  '4.3': {
    ...EXAMPLES['3.7'],
    roots: 40,
    options: { limiter: 'weno', boundary: { neumann: -2 } },
    kinkDistance: ([x]) => Math.abs(Math.abs(x) - 0.528),
  },
  '4.4': {
    ...planeBurgers(1.5 / PI ** 2),
    roots: 40,
    kinkDistance: ([x, y]) => Math.SQRT2 * wrappedDistance((x + y) / 2, 1 + 1.5 / PI ** 2),
  },
  '4.5': { ...EXAMPLES['3.14'], roots: 20, options: { limiter: 'weno' } },
};

export const LEVELS = 3;

export const solveAdaptively = (
  example: AdaptiveExample,
  degree: number,
  roots = example.roots,
): Promise<Solution> =>
  solve({
    ...problemOf(example, roots),
    ...example.options,
    scheme: 'hu-shu',
    degree,
    adapt: { levels: LEVELS },
  });

/** The centres of the cells of the highest level. */
export function finestCentres(solution: Solution): number[][] {
  const { lower, upper, levels } = solution.cells();
  const { dimension } = solution;
  const depth = levels.reduce((a, b) => Math.max(a, b));
  return [...levels.keys()]
    .filter((cell) => levels[cell] === depth)
    .map((cell) =>
      Array.from(
        { length: dimension },
        (_, axis) => (lower[cell * dimension + axis] + upper[cell * dimension + axis]) / 2,
      ),
    );
}
