import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      'hjdg/io': source('io/index.ts'),
      'hjdg/meshes': source('meshes/index.ts'),
      'hjdg/mpi': source('mpi/index.ts'),
      'hjdg/plot': source('plot/index.ts'),
      hjdg: source('index.ts'),
    },
  },
  test: {
    // Vitest would leave one of two cores idle.
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    hookTimeout: 300_000,
    setupFiles: ['test/setup.ts'],
    projects: [
      { extends: true, test: { name: 'core', include: ['test/*.test.ts'] } },
      { extends: true, test: { name: 'system', include: ['test/system/*.test.ts'] } },
    ],
  },
});
