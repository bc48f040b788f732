import type { Warning } from '../index.js';

/** Where the command speaks. Results go to `out`; errors, notes and progress go to `err`. */
export interface Terminal {
  out(text: string): void;
  err(text: string): void;
  /** The width of the terminal behind `err`, if it is one. */
  columns?: number;
}

/** Messages quote files, whose control characters must not reach the terminal. */
export function note(terminal: Terminal, message: string): void {
  const erase = terminal.columns === undefined ? '' : ERASE_LINE;
  terminal.err(`${erase}hjdg: ${message.replace(/(?!\n)\p{Cc}/gu, '\ufffd')}\n`);
}

export function noteWarnings(terminal: Terminal, warnings: readonly Warning[], label = ''): void {
  for (const { code, message } of warnings)
    note(terminal, `${label}warning (${code}): ${message}`.replaceAll('\n', ' '));
}

export const ERASE_LINE = '\r\x1b[K';

/** JSON has no infinities or NaN; they become null. */
export const printJson = (terminal: Terminal, data: unknown): void =>
  terminal.out(`${JSON.stringify(data, undefined, 2)}\n`);

export function printTable(terminal: Terminal, rows: readonly (readonly string[])[]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows)
    terminal.out(
      `${row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd()}\n`,
    );
}
