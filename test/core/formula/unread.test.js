import { expect, test } from 'vitest';
import { bare } from './support.js';

const y = [1, 2, 4, 7, 11];
const A = y.map((entry) => [1, entry, 0]);
const warningsOf = (formula, data, start) => bare({ formula, data, start }, 2).warnings;

test.each([
  ['sum(i=1..n){ (x[1] + x[2]*i - y[i])^2 }', { y }, 'Of y, the formula reads only entries 1 to 2 of 5.'],
  ['y = [1, 2, 4]; f = (x[1] - y[2])^2 + (x[2] - y[3])^2', {}, 'only entries 2 to 3 of 3.'],
  [
    'sum(i=1..4){ (sum(j=1..n){ A[i,j]*x[j] } - i)^2 }',
    { A },
    'only rows 1 to 4 of 5, and columns 1 to 2 of 3.',
  ],
  ['x[1]^2 + x[2]^2', { y }, 'The formula reads nothing of y.'],
])('data that is left out is warned of: %s', (formula, data, warning) => {
  expect(warningsOf(formula, data)).toEqual([expect.stringContaining(warning)]);
});

test.each([
  ['sum(i=1..5){ (x[1] + x[2]*i - y[i])^2 }', 0],
  ['sum(i=2..5){ (x[1] + x[2]*y[i-1] - y[i])^2 }', 0],
  ['x[1]^2 + (x[2] - sum(i=1..5){ y[i] })^2', 0],
  ['x[1]^2 + x[2]^2', 'y[i]'],
])('data that is all read, or is for the start, is not: %s', (formula, start) => {
  expect(warningsOf(formula, { y }, start)).toEqual([]);
});

test('a sum over pairs reads all that it should of a symmetric matrix', () => {
  const D = [
    [0, 1, 2],
    [1, 0, 3],
    [2, 3, 0],
  ];
  const formula = 'sum(i=1..n){ x[i]^2 } + sum(i=1..n, j=i+1..n){ D[i,j]*(x[i] - x[j])^2 }';
  expect(bare({ formula, data: { D } }, 3).warnings).toEqual([]);
});
