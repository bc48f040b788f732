import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import terser from '@rollup/plugin-terser';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

// Dependencies are bundled, so that a page can import one file. Their licences travel with it.
const BUNDLED = {
  '@assemblyscript/loader': 'assemblyscript/LICENSE',
  fflate: 'fflate/LICENSE',
  valibot: 'valibot/LICENSE.md',
  flatbush: 'flatbush/LICENSE',
  flatqueue: 'flatqueue/LICENSE',
  delaunator: 'delaunator/LICENSE',
  '@kninnug/constrainautor': '@kninnug/constrainautor/LICENSE',
  'robust-predicates': 'robust-predicates/LICENSE',
};

const licences = {
  name: 'licences',
  generateBundle() {
    const texts = Object.entries(BUNDLED).map(
      ([name, file]) => `# ${name}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`,
    );
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: texts.join('\n\n') });
  },
};

/** Other entries import the main one, so that there is one HjdgError. */
function entry(name, input, plugins) {
  const main = resolve('src/index.ts');
  const importsMain = {
    name: 'imports-main',
    resolveId: (id, importer) =>
      name !== 'index' && importer && resolve(importer, '..', id).replace(/\.js$/, '.ts') === main
        ? { id: 'hjdg', external: true }
        : null,
  };
  const output = (file, extension, more) => ({
    file: `dist/${file}`,
    paths: { hjdg: `./index.${extension}` },
    ...more,
  });
  // Names stay, so that stack traces and profiles can be read.
  const minify = terser({ keep_classnames: true, keep_fnames: true, format: { max_line_len: 200 } });
  return [
    {
      input,
      output: [output(`${name}.js`, 'js', { format: 'es' }), output(`${name}.cjs`, 'cjs', { format: 'cjs' })],
      plugins: [
        importsMain,
        nodeResolve({ browser: true }),
        typescript({ tsconfig: 'src/tsconfig.json' }),
        minify,
        ...plugins,
      ],
    },
    {
      input,
      output: [output(`${name}.d.ts`, 'js'), output(`${name}.d.cts`, 'cjs')],
      plugins: [importsMain, dts()],
    },
  ];
}

export default [...entry('index', 'src/index.ts', [licences]), ...entry('io', 'src/io/index.ts', [])];
