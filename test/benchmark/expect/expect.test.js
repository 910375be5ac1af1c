import { describe, expect, test } from 'vitest';
import { headingsOf } from '../../../src/benchmark/naming/headings.js';
import { expandSuite, expectSolves, projectedNewtonCg, runSolver } from '../../../src/benchmark/index.js';
import { shortSpec } from '../../../src/benchmark/naming/short-spec.js';
import { generate } from '../../../src/core/index.js';

const stays = (problem) => problem.x0;
const failsAbove = (n) => (problem, options) =>
  problem.n > n ? problem.x0 : projectedNewtonCg(problem, options);
const messageOf = (promise) =>
  promise.then(
    () => 'resolved',
    (error) => error.message,
  );
const ownBase = (centre) => ({
  n: 2,
  solution: [centre, centre],
  value: (x) => (x[0] - centre) ** 2 + (x[1] - centre) ** 2,
  gradient: (x, out) => out.set([2 * (x[0] - centre), 2 * (x[1] - centre)]),
});

test('a run records the explanation of a point that is not solved', async () => {
  const problem = generate({ base: 'tridia', n: 6 });
  const tolerances = { gradient: 1e-7 };
  const run = await runSolver(stays, problem, { tolerances });
  expect(run.explanation).toBe(problem.explain(problem.x0, tolerances));
  expect(await runSolver(projectedNewtonCg, problem)).not.toHaveProperty('explanation');
});

describe("expectSolves's message", () => {
  test('has a line for a failure, with only the fields that are not defaults', async () => {
    const spec = { base: 'tridia', n: 6, multipliers: { degenerate: 0.5 }, start: 'far' };
    const problem = generate(spec);
    expect(await messageOf(expectSolves(stays, spec))).toBe(
      `stays failed on 1 of 1 problems.\n- generate(${JSON.stringify(spec)}): not-stationary: ${problem.explain(problem.x0)}`,
    );
  });

  test('stays under 2,000 characters, and shows a failure, whatever it has to say', async () => {
    const long = 'x'.repeat(5000);
    const specs = Array.from({ length: 60 }, (_, k) => ({
      base: 'tridia',
      n: k < 30 ? 4 : 6,
      label: `${k}${long}`,
    }));
    const solver = (problem, options) => {
      if (problem.n > 4) throw new Error(long);
      return projectedNewtonCg(problem, options);
    };
    const except = specs.slice(0, 30).map(({ label }) => label);
    for (const message of [
      await messageOf(expectSolves(solver, specs, { name: long, except })),
      await messageOf(expectSolves(stays, 'edge')),
    ]) {
      expect(message.length).toBeLessThan(2000);
      expect(message).toMatch(/problems\.\n- .*\n[^]*\.\.\. and \d+ more/);
    }
  });

  test('tells problems apart whose specs cannot be written', async () => {
    const message = await messageOf(
      expectSolves(() => [NaN, 0], [{ base: ownBase(1) }, { base: ownBase(2) }]),
    );
    expect(message.match(/specs\[\d\]/g)).toEqual(['specs[0]', 'specs[1]']);
  });
});

describe('except', () => {
  const suite = [
    { base: 'tridia', n: 4, label: 'small' },
    { base: 'tridia', n: 6, label: 'larger' },
    { base: 'tridia', n: 8, label: 'larger' },
  ];
  const outcome = (solver, except) => messageOf(expectSolves(solver, suite, { except, name: 'mine' }));

  test('excuses a label while any of its problems fails', async () => {
    expect(await outcome(failsAbove(4), ['larger'])).toBe('resolved');
    expect(await outcome(failsAbove(6), ['larger'])).toBe('resolved');
    expect(await outcome(failsAbove(0), ['larger'])).toMatch(/^mine failed on 1 of 3 problems.\n- small/);
  });

  test('excuses just the problem of a spec', async () => {
    const except = [{ base: 'TRIDIA', n: 8, seed: 1 }];
    expect(await outcome(failsAbove(6), except)).toBe('resolved');
    expect(await outcome(failsAbove(4), except)).toContain('failed on 1 of 3');
    const own = [{ base: ownBase(1) }, { base: ownBase(1) }];
    expect(await messageOf(expectSolves(() => [NaN, 0], own, { except: [own[0]] }))).toMatch(
      /1 of 2.*\n.*specs\[1\]/,
    );
  });

  test('says when an entry passes', async () => {
    expect(await outcome(failsAbove(8), ['larger', { base: 'tridia', n: 4 }])).toBe(
      'mine now passes these, so take them out of "except":\n- larger\n- small, generate({"base":"tridia","n":4})',
    );
  });

  test.each([
    [['lager'], 'Did you mean "larger"'],
    [[{ base: 'tridia', n: 5 }], 'options.except[0] is no problem of the suite'],
    [[{ base: 'tridia' }], 'options.except[0] is not a whole spec'],
    [[3], 'must be a label or a spec'],
    ['larger', 'must be an array'],
  ])('refuses %j', async (except, words) => expect(await outcome(stays, except)).toContain(words));
});

test('a short spec gives the same problem', () => {
  const formula = 'sum(i=1..n){ x[i] - log(x[i]) }';
  const gaps = [undefined, 'auto', { uniform: [1, 10] }].flatMap((gap) =>
    [{ formula, start: 2 }, 'tridia'].map((base) => ({ base, n: 4, bounds: { gap } })),
  );
  const shares = [{ lower: 0.25 }, { lower: 0 }, { upper: 0.25, lower: 0 }].map((partition) => ({
    base: 'wood',
    partition,
  }));
  for (const suite of ['edge', 'smoke@2', gaps, shares])
    for (const spec of expandSuite(suite).specs) {
      const short = shortSpec(spec);
      expect(short).not.toHaveProperty('version');
      expect(expandSuite(short).specs).toEqual([spec]);
    }
});

test('different problems get different headings, which name what differs', () => {
  const { specs } = expandSuite({ bases: ['tridia'], sizes: [6], degenerate: [0, 1], starts: ['far'] });
  expect(headingsOf(specs)).toEqual([
    'tridia, n = 6, seed 1, multipliers.degenerate 0',
    'tridia, n = 6, seed 1, multipliers.degenerate 1',
  ]);
  const formulas = [1, 2].map((k) => ({
    base: { formula: `sum(i=1..n){ (x[i] - ${k})^2 + (x[i] - ${k})^4 }` },
    n: 2,
  }));
  for (const suite of [
    'edge',
    'standard@2',
    'qp@2',
    formulas,
    [{ base: ownBase(1) }, { base: ownBase(1) }],
  ]) {
    const all = expandSuite(suite).specs;
    expect(new Set(headingsOf(all)).size).toBe(all.length);
  }
});

test('expectSolves knows its own options when one is misspelt', async () => {
  expect(await messageOf(expectSolves(stays, 'quick', { expect: [] }))).toContain(
    'Did you mean "except"? The keys are except, success, name,',
  );
});
