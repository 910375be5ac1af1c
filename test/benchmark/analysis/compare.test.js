import { describe, expect, test } from 'vitest';
import { compareRuns } from '../../../src/benchmark/index.js';
import { geometricMeanInterval } from '../../../src/benchmark/analysis/statistics/averages.js';
import { studentQuantile } from '../../../src/benchmark/analysis/statistics/distributions.js';
import { madeUpRun, randomNumbers, specsOf, upTo } from '../../support/made-up-runs.js';

const specs = specsOf({ seeds: upTo(10) });
/** A number is the evaluations of a solved run, and a word the outcome of another. */
const runsOf = (results, more) =>
  results.map((result, k) =>
    madeUpRun(specs[k], {
      ...(typeof result === 'number' ? { evaluations: result } : { outcome: result }),
      ...more,
    }),
  );
const seedsOf = (pairs) => pairs.map((pair) => pair.new.spec.seed);

describe('the interval', () => {
  // From scipy.stats.t.ppf(0.975, degrees).
  test.each([
    [1, 12.706204736174694],
    [2, 4.302652729749462],
    [3, 3.1824463052837078],
    [4, 2.7764451051977934],
    [9, 2.262157162798205],
    [30, 2.0422724563012378],
    [687, 1.9634230603639027],
    [99999, 1.9599877077718442],
  ])("has Student's quantile at %d degrees of freedom", (degrees, quantile) =>
    expect(studentQuantile(0.95, degrees)).toBeCloseTo(quantile, 9),
  );

  test('covers the true mean 95% of the time, with only four problems', () => {
    const random = randomNumbers(1);
    const normal = () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
    const intervals = upTo(4000).map(() =>
      geometricMeanInterval(upTo(4).map(() => [1.2 * Math.exp(normal())])),
    );
    const covered = intervals.filter(([low, high]) => low <= 1.2 && 1.2 <= high).length;
    expect(Math.abs(covered / 4000 - 0.95)).toBeLessThan(0.012);
  });
});

describe('compareRuns', () => {
  test('counts each kind of pair, and takes the mean where both succeed', () => {
    const before = runsOf([100, 100, 120, 100, 60, 150, 80, 5, 'error', 'crashed']);
    const after = runsOf([110, 95, 300, 100, 42, 180, 77, 'not-stationary', 9000, 'error']);
    const comparison = compareRuns(before, after.toReversed());
    expect(comparison).toMatchObject({ wins: 3, losses: 3, ties: 1, unpaired: [] });
    const { newlyFailed, newlySolved, regressions, ratio, interval } = comparison;
    expect([newlyFailed, newlySolved, regressions].map(seedsOf)).toEqual([[8], [9], [3, 6, 1]]);
    // From SciPy's gmean, and the confidence_interval of ttest_1samp on the logarithms.
    expect([ratio, ...interval]).toEqual(
      [1.1127328343627498, ...[0.7726350469449724, 1.6025345543989316]].map((value) =>
        expect.closeTo(value, 12),
      ),
    );
  });

  test('has no interval for one ratio, and no mean for none', () => {
    expect(compareRuns(runsOf([0]), runsOf([4]))).toMatchObject({ ratio: 4, interval: null });
    expect(compareRuns(runsOf([5]), runsOf(['error']))).toMatchObject({ ratio: null, interval: null });
  });

  test('takes another stationary point for a success, unless it is told not to', () => {
    const sides = [runsOf([100]), runsOf(['other-stationary-point'])];
    expect(compareRuns(...sides).newlyFailed).toHaveLength(0);
    expect(compareRuns(...sides, { success: 'solved' }).newlyFailed).toHaveLength(1);
  });

  test('counts only the last version, and the last of repeated runs', () => {
    const after = [
      ...runsOf([1, 1], { solverVersion: 'a' }),
      ...[7, 20].flatMap((cost) => runsOf([cost], { solverVersion: 'b' })),
    ];
    expect(compareRuns(runsOf([10, 10]), after)).toMatchObject({ ratio: 2, unpaired: [{ side: 'old' }] });
  });

  test('says what it could not pair', () => {
    const after = runsOf([10, 10, 10]);
    after[1].tolerances.gradient = 1e-3;
    const { pairs, unpaired } = compareRuns(runsOf([10, 10]), after);
    expect(seedsOf(pairs)).toEqual([1]);
    expect(unpaired.map(({ problem, side, reason }) => [problem, side, reason])).toEqual([
      ['tridia, n = 20, seed 2', 'old', 'other-settings'],
      ['tridia, n = 20, seed 2', 'new', 'other-settings'],
      ['tridia, n = 20, seed 3', 'new', 'missing'],
    ]);
  });

  test.each([
    [runsOf([1, 1]).slice(1), 'no problem in common'],
    [runsOf([1], { budget: { evaluations: 5, seconds: 1 } }), 'differ in their budgets'],
    [[...runsOf([1]), ...runsOf([1], { solver: 'other' })], 'newRuns must hold the runs of one solver'],
    [[], 'is empty'],
    ['runs.jsonl', 'must be an array of runs'],
  ])('refuses what it cannot compare (%#)', (after, words) =>
    expect(() => compareRuns(runsOf([1]), after)).toThrow(words),
  );
});
