import { describe, expect, test } from 'vitest';
import { spg } from '../../../src/benchmark/index.js';
import { expandSuite } from '../../../src/benchmark/suites/expand.js';
import { generate } from '../../../src/core/index.js';
import { stream } from '../../../src/core/support/random.js';

/** x[0] and x[1] are on their lower bounds, x[2] on its upper, and the rest are free. All of xbar is 1. */
const separable = (more = {}) =>
  generate({
    base: { formula: 'sum(i=1..n){ (x[i] - 1)^2 }' },
    n: 6,
    partition: { lower: [0, 1], upper: [2] },
    bounds: { lower: 1, upper: 1, gap: 0.5 },
    ...more,
  });

function moved(problem, changes) {
  return Object.assign(problem.solution.x.slice(), changes);
}

describe('explain', () => {
  const problem = separable();
  const { lower, upper } = problem;
  const explain = (changes, tolerances) => problem.explain(moved(problem, changes), tolerances);

  test('names free variables that are stuck on a bound', () => {
    expect(explain({ 3: upper[3], 5: upper[5] })).toBe(
      '2 free variables are stuck on their upper bound with the negative gradient pointing inward, such as x[3]. ' +
        'The projected gradient is 1 at x[3], and 2e-5 is needed.',
    );
    expect(explain({ 4: lower[4] })).toMatch(/^The free variable x\[4\] is stuck on its lower bound/);
    expect(explain({ 3: upper[3], 4: lower[4], 0: upper[0] })).toMatch(
      /^3 variables are stuck on a bound \(1 lower, 2 upper\)/,
    );
  });

  test('does not blame a variable for the bound that it has at xbar', () => {
    const coupled = separable({ base: { formula: 'sum(i=1..n){ (x[i] - 1)^2 } + 100*(x[3] - x[4])^2' } });
    expect(coupled.explain(moved(coupled, { 3: 0.75 }))).toMatch(/^x\[3\] is 0.25 from the solution/);
  });

  test('names bounds that were missed, but only where they are a cause', () => {
    expect(explain({ 2: 0.75 })).toMatch(/^x\[2\] belongs on its upper bound, but is 0.25 away\./);
    expect(explain({ 0: 1.1, 1: 1.2 })).toMatch(
      /^2 variables that belong on their lower bound .* x\[0\].* 0.1 away/,
    );
    expect(explain({ 0: 1 + 1e-6, 4: 1.0001 })).toBe(
      'The projected gradient is 2e-4 at x[4], and 2e-5 is needed.',
    );
  });

  test('gives the gradient beside the tolerance, with digits that tell them apart', () => {
    expect(explain({ 4: 1 + 3e-9 }, { gradient: 1e-9 })).toBe(
      'The projected gradient is 6e-9 at x[4], and 2e-9 is needed.',
    );
    expect(explain({ 4: 1 + 1.0001e-5 })).toContain('is 2.0002e-5 at x[4], and 2e-5 is needed');
  });

  test('gives plain numbers on a scaled problem', () => {
    const scaled = separable({ transform: { factor: 1e6 } });
    expect(scaled.explain(moved(scaled, { 4: 1.0001 }))).toBe(
      'The gradient is 200 at x[4], and 20 is needed.',
    );
  });

  test('counts only the variables whose violation is not forgiven', () => {
    expect(explain({ 0: 1 - 1e-10, 2: 1.5 })).toBe('x[2] lies outside the box, 0.5 above its upper bound.');
    expect(explain({ 0: 1 - 1e-10, 1: 0 }, { feasibility: 0 })).toBe(
      '2 variables lie outside the box, such as x[1], which is 1 below its lower bound.',
    );
    expect(explain({ 1: NaN, 3: Infinity, 4: 9 })).toBe(
      '2 variables are not finite, such as x[1], which is NaN.',
    );
  });

  test('knows the start and the solution', () => {
    expect(problem.explain(problem.x0)).toMatch(/^The point is still the start: 4 variables are stuck/);
    const inside = generate({ base: 'tridia', n: 10, start: 'interior' });
    expect(inside.explain(inside.x0)).toMatch(/^The point is still the start\./);
    expect(explain({})).toBe('The point is solved.');
  });

  test('tells a flat place from a large gradient', () => {
    expect(explain({ 4: 1.25 }, { gradient: 1, distance: 1e-3, value: 1e-6 })).toBe(
      'The projected gradient of 0.5 is within its limit in the units of this problem, which for f is 1, but the point is not at the solution, and f is 0.063 above f*. ' +
        'x[4] is 0.25 from the solution, where 0.001 counts as near.',
    );
  });

  // The derivative is 12 x (x - 1) (x - 3), and f is 0, 5 and -27 at its zeros.
  test.each([
    [3, 0, /^The point appears to be another local minimiser, and f is 27 above f\*\. x\[0\] is 3 from/],
    [3, 1, /^The point is a saddle or a maximum, and f is 32 above f\*/],
    [
      0,
      3,
      /^f is 27 below f\*, so the known solution is not the global minimiser\. The projected gradient of 0 is within its limit/,
    ],
    [0, 2.5, /^f is 20 below f\*.* The gradient is /],
  ])('describes other levels: xbar %d, x %d', (minimiser, x, words) => {
    const wells = generate({
      base: { formula: '3*x[1]^4 - 16*x[1]^3 + 18*x[1]^2', solution: [minimiser] },
      n: 1,
      partition: { lower: 0, upper: 0 },
      bounds: { lower: 1, upper: 1, gap: 10 },
    });
    expect(wells.explain([x])).toMatch(words);
  });

  test('checks its arguments, and moves no counter', () => {
    expect(() => problem.explain([1])).toThrow(/x/);
    expect(() => explain({}, { gradiant: 1 })).toThrow(/gradient/);
    problem.explain(problem.x0);
    expect(Object.values(problem.counters)).toEqual([0, 0, 0, 0, 0]);
  });
});

