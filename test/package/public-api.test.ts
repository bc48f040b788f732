import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { describe, expect, it } from 'vitest';
import { hjdg } from '../cli/helpers.js';
import { examplesIn } from './doc-examples.js';

const ENTRIES = ['index', 'io', 'meshes', 'plot', 'mpi'];
const printer = ts.createPrinter({ removeComments: true });

const read = (path) => readFileSync(path, 'utf8');
const parse = (code) => ts.createSourceFile('code.ts', code, ts.ScriptTarget.Latest);
const declarationsOf = (entry) => parse(read(`dist/${entry}.d.ts`));
const filesIn = (folder, extension) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => `${folder}/${name}`);

// A change here is a promise to users. Accept a meant one with `npx vitest run -u public-api`.
it.each(ENTRIES)('the declarations of %s are the committed ones', async (entry) => {
  await expect(printer.printFile(declarationsOf(entry))).toMatchFileSnapshot(`../fixtures/api/${entry}.txt`);
});

/** The nodes of a syntax tree, less the list of fields that an Omit or a Pick repeats. */
function nodesOf(node, found = []) {
  found.push(node);
  if (!['Omit', 'Pick'].includes(node.typeName?.text))
    ts.forEachChild(node, (child) => void nodesOf(child, found));
  return found;
}

/** Identifiers as they are, and strings in quotes. */
const wordsOf = (nodes) =>
  nodes.flatMap((node) =>
    ts.isIdentifier(node) ? [node.text] : ts.isStringLiteral(node) ? [`'${node.text}'`] : [],
  );

describe('the manual has, and a test uses,', () => {
  const pages = ['README.md', ...filesIn('docs', '.md')];
  const manual = pages.flatMap((page) => read(page).match(/```.*?```|`[^`]+`/gs) ?? []).join('\n');
  const tests = [
    ...filesIn('test', '.ts')
      .filter((path) => !/reference|public-api/.test(path))
      .map(read),
    ...pages.flatMap((page) => examplesIn(page).map(({ code }) => code)),
  ];
  const used = new Set(tests.flatMap((code) => wordsOf(nodesOf(parse(code)))));
  const isIn = (text, word) => new RegExp(`(?<![\\w-])${word}(?![\\w-])`).test(text);

  it.each(ENTRIES)('each export, member and choice of %s', (entry) => {
    const names = wordsOf(
      nodesOf(declarationsOf(entry)).flatMap((node) => {
        if (ts.isLiteralTypeNode(node)) return [node.literal];
        const isNamed = ts.isExportSpecifier(node) || ts.isTypeElement(node) || ts.isClassElement(node);
        return isNamed && node.name ? [node.name] : [];
      }),
    );
    expect(names).not.toEqual([]);
    expect({
      undocumented: names.filter((name) => !isIn(manual, name.replaceAll("'", ''))),
      untested: names.filter((name) => !used.has(name)),
    }).toEqual({ undocumented: [], untested: [] });
  });

  it('each flag of the command', async () => {
    const { out: overview } = await hjdg('--help');
    const helps = [overview];
    for (const [, name] of overview.split('Options')[0].matchAll(/^ {2}(\w+)/gm))
      helps.push((await hjdg(`${name} --help`)).out);
    const flags = [...new Set(helps.join('').match(/(?<= )--?[a-z][a-z-]*/g))];
    const [page, lines] = [read('docs/command.md'), tests.filter((code) => code.includes('hjdg(')).join()];
    expect(flags).toEqual(expect.arrayContaining(['-v', '--checkpoint-every']));
    expect({
      undocumented: flags.filter((flag) => !isIn(page, flag)),
      untested: flags.filter((flag) => !isIn(lines, flag)),
    }).toEqual({ undocumented: [], untested: [] });
  });
});
