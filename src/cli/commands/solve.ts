import { join, parse } from 'node:path';
import { formatNumber } from '../../base/errors.js';
import { HjdgError, type Problem, type Solution } from '../../index.js';
import { type Command, numberOption, onlyOperand, SHARED_OPTIONS } from '../arguments.js';
import { CheckpointFile } from '../checkpoint-file.js';
import { EXIT, Failure, reasonOf } from '../failure.js';
import { type Job, loadProblem } from '../file/load.js';
import { interruptibly } from '../interrupts.js';
import { deliver } from '../output/deliver.js';
import { checkOutputs, outputAt } from '../output/outputs.js';
import { joinRanks, partPath } from '../ranks.js';
import { run } from '../run.js';
import { checkExact, standIn } from '../stand-in.js';
import { note, type Terminal } from '../terminal.js';

const CHECKPOINT_SECONDS = 300;

/** After the first output, so that runs of one problem with different settings keep apart. */
function defaultCheckpoint(problem: string, output: string | undefined): string {
  const { dir, name } = parse(output ?? parse(problem).base);
  return join(dir, `${name}.checkpoint`);
}

function runSaving(
  job: Job,
  checkpoint: CheckpointFile,
  resume: Problem['resume'],
  terminal: Terminal,
): Promise<Solution> {
  return interruptibly(async (signal) => {
    const saving = {
      onCheckpoint: (bytes: Uint8Array) => checkpoint.receive(bytes),
      checkpointSeconds: checkpoint.seconds,
    };
    try {
      return await run(job.kind, { ...job.problem, ...saving, resume, signal }, terminal);
    } catch (error) {
      if (!(error instanceof HjdgError)) throw error;
      if (error.code === 'aborted') {
        const next = checkpoint.save()
          ? `Saved ${checkpoint.path}; add --resume to go on.`
          : 'Nothing new is saved.';
        throw new Failure(
          signal.reason as number,
          `stopped at t = ${formatNumber(error.time ?? 0)}. ${next}`,
          error,
        );
      }
      const isInCheckpoint = resume && (error.field === 'resume' || error.code === 'invalid-file');
      throw isInCheckpoint ? new Failure(EXIT.input, `${checkpoint.path}: ${reasonOf(error)}`, error) : error;
    }
  });
}

export const solve: Command = {
  usage: 'PROBLEM',
  summary: 'solve a problem file, and write results and pictures',
  details:
    'Runs a solve, reach, travelTime or signedDistance problem from JSON or YAML.\n' +
    'Ctrl-C saves a checkpoint, and the same command with --resume goes on from it.',
  options: {
    ...SHARED_OPTIONS,
    checkpoint: { value: 'FILE', help: 'save there and keep it; by default NAME.checkpoint, until done' },
    'checkpoint-every': {
      value: 'SECONDS',
      help: `time between checkpoints; ${CHECKPOINT_SECONDS} by default`,
    },
    resume: { help: 'go on from the checkpoint, if there is one' },
  },
  async run(given, own) {
    const ranks = await joinRanks();
    // One rank speaks for all, except of its own failures.
    const terminal: Terminal = ranks.rank === 0 ? own : { out() {}, err: (text) => own.err(text) };
    const warn = (message: string): void => (ranks.rank === 0 ? note(terminal, message) : undefined);
    const path = onlyOperand(given, 'the problem file');
    const outputs = given.all('out').map((name) => ({ ...outputAt(name), path: partPath(name, ranks) }));
    const every = numberOption(
      given,
      'checkpoint-every',
      'a number of seconds, 0 or more',
      (seconds) => seconds >= 0,
    );
    const job = loadProblem(path, given.all('set'), warn);
    if (ranks.size > 1) job.problem.ranks = ranks;
    const checkpoint = new CheckpointFile(
      given.all('checkpoint').at(-1) ?? defaultCheckpoint(path, given.all('out').at(0)),
      given.has('checkpoint'),
      every ?? job.problem.checkpointSeconds ?? CHECKPOINT_SECONDS,
      ranks,
      warn,
    );
    try {
      const sketch = await standIn(job);
      checkExact(sketch, job);
      checkOutputs(outputs, job, sketch, checkpoint);
      const result = await runSaving(job, checkpoint, checkpoint.open(given.has('resume')), terminal);
      const [exitCode] = ranks.largest(
        Float64Array.of(deliver(result, job, outputs, terminal, given.has('json'))),
      );
      if (exitCode === EXIT.done && !checkpoint.isNamed) return (checkpoint.discard(), exitCode);
      if (!checkpoint.save()) return exitCode || EXIT.output;
      if (exitCode !== EXIT.done)
        warn(
          `the result is in ${checkpoint.path}. Add --resume, or use hjdg export, to write it without solving again.`,
        );
      return exitCode;
    } catch (error) {
      throw job.explain(error);
    }
  },
};
