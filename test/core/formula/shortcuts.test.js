// Work that the compiler spares itself must not show in the numbers.
import { describe, expect, test } from 'vitest';
import { Graph } from '../../../src/core/formula/expression/graph.js';
import { Formula } from '../../../src/core/formula/language/formula.js';
import { planOf } from '../../../src/core/formula/plan/plan.js';
import { generate } from '../../../src/core/index.js';
import { expectClose, expectEntriesClose, multiply, noise } from '../../support/numbers.js';
import { compiled, denseOf } from './support.js';

function hasMemo(formula, n) {
  const graph = new Graph();
  const { groups } = planOf(graph, new Formula(formula).objective(graph, n), n);
  return groups.some(({ sweeps }) => sweeps.some(({ shape }) => shape.hasMemo));
}

describe('a function of one variable that many terms share', () => {
  // Each is given once as it is, and once with a factor of 1 that changes with the index, and so cannot be shared.
  const formulas = [
    'sum(i=1..n){ i*(sin(x[i]@) + sin(x[mod(3*i, n) + 1]@) + sin(x[mod(7*i, n) + 1]@) + sin(x[mod(2*i, n) + 1]@))^2 }',
    'sum(i=3..n){ exp(x[i]@)*exp(x[i-1]@)*exp(x[i-2]@) + x[i]*x[i-1] }',
    'sum(i=1..n, j=1..i){ (2 + x[j]@)^1.5*x[i] }',
    'sum(j=1..3, i=1..n/3){ atan(x[3*i - 2]@)*atan(x[3*i - 1]@)*atan(x[3*i]@)*j }',
    'sum(i=1..n){ sum(j=1..40){ tanh(x[mod(i*j, n) + 1]@) }^2 }',
    'sum(i=1..n, j=1..40){ if mod(i, 3) == 0 then log(2 + x[mod(i*j, n) + 1]@)*x[i] else x[i]^2 }',
  ];

  test.each(formulas)('is computed once, with the same results: %s', (template) => {
    const n = 1101;
    const index = template.includes('j=1..i') || template.includes('j=1..40') ? 'j' : 'i';
    const texts = ['', `*(${index}/${index})`].map((factor) => template.replaceAll('@', factor));
    expect(texts.map((text) => hasMemo(text, n))).toEqual([true, false]);

    const [shared, direct] = texts.map((text) => compiled(text, n));
    for (const x of [noise(n, 1), noise(n, 2)]) {
      const v = noise(n, 3);
      expectClose(shared.hessianDiagonal(x), direct.hessianDiagonal(x), 1e-13);
      expectClose(shared.value(x), direct.value(x), 1e-14);
      expectEntriesClose(shared.gradient(x), direct.gradient(x), 1e-14);
      expectClose(shared.hessianVector(x, v), direct.hessianVector(x, v), 1e-13);
      expectClose(shared.hessian(x).values, direct.hessian(x).values, 1e-13);
    }
  });

  test('is not kept where each term has its own', () => {
    expect(hasMemo('sum(i=1..n){ exp(x[i]) }', 100)).toBe(false);
  });
});

test.each([20, 21, 33])('a fit to a data matrix with n = %i has the Hessian of its products', (n) => {
  const m = 23;
  const A = Array.from({ length: m }, (_, row) => noise(n, row + 1).map((entry) => Math.sin(99 * entry)));
  // The weight of 0 and the first variable break the even rows up.
  const w = Array.from({ length: m }, (_, row) => (row === 9 ? 0 : row));
  const formula = 'sum(i=1..m){ w[i]*exp(sum(j=2..n){ A[i,j]*x[j] }) } + x[1]^4';
  const f = compiled(formula, n, { m, w, A });
  const x = noise(n);
  const v = noise(n, 2);
  expectClose(multiply(f.hessian(x), v), f.hessianVector(x, v), 1e-13);
});

describe("a quadratic formula's Hessian is kept", () => {
  const formula = 'sum(i=2..n){ (x[i] - x[i-1])^2/7 } + sum(i=1..n){ (x[i] - sin(i))^2/3 }';

  test('and every assembly has the same bits, with the h-terms of its own point', () => {
    const problem = generate({ base: { formula }, n: 5000, start: 'random' });
    const [first, ...later] = [0, 1, 2].map(() => problem.hessian(problem.x0).values.slice());
    expect(later).toEqual([first, first]);
    const { x } = problem.solution;
    expectClose(multiply(problem.hessian(x), problem.x0), problem.hessianVector(x, problem.x0), 1e-14);
  });

  test.each([{ scale: 3 }, { factor: 9 }])('but not from before the transform %j', (transform) => {
    const [plain, moved] = [undefined, transform].map((given) => {
      const problem = generate({ base: { formula }, n: 6, h: 'linear', transform: given });
      return denseOf(problem.hessian(problem.x0));
    });
    expectClose(
      moved,
      plain.map((entry) => 9 * entry),
      1e-15,
    );
  });
});

test.each([
  'sum(i=2..n){ (x[i] - x[i-1]^2)^2 }',
  'sum(i=1..n-1){ (x[i]^2 + x[n]^2 + x[40000])^2 }',
  'sum(i=1..n/3){ x[i]^2*x[n + 1 - i]^2*x[3*i] }',
  'sum(i=1..9){ x[i]^4 }',
])('nothing is left of what an output held before, in several chunks: %s', (formula) => {
  const n = 99_999;
  const f = compiled(formula, n);
  const [x, v] = [1, 2].map((seed) => noise(n, seed));
  const resultsAt = (point) => [
    f.gradient(point),
    f.hessianVector(point, v),
    f.hessianDiagonal(point),
    f.hessian(point).values,
  ];
  const first = resultsAt(x);
  resultsAt(x.map(() => NaN));
  resultsAt(x).forEach((result, k) => expectClose(result, first[k], 0));
  expectClose(multiply(f.hessian(x), v), first[1], 1e-12);
});
