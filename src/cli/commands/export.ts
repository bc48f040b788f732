import { HjdgError, loadCheckpoint } from '../../index.js';
import { type Command, onlyOperand, SHARED_OPTIONS } from '../arguments.js';
import { readCheckpoint } from '../checkpoint-parts.js';
import { EXIT, Failure, reasonOf } from '../failure.js';
import { jobOf } from '../file/load.js';
import { deliver } from '../output/deliver.js';
import { checkOutputs, outputAt } from '../output/outputs.js';
import { note } from '../terminal.js';

export const exportCheckpoint: Command = {
  usage: 'CHECKPOINT',
  summary: "write a checkpoint's results and pictures, without solving",
  details: 'Writes the state that a checkpoint holds, whether or not its run had finished.',
  options: {
    ...SHARED_OPTIONS,
    set: { ...SHARED_OPTIONS.set, help: 'set an option of plot or sampling, as in plot.width=900' },
  },
  async run(given, terminal) {
    const path = onlyOperand(given, 'the checkpoint');
    const outputs = given.all('out').map(outputAt);
    const { kind, problem, result } = await loadCheckpoint(readCheckpoint(path)).catch((error: unknown) => {
      if (!(error instanceof HjdgError)) throw error;
      throw new Failure(
        EXIT.input,
        `${path}: ${error.field === 'checkpoint' ? reasonOf(error) : error.message}`,
        error,
      );
    });
    const job = jobOf(kind, problem, path, given.all('set'), (message) => note(terminal, message));
    try {
      checkOutputs(outputs, job, result);
    } catch (error) {
      throw job.explain(error);
    }
    return deliver(result, job, outputs, terminal, given.has('json'));
  },
};
