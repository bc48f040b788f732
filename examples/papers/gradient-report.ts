import { solve } from 'hjdg';
import { markdownTable } from '../markdown.js';
import { problemOf } from './example.js';
import { figure } from './figures.js';
import {
  finestCentres,
  LEVELS,
  liShuError,
  liShuProblem,
  planeBurgers,
  solveAdaptively,
  ZHU_QIU_EXAMPLES,
} from './gradient-examples.js';
import printed from './gradient-printed.json' with { type: 'json' };

export async function liShuReport(): Promise<string[]> {
  const lines = [];
  for (const { degree, cells, linf } of printed.liShu) {
    console.error(`Li and Shu, degree ${degree}, ${cells} cells`);
    const problem = liShuProblem(cells, degree);
    const [second, first, means] = [
      await solve(problem),
      await solve({ ...problem, scheme: 'hu-shu' }),
      await solve({ ...problem, constant: 'means' }),
    ];
    const error = liShuError(second, degree);
    lines.push([
      degree,
      cells,
      `${figure(error)} / ${figure(linf)} = ${(error / linf).toFixed(2)}`,
      Math.abs(liShuError(first, degree) - error).toExponential(0),
      figure(liShuError(means, degree)),
    ]);
  }
  const { time, truth } = planeBurgers(1.5 / Math.PI ** 2);
  const kinked = [];
  for (const degree of [2, 3])
    kinked.push(figure((await solve(liShuProblem(40, degree, time))).error(truth, { points: 4 }).l1));
  return [
    '## Li and Shu',
    'F. Li and C.-W. Shu, _Reinterpretation and simplified implementation of a discontinuous Galerkin method for Hamilton-Jacobi equations_. The printed figures are theirs.',
    '### Table 3.1',
    'Burgers’ equation to t = 0.5/π², with grid lines moved at random by up to a tenth of a cell; their mesh is not published. The degree is that of φ, and errors are the largest at degree + 1 Gauss points per axis. The path loses an order, as in the paper.',
    markdownTable(
      ['Degree', 'Cells', 'L∞, Formulation II', 'Formulation I differs by', "With `constant: 'means'`"],
      lines,
    ),
    `After the kinks form, as in their Figure 3.1, the L1 errors on 40 × 40 cells are ${kinked.join(' and ')} at degrees 2 and 3.`,
  ];
}

export async function zhuQiuReport(): Promise<string[]> {
  const lines = [];
  for (const row of printed.zhuQiu) {
    console.error(`Zhu and Qiu, Example ${row.example}, degree ${row.degree}`);
    const example = ZHU_QIU_EXAMPLES[row.example as keyof typeof ZHU_QIU_EXAMPLES];
    const { truth, roots, dimension, interval, kinkDistance } = example;
    const solution = await solveAdaptively(example, row.degree);
    const uniform = await solve({
      ...problemOf(example, 2 * roots),
      ...example.options,
      scheme: 'hu-shu',
      flux: 'global',
      degree: row.degree,
    });
    const { splits, cells, meanCells } = solution.stats;
    const distances =
      kinkDistance &&
      finestCentres(solution)
        .map(kinkDistance)
        .sort((a, b) => a - b);
    lines.push([
      row.example,
      row.degree,
      `${splits} / ${row.splits}`,
      `${cells} / ${row.cells}`,
      `${meanCells.toFixed(1)} / ${row.meanCells}`,
      `${((100 * meanCells) / (roots << LEVELS) ** dimension).toFixed(2)} / ${row.pr}`,
      distances ? ((distances[distances.length >> 1] * roots) / (interval[1] - interval[0])).toFixed(2) : '',
      ...[solution, uniform].map((own) => figure(own.error(truth, { points: 4 }).l1)),
    ]);
  }
  return [
    '## Zhu and Qiu',
    'H. Zhu and J. Qiu, _An h-adaptive Runge-Kutta discontinuous Galerkin method for Hamilton-Jacobi equations_. Entries read computed / printed.',
    '### Table 1',
    'Three levels, at the automatic step, with the limiter in Examples 4.3 and 4.5 only. PR is the mean number of cells as a percentage of the finest uniform mesh. The counts hang on choices that the paper leaves open, so only sizes compare. "Off kink" is the median distance of the finest cells from the true kinks, in root cells. The paper prints no errors; ours are against exact solutions, or for Example 4.5 finite differences, and "uniform" has twice the roots along each axis. Where that wins, the path has shifted φ: a kink passed the first cell, or the path crossed one on a refined mesh.',
    markdownTable(
      [
        'Example',
        'Degree',
        'Splits',
        'Cells at the end',
        'Mean cells',
        'PR',
        'Off kink',
        'L1',
        'L1, uniform',
      ],
      lines,
    ),
  ];
}
