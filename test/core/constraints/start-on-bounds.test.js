import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';

const started = (onBounds, fields) => generate({ base: 'tridia', n: 200, start: { onBounds }, ...fields });
const onABound = ({ x0, lower, upper }) =>
  [...x0.keys()].filter((i) => x0[i] === lower[i] || x0[i] === upper[i]);

test.each([
  [0, 0],
  [0.29, 58],
  [1, 200],
  [{ count: 7 }, 7],
])('%j puts %d variables on a bound, and the rest inside', (amount, count) => {
  const problem = started(amount);
  expect(onABound(problem)).toHaveLength(count);
  expect(problem.project(problem.x0)).toEqual(problem.x0);
  expect(generate(JSON.parse(JSON.stringify(problem.spec))).x0).toEqual(problem.x0);
});

test('indices name the variables, and a larger fraction only adds to them', () => {
  expect(onABound(started([3, 5, 199]))).toEqual([3, 5, 199]);
  expect(onABound(started(0.6))).toEqual(expect.arrayContaining(onABound(started(0.3))));
});

test('the start gives away neither the active set nor the free variables', () => {
  const { x0, solution, partition, lower } = started(0.5, { bounds: { gap: 1 } });
  const atSolution = [...x0.keys()].filter((i) => x0[i] === solution.x[i]);
  expect(partition.free.some((i) => atSolution.includes(i))).toBe(false);
  // Half are active, half of those start on a bound, and half of those on the right one.
  expect(Math.abs(atSolution.length - 25)).toBeLessThan(15);
  expect(Math.abs(x0.filter((entry, i) => entry === lower[i]).length - 50)).toBeLessThan(20);
});

test('variables that are fixed or have no bound are not eligible', () => {
  const fields = { bounds: { lower: 0, upper: 0, fixed: 0.2 } };
  const problem = started(0.5, fields);
  expect(problem.x0.every(Number.isFinite)).toBe(true);
  expect(onABound(problem)).toHaveLength(20 + 40);
  expect(errorOf(() => started({ count: 81 }, fields)).message).toMatch(
    /start.onBounds.count is 81, but only 80/,
  );
  expect(errorOf(() => started([problem.partition.free[0]], fields)).message).toMatch(
    /is fixed or has no bound/,
  );
  expect(errorOf(() => started(2)).message).toMatch(/^start.onBounds must be a fraction/);
});
