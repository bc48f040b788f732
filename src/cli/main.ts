import { readFileSync } from 'node:fs';
import { suggest } from '../base/suggest.js';
import { parseArguments } from './arguments.js';
import { converge } from './commands/converge.js';
import { examples } from './commands/examples.js';
import { exportCheckpoint } from './commands/export.js';
import { solve } from './commands/solve.js';
import { EXIT, Failure, misuse } from './failure.js';
import { commandHelp, overview } from './help.js';
import { packagePath } from './package-files.js';
import { note, type Terminal } from './terminal.js';

const COMMANDS = new Map(Object.entries({ solve, converge, export: exportCheckpoint, examples }));

function dispatch([name, ...args]: readonly string[], terminal: Terminal): Promise<number> | number {
  const print = (text: string): number => (terminal.out(text), EXIT.done);
  if (name === undefined) return (terminal.err(overview(COMMANDS)), EXIT.usage);
  if (['help', '--help', '-h'].includes(name))
    return COMMANDS.has(args[0]) ? dispatch([args[0], '--help'], terminal) : print(overview(COMMANDS));
  if (['--version', '-v'].includes(name))
    return print(
      `${(JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version}\n`,
    );
  const command = COMMANDS.get(name);
  if (!command) {
    const remedy = /\.(ya?ml|json)$/i.test(name)
      ? `Did you mean "hjdg solve ${name}"?`
      : suggest(name, [...COMMANDS.keys()]);
    throw misuse(`there is no command ${name}. ${remedy}`);
  }
  const given = parseArguments(command, args);
  return given.has('help') ? print(commandHelp(name, command)) : command.run(given, terminal);
}

/** Runs a command line, and resolves to its exit code. */
export async function main(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    return await dispatch(args, terminal);
  } catch (error) {
    if (error instanceof Failure) return (note(terminal, error.message), error.exitCode);
    note(
      terminal,
      `this is a fault in hjdg. Please report it, with the problem file.\n${error instanceof Error ? error.stack : String(error)}`,
    );
    return EXIT.internal;
  }
}
