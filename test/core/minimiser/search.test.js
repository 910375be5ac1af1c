// Functions on which Newton's method alone goes wrong. The answers come from working by hand, NumPy or SciPy.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf, expectClose, maxNorm, noise } from '../../support/numbers.js';
import { bare } from '../formula/support.js';

const GUMBEL =
  'y = [110,130,170]; z(i) = (y[i] - x[1])/x[2]; f = sum(i=1..3){ log(x[2]) + z(i) + exp(-z(i)) }';
const HILL = 'd = [0,0.5,1,4]; r = [1,0.6,0.5,0.25]; f = sum(i=1..4){ (1/(1 + (d[i]/x[1])^x[2]) - r[i])^2 }';

test.each([
  ['beside a pole', 'x[1] + 1/x[1]', [3], [1]],
  ['beside a pole', '2*x[1] + 50/x[1]', [40], [5]],
  ['beside a pole', '2*(x[1] - 7) + 50/(x[1] - 7)', [47], [12]],
  ['across tiny curvature', 'log(exp(x[1]-40) + exp(40-x[1]))', [0], [40]],
  ['across tiny curvature', 'exp(x[1] - 1) - x[1]', [-100], [1]],
  ['from a huge gradient', GUMBEL, [0, 1], [124.821988, 19.5636502]],
  ['with a 0 in the data', 'sum(i=0..3){ (sqrt(x[1]*i) - i)^2 }', [1], [2.26230656]],
  ['with a 0 in the data', HILL, [1, 0.8], [0.9245705, 0.7275468]],
])('a minimiser is found %s: %s', (_, formula, start, x) => {
  bare({ formula, start }).solution.x.forEach((entry, i) => expectClose(entry, x[i], 1e-7));
});

test('a start of 0 is left, though the Hessian has zeros on its diagonal', () => {
  const { value } = bare({ formula: '(x[1]*x[2] - 1)^2 + (x[3] - 1)^2' }, 3).solution;
  expect(value).toBeLessThan(1e-30);

  const formula = 'y = [3,4.1,4.4,4.6]; f = sum(i=1..4){ (x[1]*(1 - exp(-x[2]*i)) + x[3] - y[i])^2 }';
  const fit = bare({ formula }, 3).solution;
  expect(fit.guarantee).toBe('local');
  expectClose(fit.value, 0.00339391, 1e-5);
});

test('the search settles in a valley of minimisers', () => {
  const product = 'sum(k=1..2){ x[2*(i-1)+k]*x[8+4*(k-1)+j] }';
  const formula = `sum(i=1..4, j=1..4){ (mod(i*j+i, 5) - ${product})^2 }`;
  const { value, guarantee } = bare({ formula, start: 'i/n' }, 16).solution;
  expectClose(value, 3.257653858252332, 1e-14);
  expect(guarantee).toBe('stationary');
});

test('a cluster of atoms settles, though it is free to move and turn', () => {
  const formula = `r(i,j) = sum(k=1..3){ (x[3*(i-1)+k] - x[3*(j-1)+k])^2 }
    f = 4*sum(i=1..n/3, j=i+1..n/3){ r(i,j)^-6 - r(i,j)^-3 }`;
  const problem = bare({ formula, start: 'sin(i*i)' }, 36);
  expect(problem.solution.guarantee).toBe('stationary');
  expect(maxNorm(problem.gradient(problem.solution.x))).toBeLessThan(1e-11);
  // No cluster of 12 atoms lies below -37.968, and a compact one lies within a fifth of that.
  expectClose(problem.solution.value, -37.968, 0.2);
});

test('a picture is denoised, though its total variation is nearly a kink', () => {
  const k = 40;
  const G = Array.from(noise(k * k), (entry, at) => (at % k < k / 2 ? 0 : 1) + 0.3 * entry);
  const formula = `u(i,j) = x[(i-1)*k + j]
    f = sum(p=1..n){ (x[p] - G[p])^2 }/2 + 0.3*sum(i=1..k-1, j=1..k-1){
      sqrt((u(i+1,j) - u(i,j))^2 + (u(i,j+1) - u(i,j))^2 + 1e-4) }`;
  const problem = bare({ formula, data: { G, k } }, k * k);
  expect(problem.solution.guarantee).toBe('unique');
  expect(maxNorm(problem.gradient(problem.solution.x))).toBeLessThan(1e-13);
});

test('a dense Hessian of low rank and huge size is no obstacle', () => {
  const formula = 's = sum(i=1..n){ i*x[i]/2 }; f = sum(i=1..n){ x[i]^2 } + s^2 + s^4';
  const { x, guarantee } = bare({ formula, start: 1 }, 2000).solution;
  expect([guarantee, maxNorm(x) < 1e-15]).toEqual(['unique', true]);
});

test.each([
  ['sqrt(x[1])', 'edge of the domain'],
  ['log(1 + x[1])', 'edge of the domain'],
  ['abs(x[1] - 0.3)', 'kink'],
  ['-exp(-(x[1] - 50)^2)', 'base.start is a point where f is flat'],
])('the failure on %s names its cause', (formula, cause) => {
  expect(errorOf(() => bare({ formula, start: 1 }, 1)).message).toContain(cause);
});

