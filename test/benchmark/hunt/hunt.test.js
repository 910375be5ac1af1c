// hunt() finds planted bugs and names their causes, and accuses no sound solver.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { FEATURE_NAMES, FEATURES } from '../../../src/benchmark/hunt/features.js';
import { Dice, drawSketch } from '../../../src/benchmark/hunt/draw.js';
import { faultOf, isFair } from '../../../src/benchmark/hunt/fault.js';
import { headlineOf } from '../../../src/benchmark/hunt/headline.js';
import { BASES } from '../../../src/benchmark/hunt/forms.js';
import { PLAIN, PLAIN_VARIABLE, specOf } from '../../../src/benchmark/hunt/sketch.js';
import { expectSolves, hunt, projectedNewtonCg, runSolver, spg } from '../../../src/benchmark/index.js';
import { attempt } from '../../../src/benchmark/run/run.js';
import { generate } from '../../../src/core/index.js';
import { BUGS } from '../../support/planted-bugs.js';

const solve = projectedNewtonCg;
const PRESOLVE = BUGS['its presolve leaves a fixed variable at its start'].solver;
const causesOf = ({ failures }) => failures.map(({ kind, cause }) => `${kind}: ${cause}`);
const hasFixed = ({ lower, upper }) => lower.some((bound, i) => bound === upper[i]);

async function specsOf(options) {
  const specs = [];
  await hunt(solve, { ...options, onProgress: ({ spec }) => specs.push(spec) });
  return specs;
}

describe('a bug that passes edge is found, shrunk and named once:', () => {
  test.each(Object.entries(BUGS))('%s', async (_, { solver, features }) => {
    await expectSolves(solver, 'edge', { success: 'solved' });
    const { failures } = await hunt(solver, { trials: 300 });
    expect(failures).toHaveLength(1);
    const [{ spec, run, features: found }] = failures;
    expect(found).toEqual(expect.arrayContaining(features));
    expect(spec.n).toBeLessThanOrEqual(4);

    const stored = JSON.parse(JSON.stringify(spec));
    const again = await runSolver(solver, stored, { budget: run.budget });
    expect([again.outcome, again.verdict]).toEqual([run.outcome, run.verdict]);
    expect(again.outcome).not.toBe('solved');
    expect((await runSolver(solve, stored)).outcome).toBe('solved');
  });
});

test('a failure has round numbers and an explanation', async () => {
  const { failures } = await hunt(PRESOLVE, { trials: 200 });
  expect(failures).toMatchObject([
    {
      cause: 'fails when a variable is fixed and the start is outside the box; n = 1',
      explanation: expect.stringMatching(/^x\[0\] lies outside the box, 1 (below|above)/),
    },
  ]);
  const { lower, upper, x0 } = generate(failures[0].spec);
  expect([lower[0], upper[0], Math.abs(x0[0])]).toEqual([0, 0, 1]);
});

test('the hunt goes on past one bug to the next', async () => {
  const { solver: second } = BUGS['it gives up where the curvature is negative'];
  const both = (problem, options) => second(problem, options) && PRESOLVE(problem, options);
  expect(causesOf(await hunt(both, { trials: 300 }))).toEqual([
    'error: fails when f is warped; n = 1',
    'wrong-answer: fails when a variable is fixed and the start is outside the box; n = 1',
  ]);
});

test('a solver that cannot leave a bound has one cause, however it gets there', async () => {
  function sticks(problem, options) {
    const step = problem.gradient(problem.project(problem.x0));
    const first = problem.project(problem.x0.map((entry, i) => entry - step[i]));
    const isCaught = (i) => problem.x0[i] >= problem.upper[i] || first[i] === problem.upper[i];
    return solve(problem, options).x.map((entry, i) => (isCaught(i) ? problem.upper[i] : entry));
  }
  const found = await hunt(sticks, { trials: 100 });
  expect(causesOf(found)).toEqual(['wrong-answer: fails when a variable starts on a bound; n = 1']);
});

