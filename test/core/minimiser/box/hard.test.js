// Problems on which a search for the solution on a box goes wrong most easily. The answers are exact, or from mpmath.
import { describe, expect, test } from 'vitest';
import { generate } from '../../../../src/core/index.js';
import { errorOf, expectClose, maxNorm } from '../../../support/numbers.js';
import { trueErrorOf } from '../../formula/fits.js';

const on = (formula, n, lower, upper, start) =>
  generate({ base: { formula, start }, n, box: { lower, upper } });

function fit(model, t, y, start, box) {
  return generate({
    base: { formula: `sum(i=1..length(y)){ (${model} - y[i])^2 }`, data: { t, y }, start },
    box,
  });
}

const POWER_LAW = 'x[1]*(x[2] + t[i])^(-1/x[3])';
const PEAK = 'x[1]/x[2]*exp(-0.5*((t[i] - x[3])/x[2])^2)';

describe('exact data give the exact active set', () => {
  test.each([2, 4, 6, 8, 10, 12])('in a nonnegative polynomial fit with %i coefficients', (n) => {
    const x = Array.from({ length: n }, (_, j) => j % 2);
    const A = Array.from({ length: 21 }, (_, t) => x.map((_, j) => t ** j));
    const y = A.map((row) => row.reduce((sum, entry, j) => sum + entry * x[j], 0));
    const formula = 'sum(i=1..21){ (sum(j=1..n){ A[i,j]*x[j] } - y[i])^2 }';
    const problem = generate({ base: { formula, data: { A, y } }, n, box: { lower: 0 } });
    const { solution, partition } = problem;
    expect([...partition.lower]).toEqual([...x.keys()].filter((j) => x[j] === 0));
    expect([solution.guarantee, maxNorm(solution.lowerMultipliers)]).toEqual(['unique', 0]);
    expect(trueErrorOf(problem, { x })).toBeLessThanOrEqual(Math.min(solution.error, n <= 10 ? 3e-7 : 1e-2));
  });

  test.each([
    ['(x[1] + x[2] - 1)^2 + (x[1] + 2*x[2] - 2)^2', 0, undefined, 0],
    [
      'P(k,l) = l - k*log(l) + lgamma(k+1); f = 2*(P(9e6, 2e4*x[1] + 9e6*x[2]) + P(9, 9*x[2]))',
      [0, 1e-10],
      [100, 10],
      1,
    ],
  ])('in %s', (formula, lower, upper, start) => {
    const { solution, partition, verify } = on(formula, 2, lower, upper, start);
    expectClose(solution.x, [0, 1], 1e-15);
    expect([[...partition.lower], solution.lowerMultipliers[0]]).toEqual([[0], 0]);
    expect(verify([0, 1])).toMatchObject({ status: 'solved', activeSet: { identified: true } });
  });

  test('and a fixed variable whose slope is rounding has no multiplier', () => {
    const { solution } = on('(x[1]/3 - x[2])^2 + (7*x[2] - 0.7)^2', 2, [0.3, null], [0.3, null], 0);
    expect([solution.lowerMultipliers[0], solution.upperMultipliers[0]]).toEqual([0, 0]);
  });

  test('but a variable that is truly a little inside stays there', () => {
    const { solution } = on(
      '(x[1] + x[2] - 1 - 1e-12)^2 + (x[1] + 2*x[2] - 2 - 1e-12)^2',
      2,
      0,
      undefined,
      0,
    );
    expectClose(solution.x[0], 1e-12, 1e-2);
  });
});

// prettier-ignore
test.each([
  [POWER_LAW, [1, 2, 3, 4, 5, 6], [41.4981045, 41.22643, 40.9591586, 40.6961773, 40.437377, 40.1826523],
    [810, 90, 1], [900.013245676, 100.0004063075, 1.49999413231], 1e-11],
  [POWER_LAW, [0.5, 1, 1.5, 2, 2.5, 3], [16.9587295, 16.8205719, 16.6851942, 16.5525078, 16.4224283, 16.2948747],
    [180, 36, 1], [200.0018064, 40.00011871, 1.499995697], 1e-9],
  [PEAK, Array.from({ length: 11 }, (_, k) => 200 + 10 * k),
    [0.001, 0.001, 0.002, 0.058, 0.813, 2.424, 1.517, 0.2, 0.006, 0.001, 0.001],
    [1, 10, 300], [20.01703738, 8.005228776, 251.9980143], 1e-9],
])('a box that is inactive changes nothing in a fit of %s', (model, t, y, start, x, tolerance) => {
  const { solution, warnings } = fit(model, t, y, start, { lower: 0 });
  x.forEach((entry, i) => expectClose(solution.x[i], entry, tolerance));
  expect([solution.guarantee, warnings.join()]).toEqual(['local', expect.not.stringContaining('only known')]);
});

test('a quotient that keeps falling as its parameters grow together has no minimiser', () => {
  const model = 'x[1]*(t[i]^2 + t[i]*x[2])/(t[i]^2 + t[i]*x[3] + x[4])';
  const [t, y] = [
    [8, 4, 2, 1, 0.5, 0.25],
    [1, 0.95, 0.85, 0.7, 0.45, 0.25],
  ];
  expect(errorOf(() => fit(model, t, y, [30, 30, 30, 30], { lower: [10, 0, 0, 0] })).code).toBe('unbounded');
});

