// A dense matrix times x takes a way of its own, which must give what the general one does.
import { test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { expectClose, multiply, noise, UNCONSTRAINED } from '../../support/numbers.js';

const dot = (a, b) => a.reduce((sum, entry, j) => sum + entry * b[j], 0);

test.each([
  [4, 40],
  [7, 41],
  [50, 17],
  [9, 2051],
])('a fit of %i by %i has the derivatives of its definition', (m, width) => {
  const A = Array.from({ length: m }, (_, i) => noise(width, i + 1));
  // The first variable is an intercept, so the matrix meets only a stretch of x.
  const formula = 'sum(i=1..m){ cosh(x[1] + sum(j=2..n){ A[i,j-1]*x[j] }) } + sum(j=1..n){ x[j]^2 }';
  const n = width + 1;
  const problem = generate({ base: { formula, data: { m, A }, solution: 0 }, n, ...UNCONSTRAINED });
  const [x, v] = [101, 102].map((seed) => noise(n, seed).map((draw) => draw / Math.sqrt(n)));
  const rows = A.map((row) => [1, ...row]);
  const sums = rows.map((row) => dot(row, x));
  const back = (weights, own) =>
    own.map(
      (entry, j) =>
        2 * entry +
        dot(
          rows.map((row) => row[j]),
          weights,
        ),
    );

  expectClose(problem.value(x), dot(x, x) + sums.reduce((sum, s) => sum + Math.cosh(s), 0), 1e-14);
  expectClose(problem.gradient(x), back(sums.map(Math.sinh), x), 1e-13);
  const curved = sums.map((s, i) => Math.cosh(s) * dot(rows[i], v));
  expectClose(problem.hessianVector(x, v), back(curved, v), 1e-13);
  expectClose(multiply(problem.hessian(x), v), back(curved, v), 1e-13);
});
