import { extname } from 'node:path';
import { suggest } from '../../base/suggest.js';
import { HjdgError, type Solution } from '../../index.js';
import { checkWritable, identityOf, systemReason, unwritable, writeAtomically } from '../disk.js';
import { Failure, misuse } from '../failure.js';
import type { Job } from '../file/load.js';
import { type Format, FORMATS } from './formats.js';

export interface Output {
  path: string;
  format: Format;
}

export function outputAt(path: string): Output {
  const extension = extname(path).toLowerCase();
  const format = FORMATS.get(extension);
  if (format) return { path, format };
  throw misuse(`--out ${path}: the extension must name a format. ${suggest(extension, [...FORMATS.keys()])}`);
}

/** Refuses now whatever would stop an output after the run, or would cost an input. */
export function checkOutputs(
  outputs: readonly Output[],
  job: Job,
  standIn: Solution,
  checkpoint?: { path: string; isNamed: boolean },
): void {
  const roles = new Map(job.inputs.map((path) => [identityOf(path), 'an input of this run']));
  const written = outputs.flatMap(({ path, format }) => [
    path,
    ...(format.companions?.(standIn, path) ?? []),
  ]);
  for (const path of checkpoint ? [...written, checkpoint.path] : written) {
    const role = roles.get(identityOf(path));
    if (role) throw unwritable(path, `it is ${role}. Choose another name.`);
    // A run that asks for no checkpoint must work in a folder that is read-only.
    if (path !== checkpoint?.path || checkpoint.isNamed) checkWritable(path);
    roles.set(identityOf(path), 'named twice among the outputs');
  }
  for (const check of new Set(outputs.map(({ format }) => format.check))) check(standIn, job);
}

/** Writes each output that can be written, whatever happens to the others. */
export function writeOutputs(
  outputs: readonly Output[],
  job: Job,
  result: Solution,
): { written: string[]; failures: Failure[] } {
  const [written, failures]: [string[], Failure[]] = [[], []];
  for (const { path, format } of outputs) {
    try {
      for (const [own, contents] of format.files(result, job, path)) writeAtomically(own, contents);
      written.push(path);
    } catch (error) {
      // A slice may miss this rank's part.
      if (job.problem.ranks && error instanceof HjdgError && error.code === 'outside-mesh') continue;
      const explained = job.explain(error);
      const reason = explained instanceof Failure ? explained.message : systemReason(error);
      failures.push(error instanceof Failure ? error : unwritable(path, reason));
    }
  }
  return { written, failures };
}
