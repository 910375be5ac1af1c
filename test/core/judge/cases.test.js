// Points that are easy to misjudge, on problems with a box of the user's own.
import { describe, expect, test } from 'vitest';
import { isFalseClaim } from '../../../src/benchmark/run/types.js';
import { projectedNewtonCg, runSolver } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';

const problemOf = (formula, [lower, upper], start, data) =>
  generate({ base: { formula, data }, box: { lower, upper }, start });

function findingAt({ verify }, x) {
  const { status, reason } = verify(x);
  return status === 'other-stationary-point' ? reason : status;
}

const ABOVE = (lower) => [lower, Infinity];

const variance = () =>
  problemOf('sum(i=1..6){ log(x[2]) + (y[i] - x[1])^2/x[2] }/2', ABOVE([-Infinity, 1e-12]), [0, 1], {
    y: [10, -12, 4, 15, -7, 2].map((entry) => entry * 1e-4),
  });

describe('a wrong point is not solved, and a converged one is', () => {
  const rate = (start) =>
    problemOf('sum(i=1..5){ x[1]*t[i] - log(x[1]) }', ABOVE(1e-12), [start], {
      t: [4e5, 7e5, 1e6, 1.2e6, 1.7e6],
    });
  const slope = () =>
    problemOf('sum(i=1..4){ (x[1]*t[i] - y[i])^2 }', ABOVE(0), [1], {
      t: [1e5, 5e5, 1e6, 2e6],
      y: [0.1, 0.5, 1, 2.1],
    });
  const binding = () =>
    problemOf('sum(i=1..5){ (c[i]/(c[i] + x[1]) - y[i])^2 }', [0, 1], [0.1], {
      c: [1e-7, 3e-7, 1e-6, 3e-6, 1e-5],
      y: [0.09, 0.23, 0.5, 0.75, 0.91],
    });
  const counts = `P(k,l) = l - k*log(l) + lgamma(k+1)
    f = 2*(P(9e6, 2e4*x[1] + 9e6*x[2]) + P(9, 9*x[2]))`;

  // prettier-ignore
  test.each([
    ['a slope of 1e-6', slope, [[0], [9e-6]]],
    ['a rate of 1e-6', () => rate(1), [[1e-7], [9e-6]]],
    ['that rate from nearer by', () => rate(0.01), [[1e-7], [9e-6]]],
    ['a probability of 3e-6', () => problemOf('-3*log(x[1]) - (1e6 - 3)*log(1 - x[1])', [1e-12, 0.999], [0.5]), [[1e-5]]],
    ['a concentration of 1e-6', binding, [[1e-5]]],
    ['a variance of 1e-6', variance, [[2e-4, 9e-6]]],
    ['a multiplier of 1e6', () => problemOf('1e6*x[1] + (x[2] - 1)^2', [[0, -5], [1, 5]], [0.5, 0]), [[9e-6, 1]]],
    ['the same on a bound of 1', () => problemOf('1e6*x[1] + (x[2] - 1)^2', [[1, -5], [2, 5]], [2, 0]), [[1 + 9e-6, 1]]],
    ['a signal beside a large background', () => problemOf(counts, [[0, 1e-10], [100, 10]], [1, 1]), [[0.1, 1 - 0.1/450]]],
    ['an xbar of 0 from far away', () => problemOf('sqrt(1 + x[1]^2)', [-1e7, 1e7], [1e6]), [[500], [0.02]]],
    ['a steep wall from far away', () => problemOf('x[1]^2 + x[1]^4', [-1e7, 1e7], [1e6]), [[1], [0.02]]],
  ])('%s', (_, make, wrongPoints) => {
    const problem = make();
    for (const x of wrongPoints) expect(findingAt(problem, x), `${x}`).toBe('not-stationary');
    const converged = problem.project(problem.solution.x.map((entry) => entry * (1 + 1e-12) + 1e-20));
    expect(findingAt(problem, converged)).toBe('solved');
  });

  test('a large multiplier in the catalogue', () => {
    const spec = { base: 'tridia', n: 3, partition: { lower: [0] }, multipliers: { values: 1e6 } };
    const problem = generate(spec);
    const { x } = problem.solution;
    expect([9e-7, 1e-12].map((room) => findingAt(problem, x.with(0, x[0] + room)))).toEqual([
      'not-stationary',
      'solved',
    ]);
  });

  test.each([1e3, 1e6, 2e7])('an offset of %d hides no slope, from any start', (offset) => {
    const formula = `sum(i=1..5){ (x[1] + x[2]*i - (${offset} + 2*i))^2 }`;
    for (const start of [
      [0, 0],
      [offset, 1],
      [1, 1e6],
    ]) {
      const problem = problemOf(formula, ABOVE(-Infinity), start);
      const findings = [0, 2.04, 2 + 1e-6].map((slope) =>
        findingAt(problem, [offset + 3 * (2 - slope), slope]),
      );
      expect(findings).toEqual(['not-stationary', 'not-stationary', 'solved']);
    }
  });

  const line = (slope) => `sum(i=1..5){ (x[1] + x[2]*i - (1.7e9 + ${slope}*i))^2 }`;
  const offsets = Array.from({ length: 11 }, (_, k) => 1.7e9 + 10 * (k + 2));
  const inJavaScript = {
    n: 2,
    solution: [1e8, 1],
    value: ([a, b]) => (a - 1e8) ** 2 + (b - 1) ** 2,
    gradient: ([a, b]) => [2 * (a - 1e8), 2 * (b - 1)],
  };

  // prettier-ignore
  test.each([
    ['a time stamp', { base: { formula: line(2) }, n: 2, box: {} }, [1.7e9 + 6, 0]],
    ['the slope on a bound', { base: { formula: line(3) }, box: { upper: [null, 2] } }, [1.7e9 + 9, 0]],
    [
      'eleven offsets',
      { base: { formula: 'sum(k=2..n, i=1..5){ (x[k] + x[1]*i - (1.7e9 + 10*k + 2*i))^2 }' }, n: 12, box: {} },
      [0, ...offsets.map((offset) => offset + 6)],
    ],
    [
      'a redundant parameter',
      { base: { formula: 'sum(i=1..5){ (x[1] + (x[2] + x[3])*i - (1e7 + 2*i))^2 }', solution: [1e7, 1, 1] }, box: {} },
      [1e7 + 6, 0, 0],
    ],
    ['a base in JavaScript', { base: inJavaScript, box: {} }, [1e8, 0]],
    ['a parameter of 0', { base: { formula: '(x[1] - 1e8)^2 + sin(x[2])^2', solution: [1e8, 0] }, box: {}, start: [0, 0.3] }, [1e8, 0.3]],
  ])('nor with %s', (_, spec, x) => expect(findingAt(generate(spec), x)).toBe('not-stationary'));

  test('nor the wells of another variable', () => {
    const problem = problemOf('(x[1] - 1e8)^2 + (x[2]^2 - 1)^2 + 0.1*x[2]', ABOVE(-Infinity), [0, 0]);
    const findings = [0.9872574766623533, 0.02501565437032765, 2].map((x) => findingAt(problem, [1e8, x]));
    expect(findings).toEqual(['local-minimiser', 'saddle', 'not-stationary']);
  });

  test.each([2 ** -4, 2 ** -7, 2 ** -14])('nor the deviation of time stamps that jitter by %d', (jitter) => {
    const y = [-2, -1, 0, 1, 2].map((k) => 1.7e9 + k * jitter);
    const formula = 'sum(i=1..5){ log(x[2]) + (y[i] - x[1])^2/(2*x[2]^2) }';
    const problem = problemOf(formula, ABOVE([-Infinity, 1e-12]), [1, 1], { y });
    const findings = [1, 0.1, 1.02, 1e4].map((times) =>
      findingAt(problem, [1.7e9, times * Math.SQRT2 * jitter]),
    );
    expect(findings).toEqual(['solved', 'not-stationary', 'not-stationary', 'not-stationary']);
  });

  test('nor the maximum of a variable that starts at its solution, 0', () => {
    const base = { formula: '(x[1] - 1e8)^2 + sin(x[2])^2', solution: [1e8, 0] };
    const problem = generate({ base, box: {}, start: [0, 0] });
    expect([Math.PI / 2, 1].map((x) => findingAt(problem, [1e8, x]))).toEqual(['saddle', 'not-stationary']);
  });

  test('nor a step outside the box', () => {
    const problem = problemOf('(x[1] - 1e6)^2 + x[2]', ABOVE([-Infinity, 0]), [0, 0]);
    const findings = [-900, -1e-6, -1e-12].map((x) => findingAt(problem, [1e6, x]));
    expect(findings).toEqual(['infeasible', 'infeasible', 'solved']);
  });

  test('a parameter whose true value is 0 asks for no more digits than the others', () => {
    const t = Array.from({ length: 12 }, (_, k) => 0.3 * k);
    const y = t.map((time) => 2.1 * Math.exp(-0.7 * time));
    const formula = 'sum(i=1..12){ (x[1]*exp(-x[2]*t[i]) + x[3] - y[i])^2 }';
    const problem = problemOf(formula, ABOVE(-Infinity), [1, 1, 0], { t, y });
    expect(findingAt(problem, [2.1 + 1e-7, 0.7, 1e-7])).toBe('solved');
  });

  test('a peak at a time of 1.7e9 must be placed within its width', () => {
    const centre = 1.7e9;
    const t = Array.from({ length: 21 }, (_, k) => centre + k - 10);
    const y = t.map((time) => 3 * Math.exp(-(((time - centre) / 2) ** 2)));
    const formula = 'sum(i=1..21){ (x[1]*exp(-((t[i] - x[2])/x[3])^2) - y[i])^2 }';
    const problem = problemOf(formula, ABOVE(0), [2, centre + 1, 3], { t, y });
    const findings = [0.5, 0.01, 1e-6].map((late) => findingAt(problem, [3, centre + late, 2]));
    expect(findings).toEqual(['not-stationary', 'not-stationary', 'solved']);
  });
});

