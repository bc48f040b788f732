import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { examplesIn, PLAIN } from '../package/doc-examples.js';
import { launchChromium } from './chromium.js';

const [{ code, output }] = examplesIn('README.md');
const scratch = mkdtempSync(join(tmpdir(), 'hjdg-'));
const run = (cwd, command, ...args) => execFileSync(command, args, { ...PLAIN, cwd, stdio: 'pipe' });

// From git, npm fetches the tools and builds, which takes minutes on a busy machine.
const INSTALL_MILLISECONDS = 600_000;

afterAll(() => rmSync(scratch, { recursive: true }));

const SOURCES = {
  tarball() {
    // npm 10 builds even with --ignore-scripts, under the other tests' feet. A shell of `true` runs nothing.
    run('.', 'npm', 'pack', '--ignore-scripts', '--script-shell=true', '--pack-destination', scratch);
    return join(
      scratch,
      readdirSync(scratch).find((name) => name.endsWith('.tgz')),
    );
  },
  git: () => `git+${pathToFileURL('.')}`,
};

describe.each(Object.keys(SOURCES))("installed from a %s source, the README's example runs", (source) => {
  const folder = join(scratch, source);
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const inFunction = code.replace(/^(import .*\n)([^]*)/, '$1(async () => {$2})();');

  beforeAll(() => {
    mkdirSync(folder);
    write('package.json', '{}');
    run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', SOURCES[source]());
  }, INSTALL_MILLISECONDS);

  it('as an ES module', () => {
    write('example.mjs', code);
    expect(run(folder, process.execPath, 'example.mjs')).toBe(output);
  });

  it('as CommonJS', () => {
    write('example.cjs', inFunction.replace(/import (.*) from (.*);/, 'const $1 = require($2);'));
    expect(run(folder, process.execPath, 'example.cjs')).toBe(output);
  });

  it('with an io entry that shares its errors', () => {
    const check =
      "try { io.readGmsh('\\n'); } catch (error) { console.log(error instanceof main.HjdgError); }";
    write('io.mjs', `import * as main from 'hjdg'; import * as io from 'hjdg/io'; ${check}`);
    write('io.cjs', `const main = require('hjdg'), io = require('hjdg/io'); ${check}`);
    for (const file of ['io.mjs', 'io.cjs']) expect(run(folder, process.execPath, file)).toBe('true\n');
  });

  it('in a page built with a bundler', async () => {
    write('page.mjs', code);
    const [{ text }] = buildSync({
      entryPoints: [join(folder, 'page.mjs')],
      bundle: true,
      format: 'esm',
      write: false,
    }).outputFiles;
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const message = page.waitForEvent('console');
    await page.addScriptTag({ content: text, type: 'module' });
    expect(`${(await message).text()}\n`).toBe(output);
  });

  it('through the command', () => {
    write(
      'problem.yaml',
      '{ mesh: { lower: [0], upper: [1], cells: [4] }, hamiltonian: p, initial: x, time: 0.5 }',
    );
    run(folder, join(folder, 'node_modules/.bin/hjdg'), 'solve', 'problem.yaml', '--out', 'result.png');
    expect(readFileSync(join(folder, 'result.png')).toString('latin1', 1, 4)).toBe('PNG');
  });

  it('as strict TypeScript of either kind', () => {
    const refused =
      "\n// @ts-expect-error a scheme that does not exist\nexport const scheme: import('hjdg').Problem['scheme'] = 'weno';\n";
    write('typed.mts', code + refused);
    write('typed.cts', inFunction + refused);
    for (const name of ['types.mts', 'types.cts']) write(name, readFileSync('test/fixtures/types.ts'));
    run(
      folder,
      process.execPath,
      resolve('node_modules/typescript/bin/tsc'),
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'typed.mts',
      'typed.cts',
      'types.mts',
      'types.cts',
    );
    for (const file of ['typed.mjs', 'typed.cjs']) expect(run(folder, process.execPath, file)).toBe(output);
  });
});
