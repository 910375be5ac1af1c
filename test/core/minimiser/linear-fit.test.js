// Linear fits whose Hessian is singular in doubles, though their Jacobian is not.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { boundedLeastSquares } from '../../../src/core/linear-algebra/bounded-least-squares.js';

// The least f and the variables that are not 0 there, from active sets in mpmath at 80 digits.
test.each([
  [100, 1e-6, 1.7250576447662536e-11, [0, 2, 3, 7, 8, 15, 16, 23, 24, 29]],
  [100, 1e-8, 1.5277475098566286e-15, [0, 1, 3, 4, 9, 10, 16, 17, 23, 24, 28, 29]],
  [400, 1e-6, 1.7920614407028447e-11, [1, 2, 10, 11, 21, 22, 29]],
])('a nonnegative fit of 30 exponentials over %d, with noise of %d', (time, noise, least, free) => {
  const decay = `exp(-i*j/${time})`;
  const formula = `sum(i=1..40){ (sum(j=1..n){ ${decay}*x[j] } - sum(j=1..n){ ${decay} } - ${noise}*sin(i*i))^2 }`;
  const { solution, partition } = generate({ base: { formula }, n: 30, box: { lower: 0 } });
  expect(solution.value / least).toBeCloseTo(1, 6);
  expect([...partition.free]).toEqual(free);
});

test('the step frees one bound, stops at another, and leaves a repeated column alone', () => {
  const columns = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 2],
    [0, 0, 2],
  ].map((column) => Float64Array.from(column));
  const [lower, upper] = [Float64Array.of(0, -1, -9, -9), Float64Array.of(9, 1, 9, 9)];
  const step = boundedLeastSquares({ columns, residuals: Float64Array.of(-3, -5, 4) }, lower, upper);
  expect([...step]).toEqual([3, 1, -2, 0].map((entry) => expect.closeTo(entry, 14)));
});

test('the base linear refuses a search that doubles cannot carry out, and needs none where the box holds 0', () => {
  const spec = { base: { name: 'linear', condition: 1e12, residual: 1 }, n: 12 };
  expect(() => generate({ ...spec, box: { lower: 0.5 } })).toThrow(/base.condition.*Above 1e\+7/);
  expect(generate({ ...spec, box: { lower: -1 } }).solution.value).toBeCloseTo(1, 9);
});
