import { type Command, optionsOf } from './arguments.js';

function list(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([name]) => name.length));
  return rows.map(([name, text]) => `  ${name.padEnd(width)}  ${text}\n`).join('');
}

export const overview = (commands: ReadonlyMap<string, Command>): string => `Usage: hjdg COMMAND [OPTIONS]

Solves Hamilton–Jacobi equations from JSON and YAML files.

Commands:
${list([...commands].map(([name, { summary }]) => [name, summary]))}
Options:
${list([
  ['-h, --help', "show this help, or after a command that command's"],
  ['-v, --version', 'show the version'],
])}
To begin:
  hjdg examples burgers
  hjdg solve burgers.yaml --out burgers.png

Exit codes:
${list([
  ['0', 'done'],
  ['1', 'the run failed'],
  ['2', 'a wrong command line'],
  ['3', 'a wrong problem, or a missing or damaged input'],
  ['4', 'an output cannot be written'],
  ['70', 'a fault in hjdg'],
  ['130, 143', 'stopped by Ctrl-C or SIGTERM'],
])}`;

export function commandHelp(name: string, command: Command): string {
  const options = Object.entries(optionsOf(command)).map(
    ([long, { short, value, help }]) =>
      [`${short ? `-${short},` : '   '} --${long} ${value ?? ''}`, help] as const,
  );
  return `Usage: hjdg ${name} ${command.usage} [OPTIONS]\n\n${command.details}\n\nOptions:\n${list(options)}`;
}