const WORDS_OF_REASON = {
  bounds: /outside the box/,
  'not-finite': /^f is (NaN|-?Infinity)/,
  gradient: /is needed\.$/,
  distance: /(meets the tolerance|is within its limit|is small beside).*counts as near/,
  'lower-value': /below f\*, so/,
  saddle: /saddle/,
  'local-minimiser': /another local minimiser/,
  undecided: /of unknown kind/,
};

function* pointsOf(problem) {
  const { solution, project, lower, upper } = problem;
  const draw = stream(1, 'points');
  for (const reach of [1e-15, 1e-9, 1e-6, 1e-3, 1]) {
    const x = solution.x.map((centre, i) => centre + reach * (2 * draw(i) - 1));
    yield x;
    yield project(x);
  }
  for (const bound of [lower, upper])
    yield solution.x.map((centre, i) => (Number.isFinite(bound[i]) && draw(i) < 0.5 ? bound[i] : centre));
  for (const maxEvaluations of [5, 300]) yield spg(problem, { maxEvaluations }).x;
}

test('explanations agree with the verdicts, and with plain arithmetic, across the edge cases', () => {
  const reasons = new Set();
  for (const spec of expandSuite('edge').specs.filter(({ n, evaluation }) => n <= 200 && !evaluation)) {
    const problem = generate(spec);
    const trials = [...pointsOf(problem)].flatMap((x) => [
      [x],
      [x, { gradient: 1, distance: 1e-4, value: 1e-9 }],
    ]);
    for (const [x, tolerances] of trials) {
      const { reason, activeSet, projectedGradientNorm, infeasibility } = problem.verify(x, tolerances);
      const text = problem.explain(x, tolerances);
      reasons.add(reason);
      expect(text).toMatch(WORDS_OF_REASON[reason] ?? /^The point is solved\.$/);
      expect(text).not.toMatch(/undefined|NaN at|["\\]|^0 /);

      const numberIn = (pattern) => Number(pattern.exec(text)?.[1]);
      const missed = numberIn(/^(\d+) variables that belong/);
      if (missed) expect(missed).toBe(activeSet.missed);
      const stuck = numberIn(/^(\d+) (?:free )?variables are stuck/);
      if (stuck) {
        const reach = (i) => 1e-3 * Math.max(1, Math.abs(x[i]));
        const pushedInward = problem
          .gradient(x)
          .filter(
            (slope, i) =>
              slope !== 0 && Math.abs(x[i] - problem[slope < 0 ? 'lower' : 'upper'][i]) <= reach(i),
          );
        expect(stuck).toBeLessThanOrEqual(pushedInward.length);
      }
      const excess = numberIn(/(\S+) (?:below its lower|above its upper)/);
      if (excess) expect(excess).toBeLessThan(1.05 * infeasibility);

      const gradient = numberIn(/The projected gradient is (\S+) at/);
      if (!gradient) continue;
      const i = numberIn(/ at x\[(\d+)\]/);
      const step = Math.abs(x[i] - problem.project(problem.gradient(x).map((slope, j) => x[j] - slope))[i]);
      expect(gradient / step).toBeCloseTo(1, 1);
      expect(gradient).toBeLessThan(1.05 * projectedGradientNorm);
      expect(gradient).toBeGreaterThan(numberIn(/and (\S+) is needed/));
    }
  }
  expect([...reasons]).toEqual(expect.arrayContaining([null, 'bounds', 'gradient', 'distance']));
});
