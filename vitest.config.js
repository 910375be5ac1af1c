import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const generated = (name) => fileURLToPath(new URL(`build/${name}.js`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      '#binary': generated('binary'),
      '#worker-source': generated('worker-source'),
      '#formula-parser': generated('formula-parser'),
    },
  },
  test: {
    include: ['test/**/*.test.js'],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
});