test.each([6, 14, 20, 22])('sums of powers up to %i are fitted to their rounding', (n) => {
  const formula = 'sum(i=1..n){ (sum(j=1..n){ x[j]^i } - (1 + 2*2^i + 3^i))^2 }';
  const { value, guarantee } = on(formula, n, 0, 4, 2).solution;
  // The minimum is 0. One ulp of the variable at 3 changes the last residual by this much.
  const lastBit = n * 3 ** (n - 1) * 2 * Number.EPSILON;
  expect(value).toBeLessThan((100 * lastBit) ** 2);
  // It has a double root, and so is not strict.
  expect(guarantee).toBe('stationary');
});

describe('on a finite box', () => {
  test('a thousand concave variables all reach their bounds', () => {
    const { solution, partition } = on('sum(i=1..n){ -i*x[i]^2 }', 1000, 0, 1e6, 1);
    expect([partition.upper.length, solution.guarantee]).toEqual([1000, 'local']);
  });

  test.each([
    ['tanh(x[1])', 0, [-30]],
    ['tanh(x[1])', 25, [-30]],
    ['tanh(x[1]) - tanh(2*x[2]) + (x[3] - 1)^2', 0, [-30, 30, 1]],
    ['tanh(x[1] + x[2])', 0, [-30, -30]],
  ])('%s is followed from %i across its plateau', (formula, start, x) => {
    expectClose(on(formula, x.length, -30, 30, start).solution.x, x, 1e-15);
  });

  test('a refusal does not suggest that there is no minimiser', () => {
    const formula = 'sum(i=1..n-1){ 100*(x[i+1] - x[i]^2)^2 + (1 - x[i])^2 } + abs(x[1] - 0.3)*1e3';
    const { message } = errorOf(() => on(formula, 4, -50, 50, -1));
    expect(message).toMatch(/^base could not be minimised from this start/);
    expect(message).not.toMatch(/no minimiser|none|unbounded|runs off|ran off/);
  });
});

test('a narrow valley that curves is followed to its end', () => {
  // CUTEst's PALMER7A, by Gould, Orban and Toint.
  // prettier-ignore
  const [t, y] = [
    [0, 0.139626, 0.261799, 0.436332, 0.565245, 0.512942, 0.610865, 0.785398, 0.959931, 1.134464, 1.308997, 1.48353, 1.658063],
    [4.419446, 3.564931, 2.139067, 0.404686, 0, 0.035152, 0.146813, 2.718058, 9.474417, 26.132221, 41.451561, 72.283164, 117.630959],
  ];
  const model = 'sum(k=1..4){ x[k]*t[i]^(2*k-2) } + x[5]/(x[6] + t[i]^2)';
  const { solution } = fit(model, t, y, [1, 1, 1, 1, 1, 1], { lower: [null, null, null, null, 1e-5, 1e-5] });
  expectClose(solution.value, 10.334855655645514, 1e-11);
  expect(solution.guarantee).toBe('local');
});

describe('a logarithm that falls towards a bound', () => {
  test.each(['log(x[1])', '0.1*log(x[1])', '2*log(x[1])', '0.5*log(x[1]) - 3*log(1 - x[1])'])(
    'has no minimiser if that is 0: %s',
    (formula) => {
      const { code, message } = errorOf(() => on(formula, 1, 0, 1, 0.5));
      expect(code).toBe('not-converged');
      expect(message).toContain('f falls towards a bound of variable 0');
    },
  );

  test.each([1e-100, 1e-200, 1e-300])('ends on a bound of %d, with its own slope', (lower) => {
    const { solution, warnings } = on('log(x[1])', 1, lower, 1, 1);
    expect([solution.x[0], solution.guarantee]).toEqual([lower, 'local']);
    expectClose(solution.lowerMultipliers[0] * lower, 1, 1e-15);
    expect(warnings.join()).not.toContain('kink');
  });
});

describe('a logistic regression on separable data', () => {
  const within = (limit, t) =>
    generate({
      base: {
        formula: 'sum(i=1..4){ softplus(-s[i]*(x[1]*t[i] + x[2])) }',
        data: { s: [-1, -1, 1, 1], t },
        start: [0, 0],
      },
      box: { lower: -limit, upper: limit },
    });

  test('is followed to its bound while f does not underflow', () => {
    const { x, guarantee } = within(500, [-2, -1, 1, 3]).solution;
    expect([x[0], guarantee]).toEqual([500, 'unique']);
    expect(Math.abs(x[1])).toBeLessThan(1e-12);
  });

  test('is refused beyond that, or has no error bound', () => {
    expect(errorOf(() => within(1000, [-2, -1, 1, 3])).message).toContain('a smaller box');
    const { solution, warnings } = within(10, [-200, -100, 100, 300]);
    expect(solution).toMatchObject({ value: 0, guarantee: 'global', error: Infinity });
    expect(warnings.join()).toContain('no error bound');
  });
});

test.each([500, 2000])(
  'a solution that decays towards its bound until it underflows is found: n = %d',
  (n) => {
    const formula = '(x[1] - 1)^2 + sum(i=1..n){ x[i]^2 } + sum(i=2..n){ (x[i] - x[i-1])^2 }';
    const { solution } = generate({ base: { formula, start: 1 }, n, box: { lower: 0 } });
    // The entries are the powers of this root of r^2 - 3r + 1.
    const ratio = (3 - Math.sqrt(5)) / 2;
    expect(solution.guarantee).toBe('unique');
    expect(solution.error).toBeLessThan(1e-8);
    for (const i of [0, 10, 200]) expect(solution.x[i] / ratio ** (i + 1)).toBeCloseTo(1, 10);
    expect(Math.max(...solution.lowerMultipliers)).toBe(0);
  },
);
