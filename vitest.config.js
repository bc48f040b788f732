import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { hjdg: fileURLToPath(new URL('src/index.ts', import.meta.url)) } },
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    setupFiles: ['test/setup.ts'],
    projects: [
      { extends: true, test: { name: 'core', include: ['test/*.test.ts'] } },
      { extends: true, test: { name: 'system', include: ['test/system/*.test.ts'] } },
    ],
  },
});