test('a promise that never settles is a hang', async () => {
  const waits = (problem, options) => (hasFixed(problem) ? new Promise(() => {}) : solve(problem, options));
  const found = await hunt(waits, { trials: 100, budget: { seconds: 0.2 } });
  expect(causesOf(found)).toEqual(['hang: fails when a variable is fixed; n = 1']);
});

test('a solver that spins without progress is unfinished', async () => {
  function spins(problem, options) {
    while (hasFixed(problem)) problem.value(problem.project(problem.x0));
    return solve(problem, options);
  }
  const found = await hunt(spins, { trials: 100, budget: { evaluations: 1000 } });
  expect(causesOf(found)).toEqual(['unfinished: fails when a variable is fixed; n = 2']);
});

test('a solver that never stops at the solution is unfinished, unless it returns its point', async () => {
  function endless(problem, options) {
    const { x } = solve(problem, options);
    while (hasFixed(problem)) problem.value(x);
    return x;
  }
  function thorough(problem, options) {
    const { x } = solve(problem, options);
    try {
      for (;;) problem.value(x);
    } catch {
      return x;
    }
  }
  const options = { trials: 100, budget: { evaluations: 500 } };
  const found = await hunt(endless, options);
  expect(causesOf(found)).toEqual(['unfinished: fails when a variable is fixed; n = 1']);
  expect(found.failures[0].explanation).toMatch(/did not stop.*returned no point/);
  expect(causesOf(await hunt(thorough, { ...options, trials: 20 }))).toEqual([]);
});

test('a solver that stays outside the box has stalled only where f is NaN', async () => {
  function retries(problem) {
    for (;;) problem.value(problem.x0);
  }
  async function faultWhere(outside) {
    const spec = { base: 'tridia', n: 2, start: 'outside', evaluation: { outside } };
    return faultOf(await attempt(retries, spec, { budget: { evaluations: 100 } }), false);
  }
  expect(await faultWhere('evaluate')).toBeUndefined();
  expect(await faultWhere('nan')).toMatchObject({
    kind: 'unfinished',
    explanation: expect.stringContaining('100 of them outside the box, where f is NaN'),
  });
});

test('a solver that gives up is only slow if it had long been making progress', async () => {
  const spec = specOf({ ...PLAIN, variables: [PLAIN_VARIABLE] });
  async function kindAfter(calls, rate) {
    function capped(problem) {
      for (let k = 0; k < calls; k++) problem.value([rate ** k]);
      return { x: [rate ** calls], success: false };
    }
    return faultOf(await attempt(capped, spec, {}), false)?.kind;
  }
  expect(await kindAfter(100, 0.99)).toBeUndefined();
  expect([await kindAfter(100, 1), await kindAfter(5, 0.99)]).toEqual(['unfinished', 'unfinished']);
});

test('the plain gradient has a margin, which a loose tolerance does not widen', async () => {
  async function faultAtStart(factor, tolerances) {
    const spec = specOf({ ...PLAIN, factor, variables: [PLAIN_VARIABLE] });
    return faultOf(await attempt(({ x0 }) => x0, spec, { tolerances }), false);
  }
  expect(await faultAtStart(5e-4)).toBeUndefined();
  expect((await faultAtStart(2e-3)).explanation).toMatch(/The projected gradient is 0.002/);
  expect((await faultAtStart(0.05, { gradient: 1e-3 })).kind).toBe('wrong-answer');
});

test('a hunt with many open trials is no clean bill', () => {
  const headline = (undecided) => headlineOf({ trials: 100, failures: [], unconfirmed: 0, undecided });
  expect(headline(2)).toBe('no failure in 100 trials.');
  expect(headline(73)).toBe('inconclusive, with no verdict on 73 of 100 trials.');
});

test('a hunt that time ends after a few trials is no clean bill', async () => {
  const slow = async (problem, options) => {
    await new Promise((resolve) => setTimeout(resolve, 50));
    return solve(problem, options);
  };
  const found = await hunt(slow, { seconds: 0.2 });
  expect(found).toMatchObject({ passed: false, failures: [], cutShort: true });
  expect(headlineOf(found)).toMatch(/^inconclusive, since time ran out after \d trials?, and it takes 30/);
});

