import { type Problem, type Solution, solve } from 'hjdg';
import { meshes } from 'hjdg/meshes';
import { markdownTable } from '../examples/markdown.js';
import { median } from './timing.js';

const POINTS = 100_000;
const ROUNDS = 9;
const OUTPUTS = 40_000;

const cube = (dimension: number, cells: number): { lower: number[]; upper: number[]; cells: number[] } => ({
  lower: new Array<number>(dimension).fill(-1),
  upper: new Array<number>(dimension).fill(1),
  cells: new Array<number>(dimension).fill(cells),
});

interface Case {
  name: string;
  problem: Pick<Problem, 'mesh' | 'degree' | 'adapt'>;
  dimension: number;
  /** The most that `values` may take, in ns per point, and `sample`, in ms. */
  targets?: { values?: number; sample?: number };
}

const CASES: Case[] = [
  {
    name: '40², degree 3',
    dimension: 2,
    problem: { mesh: cube(2, 40), degree: 3 },
    targets: { values: 150 },
  },
  { name: '20², degree 7', dimension: 2, problem: { mesh: cube(2, 20), degree: 7 }, targets: { sample: 20 } },
  { name: '500², degree 1', dimension: 2, problem: { mesh: cube(2, 500), degree: 1 } },
  {
    name: '16³, degree 3',
    dimension: 3,
    problem: { mesh: cube(3, 16), degree: 3 },
    targets: { values: 400 },
  },
  {
    name: '16², 3 levels, degree 3',
    dimension: 2,
    problem: { mesh: cube(2, 16), degree: 3, adapt: { levels: 3 } },
  },
  { name: '3,200 triangles, degree 3', dimension: 2, problem: { mesh: meshes.box(cube(2, 40)), degree: 3 } },
  { name: '3,072 tetrahedra, degree 3', dimension: 3, problem: { mesh: meshes.box(cube(3, 8)), degree: 3 } },
];

/** The median milliseconds of each reading, each time of a new solution. */
async function timeReadings(
  problem: Problem,
  readings: ((solution: Solution) => unknown)[],
): Promise<number[]> {
  const times = readings.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const solution = await solve(problem);
    readings.forEach((read, index) => {
      const start = performance.now();
      read(solution);
      times[index].push(performance.now() - start);
    });
  }
  return times.map(median);
}

/** A figure as a table's cell. One that misses its target fails the process. */
function checked(figure: number, digits: number, target = Infinity): string {
  if (figure < target) return figure.toFixed(digits);
  process.exitCode = 1;
  return `${figure.toFixed(digits)} MISSED`;
}

export async function costOfReading(): Promise<string> {
  const lines = [];
  for (const { name, problem, dimension, targets } of CASES) {
    const initial = dimension === 2 ? 'hypot(x, y) - 0.61' : 'hypot(x, y, z) - 0.61';
    let seed = 1;
    const points = new Float64Array(dimension * POINTS).map(
      () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1,
    );
    const [values, sample, ...others] = await timeReadings(
      { ...problem, hamiltonian: '0', initial, time: 0 },
      [
        (solution) => solution.values(points),
        (solution) => solution.sample(dimension === 2 ? [640, 640] : [64, 64, 64]),
        (solution) => solution.error(initial),
        (solution) => (dimension === 2 ? solution.contours() : solution.isosurface()),
        (solution) => solution.volume(),
      ],
    );
    lines.push([
      name,
      checked((1e6 * values) / POINTS, 0, targets?.values),
      checked(sample, 1, targets?.sample),
      ...others.map((milliseconds) => milliseconds.toFixed(1)),
    ]);
  }
  const times = Array.from({ length: OUTPUTS }, (_, index) => (index + 1) / OUTPUTS);
  const [history] = await timeReadings({ mesh: cube(1, 2), hamiltonian: '0', initial: 'x', times }, [
    (solution) => solution.times.map((time) => solution.at(time).value([0.5])),
  ]);
  const header = [
    'Cells',
    '`values`, ns per point',
    '`sample`, ms',
    '`error`, ms',
    'Level set, ms',
    '`volume`, ms',
  ];
  return `${markdownTable(header, lines)}\n\nA value at each of ${OUTPUTS} output times: ${history.toFixed(0)} ms.`;
}
