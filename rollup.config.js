import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import { transform } from 'esbuild';
import { dts } from 'rollup-plugin-dts';
import { tsImport } from 'tsx/esm/api';

const ENTRIES = {
  index: 'src/index.ts',
  io: 'src/io/index.ts',
  meshes: 'src/mesh/makers/index.ts',
  plot: 'src/plot/index.ts',
  mpi: 'src/mpi/index.ts',
};

const filesAt = (path) =>
  statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .flatMap((name) => filesAt(`${path}/${name}`))
    : [path];

const digestOf = (...paths) =>
  paths
    .filter((path) => existsSync(path))
    .flatMap(filesAt)
    .filter((file) => !file.endsWith('.stamp'))
    .reduce((hash, file) => hash.update(`${file}\0`).update(readFileSync(file)), createHash('sha256'))
    .digest('hex');

// `npm ci && npm test` builds twice, and so does an install from git. The second time there is nothing to do.
const STAMP = 'build/dist.stamp';
const inputs = digestOf(
  'src',
  'build',
  'scripts',
  'rollup.config.js',
  'tsconfig.json',
  'package.json',
  'package-lock.json',
);
const stamp = () => `${inputs} ${digestOf('dist')}`;
if (!process.env.ROLLUP_WATCH && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp()) {
  process.stderr.write('dist/ is up to date\n');
  process.exit(0);
}

// Dependencies are bundled, so that a page can import one file. Their licences travel with it.
const bundled = new Set();
const licences = {
  name: 'licences',
  generateBundle(_, files) {
    for (const id of Object.values(files).flatMap(({ moduleIds = [] }) => moduleIds)) {
      const name = id.match(/.*node_modules\/((?:@[^/]+\/)?[^/]+)/)?.[1];
      if (name) bundled.add(name);
    }
    const texts = [...bundled].sort().map((name) => {
      // The loader's licence is in its parent project.
      const folder = `node_modules/${name === '@assemblyscript/loader' ? 'assemblyscript' : name}`;
      const file = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
      return `# ${name}\n\n${readFileSync(`${folder}/${file}`, 'utf8')}`;
    });
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: texts.join('\n\n') });
  },
};

/** Entries import each other, so that there is one HjdgError. */
const importsEntries = {
  name: 'imports-entries',
  resolveId(id, importer) {
    const file = importer && resolve(importer, '..', id).replace(/\.js$/, '.ts');
    const name = Object.keys(ENTRIES).find((name) => resolve(ENTRIES[name]) === file);
    return name ? { id: `hjdg/${name}`, external: true } : null;
  },
};

const output = (file, extension, more) => ({
  file: `dist/${file}`,
  paths: Object.fromEntries(Object.keys(ENTRIES).map((name) => [`hjdg/${name}`, `./${name}.${extension}`])),
  ...more,
});

// Classes and methods keep their names, so that stack traces and profiles can be read.
const minify = () =>
  terser({ ecma: 2020, keep_classnames: true, compress: { passes: 2 }, format: { max_line_len: 1000 } });

/** `npm run typecheck` checks the types, so here they need only be stripped. */
const stripsTypes = {
  name: 'strips-types',
  resolveId: (id, importer) =>
    importer?.endsWith('.ts') && id.startsWith('.') && !id.includes('/build/')
      ? resolve(importer, '..', id).replace(/\.js$/, '.ts')
      : null,
  transform: async (code, id) =>
    id.endsWith('.ts') ? (await transform(code, { loader: 'ts', target: 'es2022' })).code : null,
};

/** Other entries bundle the library's checks and parser. They must throw the main entry's HjdgError, not a copy. */
const sharesError = {
  name: 'shares-error',
  transform(code, id) {
    if (id !== resolve('src/base/errors.ts')) return null;
    const { start, end } = this.parse(code).body.find((node) => node.declaration?.id?.name === 'HjdgError');
    return `${code.slice(0, start)}import { HjdgError } from '../index.js'; export { HjdgError };${code.slice(end)}`;
  },
};

const library = ([name, input]) => [
  {
    input,
    external: [/^node:/, 'koffi'],
    output: [output(`${name}.js`, 'js', { format: 'es' }), output(`${name}.cjs`, 'cjs', { format: 'cjs' })],
    plugins: [
      importsEntries,
      stripsTypes,
      name !== 'index' && sharesError,
      nodeResolve({ browser: true }),
      minify(),
      licences,
    ],
  },
  {
    input,
    output: [output(`${name}.d.ts`, 'js'), output(`${name}.d.cts`, 'cjs')],
    plugins: [importsEntries, dts()],
  },
];

const problemSchema = {
  name: 'problem-schema',
  async generateBundle() {
    const { problemJsonSchema } = await tsImport('./scripts/problem-schema.ts', import.meta.url);
    this.emitFile({
      type: 'asset',
      fileName: 'problem.schema.json',
      source: JSON.stringify(problemJsonSchema()),
    });
  },
};

const command = {
  input: 'src/cli/bin.ts',
  external: /^node:/,
  output: output('cli.js', 'js', { format: 'es', banner: '#!/usr/bin/env node' }),
  plugins: [
    importsEntries,
    stripsTypes,
    sharesError,
    nodeResolve(),
    licences,
    problemSchema,
    { name: 'executable', writeBundle: ({ file }) => chmodSync(file, 0o755) },
    // The command is built last.
    { name: 'stamp', writeBundle: () => writeFileSync(STAMP, stamp()) },
  ],
};

export default [...Object.entries(ENTRIES).flatMap(library), command];