describe('a point on a slope is not stationary', () => {
  test('where the curvature is far below that at xbar', () => {
    expect(findingAt(variance(), [2.2e-4, 2e-5])).toBe('not-stationary');
  });

  test('in a variable whose unit a large offset has made wide', () => {
    const formula = 'sum(i=1..5){ log(x[2]) + (1.7e12 + i - 3 - x[1])^2/(2*x[2]^2) }';
    const problem = problemOf(formula, ABOVE([-Infinity, 1e-12]), [1, 1]);
    expect(findingAt(problem, [1.7e12 + 14, 14])).toBe('not-stationary');
  });

  test('however near its bound is', () => {
    const problem = problemOf('log(x[1])', [1e-12, 1], [0.5]);
    for (const x of [1e-11, 1e-6, 1e-4, 0.9]) expect(findingAt(problem, [x])).toBe('not-stationary');
  });

  test('at a kink on a bound, where the slope from inside counts', () => {
    const problem = problemOf('(abs(x[1]) - 1)^2', [-2, 0], [-1.5]);
    expect(problem.verify([0])).toMatchObject({ status: 'not-stationary', reason: 'gradient' });
  });

  test('on the floor of a curved valley', () => {
    const problem = problemOf('1e8*(x[2] - x[1]^2)^2 + (1 - x[1])^2', [-5, 5], [1.2, 1]);
    for (const a of [0.99, 0.5, -0.5]) expect(findingAt(problem, [a, a * a])).toBe('not-stationary');
  });
});

