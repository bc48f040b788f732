import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const TWO_RANKS = [
  'mpirun.mpich',
  '-launcher',
  'fork',
  '-hosts',
  '127.0.0.1',
  '-iface',
  'lo',
  '-n',
  '2',
];

export const hasMpich = (): Promise<boolean> =>
  promisify(execFile)(TWO_RANKS[0], ['--version']).then(Boolean, () => false);

/** Runs a script of this folder in new processes, and returns the JSON that it prints. */
export async function launch<Report>(script: string, args: string[], launcher: string[]): Promise<Report> {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const [program, ...rest] = [...launcher, process.execPath, '--import', 'tsx', path, ...args];
  return JSON.parse((await promisify(execFile)(program, rest)).stdout) as Report;
}
