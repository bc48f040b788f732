import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders and files of src/, lowest first. Each may import only from those before it. */
const LAYERS = [
  ...['base', 'runtime', 'formula', 'mesh', 'problem', 'solution', 'methods', 'solver', 'index'],
  ...['io', 'plot', 'mpi', 'cli'],
];

const importsPointOneWay = LAYERS.slice(0, -1).flatMap((layer, place) =>
  Object.entries({ [`src/${layer}.ts`]: '\\./', [`src/${layer}/**/*.ts`]: '(\\.\\./)+' }).map(
    ([file, toSrc]) => {
      const regex = `^${toSrc}(${LAYERS.slice(place + 1).join('|')})(/|\\.js$)`;
      const message = 'It is of a later layer. See docs/architecture.md.';
      return {
        files: [file],
        rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
      };
    },
  ),
);

export default defineConfig(
  { ignores: ['build', 'dist'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { URL: 'readonly' } },
    rules: { 'no-eval': 'error', 'no-new-func': 'error' },
  },
  {
    files: ['src/**/*.ts', 'examples/**/*.ts', 'bench/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  importsPointOneWay,
);
