import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { listBases } from '../../../src/core/index.js';
import { errorOf, expectClose, noise } from '../../support/numbers.js';
import { bare } from '../formula/support.js';

const solutionOf = (formula, n, more) => bare({ formula, ...more }, n).solution;

describe("from a catalogue base's own start, its minimiser is found", () => {
  const names = [
    'rosenbrock',
    'powell-badly-scaled',
    'brown-badly-scaled',
    'beale',
    'jennrich-sampson',
    'bard',
    'gaussian',
    'meyer',
    'wood',
    'kowalik-osborne',
    'brown-dennis',
    'osborne-1',
    'osborne-2',
    'gulf',
    'genrose',
    'bdqrtic',
    'arwhead',
    'engval1',
    'penalty-1',
    'broyden-tridiagonal',
    'torsion',
    'combustion',
  ];
  const convex = ['brown-dennis', 'engval1', 'arwhead', 'bdqrtic', 'torsion'];
  test.each(listBases({ name: names }))('$name', ({ name, formula, sizes }) => {
    const n = nearestSize(sizes, 100);
    const known = bare(name, n);
    const found = solutionOf(formula, n, { start: known.x0 });
    expect(found.guarantee).toBe(convex.includes(name) ? 'unique' : 'local');
    found.x.forEach((entry, i) => expectClose(entry, known.solution.x[i], 1e-10, 1e-7));
  });
});

test("Meyer's function is fitted from a start a hundred times too large", () => {
  const found = solutionOf(listBases({ name: 'meyer' })[0].formula, 3, { start: [2, 400_000, 25_000] });
  found.x.forEach((entry, i) => expectClose(entry, bare('meyer').solution.x[i], 1e-10));
});

test('the scale of a variable does not matter', () => {
  const found = solutionOf('exp(1e9*x[1]) - 2e9*x[1] + 1e-20*(x[2] - 3e8)^2 + (x[3] - 1)^2', 3, {
    start: [2e-8, 0, 0],
  });
  [Math.LN2 / 1e9, 3e8, 1].forEach((entry, i) => expectClose(found.x[i], entry, 1e-14));
});

test('a logistic regression is fitted to rounding', () => {
  const A = Array.from({ length: 500 }, (_, row) =>
    noise(20, row + 1).map((entry) => Math.sin(1000 * entry)),
  );
  const y = A.map((row, k) => Math.sign(row[0] + Math.sin(k)));
  const formula = 'sum(i=1..500){ log(1 + exp(-y[i]*sum(j=1..n){ A[i,j]*x[j] })) }';
  const { residual, guarantee, x } = solutionOf(formula, 20, { data: { A, y } });
  expect([guarantee, residual < 1e-12, x[0] > 1]).toEqual(['unique', true, true]);
});

test.each([
  ['bdqrtic', 50_000, 'unique'],
  ['torsion', 40_000, 'unique'],
  ['penalty-1', 20_000, 'local'],
  ['liarwhd', 20_000, 'local'],
])('%s is solved at n = %i, dense or not', (name, n, guarantee) => {
  const found = solutionOf(listBases({ name })[0].formula, n, { start: 2 });
  expect(found.guarantee).toBe(guarantee);
  expectClose(found.x, bare(name, n).solution.x, 1e-10);
});

test.each([
  ['a maximum', 'sum(i=1..n){ (x[i]^2 - i)^2 }', 0, 0],
  ['a saddle point', 'x[1]^2 + x[2]^4 - 2*x[2]^2', [1, 0], -1],
  ['an inflection', 'x[1]^4/4 + x[1]^3 + x[2]^2', 1, -6.75],
])('%s on the way is left behind', (_, formula, start, value) => {
  expect(solutionOf(formula, 2, { start })).toMatchObject({
    guarantee: 'local',
    value: expect.closeTo(value, 12),
  });
});

test.each([
  ['x[1]^4 + x[2]^2', 0, 'unique'],
  ['(x[1] + x[2] - 3)^2', 0, 'global'],
  ['(x[1]^2 + x[2]^2 - 4)^2 + 1', 1, 'stationary'],
  ['sin(x[1])^4 + x[2]^2', 0, 'stationary'],
  ['(x[1] - 2)^2', 0, 'global'],
  ['exp(20*x[1]) - 20*x[1] + x[2]^4', 1, 'unique'],
  ['sum(i=1..n){ if x[i] > 0 then x[i]^2 else 0 }', 0, 'global'],
])('of a singular minimiser, only what convexity shows is said: %s', (formula, value, guarantee) => {
  const found = solutionOf(formula, 2, { start: [3, 1] });
  expect([found.guarantee, found.residual < 1e-13]).toEqual([guarantee, true]);
  expectClose(found.value, value, 1e-15, 1);
});

test('what the user vouches for stands', () => {
  expect(solutionOf('x[1]^2 + sin(x[1])^2/2', 1, { guarantee: 'unique' }).guarantee).toBe('unique');
  expect(solutionOf('x[1]^2', 1, { solution: 0, guarantee: 'stationary' }).guarantee).toBe('stationary');
});

test.each([
  ['x[1] + x[2]', 'unbounded'],
  ['x[1]^2 - x[2]^2', 'unbounded'],
  ['x[1]*x[2]', 'unbounded'],
  ['x[1]^3 + x[2]^2', 'unbounded'],
  ['x[1]^3 + x[2]^3', 'unbounded'],
  ['-exp(x[1]) + x[2]^2', 'unbounded'],
  ['-log(x[1]) + x[2]^2', 'unbounded'],
  ['1/x[1]^2 + x[2]^2', 'unbounded'],
  ['exp(-x[1]) + (x[2] - 0.3)^2 + 1', 'unbounded'],
  ['(x[1] - x[2])^2 + exp(-x[1] - x[2])', 'unbounded'],
  ['(tanh(x[1]) - 1)^2 + x[2]^2', 'unbounded'],
  ['log(1 + exp(-x[1] - x[2])) + log(1 + exp(x[2] - 2*x[1]))', 'unbounded'],
  ['abs(x[1] - 0.3) + x[2]^2', 'not-converged'],
  ['sqrt(x[1]) + x[2]^2', 'not-converged'],
  ['log(x[1] - 2)', 'invalid-base'],
])('%s has no minimiser, and none is made up', (formula, code) => {
  expect(errorOf(() => solutionOf(formula, 2, { start: 1 })).code).toBe(code);
});
