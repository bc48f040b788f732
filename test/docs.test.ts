import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { examplesIn, PLAIN } from './examples.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

it.each(pages.flatMap((page) => examplesIn(page).map((example, index) => [page, index + 1, example])))(
  '%s: example %i prints what it says',
  (_page, _index, { code, output }) => {
    expect(output).not.toBe('');
    expect(execFileSync(process.execPath, ['--input-type=module', '-e', code], PLAIN)).toBe(output);
  },
);

it("the README's run command prints a result with its error", () => {
  const [, error] = execFileSync(process.execPath, ['--import', 'tsx', 'examples/burgers.ts'], PLAIN).match(
    /Mean error (\S+);/,
  );
  expect(Number(error)).toBeLessThan(1e-3);
});

it('the public names are the documented ones', async () => {
  expect(Object.keys(await import('hjdg')).sort()).toEqual([
    'HjdgError',
    'createSolver',
    'meshes',
    'reach',
    'shapes',
    'signedDistance',
    'solve',
    'travelTime',
  ]);
  expect(Object.keys(await import('hjdg/io')).sort()).toEqual([
    'readCsv',
    'readGmsh',
    'readNpy',
    'writeCsv',
    'writeNpy',
    'writeNpz',
    'writeVtkSeries',
    'writeVtu',
  ]);
});

it('the main entry is under 150 kB gzipped, and imports nothing', () => {
  const bundle = readFileSync('dist/index.js', 'utf8');
  expect(gzipSync(bundle).length).toBeLessThan(150_000);
  expect(bundle).not.toMatch(/(^|[;}])import[ {*"']|\brequire\(|\beval\(|new Function\(/m);
});
