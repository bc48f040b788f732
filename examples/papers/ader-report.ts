import { solve } from 'hjdg';
import { markdownTable } from '../markdown.js';
import { ADER_EXAMPLES } from './ader-examples.js';
import { ADER_FIGURES, ADER_TABLES, aderRow, aderRows } from './ader-tables.js';
import { problemOf } from './example.js';
import { convergenceSection, figure } from './figures.js';

async function figureSection(): Promise<string> {
  const lines = [];
  for (const { name, example, cells, degree, limiter } of ADER_FIGURES) {
    console.error(`Figure ${name}`);
    const errors = [];
    for (const integrator of ['ader', 'rk3'] as const) {
      const solution = await solve({
        ...problemOf(ADER_EXAMPLES[example], cells),
        scheme: 'cheng-wang',
        integrator,
        degree,
        limiter,
      });
      errors.push(solution.error(ADER_EXAMPLES[example].truth, { points: degree + 2 }));
    }
    lines.push([
      name,
      example,
      degree,
      cells,
      limiter ?? '',
      figure(errors[0].l1),
      figure(errors[0].linf),
      figure(errors[1].l1),
    ]);
  }
  return [
    '### ADER examples without a table',
    'Each runs as in its figure, with the automatic step; norms are averaged, from degree + 2 Gauss points. The truth is a closed form, the Hopf–Lax formula or Hopf’s, and for Examples 5.5, 5.10, 5.11 and 5.12 a finite-difference solution from `examples/truth/`. Times that the paper leaves out are Cheng and Wang’s.',
    markdownTable(['Figure', 'Example', 'Degree', 'Cells', 'Limiter', 'L1', 'L∞', 'L1 with `rk3`'], lines),
  ].join('\n\n');
}

export async function aderReport(): Promise<string[]> {
  const sections = [
    '## Duan and Tang',
    'J. Duan and H. Tang, _An efficient ADER discontinuous Galerkin scheme for directly solving Hamilton-Jacobi equation_. The printed figures are theirs. Norms are integrals, not averages, from degree + 1 Gauss points per cell and axis. The paper gives no fit from nodes to modes at degree 3; ours is in [Schemes](schemes.md#ader). Its table of times is in [Performance](performance.md#ader-against-rungekutta).',
  ];
  for (const table of ADER_TABLES)
    sections.push(
      await convergenceSection(table, ADER_EXAMPLES[table.example], aderRows(table), (row) =>
        aderRow(table, row),
      ),
    );
  return [...sections, await figureSection()];
}
