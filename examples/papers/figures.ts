import type { Norms } from 'hjdg';
import { markdownTable } from '../markdown.js';
import type { Example } from './example.js';

export interface PrintedRow extends Norms {
  degree: number;
  cells: number;
  penalty?: number;
}

export const figure = (error: number): string => error.toExponential(2);

/** One "computed / printed = ratio" per norm. */
export const compared = (computed: Norms, printed: Norms): string[] =>
  (['l1', 'l2', 'linf'] as const).map(
    (norm) =>
      `${figure(computed[norm])} / ${figure(printed[norm])} = ${(computed[norm] / printed[norm]).toFixed(2)}`,
  );

/** A paper's table beside ours, with the orders between successive meshes. */
export async function convergenceSection(
  { name, example, note = '' }: { name: string; example: string; note?: string },
  { hamiltonian, initial, time }: Pick<Example, 'hamiltonian' | 'initial' | 'time'>,
  rows: PrintedRow[],
  compute: (row: PrintedRow) => Promise<Norms>,
): Promise<string> {
  console.error(`Table ${name}`);
  const computed: Norms[] = [];
  for (const row of rows) computed.push(await compute(row));
  const lines = rows.map((row, index) => {
    const isRefined = index > 0 && row.cells > rows[index - 1].cells;
    const order = (errors: Norms[]): string =>
      (
        Math.log(errors[index - 1].l1 / errors[index].l1) / Math.log(row.cells / rows[index - 1].cells)
      ).toFixed(2);
    return [
      row.penalty ? `${row.degree}, C = ${row.penalty}` : row.degree,
      row.cells,
      ...compared(computed[index], row),
      isRefined ? `${order(computed)} / ${order(rows)}` : '',
    ];
  });
  const problem = `Example ${example}: H = \`${hamiltonian}\`, φ₀ = \`${initial}\`, t = ${Number(time.toPrecision(4))}. ${note}`;
  return [
    `### Table ${name}`,
    problem.trim(),
    markdownTable(['Degree', 'Cells', 'L1', 'L2', 'L∞', 'L1 order'], lines),
  ].join('\n\n');
}
