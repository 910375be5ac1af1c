// What users have stored must keep its meaning. Never change these fixtures: add new ones.
import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { performanceProfiles } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { readRuns } from '../../../src/io/index.js';
import { digestOf } from '../../support/digest.js';
import { expectClose, expectEntriesClose, fixture } from '../../support/numbers.js';

test.each(fixture('specs-v1'))(
  'spec %# gives the problem that it always gave',
  ({ spec, fingerprint, valueAtStart }) => {
    const { partition, lower, upper, x0, solution, value } = generate(spec);
    const hash = createHash('sha256');
    for (const part of [
      partition.lower,
      partition.upper,
      lower,
      upper,
      x0,
      solution.lowerMultipliers,
      solution.upperMultipliers,
    ])
      hash.update(part);
    expect(hash.digest('hex').slice(0, 32)).toBe(fingerprint);
    expectClose(value(x0), valueAtStart, 1e-13);
  },
);

test.each(fixture('catalogue-specs-v1'))(
  'a spec of $spec.base keeps its minimiser and its values',
  ({ spec, ...stored }) => {
    const { values, ...sums } = digestOf(generate(spec));
    expectEntriesClose(values, stored.values, 1e-12, 1e-12);
    for (const [name, pair] of Object.entries(sums)) expectClose(pair, stored[name], 1e-12);
  },
);

test.each(fixture('edge-fields-v1'))(
  'spec %# keeps its fixed variables, its start and its noise',
  ({ spec, fixed, x0, valueNoise, gradientNoise }) => {
    const { partition, solution, value, gradient, ...problem } = generate(spec);
    expect([problem.spec, [...partition.fixed], [...problem.x0]]).toEqual([spec, fixed, x0]);
    // The exact value and gradient at xbar are free of rounding here, so these are the bits of the noise.
    expect(valueNoise.map(() => value(solution.x))).toEqual(valueNoise);
    expect(gradientNoise.map(() => [...gradient(solution.x)])).toEqual(gradientNoise);
  },
);

test.each(fixture('formula-specs-v1'))(
  'formula spec %# keeps its minimiser, also where it has several',
  ({ spec, xbar, free, x0, valueAtStart }) => {
    const problem = generate(spec);
    expect([problem.spec, [...problem.partition.free]]).toEqual([spec, free]);
    expectClose(problem.solution.x, xbar, 1e-12);
    expectClose(problem.x0, x0, 1e-12);
    expectClose(problem.value(problem.x0), valueAtStart, 1e-11);
  },
);

test('a result file of version 1 opens whole', () => {
  const runs = readRuns(fileURLToPath(new URL('../../fixtures/runs-v1.jsonl', import.meta.url)));
  expect(runs.map(({ solver, outcome }) => `${solver} ${outcome}`)).toEqual([
    'spg solved',
    'outside infeasible',
    'exits crashed',
  ]);
  expect(runs[1].measures.history[0].gap).toBe(Infinity);
  expect(performanceProfiles(runs).map(({ points }) => points)).toEqual([[], [], [{ x: 1, share: 1 }]]);
  expect(generate(runs[0].spec).spec).toEqual(runs[0].spec);
});
