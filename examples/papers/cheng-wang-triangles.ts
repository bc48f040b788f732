import { type FlatMesh, type Norms, type Problem, solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { hopfLax, risingSurface } from '../truth/formulas.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import type { Truth } from './example.js';

// Cheng and Wang's examples on triangles. Their meshes are not published.

const { cos, hypot, PI, sin } = Math;

export interface TriangleExample extends Pick<Problem, 'boundary'> {
  hamiltonian: string;
  initial: string;
  /** With edges of about this length, or for a graded mesh this many times those of the paper. */
  mesh: (size: number) => FlatMesh;
  truth: Truth;
}

const square = {
  initial: '-cos(pi * (x + y) / 2)',
  mesh: (size: number) => meshes.rectangle({ lower: [-2, -2], upper: [2, 2], size, periodic: [true, true] }),
};

/** Of the distance from the centre, and from half to twice `size`. */
const graded = (size: number, distance: number): number => size * Math.min(0.5 + 1.5 * distance, 2);

const surface = '-sqrt(px^2 + py^2 + 1)';

const disk = (sign: number): TriangleExample => ({
  hamiltonian: surface,
  initial: `${sign} * sin(pi * (x^2 + y^2) / 2)`,
  mesh: (scale) => meshes.disk({ radius: 1, size: ([x, y]) => graded(0.0268 * scale, hypot(x, y)) }),
  truth: ([x, y], t) => risingSurface((a, b) => sign * sin((PI * Math.min(a * a + b * b, 1)) / 2), x, y, t),
});

export const TRIANGLE_EXAMPLES = {
  '3.10': {
    ...square,
    hamiltonian: '(px + py + 1)^2 / 2',
    truth: ([x, y], t) =>
      hopfLax(
        (s) => -cos(PI * s),
        (speed) => speed ** 2 / 2 - speed,
        [1 - PI, 1 + PI],
        (x + y) / 2,
        t,
      ),
  },
  '3.13': {
    ...square,
    hamiltonian: '-cos(px + py + 1)',
    truth: ([x, y], t) =>
      EXAMPLES[t < 1 / PI ** 2 ? '3.6' : '3.6, kinked'].truth([(((x + y) / 2 + 3) % 2) - 1], t),
  },
  '3.15': {
    hamiltonian: surface,
    initial: '1 - (cos(2 * pi * x) - 1) * (cos(2 * pi * y) - 1) / 4',
    mesh: (scale) =>
      meshes.rectangle({
        lower: [0, 0],
        upper: [1, 1],
        size: ([x, y]) => graded(0.0183 * scale, 2 * hypot(x - 0.5, y - 0.5)),
        periodic: [true, true],
      }),
    truth: ([x, y], t) =>
      risingSurface((a, b) => 1 - ((cos(2 * PI * a) - 1) * (cos(2 * PI * b) - 1)) / 4, x, y, t),
  },
  '3.16': disk(-1),
  '3.16, upturned': { ...disk(1), boundary: { dirichlet: '1 + t' } },
} satisfies Record<string, TriangleExample>;

export const SMOOTH_TIME = 0.5 / PI ** 2;

export const TRIANGLE_TABLES = [
  { name: '3.10', example: '3.10' },
  { name: '3.12', example: '3.13' },
] as const;

export const TRIANGLE_FIGURES = [
  { name: '3.8', example: '3.10', size: 1 / 8, times: [3 * SMOOTH_TIME] },
  { name: '3.11', example: '3.13', size: 1 / 8, times: [3 * SMOOTH_TIME] },
  { name: '3.14', example: '3.15', size: 1, times: [0.3, 0.6, 0.9] },
  { name: '3.16', example: '3.16', size: 1, times: [0.6, 1.2] },
  { name: '3.16', example: '3.16, upturned', size: 1, times: [0.6, 1.2] },
] as const;

/** At the paper's degree. */
export function triangleProblem(
  { hamiltonian, initial, boundary, mesh }: TriangleExample,
  size: number,
  time: number,
): Problem {
  return { mesh: mesh(size), hamiltonian, initial, boundary, time, degree: 2 };
}

/** A row of the tables, with this many edges to a side. */
export async function triangleRow(example: TriangleExample, cells: number): Promise<Norms> {
  const solution = await solve({ ...triangleProblem(example, 4 / cells, SMOOTH_TIME), scheme: 'cheng-wang' });
  return solution.error(example.truth, { points: 6 });
}
