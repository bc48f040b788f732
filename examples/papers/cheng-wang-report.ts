import { solve } from 'hjdg';
import { markdownTable } from '../markdown.js';
import { EXAMPLES } from './cheng-wang-examples.js';
import printed from './cheng-wang-printed.json' with { type: 'json' };
import { chengWangError, computeRow, FIGURE_DEFAULTS, FIGURES, rowsOf, TABLES } from './cheng-wang-tables.js';
import {
  SMOOTH_TIME,
  TRIANGLE_EXAMPLES,
  TRIANGLE_FIGURES,
  TRIANGLE_TABLES,
  triangleProblem,
  triangleRow,
} from './cheng-wang-triangles.js';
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

async function triangleSections(): Promise<string[]> {
  const sections = [];
  const note =
    "On triangles from `meshes.rectangle`, with 4 / h edges to a side, at the automatic step. The paper's meshes are not published; at h = 1/8 it has 2816 triangles.";
  for (const table of TRIANGLE_TABLES) {
    const example = TRIANGLE_EXAMPLES[table.example];
    sections.push(
      await convergenceSection(
        { ...table, note },
        { ...example, time: SMOOTH_TIME },
        printed.triangles[table.name],
        ({ cells }) => triangleRow(example, cells),
      ),
    );
  }
  const lines = [];
  for (const { name, example, size, times } of TRIANGLE_FIGURES) {
    console.error(`Figure ${name}`);
    const { truth } = TRIANGLE_EXAMPLES[example];
    const problem = { ...triangleProblem(TRIANGLE_EXAMPLES[example], size, Math.max(...times)), times };
    const runs = [await solve({ ...problem, scheme: 'cheng-wang' }), await solve(problem)];
    for (const time of times) {
      const [own, hybrid] = runs.map((run) => run.at(time).error(truth, { points: 3 }));
      lines.push([
        name,
        example,
        runs[0].stats.cells,
        Number(time.toPrecision(3)),
        figure(own.l1),
        figure(own.linf),
        figure(hybrid.l1),
      ]);
    }
  }
  return [
    ...sections,
    '### Examples on triangles without a table',
    'At degree 2, against the Hopf–Lax formula, or for Example 3.13 finite differences, at nine points per triangle. Examples 3.15 and 3.16 are graded toward the centre, with about the paper’s 3480 and 5890 triangles; their times are our choice. As printed, Example 3.16 forms no kink at the centre, where the paper reports one. With the sign of φ₀ turned it does, so that is run too, with its exact value on the rim.',
    markdownTable(['Figure', 'Example', 'Triangles', 't', 'L1', 'L∞', 'L1, default scheme'], lines),
  ];
}

export async function chengWangReport(): Promise<string[]> {
  const sections = [
    '## Cheng and Wang',
    'Y. Cheng and Z. Wang, _A new discontinuous Galerkin finite element method for directly solving the Hamilton-Jacobi equations_. The printed figures are theirs. Norms are averaged over the domain and taken at six Gauss points per cell and axis; cells are counted per axis.',
  ];
  for (const table of TABLES)
    sections.push(
      await convergenceSection(table, EXAMPLES[table.example], rowsOf(table), (row) =>
        computeRow(table, row),
      ),
    );
  return [...sections, await figureSection(), ...(await triangleSections())];
}
