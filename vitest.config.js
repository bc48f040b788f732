import { availableParallelism } from 'node:os';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

// Files start in this order, and then the rest, so that no long one is left to run alone.
const LONGEST = [
  'install',
  'playground',
  'mpi',
  'simplices',
  'memory',
  'papers',
  'viscosity',
  'adapt',
  'reach',
  'accuracy',
  'kernels',
  'ader',
  'docs',
];

class LongestFirst extends BaseSequencer {
  async sort(files) {
    const place = ({ moduleId }) => {
      const index = LONGEST.indexOf(basename(moduleId, '.test.ts'));
      return index < 0 ? LONGEST.length : index;
    };
    return (await super.sort(files)).sort((a, b) => place(a) - place(b));
  }
}

export default defineConfig({
  resolve: {
    alias: {
      'hjdg/io': source('io/index.ts'),
      'hjdg/meshes': source('mesh/makers/index.ts'),
      'hjdg/mpi': source('mpi/index.ts'),
      'hjdg/plot': source('plot/index.ts'),
      hjdg: source('index.ts'),
    },
  },
  test: {
    // Vitest would leave one of two cores idle.
    maxWorkers: Math.min(availableParallelism(), 4),
    sequence: { sequencer: LongestFirst },
    testTimeout: 120_000,
    hookTimeout: 300_000,
    setupFiles: ['test/setup.ts'],
    projects: [
      { extends: true, test: { name: 'core', include: ['test/**/*.test.ts'], exclude: ['test/system/**'] } },
      { extends: true, test: { name: 'system', include: ['test/system/*.test.ts'] } },
    ],
  },
});
