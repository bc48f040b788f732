import { formatNumber } from '../../errors.js';
import type { Norms, ReachResult, Solution } from '../../index.js';
import { EXIT, Failure } from '../failure.js';
import type { Job } from '../file/load.js';
import { note, printJson, type Terminal } from '../terminal.js';
import { type Output, writeOutputs } from './outputs.js';

function summary({ kind }: Job, { time, stats }: Solution, error?: Norms): string {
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
  const { time, stats, converged } = result as Solution & Partial<ReachResult>;
  if (asJson) printJson(terminal, { kind: job.kind, time, stats, converged, error, outputs: written });
  else terminal.out(summary(job, result, error) + written.map((path) => `Wrote ${path}\n`).join(''));
  for (const { message } of failures) note(terminal, message);
  return failures.at(0)?.exitCode ?? EXIT.done;
}
