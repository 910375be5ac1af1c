// The planner remembers how earlier ranges split, and takes shortcuts through conditions. Plain loops are the check.
import { expect, test } from 'vitest';
import { compiled } from './support.js';

const N = 30;
const mod = (a, m) => a - m * Math.floor(a / m);

test.each([
  ['j < 7 and mod(i, 4) > 0', (i, j) => j < 7 && mod(i, 4) > 0],
  ['i == 3 or i > 20 or j == 30', (i, j) => i === 3 || i > 20 || j === 30],
  ['j == mod(i*i, 31)', (i, j) => j === mod(i * i, 31)],
  ['2*j <= 40 - i or j > i + 9', (i, j) => 2 * j <= 40 - i || j > i + 9],
  ['mod(i - 3*j, -5) == -1', (i, j) => mod(i - 3 * j, -5) === -1],
  ['0.5 - 2*floor(0.5*i) < -j', (i, j) => 0.5 - 2 * Math.floor(0.5 * i) < -j],
])('the terms with %s are the right ones', (condition, holds) => {
  const f = compiled(`sum(i=1..${N}, j=1..${N}){ if ${condition} then x[${N}*(i - 1) + j] else 0 }`, N * N);
  const expected = Array.from({ length: N * N }, (_, k) => Number(holds(Math.floor(k / N) + 1, (k % N) + 1)));
  expect([...f.gradient(new Float64Array(N * N))]).toEqual(expected);
});