describe('a good point is not failed', () => {
  test('at a minimiser of the same value', () => {
    const problem = problemOf('x[1]^2 + x[2]^2 + 25*(sin(x[1])^2 + sin(x[2])^2)', [-5, 5], [1, 2]);
    const [first, second] = problem.solution.x;
    expect(Math.abs(first - second)).toBeGreaterThan(1);
    expect(findingAt(problem, [second, first])).toBe('solved');
  });

  test('with the two decays of a fit swapped', () => {
    const t = Array.from({ length: 30 }, (_, k) => k / 3);
    const y = t.map((time) => 1e6 * Math.exp(-time) + 2e4 * Math.exp(-time / 7));
    const formula = 'sum(i=1..30){ (x[1]*exp(-t[i]/x[2]) + x[3]*exp(-t[i]/x[4]) - y[i])^2 }';
    const problem = problemOf(formula, ABOVE(0.01), [9e5, 1.2, 1e4, 5], { t, y });
    expect(findingAt(problem, [2e4, 7, 1e6, 1])).toBe('solved');
    expect(findingAt(problem, [2e4, 7.1, 1e6, 1])).toBe('not-stationary');
  });

  test('at another minimiser where f has no digits left', () => {
    const problem = generate({
      base: 'extended-rosenbrock',
      n: 100,
      multipliers: { degenerate: 0.5 },
      start: 'far',
    });
    const { x } = projectedNewtonCg(problem, { tolerance: 1e-10 });
    const [i] = problem.partition.free.filter((j) => problem.lower[j] < x[j] && x[j] < problem.upper[j]);
    const withSlope = (slope) => x.with(i, x[i] + slope / problem.hessianDiagonal(x)[i]);
    expect(problem.verify(withSlope(5e-5)).projectedGradientNorm).toBeGreaterThan(1e-5);
    expect([5e-5, 0.05].map((slope) => findingAt(problem, withSlope(slope)))).toEqual([
      'local-minimiser',
      'not-stationary',
    ]);
    expect(problem.verify(withSlope(5e-5), { gradient: 9e-6 }).status).toBe('not-stationary');
  });

  test.each([50, 600])(
    'for what it has in the far tail of a solution that decays over %d variables',
    async (n) => {
      const problem = generate({
        base: { formula: 'sum(i=1..n){ 2*x[i]^2 } - sum(i=2..n){ x[i]*x[i-1] } - x[1]' },
        n,
        box: {},
      });
      expect(
        findingAt(
          problem,
          problem.solution.x.map((entry, i) => entry + 3e-10 * Math.sin(i)),
        ),
      ).toBe('solved');
      expect((await runSolver(projectedNewtonCg, problem)).askedTolerance).toBeGreaterThan(1e-12);
    },
  );

  test('for missing a parameter that is only the rounding of the data', () => {
    const y = [1.33333333333, 2.33333333333, 4, 6.33333333333, 9.33333333333];
    const problem = problemOf(
      'sum(i=1..5){ (x[1] + x[2]*i + x[3]*i^2 - y[i])^2 }',
      ABOVE(-Infinity),
      [0, 0, 0],
      { y },
    );
    expect(findingAt(problem, [1, 0, 1 / 3])).toBe('solved');
  });

  test('for a start that is the rounding of 0', () => {
    const problem = problemOf('(x[1] - 1)^2 + x[2]^2', [-5, 5], [3, Math.cos(Math.PI / 2)]);
    expect(findingAt(problem, [1, 1e-7])).toBe('solved');
  });

  test('anywhere in a valley of minimisers that runs through 0', () => {
    const problem = problemOf('sum(a=1..n, b=a+1..n){ (x[a] - x[b])^2 }', [-10, 10], [0.1, 0.2, -0.3, 0]);
    expect(findingAt(problem, [1, 1 + 1e-9, 1, 1])).toBe('solved');
    expect(findingAt(problem, [1, 1.01, 1, 1])).toBe('not-stationary');
  });

  test('nor called a false claim, where a constant has taken the digits of f', async () => {
    const problem = problemOf('1e13 + (x[1] - 1)^2', [-9, 9], [5]);
    const claims = await Promise.all(
      [1.01, 4].map((x) => runSolver(() => ({ x: [x], success: true }), problem)),
    );
    expect(claims.map((run) => [run.outcome, isFalseClaim(run)])).toEqual([
      ['not-stationary', false],
      ['not-stationary', true],
    ]);
  });
});

