// How calls become evaluations, and what becomes of a solver that uses them up.
import { describe, expect, test } from 'vitest';
import { expectSolves, runSolver, runSuite, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { runPass } from '../../../src/core/wasm/pass.js';
import { noise } from '../../support/numbers.js';

const problem = generate({ base: 'tridia', n: 11, start: 'random', multipliers: { degenerate: 0.5 } });
const pointAt = (k) => problem.project(problem.x0.map((entry) => entry * (1 + k / 1024)));

/** A script has a letter for each call's kind, and a number for its point. */
function scripted(script) {
  return (p) => {
    const out = new Float64Array(p.n);
    const calls = { v: p.value, g: p.gradient, b: (x) => p.valueAndGradient(x, out), h: p.hessianDiagonal };
    for (const word of script.split(' ')) calls[word[0]](pointAt(Number(word.slice(1))));
    return p.x0;
  };
}

const others = (count) => Array.from({ length: count }, (_, k) => `v${k + 2}`).join(' ');

test.each([
  ['v1 g1', { valueAndGradient: 1 }],
  ['g1 v1', { valueAndGradient: 1 }],
  ['v1 b1', { valueAndGradient: 1 }],
  ['g1 b1', { valueAndGradient: 1 }],
  ['v1 g2', { value: 1, gradient: 1 }],
  ['v1 v2 v3 h1 g2', { value: 2, valueAndGradient: 1, hessianDiagonal: 1 }],
  ['v1 v1', { value: 2 }],
  ['v1 g1 g1', { valueAndGradient: 1, gradient: 1 }],
  ['b1 b1', { valueAndGradient: 2 }],
  [`v1 ${others(99)} g1`, { value: 99, valueAndGradient: 1 }],
  [`v1 ${others(100)} g1`, { value: 101, gradient: 1 }],
])('script %# is charged as it should be', async (script, charged) => {
  const { measures } = await runSolver(scripted(script), problem);
  const { total, ...calls } = measures.evaluations;
  const sum = (counts) => Object.values(counts).reduce((a, b) => a + b);
  expect([measures.charged, total, sum(calls)]).toEqual([charged, sum(charged), script.split(' ').length]);
});

test.each([1000, 7])('asking in two calls changes no measure, under a budget of %d', async (evaluations) => {
  const inTwoCalls = (p, options) =>
    spg({ ...p, valueAndGradient: (x, out) => (p.gradient(x, out), p.value(x)) }, options);
  const gist = async (solver) => {
    const { outcome, measures } = await runSolver(solver, problem, { budget: { evaluations } });
    const { charged, identifiedFrom, degenerateHeldFrom, reached, history } = measures;
    return [outcome, charged, identifiedFrom, degenerateHeldFrom, reached, history.length];
  };
  expect(await gist(inTwoCalls)).toEqual(await gist(spg));
});

test('a solver that takes each call for an evaluation has met its limit when it stops', async () => {
  const run = await runSolver(scripted('v1 g1 v2 g2'), problem, { budget: { evaluations: 4 } });
  expect(run.outcome).toBe('evaluation-limit');
});

test('a point is known by all of its bits, wherever it lies', () => {
  const digestOf = (x) => runPass('digestPass', [x]).digest;
  for (const n of [1, 2, 7, 301, 4099]) {
    const x = Float64Array.from(noise(n));
    const inPlace = generate({ base: 'dqrtic', n }).createVector();
    inPlace.set(x);
    expect([digestOf(inPlace), digestOf([...x])]).toEqual([digestOf(x), digestOf(x)]);

    const ones = new Float64Array(n).fill(1);
    const changed = [1 + Number.EPSILON, -1, 2].flatMap((entry) =>
      Array.from(ones, (_, i) => digestOf(ones.with(i, entry))),
    );
    expect(new Set([digestOf(ones), ...changed]).size).toBe(3 * n + 1);
  }
});

describe('a solver that is cut off', () => {
  const budget = { evaluations: 9 };
  const endless = (first) => (p) => {
    first(p);
    for (;;) p.value(p.x0);
  };
  const passingXbar = endless((p) => {
    const x = problem.solution.x.slice();
    p.valueAndGradient(x, x);
  });

  test('has its best point judged', async () => {
    expect(await runSolver(passingXbar, problem, { budget })).toMatchObject({
      outcome: 'solved',
      cutOff: true,
      claimedSuccess: null,
      verdict: { distance: 0 },
    });
  });

  test('has it judged in a suite too', async () => {
    expect(await runSuite(passingXbar, [problem.spec], { budget })).toMatchObject([{ outcome: 'solved' }]);
  });

  test('gets nothing for a lower point outside the box', async () => {
    const gradient = problem.gradient(problem.solution.x);
    const outside = problem.solution.x.map((entry, i) => entry - 1e-3 * gradient[i]);
    expect(problem.value(outside)).toBeLessThan(problem.solution.value);
    const run = await runSolver(
      endless((p) => p.value(outside)),
      problem,
      { budget },
    );
    expect([run.outcome, run.verdict.value]).toEqual(['evaluation-limit', problem.value(problem.x0)]);
  });

  test('still fails a test, as one that throws of itself fails a benchmark', async () => {
    await expect(expectSolves(passingXbar, problem.spec, { budget })).rejects.toThrow('evaluation-limit');
    const throwing = (p) => p.value(problem.solution.x).no.such.thing;
    expect(await runSolver(throwing, problem, { budget })).toMatchObject({ outcome: 'error', verdict: null });
  });
});
