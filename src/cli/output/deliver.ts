import { formatNumber } from '../../base/errors.js';
import type { Norms, ReachResult, Solution, Stats } from '../../index.js';
import { EXIT, Failure } from '../failure.js';
import type { Job } from '../file/load.js';
import { total, wholeNorms } from '../ranks.js';
import { note, noteWarnings, printJson, type Terminal } from '../terminal.js';
import { type Output, writeOutputs } from './outputs.js';

function summary({ kind }: Job, time: number, stats: Stats, error?: Norms): string {
  const reached = kind === 'solve' || kind === 'reach' ? `t = ${formatNumber(time)}, ` : '';
  const work = `${kind}: ${reached}${stats.cells} cells, ${stats.steps} steps, ${stats.seconds.toFixed(2)} s\n`;
  if (!error) return work;
  return `${work}Error: ${(['l1', 'l2', 'linf'] as const).map((norm) => `${norm} ${error[norm].toExponential(2)}`).join(', ')}\n`;
}

/** Writes a result's outputs and prints its stats. Gives the exit code. */
export function deliver(
  result: Solution,
  job: Job,
  outputs: readonly Output[],
  terminal: Terminal,
  asJson: boolean,
): number {
  const { written, failures } = writeOutputs(outputs, job, result);
  let error: Norms | undefined;
  try {
    if (job.exact !== undefined) error = result.error(job.exact);
  } catch (cause) {
    const explained = job.explain(cause);
    if (!(explained instanceof Failure)) throw cause;
    failures.push(explained);
  }
  const { time, converged } = result as Solution & Partial<ReachResult>;
  const { ranks } = job.problem;
  let { stats } = result;
  if (ranks) {
    const { cells, nodes, troubled, bytes } = stats;
    const sums = total(ranks, [cells, nodes, troubled * cells, bytes, Number(!error)]);
    const [whole] = sums;
    stats = {
      ...stats,
      cells: whole,
      activeCells: whole,
      meanCells: whole,
      nodes: sums[1],
      troubled: sums[2] / whole,
      bytes: sums[3],
    };
    error = error && sums[4] === 0 ? wholeNorms(ranks, result, error) : undefined;
  }
  const { warnings } = result;
  if (!ranks?.rank) noteWarnings(terminal, warnings);
  if (asJson)
    printJson(terminal, { kind: job.kind, time, stats, converged, error, warnings, outputs: written });
  else
    terminal.out(
      summary(job, time, stats, error) +
        written
          .map((path) => `Wrote ${path}${ranks ? `, and the other ${ranks.size - 1} ranks' parts` : ''}\n`)
          .join(''),
    );
  for (const { message } of failures) note(terminal, message);
  return failures.at(0)?.exitCode ?? EXIT.done;
}