test('no solver is asked for more than xbar has', () => {
  const t = Array.from({ length: 21 }, (_, k) => k);
  const truth = Array.from({ length: 10 }, (_, j) => 1 + (j % 2));
  const y = t.map((time) => truth.reduce((sum, entry, j) => sum + entry * time ** j, 0));
  const formula = 'sum(i=1..21){ (sum(j=1..n){ x[j]*t[i]^(j-1) } - y[i])^2 }';
  const problem = generate({ base: { formula, data: { t, y } }, n: 10, box: { lower: 0 } });
  const verdict = problem.verify(truth, { gradient: 1e-14, distance: 1e-14 });
  expect(verdict.distance).toBeGreaterThan(1e-10);
  expect(verdict.status).toBe('solved');
});

describe('the words', () => {
  test('blame the variable that is off, and not one that is at its solution', () => {
    const problem = problemOf('(x[1] + x[2] - 1)^2 + (x[2] - 1)^2', [0, 5], [2, 2]);
    const words = problem.explain([0, 0.999]);
    expect(words).toContain('x[1]');
    expect(words).not.toContain('x[0]');
  });

  test('say in which units a large gradient meets the tolerance', () => {
    const problem = problemOf('(x[1] - 1)^2 + 1e8*(x[1] - x[2])^2', [-5, 5], [3, 0]);
    expect(problem.explain([1.1, 1.1])).toMatch(
      /^The projected gradient of 0.2 is within its limit in the units of this problem, which for f is 1e8/,
    );
  });

  test('give the gap of the verdict, or none', () => {
    const problem = problemOf('1e12 + 1e-6*((x[1]^2 - 1)^2 + x[1]/4)', [-2, 2], [1.5]);
    const { x } = projectedNewtonCg({ ...problem, x0: Float64Array.of(-1.03) }, { tolerance: 1e-14 });
    expect(problem.verify(x)).toMatchObject({ reason: 'lower-value', valueGap: 0 });
    expect(problem.explain(x)).toMatch(/^f is below f\*, by less than its rounding/);
  });
});

describe('a point below a solution that was said to be global', () => {
  const spec = {
    base: { formula: '(x[1]^2 - 1)^2 + x[1]/2', start: 1, guarantee: 'global' },
    n: 1,
    partition: { lower: 0, upper: 0 },
    bounds: { gap: 5 },
  };

  test.each([-1.057453770738378, -1.1])('is solved, and blames the solution: %d', async (x) => {
    const run = await runSolver(() => [x], spec);
    expect(run).toMatchObject({ outcome: 'solved', verdict: { reason: 'lower-value' } });
    expect(run.explanation).toMatch(/below f\*, although .* not of the solver/);
  });

  test('is not solved if it is outside the box, or if nothing was claimed', () => {
    expect(generate({ ...spec, bounds: { gap: 1 } }).verify([-1.1]).status).toBe('infeasible');
    const local = generate({ ...spec, base: { ...spec.base, guarantee: undefined } });
    expect(local.verify([-1.1])).toMatchObject({ status: 'not-stationary', reason: 'lower-value' });
  });
});
