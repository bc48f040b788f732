import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { suggest } from '../../base/suggest.js';
import type { Command } from '../arguments.js';
import { checkWritable, systemReason, unwritable, writeAtomically } from '../disk.js';
import { EXIT, misuse } from '../failure.js';
import { readDocument } from '../file/document.js';
import { loadProblem } from '../file/load.js';
import { packagePath } from '../package-files.js';
import { printTable } from '../terminal.js';

const pathOf = (name: string): string => packagePath('examples/problems', `${name}.yaml`);

const load = (name: string) => loadProblem(pathOf(name), [], () => undefined);

function copy(sources: readonly string[], folder: string): string[] {
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw unwritable(folder, systemReason(error));
  }
  const copies = sources.map((source) => ({
    path: join(folder, parse(source).base),
    bytes: readFileSync(source),
  }));
  for (const { path, bytes } of copies) {
    checkWritable(path);
    if (existsSync(path) && !bytes.equals(readFileSync(path)))
      throw unwritable(path, 'a different file has that name. Move it, or choose another folder with --to.');
  }
  for (const { path, bytes } of copies) writeAtomically(path, bytes);
  return copies.map(({ path }) => path);
}

export const examples: Command = {
  usage: '[NAME…]',
  summary: 'list the problems that come with hjdg, or write them out',
  details:
    'Without names, lists the examples. With names, writes those problems and their\n' +
    'data files. A file that you have changed is never overwritten.',
  options: {
    all: { help: 'write every example' },
    to: { value: 'FOLDER', help: 'write there, not to the current folder' },
  },
  run(given, terminal) {
    const known = readdirSync(packagePath('examples/problems'))
      .filter((file) => file.endsWith('.yaml'))
      .map((file) => parse(file).name)
      .sort();
    const names = given.operands.map((name) => name.replace(/\.yaml$/, ''));
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw misuse(`there is no example ${unknown}. ${suggest(unknown, known)}`);
    if (given.has('all')) names.push(...known);
    if (names.length === 0 && given.has('to'))
      throw misuse('--to needs examples to write. Name them, or add --all.');

    if (names.length === 0) {
      const describe = (name: string): string =>
        String(readDocument(name, readFileSync(pathOf(name))).data.description);
      printTable(
        terminal,
        known.map((name) => [name, load(name).kind, describe(name)]),
      );
    } else {
      const sources = new Set(names.flatMap((name) => load(name).inputs));
      for (const path of copy([...sources], given.all('to').at(-1) ?? '.')) terminal.out(`Wrote ${path}\n`);
    }
    return EXIT.done;
  },
};