test('a call outside the box counts only on request', async () => {
  const peeks = (problem, options) => (problem.value(problem.x0), solve(problem, options));
  expect(causesOf(await hunt(peeks, { trials: 150 }))).toEqual([]);
  expect(causesOf(await hunt(peeks, { trials: 150, staysInside: true }))).toEqual([
    'call-outside: fails when the start is outside the box; n = 1',
  ]);
});

describe('nothing is held against', () => {
  function gradientDescent(problem, { tolerance }) {
    const gradient = problem.createVector();
    for (let x = problem.project(problem.x0), step = 1; ; step *= 2) {
      const value = problem.valueAndGradient(x, gradient);
      const moved = (length) => problem.project(x.map((entry, i) => entry - length * gradient[i]));
      if (moved(1).every((entry, i) => Math.abs(entry - x[i]) <= tolerance)) return x;
      while (!(problem.value(moved(step)) < value)) if ((step /= 2) < 1e-30) return x;
      x = moved(step);
    }
  }
  function impatient(problem, options) {
    let calls = 0;
    function value(x) {
      if (++calls > options.maxEvaluations / 2) throw new Error('Too many evaluations.');
      return problem.value(x);
    }
    return gradientDescent({ ...problem, value }, options);
  }
  const afterwards = (change) => (problem, options) =>
    solve(problem, options).x.map((at, i) => change(at, problem.lower[i], problem.upper[i]));

  const rough = (problem, options) => problem.project(solve(problem, options).x.map((at) => at * 1.005));

  const SOUND = {
    projectedNewtonCg: [solve, { trials: 1000 }],
    spg: [spg],
    'a solver with its own absolute tolerance': [(p, options) => solve(p, { ...options, tolerance: 1e-5 })],
    'a solver that widens the box by 1e-8': [
      afterwards((at, lower) => (at === lower ? at - 1e-8 * Math.max(1, Math.abs(at)) : at)),
    ],
    'a solver that stays 1e-8 inside the box': [
      afterwards((at, lower, upper) => (at === lower ? Math.min(at + 1e-8, (lower + upper) / 2) : at)),
    ],
    'a slow solver that throws before its budget is used up': [
      impatient,
      { trials: 150, budget: { evaluations: 300 } },
    ],
    'a slow solver on a small budget': [gradientDescent, { trials: 150, budget: { evaluations: 300 } }],
    'a rough solver that says so': [rough, { trials: 200, derivativeFree: true }],
  };
  test.each(Object.entries(SOUND))('%s', async (_, [solver, options = { trials: 250 }]) => {
    expect(await hunt(solver, options)).toMatchObject({
      trials: options.trials,
      failures: [],
      unconfirmed: 0,
    });
  });

  test('(but a rough solver that does not say so is accused)', async () => {
    expect((await hunt(rough, { trials: 20 })).failures).not.toEqual([]);
  });

  test('a solver that is cut off next to a bound with a large multiplier', async () => {
    const spec = { base: 'tridia', n: 2, partition: { lower: [0] }, multipliers: { values: 1e5 } };
    const { x } = generate(spec).solution;
    const polishingAt = (distance) => (problem) => {
      // It made progress after a tenth of its budget, so it is not taken never to stop.
      for (let k = 0; ; k++) problem.value([x[0] + distance * (k < 20 ? 2 : 1), x[1]]);
    };
    const faultAt = async (distance) =>
      faultOf(await attempt(polishingAt(distance), spec, { budget: { evaluations: 100 } }), false)?.kind;
    expect([await faultAt(1e-6), await faultAt(0.1)]).toEqual([undefined, 'unfinished']);
  });

  test('a solver that fails now and then', async () => {
    let calls = 0;
    const flaky = (problem, options) => (++calls % 7 === 0 ? problem.x0 : solve(problem, options));
    const { failures, unconfirmed } = await hunt(flaky, { trials: 50 });
    expect(failures).toEqual([]);
    expect(unconfirmed).toBeGreaterThan(3);
  });

  test('the problems that come after one that has spoilt the solver', async () => {
    let isSpoilt = false;
    function leaky(problem, options) {
      const answer = isSpoilt ? problem.x0 : solve(problem, options);
      isSpoilt ||= problem.n > 2;
      return answer;
    }
    const { failures, unconfirmed } = await hunt(leaky, { trials: 50 });
    expect(failures).toEqual([]);
    expect(unconfirmed).toBeGreaterThan(3);
  });

  test('a solver on a problem that only Newton’s method solves', async () => {
    const stiff = { base: { name: 'quadratic', condition: 1e6 }, n: 12, start: 'random' };
    expect((await runSolver(solve, stiff)).outcome).toBe('solved');
    expect([isFair(stiff, {}, 10_000), isFair({ ...stiff, base: 'tridia' }, {}, 10_000)]).toEqual([
      false,
      true,
    ]);
  });
});

