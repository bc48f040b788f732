import { parseArgs } from 'node:util';
import { suggest } from '../base/suggest.js';
import { misuse } from './failure.js';
import type { Terminal } from './terminal.js';

export interface Option {
  /** What to call its value in the help. Without one, it is a flag. */
  value?: string;
  short?: string;
  help: string;
}

export interface Arguments {
  operands: string[];
  has(name: string): boolean;
  /** An option's values in order; the last counts where there can only be one. */
  all(name: string): string[];
}

export interface Command {
  /** The operands, as the help shows them. */
  usage: string;
  summary: string;
  details: string;
  options: Readonly<Record<string, Option>>;
  /** Resolves to the exit code. */
  run(given: Arguments, terminal: Terminal): Promise<number> | number;
}

export const SHARED_OPTIONS = {
  out: { value: 'FILE', short: 'o', help: 'write .npz, .npy, .csv, .vtu, .pvd, .png or .svg; repeatable' },
  set: { value: 'FIELD=VALUE', short: 's', help: 'override a field, as in mesh.cells=[40,40]; repeatable' },
  json: { help: 'print the results as JSON' },
} satisfies Command['options'];

export const optionsOf = (command: Command): Command['options'] => ({
  ...command.options,
  help: { short: 'h', help: 'show this help' },
});

export function parseArguments(command: Command, args: readonly string[]): Arguments {
  const known = new Map(Object.entries(optionsOf(command)));
  const options = Object.fromEntries(
    [...known].map(([name, { value, short }]) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  // Not strict, so that the messages are ours.
  const { tokens, positionals } = parseArgs({ args: [...args], options, strict: false, tokens: true });
  const given = tokens.filter((token) => token.kind === 'option');
  for (const { name, rawName, value, inlineValue } of given) {
    const option = known.get(name);
    if (!option)
      throw misuse(
        `there is no option ${rawName}. ${suggest(
          `--${name}`,
          [...known.keys()].map((own) => `--${own}`),
        )}`,
      );
    if (option.value && (!value || (!inlineValue && /^-\D/.test(value))))
      throw misuse(`${rawName} needs a value. Write ${rawName} ${option.value}.`);
    if (!option.value && value !== undefined) throw misuse(`${rawName} takes no value. Leave out =${value}.`);
  }
  const all = (name: string): string[] =>
    given.filter((token) => token.name === name).map(({ value }) => value ?? '');
  return { operands: positionals, all, has: (name) => all(name).length > 0 };
}

export function onlyOperand({ operands }: Arguments, what: string): string {
  if (operands.length === 1) return operands[0];
  throw misuse(
    operands.length === 0
      ? `${what} is missing. Give its path, or see --help.`
      : `expected only ${what}, but got ${operands[1]} too. Put an option before each other file, and quote values with spaces.`,
  );
}

export function numberOption(
  given: Arguments,
  name: string,
  expected: string,
  holds: (value: number) => boolean,
): number | undefined {
  const text = given.all(name).at(-1);
  if (text === undefined) return undefined;
  if (text.trim() && Number.isFinite(Number(text)) && holds(Number(text))) return Number(text);
  throw misuse(`--${name}: expected ${expected}, but got ${text}.`);
}
