import { solve } from 'hjdg';
import { markdownTable } from '../markdown.js';
import { compared } from './figures.js';
import {
  misplacedShare,
  OBSTACLE_EXAMPLES,
  obstacleProblem,
  obstacleTableRow,
  ROTATING_SQUARE,
} from './obstacles-examples.js';
import printed from './obstacles-printed.json' with { type: 'json' };

const SCHEMES = ['cheng-shu', 'hybrid'] as const;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;

async function errorTable(table: '1' | '2', example: '1' | '3'): Promise<string> {
  const lines = [];
  for (const row of printed.tables[table])
    lines.push([row.cells, ...compared(await obstacleTableRow(OBSTACLE_EXAMPLES[example], row.cells), row)]);
  return markdownTable(['Cells', 'L1', 'L2', 'L∞'], lines);
}

async function bandTable(): Promise<string> {
  const lines = [];
  for (const { cells, gain } of printed.tables['3']) {
    console.error(`Table 3, ${cells} cells`);
    const problem = obstacleProblem(ROTATING_SQUARE, cells);
    const runs = [await solve(problem), await solve({ ...problem, narrowBand: true })];
    const [full, band] = runs.map(({ stats }) => stats.seconds);
    lines.push([
      cells,
      full.toPrecision(3),
      band.toPrecision(3),
      `${(full / band).toFixed(1)} / ${gain}`,
      ...runs.map((run) => percent(misplacedShare(ROTATING_SQUARE, run))),
    ]);
  }
  return markdownTable(
    ['Cells', 'Full, seconds', 'Band, seconds', 'Gain', 'Full, misplaced', 'Band, misplaced'],
    lines,
  );
}

async function frontTable(): Promise<string> {
  const lines = [];
  for (const [name, example] of Object.entries(OBSTACLE_EXAMPLES).sort()) {
    console.error(`Example ${name}`);
    const line = [name, example.cells, `\`${example.problem.hamiltonian}\``];
    for (const scheme of SCHEMES)
      line.push(
        percent(misplacedShare(example, await solve(obstacleProblem(example, example.cells, scheme)))),
      );
    lines.push(line);
  }
  return markdownTable(['Example', 'Cells', 'H', ...SCHEMES], lines);
}

export async function obstaclesReport(): Promise<string[]> {
  return [
    '## Bokanowski, Cheng and Shu',
    "O. Bokanowski, Y. Cheng and C.-W. Shu, _A discontinuous Galerkin scheme for front propagation with obstacles_. The printed figures are theirs. Runs use `'cheng-shu'` at degree 2. The paper states neither its time step nor its norms' sample points: ours are dt = 0.2 dx, and plain integrals at six Gauss points per cell and axis, away from the kinks.",
    '### Table 1',
    'Example 1. The coarse rows depend on those choices; the largest errors lie at cell ends, which Gauss points miss.',
    await errorTable('1', '1'),
    '### Table 2',
    'Example 3.',
    await errorTable('2', '3'),
    '### Table 3',
    'A square turned half way round, with and without the narrow band, on the machine of [Performance](performance.md). "Misplaced" is the area on the wrong side of the front, over that of the true set.',
    await bandTable(),
    '### The fronts of all eight examples',
    "Misplaced area at the last time of each figure, against the exact set. Example 5's obstacle is ours, since the paper omits it, and Example 7's has its sign corrected. The penalised form is the paper's (9) with signed initial data, against its own exact set. Cheng and Shu's scheme has no limiter, and an H that only lowers φ keeps every undershoot, so on Examples 6 to 8 its fronts run a little ahead.",
    await frontTable(),
  ];
}