test('a long chain with a free end is not searched one link at a time', () => {
  let steps = 0;
  const base = { formula: 'sum(i=2..n){ (x[i] - x[i-1])^2 } - x[1] + x[n]' };
  const { value } = generate({ base, n: 3000 }, { onProgress: () => steps++ }).solution;
  expectClose(value, -2999 / 4, 1e-12);
  expect(steps).toBeLessThan(200);
});

test.each([
  [
    `t = [-1,-.5,0,.3,.9,1.4,2,-2,.1]; c = [1,2,1,3,2,3,2,2,1]; z(i,k) = x[2*k-1] + x[2*k]*t[i]
    f = sum(i=1..9){ log(sum(k=1..3){ exp(z(i,k)) }) - z(i,c[i]) }`,
    0,
    [
      2.311034704232135, -0.03438188265679933, 2.631192522053341, 0.2927487033714162, 1.5993354319936017,
      0.9831764614484415,
    ],
  ],
  [
    '-sum(i=1..n){ (1+i/9)*x[i] }/sqrt(sum(i=1..n, j=1..n){ x[i]*x[j]/(1+abs(i-j)) })',
    0.25,
    [0.3216363350817298, 0.2600886413315223, 0.3107165829647572, 0.5916520237923176],
  ],
])('of a line of minimisers any may be found, and a solution pins one: %s', (formula, start, x) => {
  const found = bare({ formula, start }, x.length).solution;
  const pinned = bare({ formula, start, solution: x }).solution;
  expect([[...pinned.x], pinned.guarantee, found.error]).toEqual([x, found.guarantee, Infinity]);
  expectClose(found.value, pinned.value, 1e-14);
});

// The minimisers are from mpmath.
test.each([
  ['a formula', (s, y) => ({ formula: 'sum(i=1..6){ (x[1]*s[i]/(x[2] + s[i]) - y[i])^2 }', data: { s, y } })],
  [
    'a power',
    (s, y) => ({ formula: 'sum(i=1..6){ (x[1]*s[i]*(x[2] + s[i])^-1 - y[i])^2 }', data: { s, y } }),
  ],
])('no search crosses a pole of %s', (_, baseOf) => {
  const base = baseOf([0.5, 1, 2, 4, 8, 16], [1.7, 2.8, 4.5, 6.1, 7.7, 8.6]);
  expectClose(bare({ ...base, start: [0, 1] }).solution.x, [9.9867166789382, 2.48822847445669], 1e-13);
});

test('nor one of a base in JavaScript', () => {
  const s = [0.5, 1, 2, 4, 8, 16];
  const y = [1.7, 2.8, 4.5, 6.1, 7.7, 8.6];
  const sumOf =
    (term) =>
    ([a, b]) =>
      s.reduce((sum, t, i) => sum + term((a * t) / (b + t) - y[i], t / (b + t), a / (b + t)), 0);
  const slopes = [sumOf((r, share) => 2 * r * share), sumOf((r, share, ratio) => -2 * r * share * ratio)];
  const base = {
    n: 2,
    start: [0, 1],
    value: sumOf((r) => r * r),
    gradient: (x) => slopes.map((slope) => slope(x)),
  };
  expectClose(bare(base).solution.x, [9.9867166789382, 2.48822847445669], 1e-13);
});

// Each minimiser solves (x + 2)(x - 1)^3 = weight.
test.each([
  [100, 3.6119354735286318],
  [1, 1.649513725342022],
  [0.01, 1.1470168046605838],
])('nor one of weight %d that a long step in JavaScript hides', (weight, x) => {
  const base = {
    n: 1,
    value: ([t]) => (t + 2) ** 2 + weight / (t - 1) ** 2,
    gradient: ([t], out) => (out[0] = 2 * (t + 2) - (2 * weight) / (t - 1) ** 3),
    hessianVector: ([t], [v], out) => (out[0] = (2 + (6 * weight) / (t - 1) ** 4) * v),
  };
  expectClose((x + 2) * (x - 1) ** 3, weight, 1e-13);
  for (const start of [3, 4, 5, 10, 30, 100])
    expectClose(bare({ ...base, start: [start] }).solution.x, [x], 1e-14);
});

test.each([1, 1e-3, 1e-6, 1e-9])('nor a logarithmic one of weight %d in a formula', (weight) => {
  const formula = `(x[1] + 2)^2 - ${weight}*log((x[1] - 1)^2)`;
  const x = (Math.sqrt(9 + 4 * weight) - 1) / 2;
  for (const start of [3, 30]) expectClose(bare({ formula, start: [start] }).solution.x, [x], 1e-14);
});

test.each(['sin(x[1] - 1)/(x[1] - 1)', '(x[1] - 1)^2*log((x[1] - 1)^2)'])('%s has no pole', (term) => {
  expectClose(bare({ formula: `(x[1] + 5)^2 + ${term}/1e12`, start: 3 }, 1).solution.x, [-5], 1e-9);
});

test('a divisor that passes through 0 is no pole if f stays finite', () => {
  const { x } = bare({ formula: '(x[1] + 5)^2 + sin(x[1])/x[1]/1e9', start: 3 }, 1).solution;
  expectClose(x, [-5], 1e-9);
});
