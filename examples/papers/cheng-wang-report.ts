import { solve } from 'hjdg';
import { markdownTable } from '../markdown.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import { chengWangError, computeRow, FIGURE_DEFAULTS, FIGURES, rowsOf, TABLES } from './cheng-wang-tables.js';
import { problemOf } from './example.js';
import { convergenceSection, figure } from './figures.js';

async function figureSection(): Promise<string> {
  const lines = [];
  for (const { name, example, cells, options } of FIGURES) {
    console.error(`Figure ${name}`);
    const { l1, linf } = await chengWangError(EXAMPLES[example], cells, { ...FIGURE_DEFAULTS, ...options });
    const hybrid = await solve({
      ...problemOf(EXAMPLES[example], cells),
      degree: options.degree ?? FIGURE_DEFAULTS.degree,
    });
    const changes = Object.entries(options).map(([key, value]) => `${key} ${JSON.stringify(value)}`);
    lines.push([
      name,
      example,
      cells,
      changes.join(', '),
      figure(l1),
      figure(linf),
      figure(hybrid.error(EXAMPLES[example].truth, { points: 6 }).l1),
    ]);
  }
  return [
    '### Examples without a table',
    'Each runs as in its figure, at degree 2 and CFL number 0.1 unless listed. Without the penalty or the limiter the scheme misses the viscosity solution, as the paper shows. The truth is a closed form, the Hopf–Lax formula or Hopf’s; for Examples 3.6, 3.11, 3.12 and 3.14 it is a finite-difference solution from `examples/truth/`, whose own error is part of the figure.',
    markdownTable(['Figure', 'Example', 'Cells', 'Options', 'L1', 'L∞', 'L1, default scheme'], lines),
  ].join('\n\n');
}

export async function chengWangReport(): Promise<string[]> {
  const sections = [
    '## Cheng and Wang',
    'Y. Cheng and Z. Wang, _A new discontinuous Galerkin finite element method for directly solving the Hamilton-Jacobi equations_. The printed figures are theirs. Norms are averaged over the domain and taken at six Gauss points per cell and axis; cells are counted per axis. The examples on triangles are left out, since the library has boxes only.',
  ];
  for (const table of TABLES)
    sections.push(
      await convergenceSection(table, EXAMPLES[table.example], rowsOf(table), (row) =>
        computeRow(table, row),
      ),
    );
  return [...sections, await figureSection()];
}
