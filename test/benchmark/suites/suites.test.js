// The built-in suites are frozen: results are compared by their names.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonical } from '../../../src/benchmark/run/identity.js';
import { expandSuite } from '../../../src/benchmark/index.js';
import { FACTORS } from '../../../src/benchmark/analysis/factors/factors.js';
import { generate } from '../../../src/core/index.js';
import { noise } from '../../support/numbers.js';

const digest = (parts) =>
  parts
    .reduce((hash, part) => hash.update(part), createHash('sha256'))
    .digest('hex')
    .slice(0, 16);

test.each([
  ['quick@1', 24, 'bbb316601ec87ff7'],
  ['unique@1', 378, 'b2aeb7a0b76dc1b3'],
  ['smoke@2', 24, 'ff5d43bd51867c7f'],
  ['standard@2', 688, '560b460a1fbb4787'],
  ['large@2', 40, '577c12bd809d11c8'],
  ['large@3', 40, 'b763c7af716901dd'],
  ['hard@1', 27, '8ad08e22be9d08ec'],
  ['degeneracy@2', 105, 'a3abea474b308ba1'],
  ['qp@2', 96, 'a0d865402823a17f'],
  ['cutest@1', 113, 'f93ed66db019c284'],
  ['cutest-small@1', 113, '73d007a2bcfd9874'],
])('%s keeps its %d problems and its budget', (name, count, expected) => {
  const { specs, budget, tolerances } = expandSuite(name);
  expect([specs.length, digest([canonical({ specs, budget, tolerances })])]).toEqual([count, expected]);
});

test('a bare name means the newest edition, and another edition is refused with those that there are', () => {
  expect(expandSuite('Smoke')).toEqual(expandSuite('smoke@2'));
  expect(expandSuite('quick')).toEqual(expandSuite('quick@1'));
  expect(() => expandSuite('smoke@1')).toThrow('It has smoke@2.');
});

function mostFrequentBound({ lower, upper }) {
  const counts = new Map();
  for (const bound of [...lower, ...upper]) counts.set(bound, (counts.get(bound) ?? 0) + 1);
  return [...counts].reduce((best, entry) => (entry[1] > best[1] ? entry : best))[0];
}

function expectLabelled({ n, spec, partition, solution }) {
  const active = [...partition.lower, ...partition.upper];
  const degenerate = active.filter((i) => solution.lowerMultipliers[i] + solution.upperMultipliers[i] === 0);
  expect(active.length).toBeGreaterThan(0);
  expect(Math.abs(active.length / n - FACTORS.active(spec))).toBeLessThan(0.005);
  expect(Math.abs(degenerate.length / active.length - FACTORS.degenerate(spec))).toBeLessThan(0.005);
}

function expectHidden(problem) {
  const { n, x0, project, verify } = problem;
  expect(verify(x0).status).toBe('not-stationary');
  for (const constant of [0, 1, mostFrequentBound(problem), -Infinity, Infinity])
    expect(verify(project(new Float64Array(n).fill(constant))).status).not.toBe('solved');
}

/** An ulp from xbar, the gradient is within what solvers are asked for. */
function expectWithinPrecision({ n, solution, project, verify, warnings }) {
  const signs = noise(n).map(Math.sign);
  const neighbour = project(solution.x.map((entry, i) => entry * (1 + signs[i] * Number.EPSILON)));
  expect(verify(neighbour).projectedGradientNorm).toBeLessThan(1e-7);
  expect(warnings).toEqual([]);
}

const smaller = (spec) => ({ ...spec, n: Number.isInteger(Math.sqrt(spec.n)) ? 2500 : 2400 });

describe.each([
  'quick',
  'unique',
  'smoke@2',
  'standard@2',
  'large@2',
  'large@3',
  'hard@1',
  'degeneracy@2',
  'qp@2',
])('%s', (name) => {
  test('has distinct problems that are as labelled, hide their solutions and are within double precision', () => {
    // The large problems are the same in kind at a size that a test can afford.
    const all = expandSuite(name).specs;
    const specs = /^(large|hard)@/.test(name) ? all.filter(({ n }) => n <= 100_000).map(smaller) : all;
    const seen = new Set();
    for (const spec of specs) {
      const problem = generate(spec);
      expectLabelled(problem);
      expectHidden(problem);
      expectWithinPrecision(problem);
      const { lower, upper, x0, gradient, solution } = problem;
      seen.add(
        digest([lower, upper, x0, gradient(x0), solution.lowerMultipliers, solution.upperMultipliers]),
      );
    }
    expect(seen.size).toBe(specs.length);
  });
});
