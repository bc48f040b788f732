import { type Norms, type Problem, solve } from 'hjdg';
import { ADER_EXAMPLES } from './ader-examples.js';
import printed from './ader-printed.json' with { type: 'json' };
import { type Example, problemOf } from './example.js';
import type { PrintedRow } from './figures.js';

export interface AderTable {
  name: keyof typeof printed.tables;
  example: keyof typeof ADER_EXAMPLES;
  /** The paper's CFL numbers, by degree from 1. */
  cfl: number[];
  /** Where the error is taken, if not everywhere. */
  region?: (x: number) => boolean;
  note?: string;
}

const USUAL = [0.15, 0.1, 0.05];
const FIRST_DEGREE =
  'At degree 1 the printed errors fall faster than h², for no known reason; ours keep second order.';

export const ADER_TABLES: AderTable[] = [
  { name: '5.1', example: '5.1', cfl: USUAL, note: FIRST_DEGREE },
  {
    name: '5.2',
    example: '5.2',
    cfl: [0.1, 0.1, 0.03],
    region: (x) => x <= 1 || (x >= 2 && x <= 3.4) || x >= 6,
    note: 'Errors are taken on [0, 1], [2, 3.4] and [6, 2π]. The printed norms cannot all belong to that region, so only orders and sizes compare.',
  },
  { name: '5.3', example: '5.3', cfl: USUAL, note: FIRST_DEGREE },
  { name: '5.4', example: '5.5', cfl: USUAL, note: FIRST_DEGREE },
  { name: '5.5', example: '5.7', cfl: [0.15, 0.05, 0.05] },
  { name: '5.6', example: '5.8', cfl: [0.15, 0.05, 0.05] },
  { name: '5.7', example: '5.9', cfl: USUAL },
  { name: '5.8', example: '5.10', cfl: USUAL },
];

export const aderRows = ({ name }: AderTable): PrintedRow[] => printed.tables[name];

/** The paper's step follows the largest speed along one axis, and ours their sum. Its speeds peak together. */
export const aderProblem = (example: Example, cells: number, degree: number, cfl: number): Problem => ({
  ...problemOf(example, cells),
  integrator: 'ader',
  degree,
  cfl: cfl * example.dimension,
});

/** The paper's norms: integrals, not averages, from degree + 1 Gauss points per cell and axis. */
export async function aderRow(
  { example: name, cfl, region }: AderTable,
  { degree, cells }: Pick<PrintedRow, 'degree' | 'cells'>,
): Promise<Norms> {
  const example: Example = ADER_EXAMPLES[name];
  const solution = await solve(aderProblem(example, cells, degree, cfl[degree - 1]));
  const { truth, interval, dimension } = example;
  const within = (x: readonly number[], t: number): number =>
    region?.(x[0]) && typeof truth !== 'string' ? truth(x, t) : solution.value(x);
  const { l1, l2, linf } = solution.error(region ? within : truth, { points: degree + 1 });
  const volume = (interval[1] - interval[0]) ** dimension;
  return { l1: l1 * volume, l2: l2 * Math.sqrt(volume), linf };
}

/** The runs that the paper shows only as pictures. Figure 5.6 is a cut through Table 5.6's solutions. */
export const ADER_FIGURES: {
  name: string;
  example: keyof typeof ADER_EXAMPLES;
  cells: number;
  degree: number;
  limiter?: Problem['limiter'];
}[] = [
  ...[2, 3].map((degree) => ({ name: '5.1', example: '5.2' as const, cells: 80, degree })),
  ...[2, 3].map((degree) => ({ name: '5.2', example: '5.3, kinked' as const, cells: 40, degree })),
  ...[2, 3].map((degree) => ({ name: '5.3', example: '5.4' as const, cells: 40, degree })),
  ...[2, 3].map((degree) => ({ name: '5.4', example: '5.5, kinked' as const, cells: 40, degree })),
  { name: '5.5', example: '5.6', cells: 80, degree: 2, limiter: 'minmod' },
  { name: '5.5', example: '5.6', cells: 81, degree: 2, limiter: 'minmod' },
  { name: '5.7', example: '5.9, kinked', cells: 40, degree: 2 },
  { name: '5.8', example: '5.10, kinked', cells: 40, degree: 2 },
  { name: '5.9', example: '5.11', cells: 40, degree: 2 },
  { name: '5.10', example: '5.12', cells: 40, degree: 1, limiter: 'moment' },
  { name: '5.10', example: '5.12', cells: 40, degree: 2, limiter: 'moment' },
  { name: '5.11', example: '5.13', cells: 41, degree: 2 },
];
