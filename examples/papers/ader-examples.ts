import { characteristics, hopfLax, risingSurface } from '../truth/formulas.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import { type Example, type Truth } from './example.js';

// The examples in J. Duan and H. Tang, "An efficient ADER discontinuous Galerkin scheme for directly solving
// Hamilton-Jacobi equation". Most are Cheng and Wang's.

const { cos, PI, sin } = Math;
const [SMOOTH, KINKED] = [0.5 / PI ** 2, 1.5 / PI ** 2];

const burgers: Example = {
  ...EXAMPLES['3.6'],
  hamiltonian: '(p + 1)^2 / 2',
  truth: (x, t) =>
    characteristics(
      {
        hamiltonian: ([p]) => (p + 1) ** 2 / 2,
        speed: ([p]) => [p + 1],
        initial: ([s]) => -cos(PI * s),
        gradient: ([s]) => [PI * sin(PI * s)],
      },
      x,
      t,
    ),
};

const kinkedBurgers: Example = {
  ...burgers,
  time: KINKED,
  truth: ([x], t) =>
    hopfLax(
      (s) => -cos(PI * s),
      (speed) => speed ** 2 / 2 - speed,
      [1 - PI, 1 + PI],
      x,
      t,
    ),
};

/** The same problem along the diagonal of a square. */
const diagonal = ({ time, truth }: Example, hamiltonian: string): Example => ({
  interval: [-2, 2],
  dimension: 2,
  periodic: true,
  hamiltonian,
  initial: '-cos(pi * (x + y) / 2)',
  time,
  truth: ([x, y], t) => (truth as Truth)([(x + y) / 2 - 2 * Math.round((x + y) / 4)], t),
});

const bump = (x: number, y: number): number => 1 - ((cos(2 * PI * x) - 1) * (cos(2 * PI * y) - 1)) / 4;

export const ADER_EXAMPLES = {
  '5.1': EXAMPLES['3.1'],
  '5.2': EXAMPLES['3.2'],
  '5.3': { ...burgers, time: SMOOTH },
  '5.3, kinked': kinkedBurgers,
  '5.4': EXAMPLES['3.4'],
  '5.5': EXAMPLES['3.6'],
  '5.5, kinked': EXAMPLES['3.6, kinked'],
  '5.6': EXAMPLES['3.7'],
  '5.7': EXAMPLES['3.9'],
  '5.8': EXAMPLES['3.8, one turn'],
  '5.9': diagonal(burgers, '(px + py + 1)^2 / 2'),
  '5.9, kinked': diagonal(kinkedBurgers, '(px + py + 1)^2 / 2'),
  '5.10': diagonal(EXAMPLES['3.6'], '-cos(px + py + 1)'),
  '5.10, kinked': diagonal(EXAMPLES['3.6, kinked'], '-cos(px + py + 1)'),
  '5.11': EXAMPLES['3.12'],
  '5.12': EXAMPLES['3.14'],
  '5.13': {
    interval: [0, 1],
    dimension: 2,
    periodic: true,
    hamiltonian: '-sqrt(px^2 + py^2 + 1)',
    initial: '1 - (cos(2*pi*x) - 1) * (cos(2*pi*y) - 1) / 4',
    time: 0.9,
    truth: ([x, y], t) => risingSurface(bump, x, y, t),
  },
} satisfies Record<string, Example>;
