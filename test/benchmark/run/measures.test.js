// The measures that need the known multipliers, and what a solver hands in beside its point.
import { describe, expect, test } from 'vitest';
import {
  cutestNotes,
  cutestSpec,
  expectSolves,
  projectedNewtonCg,
  runSolver,
  spg,
} from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { UNCONSTRAINED } from '../../support/numbers.js';

/** xbar is (-1, -1, -1), with the first two variables on their lower bounds. */
const withMultipliers = (values, more) => ({
  base: 'linear-full-rank',
  n: 3,
  partition: { lower: [0, 1] },
  bounds: { gap: 1 },
  multipliers: { values },
  ...more,
});
const XBAR = [-1, -1, -1];
const measuresOf = async (solver, spec) => (await runSolver(solver, spec)).measures;

describe('identification', () => {
  const walking = (end) => (p) => {
    for (const x of [[-0.5, -1, -1], [-1, -0.5, -1], [-1, -0.9, -1], XBAR]) p.value(x);
    return end;
  };
  const fromWhen = async (solver, spec) => {
    const { identifiedFrom, degenerateHeldFrom } = await measuresOf(solver, spec);
    return [identifiedFrom, degenerateHeldFrom];
  };

  test('of the degenerate bounds is recorded apart', async () => {
    expect(await fromWhen(walking(XBAR), withMultipliers([2, 0, 0]))).toEqual([2, 4]);
    expect(await fromWhen(walking([-1, -1 + 1e-6, -1]), withMultipliers([2, 0, 0]))).toEqual([2, null]);
  });

  test('is left out where there is nothing to identify', async () => {
    expect(await fromWhen(walking(XBAR), withMultipliers(0))).toEqual([undefined, 4]);
    expect(await fromWhen(walking(XBAR), withMultipliers(2))).toEqual([4, undefined]);
    expect(await fromWhen(spg, { base: 'wood', ...UNCONSTRAINED })).toEqual([undefined, undefined]);
  });
});

describe('multipliers', () => {
  const errorOf = async (multipliers, spec) =>
    (await measuresOf(() => ({ x: XBAR, multipliers }), spec)).multiplierError;

  test('are measured against the largest true one, or the unit if all are 0', async () => {
    expect(await errorOf([4, 2, -1], withMultipliers([4, 2, 0]))).toBe(0.25);
    expect(await errorOf([0, 0.5, 0], withMultipliers(0))).toBe(0.5);
    expect(await errorOf([-1e-9, 0, 0], withMultipliers([1e-9, 0, 0]))).toBe(2);
    expect(await errorOf([0, 0.5, 0], withMultipliers(0, { transform: { factor: 100 } }))).toBe(0.005);
    expect(await errorOf(null, withMultipliers(0))).toBe(undefined);
  });

  test.each([spg, projectedNewtonCg])('come from %o, with its iterations', async (solver) => {
    const { multiplierError, counts, evaluations } = await measuresOf(solver, { base: 'engval1', n: 30 });
    expect(multiplierError).toBeLessThan(1e-6);
    expect(counts.iterations).toBeGreaterThan(1);
    expect(counts.iterations).toBeLessThan(evaluations.total);
  });

  test('have the same error in any units of the variables', async () => {
    // Both variables lie on their lower bounds, and the second multiplier is handed in with the wrong sign.
    async function errorWith(scale) {
      const base = { formula: `(${scale}*x[1] + 1)^2 + (x[2] + 2)^2` };
      const spec = { base, box: { lower: [1 / scale, 1] }, start: [2 / scale, 2] };
      const answer = { x: [1 / scale, 1], multipliers: [4 * scale, -6] };
      return (await measuresOf(() => answer, spec)).multiplierError;
    }
    const plain = await errorWith(1);
    expect(plain).toBeGreaterThan(1);
    expect(await errorWith(1e12)).toBeCloseTo(plain, 6);
  });
});

describe('the measures of xbar', () => {
  const OF_XBAR = ['identifiedFrom', 'degenerateHeldFrom', 'multiplierError'];
  const endOf = ({ outcome, measures }) => [outcome, OF_XBAR.filter((name) => name in measures)];

  test('are absent from a run that succeeds elsewhere', async () => {
    const problem = generate(cutestSpec('QUDLIN', 120));
    const atXbar = () => ({ x: problem.solution.x, multipliers: problem.createVector() });
    expect(endOf(await runSolver(atXbar, problem))).toEqual(['solved', OF_XBAR]);
    expect(endOf(await runSolver(spg, problem))).toEqual(['solved', []]);
    expect(endOf(await runSolver(spg, cutestSpec('NCVXBQP3', 100)))).toEqual(['other-stationary-point', []]);
  });

  test('hold no multiplier error for a run that fails', async () => {
    const run = await runSolver(() => ({ x: [0, 0, 0], multipliers: [2, 0, 0] }), withMultipliers([2, 0, 0]));
    expect(endOf(run)).toEqual(['not-stationary', ['identifiedFrom', 'degenerateHeldFrom']]);
  });
});

test('BDEXP fails a solver that meets its tolerance, as its note says', async () => {
  const problem = generate(cutestSpec('BDEXP', 20));
  const { verdict, askedTolerance } = await runSolver(spg, problem);
  expect(verdict).toMatchObject({ status: 'not-stationary', reason: 'distance' });
  expect(verdict.projectedGradientNorm).toBeLessThan(askedTolerance);
  expect(cutestNotes(problem).join()).toContain('fails, even within its tolerance');
});

test.each([
  [{ multipliers: [1, 2] }, '"multipliers" must have length 3, but has length 2.'],
  [{ multipliers: [1, NaN, 2] }, '"multipliers" has NaN at index 1.'],
  [{ multipliers: 'none' }, '"multipliers" must be a Float64Array'],
  [{ counts: [3] }, '"counts" must be an object'],
  [{ counts: new Map([['steps', 1]]) }, 'for each name, but is a Map.'],
  [{ counts: { steps: '3' } }, '"steps" is "3"'],
  [{ counts: { steps: -1 } }, '"steps" is -1'],
  [{ counts: { '=cmd': 1 } }, 'has the name "=cmd"'],
  [{ counts: Object.fromEntries(Array.from({ length: 65 }, (_, k) => [`c${k}`, k])) }, '64 names at most'],
])('malformed extras %# fail the run, with the cause', async (extras, cause) => {
  const { outcome, message } = await runSolver(() => ({ x: XBAR, ...extras }), withMultipliers(2));
  expect([outcome, message]).toEqual(['invalid-result', expect.stringContaining(cause)]);
});

test('a stationary point below f* succeeds, even where only solving counts', async () => {
  const spec = { base: 'freuroth', n: 2, ...UNCONSTRAINED };
  const [run] = await expectSolves(() => [5, 4], spec, { success: 'solved' });
  expect(run.verdict.reason).toBe('lower-value');
  await expect(expectSolves((p) => p.x0, { ...spec, start: [5, 4] }, { success: 'solved' })).rejects.toThrow(
    'A solver that does nothing would pass',
  );
});
