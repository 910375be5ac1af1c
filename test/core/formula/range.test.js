// Derivatives where an intermediate would overflow or underflow, or where a zero in the data meets an infinite slope.
import { describe, expect, test } from 'vitest';
import { expectClose, expectEntriesClose, multiply, noise } from '../../support/numbers.js';
import { compiled, denseOf } from './support.js';

/** Gradient, Hessian, diagonal and product, each against what is expected of it. */
function derivativesOf(f, x, gradient, hessian) {
  const n = x.length;
  const v = noise(n);
  const rows = x.map((_, i) => hessian.slice(i * n, (i + 1) * n));
  return [
    [f.gradient(x), gradient],
    [denseOf(f.hessian(x)), hessian],
    [f.hessianDiagonal(x), rows.map((row, i) => row[i])],
    [f.hessianVector(x, v), rows.map((row) => row.reduce((sum, entry, j) => sum + entry * v[j], 0))],
  ];
}

const logistic = (z) => (z < 0 ? Math.exp(z) / (1 + Math.exp(z)) : 1 / (1 + Math.exp(-z)));
const softplus = (z) => Math.max(z, 0) + Math.log1p(Math.exp(-Math.abs(z)));
const bell = (z) => logistic(z) * logistic(-z);

const SIZES = [0, 3, 31, 33, 100, 240, 356, 372, 400, 650, 709.7, 730, 800, 1e5];
const EXPONENTS = SIZES.flatMap((size) => [size, -size]);

describe.each([
  ['log(1 + exp(z))', softplus, logistic, bell],
  ['z + log(exp(-z) + 1)', softplus, logistic, bell],
  ['-log(1/(1 + exp(z)))', softplus, logistic, bell],
  ['-log(1 - 1/(1 + exp(-z)))', softplus, logistic, bell],
  ['-log(1 - exp(z)/(1 + exp(z)))', softplus, logistic, bell],
  ...['1/(1 + exp(-z))', 'exp(z)/(1 + exp(z))', '(1 + exp(-z))^-1', 'exp(z/2)/(exp(z/2) + exp(-z/2))'].map(
    (text) => [text, logistic, bell, (z) => bell(z) * (logistic(-z) - logistic(z))],
  ),
])('%s', (text, value, slope, curvature) => {
  test('is right for every z', () => {
    const f = compiled(`z = 64*x[1]; f = ${text}`, 1);
    for (const z of EXPONENTS) {
      expectClose(f.value([z / 64]), value(z), 1e-14, 1);
      for (const [actual, expected] of derivativesOf(f, [z / 64], [64 * slope(z)], [4096 * curvature(z)]))
        expectClose(actual, expected, 1e-14, 4096);
    }
  });
});

test('the tail of the logistic function keeps its digits', () => {
  const f = compiled('1/(1 + exp(-x[1]))', 1);
  for (const z of [-40, -400, -700])
    for (const [actual, expected] of derivativesOf(f, [z], [Math.exp(z)], [Math.exp(z)]))
      expectClose(actual, expected, 1e-14);
});

describe.each([
  ['written out', 3, 'log(exp(x[1]) + exp(x[2]) + exp(x[3]))'],
  ['over a long sum', 15, 'log(sum(i=1..n){ exp(x[i]) })'],
  ['over a double sum', 28, 'log(sum(i=0..1, j=1..14){ exp(x[14*i + j]) })'],
  ['over listed subscripts', 15, 'log(sum(i=1..n){ exp(x[mod(2*i, n) + 1]) })'],
  ['within a sum', 15, 'sum(k=1..20){ log(sum(i=1..n){ exp(x[i] + k) }) - k }/20'],
  ['with a term beside the sum', 15, 'log(exp(x[1]) + sum(i=2..n){ exp(x[i]) })'],
  ['as a softmax', 15, 'x[1] - log(exp(x[1])/sum(i=1..n){ exp(x[i]) })'],
  ['with a weight of 0', 15, 'log(sum(i=0..n){ min(i, 1)*exp(if i == 0 then 2000 + x[1] else x[i]) })'],
])('log-sum-exp %s', (_, n, formula) => {
  test.each([0, 30, 400, 707, 900, -400, -740, -900])('is right around %d', (centre) => {
    const x = Array.from(noise(n), (entry) => centre + 3 * entry);
    const total = x.reduce((sum, entry) => sum + Math.exp(entry - centre), 0);
    const shares = x.map((entry) => Math.exp(entry - centre) / total);
    const hessian = shares.flatMap((a, i) => shares.map((b, j) => (i === j ? a : 0) - a * b));
    const f = compiled(formula, n);
    expectClose(f.value(x), centre + Math.log(total), 1e-14, 1);
    for (const [actual, expected] of derivativesOf(f, x, shares, hessian))
      expectEntriesClose(actual, expected, 1e-12, 1);
  });
});

test('a largest exponent is found among many tiles', () => {
  const n = 100_001;
  const x = new Float64Array(n).fill(-5000).fill(-1000, n - 2);
  const f = compiled('log(sum(i=1..n){ exp(x[i]) })', n);
  expectClose(f.value(x), Math.LN2 - 1000, 1e-15);
  expectEntriesClose(f.gradient(x).slice(-3), [0, 0.5, 0.5], 1e-15);
});

