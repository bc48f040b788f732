import { type Norms, type Problem, solve } from 'hjdg';
import { EXAMPLES } from './cheng-wang-examples.js';
import printed from './cheng-wang-printed.json' with { type: 'json' };
import { type Example, problemOf } from './example.js';
import type { PrintedRow } from './figures.js';

export interface PaperTable {
  name: keyof typeof printed.tables;
  example: keyof typeof EXAMPLES;
  /** What the paper states, or what had to be chosen, beyond the scheme's defaults. */
  options(row: PrintedRow): Partial<Problem>;
  note?: string;
}

/** [0, 2π] with each inner edge moved by up to 20% of a cell, so that widths vary by up to 40%. */
function perturbedEdges(cells: number): number[] {
  let seed = 1;
  const random = (): number => (seed = (seed * 48271) % 2147483647) / 2147483647;
  return Array.from(
    { length: cells + 1 },
    (_, i) => ((i + (i % cells ? 0.4 * (random() - 0.5) : 0)) * 2 * Math.PI) / cells,
  );
}

const usualStep = (): Partial<Problem> => ({ cfl: 0.1 });

export const TABLES: PaperTable[] = [
  {
    name: '3.1',
    example: '3.1',
    options: ({ degree, cells }) => ({
      cfl: [0.3, 0.1, 0.05 * Math.cbrt((2 * Math.PI) / cells)][degree - 1],
    }),
    note: 'The printed degree 3 rows at 640 and 1280 cells imply orders up to 7.7; the scheme stays of fourth order.',
  },
  {
    name: '3.2',
    example: '3.2',
    options: ({ penalty = 0.25 }) => ({ penalty, cfl: Math.min(0.1, 0.025 / penalty) }),
    note: 'C = 0.5 and C = 1 are unstable at the stated CFL number 0.1, and run with C · CFL = 0.025.',
  },
  {
    name: '3.3',
    example: '3.3',
    options: ({ degree }) => (degree === 1 ? { penalty: 0.5, cfl: 0.05 } : usualStep()),
    note: 'The degree 1 rows use C = 0.5, which they fit; the stated 0.25 gives errors up to 12% smaller. Our degree 2 errors are smaller than printed, for no known reason.',
  },
  {
    name: '3.4',
    example: '3.3',
    options: ({ cells }) => ({ cfl: 0.1, mesh: { edges: [perturbedEdges(cells)], periodic: [true] } }),
    note: "The paper's random mesh is not published, so only orders and sizes compare.",
  },
  {
    name: '3.5',
    example: '3.5',
    options: () => ({ cfl: 0.1, quadrature: 6 }),
    note: 'The corner of H needs six Gauss points per cell to give the printed figures.',
  },
  { name: '3.6', example: '3.6', options: usualStep },
  {
    name: '3.7',
    example: '3.7',
    options: () => ({ cfl: 0.05, limiter: 'minmod' }),
    note: 'The paper states neither the domain, the boundary nor the details of its limiter, so only the first order compares.',
  },
  { name: '3.8', example: '3.8', options: usualStep },
  { name: '3.9', example: '3.9', options: usualStep },
  {
    name: '3.11',
    example: '3.11',
    options: usualStep,
    note: 'The L2 error at 20 cells is printed as 4.50e-4; the orders beside it show that 5.00e-4 is meant.',
  },
];

export const rowsOf = ({ name }: PaperTable): PrintedRow[] => printed.tables[name];

/** The paper's norms: averaged over the domain, from six Gauss points per cell and axis. */
export async function chengWangError(
  example: Example,
  cells: number,
  options: Partial<Problem>,
): Promise<Norms> {
  const solution = await solve({ ...problemOf(example, cells), scheme: 'cheng-wang', ...options });
  return solution.error(example.truth, { points: 6 });
}

export function computeRow(table: PaperTable, row: PrintedRow): Promise<Norms> {
  return chengWangError(EXAMPLES[table.example], row.cells, { degree: row.degree, ...table.options(row) });
}

/** The runs that the paper shows only as pictures. */
export const FIGURES: {
  name: string;
  example: keyof typeof EXAMPLES;
  cells: number;
  options: Partial<Problem>;
}[] = [
  { name: '3.1', example: '3.2', cells: 80, options: { penalty: 0 } },
  { name: '3.1', example: '3.2', cells: 80, options: {} },
  { name: '3.2', example: '3.3, kinked', cells: 40, options: {} },
  { name: '3.3', example: '3.4', cells: 80, options: { penalty: 0 } },
  { name: '3.3', example: '3.4', cells: 80, options: {} },
  { name: '3.4', example: '3.6, kinked', cells: 80, options: {} },
  { name: '3.5', example: '3.7', cells: 80, options: { cfl: 0.05 } },
  { name: '3.5', example: '3.7', cells: 80, options: { cfl: 0.05, limiter: 'minmod' } },
  { name: '3.6', example: '3.8, one turn', cells: 80, options: { degree: 1 } },
  { name: '3.6', example: '3.8, one turn', cells: 80, options: {} },
  { name: '3.9', example: '3.11, kinked', cells: 80, options: {} },
  { name: '3.10', example: '3.12', cells: 40, options: {} },
  { name: '3.12', example: '3.14', cells: 41, options: { limiter: 'moment' } },
];

export const FIGURE_DEFAULTS = { degree: 2, cfl: 0.1 };
