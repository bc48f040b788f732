import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const ENTRIES = { index: 'src/index.ts', io: 'src/io/index.ts', plot: 'src/plot/index.ts' };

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

// Names stay, so that stack traces and profiles can be read.
const minify = () => terser({ keep_classnames: true, keep_fnames: true, format: { max_line_len: 200 } });

const library = ([name, input]) => [
  {
    input,
    output: [output(`${name}.js`, 'js', { format: 'es' }), output(`${name}.cjs`, 'cjs', { format: 'cjs' })],
    plugins: [
      importsEntries,
      nodeResolve({ browser: true }),
      typescript({ tsconfig: 'src/tsconfig.json' }),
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

export default Object.entries(ENTRIES)
  .filter(([, input]) => existsSync(input))
  .flatMap(library);
