// `npm run test:quick`: tests that take a few seconds each, and import src/, so that nothing has to be bundled.
import { defineConfig } from 'vitest/config';
import all from './vitest.config.js';

const QUICK = [
  'test/core/problem/{edge-fields,evaluation,own,pitfalls,warp}.test.js',
  'test/core/spec/{spec,spec-copy,stored}.test.js',
  'test/core/wasm/{h-lists,maths}.test.js',
  'test/core/judge/{cases,explain,verify}.test.js',
  'test/core/bases/catalogue/reference.test.js',
  'test/core/formula/{catalogue,convexity,domains,range}.test.js',
  'test/core/minimiser/certificate.test.js',
  'test/benchmark/run/*.test.js',
  'test/benchmark/{analysis/compare,suites/vary}.test.js',
  'test/io/read/read.test.js',
];

// Without isolation, src/ is imported once for each core, and not once for each file.
export default defineConfig({ ...all, test: { ...all.test, include: QUICK, isolate: false } });
