import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { decode } from 'fast-png';
import { expect, it, onTestFinished } from 'vitest';
import { examplesIn, PLAIN } from './doc-examples.js';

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

it("the README's run command writes the README's picture", () => {
  const readme = readFileSync('README.md', 'utf8');
  const [, script, written] = readme.match(/npm run (\S+) +#.* (\S+\.png)/);
  const [, source] = JSON.parse(readFileSync('package.json', 'utf8')).scripts[script].split(' ');
  const cwd = mkdtempSync(join(tmpdir(), 'hjdg-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  execFileSync(process.execPath, [resolve('node_modules/tsx/dist/cli.mjs'), resolve(source)], { cwd });
  const [fresh, shown] = [join(cwd, written), readme.match(/!\[.*\]\((.*)\)/)[1]].map((file) =>
    decode(readFileSync(file)),
  );
  expect([fresh.width, fresh.height]).toEqual([shown.width, shown.height]);
  const differing = fresh.data.filter((value, at) => Math.abs(value - shown.data[at]) > 32);
  expect(differing.length / fresh.data.length).toBeLessThan(0.01);
});

it('the gallery shows each of its files, and they take under 1 MB', () => {
  const shown = [...readFileSync('docs/gallery.md', 'utf8').matchAll(/\]\(gallery\/(.*)\)/g)];
  const files = readdirSync('docs/gallery');
  expect(shown.map(([, file]) => file).sort()).toEqual(files.sort());
  expect(files.reduce((sum, file) => sum + readFileSync(`docs/gallery/${file}`).length, 0)).toBeLessThan(1e6);
});

it('the Burgers example prints a result with its error', () => {
  const [, error] = execFileSync(process.execPath, ['--import', 'tsx', 'examples/burgers.ts'], PLAIN).match(
    /Mean error (\S+);/,
  );
  expect(Number(error)).toBeLessThan(1e-3);
});

it('the public names are the documented ones', async () => {
  expect(Object.keys(await import('hjdg')).sort()).toEqual([
    'HjdgError',
    'createSolver',
    'loadCheckpoint',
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
  expect(Object.keys(await import('hjdg/meshes'))).toEqual(['meshes']);
  expect(Object.keys(await import('hjdg/mpi'))).toEqual(['world']);
  expect(Object.keys(await import('hjdg/plot')).sort()).toEqual(['plotPng', 'plotSvg']);
});

it('the main entry is under 220 kB gzipped, and imports nothing', () => {
  const bundle = readFileSync('dist/index.js', 'utf8');
  expect(gzipSync(bundle).length).toBeLessThan(220_000);
  expect(bundle).not.toMatch(/(^|[;}])import[ {*"']|\brequire\(|\beval\(|new Function\(/m);
});

it('hjdg/plot is under 130 kB gzipped, imports only the main entry, and carries its font licence', () => {
  const bundle = readFileSync('dist/plot.js', 'utf8');
  expect(gzipSync(bundle).length).toBeLessThan(130_000);
  expect([...bundle.matchAll(/\b(?:from|import) ?["']([^"']*)["'];/g)].map(([, name]) => name)).toEqual([
    './index.js',
  ]);
  expect(bundle).not.toMatch(/\brequire\(|\beval\(|new Function\(/);
  expect(bundle).toContain('SIL OPEN FONT LICENSE');
});

it("the built hjdg/plot raises the main entry's error class", () => {
  const code = `import { HjdgError, solve } from 'hjdg';
    import { plotSvg } from 'hjdg/plot';
    const result = await solve({ mesh: { lower: [0], upper: [1], cells: [2] }, hamiltonian: 'p', initial: 0, time: 0 });
    for (const options of [{ titel: '' }, { obstacle: 'x +' }, { width: 1e9 }])
      try { plotSvg(result, options); } catch (error) { console.log(error instanceof HjdgError, error.code); }`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', code], PLAIN)).toBe(
    'true unknown-field\ntrue formula-syntax\ntrue too-large\n',
  );
});
