import type { Norms, Solution } from '../../index.js';
import { type Command, numberOption, onlyOperand, SHARED_OPTIONS } from '../arguments.js';
import { EXIT } from '../failure.js';
import { type Job, loadProblem } from '../file/load.js';
import { FILE_LIMITS } from '../limits.js';
import { refine } from '../refine.js';
import { run } from '../run.js';
import { checkExact, standIn } from '../stand-in.js';
import { note, noteWarnings, printJson, printTable, type Terminal } from '../terminal.js';

const NORMS = ['l1', 'l2', 'linf'] as const;

interface Row {
  cells: number;
  seconds: number;
  error: Norms;
  order?: Norms;
}

/** Without an exact solution, a mesh's error is its difference from the next, which falls at the same order. */
async function* measure(
  { kind, problem, exact }: Job,
  levels: number,
  terminal: Terminal,
): AsyncGenerator<Row> {
  let { mesh } = problem;
  let coarser: Solution | undefined;
  for (let level = 0; level < levels; level++) {
    if (level > 0) mesh = refine(mesh);
    const label = `mesh ${level + 1} of ${levels}: `;
    const solution = await run(kind, { ...problem, mesh }, terminal, label);
    noteWarnings(terminal, solution.warnings, label);
    const measured = exact === undefined ? coarser : solution;
    if (measured)
      yield {
        cells: measured.stats.cells,
        seconds: measured.stats.seconds,
        error: measured.error(exact ?? solution),
      };
    coarser = solution;
  }
}

function printRows(terminal: Terminal, rows: readonly Row[], against: string): void {
  terminal.out(`Errors against ${against === 'exact' ? 'the exact solution' : 'the next finer mesh'}:\n`);
  printTable(terminal, [
    ['cells', ...NORMS.flatMap((norm) => [norm, 'order']), 'seconds'],
    ...rows.map(({ cells, seconds, error, order }) => [
      String(cells),
      ...NORMS.flatMap((norm) => [
        error[norm].toExponential(2),
        order && Number.isFinite(order[norm]) ? order[norm].toFixed(2) : '-',
      ]),
      seconds.toFixed(2),
    ]),
  ]);
}

export const converge: Command = {
  usage: 'PROBLEM',
  summary: 'halve the cells again and again, and print errors and orders',
  details:
    "Solves on the problem's mesh and on finer ones, each with every edge halved.\n" +
    'Errors are against the field exact, or without one against the next mesh.',
  options: {
    levels: { value: 'COUNT', short: 'l', help: 'how many meshes; 4 by default' },
    set: SHARED_OPTIONS.set,
    json: SHARED_OPTIONS.json,
  },
  async run(given, terminal) {
    const most = FILE_LIMITS.refinements;
    const levels =
      numberOption(
        given,
        'levels',
        `a whole number from 2 to ${most}`,
        (count) => Number.isInteger(count) && count >= 2 && count <= most,
      ) ?? 4;
    const job = loadProblem(onlyOperand(given, 'the problem file'), given.all('set'), (message) =>
      note(terminal, message),
    );
    const against = job.exact === undefined ? 'next' : 'exact';
    const rows: Row[] = [];
    try {
      checkExact(await standIn(job), job);
      for await (const row of measure(job, levels, terminal)) {
        const last = rows.at(-1);
        const order = (norm: keyof Norms): number => Math.log2((last as Row).error[norm] / row.error[norm]);
        rows.push({ ...row, order: last && { l1: order('l1'), l2: order('l2'), linf: order('linf') } });
      }
    } catch (error) {
      throw job.explain(error);
    } finally {
      // The coarse meshes' rows are worth having even if a fine one fails.
      if (rows.length > 0 && given.has('json')) printJson(terminal, { against, rows });
      else if (rows.length > 0) printRows(terminal, rows, against);
    }
    return EXIT.done;
  },
};