test('a logistic regression has the right Hessian far from its fit', () => {
  const t = [22, 30, 38, 45, 52, 60, 68, 75];
  const y = [0, 0, 1, 0, 1, 0, 1, 1];
  const f = compiled('z(i) = x[1] + x[2]*t[i]; f = sum(i=1..8){ log(1+exp(z(i))) - y[i]*z(i) }', 2, { t, y });
  for (const slope of noise(300)) {
    const x = [-4, 10 * slope];
    const moment = (power) => t.reduce((sum, at) => sum + at ** power * bell(x[0] + x[1] * at), 0);
    expectClose(denseOf(f.hessian(x)), [0, 1, 1, 2].map(moment), 1e-14, 1e4);
    expectClose(f.hessianVector(x, [1, 2]), multiply(f.hessian(x), [1, 2]), 1e-14, 1e4);
  }
});

describe('without exponentials, an entry is right or not finite', () => {
  // For large x each is a power of x, or its logarithm, to all digits.
  test.each([
    ['log(1 + x[1]^2)', (x) => 2 / x, (x) => -2 / x / x],
    ['log(1 + x[1]^20)', (x) => 20 / x, (x) => -20 / x / x],
    ['log(sum(i=1..20){ i*x[1]^20 })', (x) => 20 / x, (x) => -20 / x / x],
    ['sum(i=1..16){ x[1]^40/16 }^(1/20)', (x) => 2 * x, () => 2],
    ['x[1]^22/(1 + x[1]^20)', (x) => 2 * x, () => 2],
    ['x[1]^2/(1 + x[1]^20)', (x) => -18 * x ** -19, (x) => 342 * x ** -20],
    ['(1 + x[1]^10)^-2', (x) => -20 * x ** -21, (x) => 420 * x ** -22],
    ['atan(x[1]^20)', (x) => 20 * x ** -21, (x) => -420 * x ** -22],
    ['sqrt(1 + x[1]^20)', (x) => 10 * x ** 9, (x) => 90 * x ** 8],
  ])('%s', (formula, slope, curvature) => {
    const f = compiled(formula, 1);
    for (let digits = 3; digits < 300; digits++) {
      const x = (formula.includes('^2)') ? 1e6 : 1) * 10 ** digits;
      for (const [[actual], [expected]] of derivativesOf(f, [x], [slope(x)], [curvature(x)])) {
        if (digits === 3) expect(Number.isFinite(actual)).toBe(true);
        if (Number.isFinite(actual)) expectClose(actual, expected, 1e-11, 1e-260);
      }
    }
  });
});

describe('a term that a zero in the data makes constant adds nothing to the derivatives', () => {
  test.each([
    '(sqrt(x[1]*d[i]) - x[3])^2',
    'x[3]*sqrt(d[i]*x[1]*x[2])',
    'sqrt(d[i]*x[1]^2 + d[i]*x[2]^2)',
    'x[3]*sqrt(sum(j=1..20){ (d[i]*j*x[1] + d[i]*x[2])^2 })',
    '(1/(1 + (d[i]/x[1])^x[2]) - x[3])^2',
    'x[3]/(1 + (x[1]/d[i])^x[2])',
    'x[3]/(1 + (d[i]/x[1])^-x[2])',
    'x[3]/(1 + exp(x[2]*(log(d[i]) - log(x[1]))))',
    'x[3]*exp(-x[1]/d[i])',
    'x[3]*exp(-(d[i]/x[1])^x[2])',
    'x[3]*atan(x[1]/d[i])',
    'x[3]*d[i]^x[2]',
    'd[i]*log(d[i]/x[1])',
  ])('%s', (term) => {
    const x = [1.3, 0.8, 0.6];
    // The limit of the term as the datum goes to 0.
    const [f, limit] = [0, 1e-60].map((first) =>
      compiled(`sum(i=1..3){ ${term} }`, 3, { d: [first, 0.5, 4] }),
    );
    expectClose(f.value(x), limit.value(x), 1e-13);
    for (const [actual, expected] of derivativesOf(f, x, limit.gradient(x), denseOf(limit.hessian(x))))
      expectEntriesClose(actual, expected, 1e-13);
    expect(f.hessian(x).columns).toEqual(limit.hessian(x).columns);
  });

  test.each(['x[3]*(1 - exp(-d[i]*x[1]))^x[2]', 'sqrt(x[3]*log(1 + d[i]*x[1]))*x[2]'])('%s', (term) => {
    const x = [1.3, 0.8, 0.6];
    const [f, rest] = [1, 2].map((from) => compiled(`sum(i=${from}..3){ ${term} }`, 3, { d: [0, 0.5, 4] }));
    for (const [actual, expected] of derivativesOf(f, x, rest.gradient(x), denseOf(rest.hessian(x))))
      expectEntriesClose(actual, expected, 1e-14);
  });

  test('where the zero is an index', () => {
    const f = compiled('sum(i=0..3){ (sqrt(x[1]*i) - i)^2 }', 1);
    expectEntriesClose(f.gradient([1]), [6 - (1 + 2 ** 1.5 + 3 ** 1.5)], 1e-15);
  });

  test('but an infinite slope stays infinite', () => {
    const f = compiled('sum(i=0..3){ sqrt(x[1]*i) }', 1);
    expect(Number.isFinite(f.gradient([0])[0])).toBe(false);
  });
});
