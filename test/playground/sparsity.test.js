import { expect, test } from 'vitest';
import { generate } from '../../src/core/index.js';
import { sparsityOf } from '../../src/playground/workers/sparsity.js';

test('a Hessian that is too large to assemble still shows its blocks', () => {
  // Dense in the first half, and diagonal in the second.
  const formula = 'sum(i=1..n/2){ x[i] }^2 + sum(i=1..n){ x[i]^2 }';
  const problem = generate({ base: { formula, solution: 0 }, n: 36_000 });
  const { size, density, entries } = sparsityOf(problem);
  const expected = density.map((_, k) => {
    const [row, column] = [Math.floor(k / size), k % size];
    return Number(row === column || Math.max(row, column) < size / 2);
  });
  expect(entries).toBeUndefined();
  expect(density.join()).toBe(expected.join());
});
