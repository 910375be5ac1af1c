// `npm run test:quick`: tests that take a few seconds each, and import src/, so that nothing has to be bundled.
import { defineConfig } from 'vitest/config';
import all from './vitest.config.js';

const QUICK = [
  'test/core/{edge-fields,evaluation,h-lists,maths,own,pitfalls,spec,spec-copy,stored,warp}.test.js',
  'test/core/judge/{cases,explain,verify}.test.js',
  'test/core/catalogue/reference.test.js',
  'test/core/formula/{catalogue,certificate,convexity,domains,range}.test.js',
  'test/benchmark/{compare,runs,statistics,vary,vectors}.test.js',
  'test/io/read.test.js',
];

// Without isolation, src/ is imported once for each core, and not once for each file.
export default defineConfig({ ...all, test: { ...all.test, include: QUICK, isolate: false } });
