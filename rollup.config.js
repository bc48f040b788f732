import { readFileSync } from 'node:fs';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

// Dependencies are bundled, so that a page can import one file. Their licences travel with it.
const BUNDLED = { '@assemblyscript/loader': 'assemblyscript/LICENSE', valibot: 'valibot/LICENSE.md' };

const licences = {
  name: 'licences',
  generateBundle() {
    const texts = Object.entries(BUNDLED).map(
      ([name, file]) => `# ${name}\n\n${readFileSync(`node_modules/${file}`, 'utf8')}`,
    );
    this.emitFile({ type: 'asset', fileName: 'THIRD-PARTY-LICENSES.txt', source: texts.join('\n\n') });
  },
};

export default [
  {
    input: 'src/index.ts',
    output: [
      { file: 'dist/index.js', format: 'es' },
      { file: 'dist/index.cjs', format: 'cjs' },
    ],
    plugins: [nodeResolve(), typescript({ tsconfig: 'src/tsconfig.json' }), licences],
  },
  {
    input: 'src/index.ts',
    output: [{ file: 'dist/index.d.ts' }, { file: 'dist/index.d.cts' }],
    plugins: [dts()],
  },
];
