// Convex formulas are recognised by composition rules, and no others.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf, expectFirstOrder } from '../../support/numbers.js';

const data = {
  A: [
    [1, 2, 0],
    [0, 1, -1],
    [3, 0, 1],
    [-2, -1, -1],
    [1, 1, 2],
  ],
  w: [1, -0.1, 2],
};
const ROW = 'sum(j=1..3){ A[i,j]*x[j] }';
const BOWL = 'sum(i=1..n){ (x[i] - 1)^2 }';
const problemOf = (formula, more) => generate({ base: { formula, data, start: 1 }, n: 3, ...more });

test.each([
  `sum(i=1..5){ (${ROW} - i)^2 }`,
  `sum(i=1..5){ log(1 + exp(${ROW})) + log(1 + exp(-2*${ROW})) }`,
  `log(sum(i=1..5){ exp(${ROW}) }) + ${BOWL}`,
  `sqrt(1 + ${BOWL})`,
  `exp(${BOWL})`,
  'sum(i=1..n){ x[i]*log(x[i]) }',
  'sum(i=1..n){ x[i] - i*log(x[i]) }',
  'sum(i=1..n){ x[i] + i/x[i] }',
  'sum(i=1..n){ (x[i] - i)^4 }',
  'x[1]^2 + x[1]*x[2] + x[2]^2 + x[3]*x[3] - x[3]',
  'x[1]^2 + x[1]*x[2] + x[2]^2 + x[3]^2 + exp(x[1])',
  'sum(i=1..n, j=1..n){ x[i]*x[j]/(1 + abs(i - j)) }/2 - sum(i=1..n){ log(x[i]) }',
  `${BOWL} + sum(i=1..n-17){ (1 + i/n)*exp(x[i]) }`,
  `${BOWL} + sum(i=1..n){ if x[i] > 0 then x[i]^2 else 0 }`,
])('%s has a unique minimiser, which can be planted anywhere', (formula) => {
  expect(problemOf(formula).solution.guarantee).toBe('unique');
  const planted = problemOf(formula, { solution: [0.5, 2, 1.25] });
  expect(planted.solution).toMatchObject({ x: Float64Array.of(0.5, 2, 1.25), guarantee: 'unique' });
  expectFirstOrder(planted);
});

test.each(['(x[1] + x[2] + x[3] - 1)^2', 'exp(x[1] - x[2]) + exp(x[2] - x[1]) + x[3]^2'])(
  '%s is convex but not strictly, so its minimiser is only global',
  (formula) => expect(problemOf(formula).solution.guarantee).toBe('global'),
);

test.each([
  'sum(i=1..n){ (x[i]^2 - 1)^2 }',
  'sum(i=1..n){ log(1 + (x[i] - 1)^2) }',
  `${BOWL} + sum(i=1..n){ w[i]*(x[i] - 1)^4 }`,
  `${BOWL} + (x[1] - 1)^3`,
  `${BOWL} + (x[1]*x[2] - 1)^2`,
  `${BOWL} + (exp(x[1] - 1) - 1)^2*20`,
  'x[1]^2 + 3*x[1]*x[2] + x[2]^2 + x[1]^4 + 2*x[2]^4 + x[3]^2 + x[1]/9',
  `-exp(-${BOWL})`,
  `(1 + ${BOWL})^0.25`,
  `${BOWL} - 3*cos(x[1] - 1)`,
])('%s is not convex, and is not said to be', (formula) => {
  expect(problemOf(formula).solution.guarantee).toBe('local');
  expect(errorOf(() => problemOf(formula, { solution: 1 })).code).toBe('not-convex');
});

test('the rules use the box', () => {
  const guaranteeWith = (gap) =>
    problemOf('sum(i=1..n){ x[i]^3 - 12*x[i] }', { bounds: { gap } }).solution.guarantee;
  expect([guaranteeWith(1), guaranteeWith(3)]).toEqual(['unique', 'local']);
});
