import { solveOnLine, solveOnTorus } from '../truth/finite-differences.js';
import { characteristics, type Curve, hopfLax, riemann } from '../truth/formulas.js';
import { type Example, lazy, type Truth } from './example.js';

// The examples on boxes in Y. Cheng and Z. Wang, "A new discontinuous Galerkin finite element method for
// directly solving the Hamilton-Jacobi equations".

const { abs, cos, PI, sin } = Math;

const circle = { interval: [0, 2 * PI] as [number, number], dimension: 1, periodic: true };
const unitLine = { interval: [-1, 1] as [number, number], dimension: 1, periodic: true };
const unitSquare = { ...unitLine, dimension: 2 };
const torus = { interval: [-PI, PI] as [number, number], dimension: 2, periodic: true };

const leastSineNearby: Truth = ([x], t) =>
  abs(x - 1.5 * PI) < t || abs(x + 0.5 * PI) < t ? -1 : Math.min(sin(x - t), sin(x + t));
const burgers =
  (initial: Curve): Truth =>
  ([x], t) =>
    hopfLax(initial, (speed) => speed ** 2 / 2, [-1, 1], x, t);
const rotated = (formula: string): string =>
  formula.replace(/\b[xy]\b/g, (axis) => (axis === 'x' ? '(x*cos(t) + y*sin(t))' : '(y*cos(t) - x*sin(t))'));

const cone = 'max(0, min(0.2, 0.3 - hypot(x - 0.4, y - 0.4)))';
const bell = 'exp(-((x - 0.4)^2 + (y - 0.4)^2) / (2 * 0.05^2))';

const sineBurgers = { ...circle, hamiltonian: 'p^2 / 2', initial: 'sin(x)', truth: burgers(sin) };
const cosine = { ...unitLine, hamiltonian: '-cos(p + 1)', initial: '-cos(pi * x)' };
const rotation = { ...unitSquare, hamiltonian: '-y * px + x * py' };
const saddle = { ...torus, hamiltonian: 'px * py', initial: 'sin(x) + cos(y)' };

/**
 * H sees only the derivative along each line x − y = const, so each line is a problem in one dimension.
 * These are solved on 161 lines, and interpolated across.
 */
function diagonalRiemann(): Truth {
  const perUnit = 80;
  const criticalSlopes = [-1.5, -0.5, 0.5, 1.5].map((turns) => turns * PI);
  const lines = Array.from({ length: 2 * perUnit + 1 }, (_, index) => {
    const half = index / perUnit - 1;
    const initial: Curve = (s) => PI * (abs(s - half) - abs(s + half));
    return solveOnLine(
      {
        hamiltonian: sin,
        criticalSlopes,
        maxSpeed: 1,
        initial,
        lower: -2,
        upper: 2,
        periodic: false,
        time: 1,
      },
      1280,
    );
  });
  return ([x, y]) => {
    const place = ((x - y) / 2 + 1) * perUnit;
    const index = Math.min(Math.floor(place), 2 * perUnit - 1);
    return (index + 1 - place) * lines[index]((x + y) / 2) + (place - index) * lines[index + 1]((x + y) / 2);
  };
}

export const EXAMPLES = {
  '3.1': {
    ...circle,
    hamiltonian: 'sin(x) * p',
    initial: 'sin(x)',
    time: 1,
    truth: 'sin(2 * atan2(exp(-t) * sin(x/2), cos(x/2)))',
  },
  '3.2': { ...circle, hamiltonian: 'sign(cos(x)) * p', initial: 'sin(x)', time: 1, truth: leastSineNearby },
  '3.3': { ...sineBurgers, time: 0.5 },
  '3.3, kinked': { ...sineBurgers, time: 1.5 },
  '3.4': {
    ...circle,
    hamiltonian: 'p^2 / 2',
    initial: 'abs(x - pi)',
    time: 1,
    truth: burgers((x) => Math.acos(cos(x - PI))),
  },
  '3.5': { ...circle, hamiltonian: 'abs(p)', initial: 'sin(x)', time: 1, truth: leastSineNearby },
  '3.6': {
    ...cosine,
    time: 0.5 / PI ** 2,
    truth: (x, t) =>
      characteristics(
        {
          hamiltonian: ([p]) => -cos(p + 1),
          speed: ([p]) => [sin(p + 1)],
          initial: ([s]) => -cos(PI * s),
          gradient: ([s]) => [PI * sin(PI * s)],
        },
        x,
        t,
      ),
  },
  '3.6, kinked': {
    ...cosine,
    time: 1.5 / PI ** 2,
    truth: lazy(() => {
      const problem = {
        hamiltonian: (p: number) => -cos(p + 1),
        criticalSlopes: [-1, PI - 1],
        maxSpeed: 1,
        initial: (x: number) => -cos(PI * x),
      };
      const line = solveOnLine(
        { ...problem, lower: -1, upper: 1, periodic: true, time: 1.5 / PI ** 2 },
        8000,
      );
      return ([x]) => line(x);
    }),
  },
  '3.7': {
    ...unitLine,
    periodic: false,
    hamiltonian: '(p^2 - 1) * (p^2 - 4) / 4',
    initial: '-2 * abs(x)',
    time: 1,
    truth: ([x], t) => riemann((p) => ((p * p - 1) * (p * p - 4)) / 4, 2, -2, x, t),
  },
  '3.8': { ...rotation, initial: cone, time: 1, truth: rotated(cone) },
  '3.8, one turn': { ...rotation, initial: cone, time: 2 * PI, truth: cone },
  '3.9': { ...rotation, initial: bell, time: 1, truth: rotated(bell) },
  '3.11': {
    ...saddle,
    time: 0.8,
    truth: (x, t) =>
      characteristics(
        {
          hamiltonian: ([p, q]) => p * q,
          speed: ([p, q]) => [q, p],
          initial: ([a, b]) => sin(a) + cos(b),
          gradient: ([a, b]) => [cos(a), -sin(b)],
        },
        x,
        t,
      ),
  },
  '3.11, kinked': {
    ...saddle,
    time: 1.5,
    truth: lazy(() =>
      solveOnTorus(
        { hamiltonian: (p, q) => p * q, speeds: [1, 1], initial: (x, y) => sin(x) + cos(y), time: 1.5 },
        200,
      ),
    ),
  },
  '3.12': {
    ...torus,
    hamiltonian: 'sin(y) * px + (sin(x) + sign(py)) * py - sin(y)^2 / 2 + cos(x) - 1',
    initial: 0,
    time: 1,
    truth: lazy(() =>
      solveOnTorus(
        {
          hamiltonian: (p, q, x, y) => sin(y) * p + sin(x) * q + abs(q) - sin(y) ** 2 / 2 + cos(x) - 1,
          speeds: [1, 2],
          initial: () => 0,
          time: 1,
        },
        200,
      ),
    ),
  },
  '3.14': {
    ...unitSquare,
    periodic: false,
    hamiltonian: 'sin(px + py)',
    initial: 'pi * (abs(y) - abs(x))',
    time: 1,
    truth: lazy(diagonalRiemann),
  },
} satisfies Record<string, Example>;