describe('the problems', () => {
  test('are the same for a seed, start simple, and are all unique', async () => {
    const specs = await specsOf({ trials: 150, seed: 5 });
    expect(await specsOf({ trials: 150, seed: 5 })).toEqual(specs);
    expect(await specsOf({ trials: 5, seed: 6 })).not.toEqual(specs.slice(0, 5));
    expect(Math.max(...specs.slice(0, 5).map(({ n }) => n))).toBeLessThanOrEqual(2);
    expect(new Set(specs.map((spec) => generate(spec).solution.guarantee))).toEqual(new Set(['unique']));
  });

  test.each(FEATURE_NAMES)('often have the feature %s, and often not', (name) => {
    const fit = name === 'residual' ? 'linear' : undefined;
    const sketches = Array.from({ length: 500 }, (_, k) => drawSketch(new Dice(1, `hunt ${k}`), k, fit));
    const count = sketches.filter(FEATURES[name].has).length;
    expect(count).toBeGreaterThan(10);
    expect(count).toBeLessThan(450);
  });

  test.each(Object.keys(BASES))('on the base %s have their solution where the shift says', (base) => {
    const variables = [{}, { scale: 3 }, { shift: 2 }, {}].map((own) => ({ ...PLAIN_VARIABLE, ...own }));
    const { x } = generate(specOf({ ...PLAIN, base, variables })).solution;
    [0, 0, 2, 0].forEach((expected, i) => expect(x[i]).toBeCloseTo(expected, 14));
  });

  test.each(['coupled', 'ill-conditioned'])('need two variables to be %s', (name) => {
    const has = (n) =>
      FEATURES[name].has({ ...PLAIN, base: 'stiff', variables: Array(n).fill(PLAIN_VARIABLE) });
    expect([has(1), has(2)]).toEqual([false, true]);
  });

  test('have features whose implications the manual lists', () => {
    const rows = readFileSync(new URL('../../../docs/testing.md', import.meta.url), 'utf8').split('\n');
    for (const name of FEATURE_NAMES) {
      const cells = rows.map((row) => row.split('|')).find((row) => row[1]?.includes(`\`${name}\``));
      expect(cells[3].replace(/[ `]/g, ''), name).toBe(FEATURES[name].implies ?? '');
    }
  });

  test('lack what is left out', async () => {
    const without = ['fixed', 'absent-bounds', 'start-outside', 'odd-n', 'nan-outside'];
    for (const spec of await specsOf({ trials: 250, without })) {
      const { n, lower, upper, x0 } = generate(spec);
      const isPlain = (at, i) => lower[i] <= at && at <= upper[i] && upper[i] - lower[i] < Infinity;
      expect([n % 2, hasFixed({ lower, upper }), x0.every(isPlain), spec.evaluation]).toEqual([
        0,
        false,
        true,
        undefined,
      ]);
    }
  });
});

test.each([
  [{ trials: 0 }, /options\.trials/],
  [{ trails: 5 }, /trials/],
  [{ without: ['fixd'] }, /fixed/],
  [{ without: ['odd-n', 'even-n'] }, /leaves no problem/],
  [{ budget: { seconds: -1 } }, /budget\.seconds/],
])('refuses %j', (options, message) => expect(hunt(solve, options)).rejects.toThrow(message));
