import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders and files of src/, lowest first. Each may import only from those before it. */
const LAYERS = [
  ...['base', 'runtime', 'formula', 'mesh', 'problem', 'solution', 'methods', 'solver', 'index'],
  ...['io', 'plot', 'mpi', 'cli'],
];

/** Nor does a method import another. */
const METHODS = readdirSync(new URL('src/methods', import.meta.url)).filter((name) => !name.includes('.'));

function forbid(files, toSrc, place, more = []) {
  const regex = `^${toSrc}(${[...LAYERS.slice(place + 1), ...more].join('|')})(/|\\.js$)`;
  const message = 'It is of a later layer, or of another method. See docs/architecture.md.';
  return {
    files: [files],
    rules: { 'no-restricted-imports': ['error', { patterns: [{ regex, message }] }] },
  };
}

const importsPointOneWay = [
  ...LAYERS.slice(0, -1).flatMap((layer, place) => [
    forbid(`src/${layer}.ts`, '\\./', place),
    forbid(`src/${layer}/**/*.ts`, '(\\.\\./)+', place),
  ]),
  ...METHODS.map((own) =>
    forbid(
      `src/methods/${own}/**/*.ts`,
      '(\\.\\./)+',
      LAYERS.indexOf('methods'),
      METHODS.filter((other) => other !== own),
    ),
  ),
];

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
