// Where finite differences are at their limits. own.test.js has the ordinary cases.
import { expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { checkDerivatives, generate, listBases } from '../../../src/core/index.js';

/** offset + weight x² + y², with the second component of the gradient multiplied by `factor`. */
const bowl = ({ weight = 1, offset = 0, factor = 1 }) => ({
  n: 2,
  value: ([x, y]) => offset + weight * x * x + y * y,
  gradient: ([x, y]) => [2 * weight * x, 2 * factor * y],
});

test('a small component is judged on its own scale', () => {
  // The first component is 2e7 here, and f is about 2.
  const x = [1e-7, 1];
  expect(checkDerivatives(bowl({ weight: 1e14 }), x)).toMatchObject({ ok: true, conclusive: true });
  expect(checkDerivatives(bowl({ weight: 1e14, factor: 1.001 }), x)).toMatchObject({
    ok: false,
    conclusive: true,
    gradient: { index: 1 },
  });
});

test.each([
  { weight: 1e14, factor: -1 },
  { offset: 1e12, factor: 2 },
  { offset: 1e12, factor: 1 },
])('a component that drowns in the rounding of f is inconclusive: %o', (options) => {
  expect(checkDerivatives(bowl(options), [0.3, 0.2])).toMatchObject({
    conclusive: false,
    message: expect.stringContaining('inconclusive'),
  });
});

test('a negated component of chebyquad never passes', () => {
  const problem = generate({ base: 'chebyquad', n: 50, partition: { lower: 0, upper: 0 } });
  const gradient = (x, out) => void (problem.gradient(x, out)[25] *= -1);
  const base = { n: 50, solution: problem.solution.x, value: problem.value, gradient };
  const { ok, conclusive } = checkDerivatives(base);
  expect(ok && conclusive).toBe(false);
  expect(checkDerivatives(base, problem.x0)).toMatchObject({ ok: false, gradient: { index: 25 } });
});

test('rounding inside f raises no alarm', () => {
  for (const hidden of [1e6, 1e9, 1e12]) {
    const base = { ...bowl({}), value: ([x, y]) => hidden + x * x + y * y - hidden };
    expect(checkDerivatives(base, [0.3, 0.2]).ok).toBe(true);
  }
});

test('no base raises an alarm at its solution, or when scaled', () => {
  for (const { name, sizes } of listBases()) {
    const spec = { base: name, n: nearestSize(sizes, 6) };
    const problem = generate(spec);
    const scaled = generate({ ...spec, transform: { scale: 1e3 } });
    for (const { ok, message } of [checkDerivatives(problem, problem.solution.x), checkDerivatives(scaled)])
      expect(ok, `${name}: ${message}`).toBe(true);
    expect(checkDerivatives(problem).conclusive, name).toBe(true);
  }
});

test('without x or a solution, a base is checked near its start', () => {
  expect(checkDerivatives(bowl({})).checked).toBe(2);
});

test('a residual with no slope raises no alarm where rounding makes the steps lopsided', () => {
  const transform = { shift: { uniform: [-5, 5] } };
  const problem = generate({ base: 'dqrtic', n: 4, seed: 8, h: 'square', bounds: { fixed: 0.5 }, transform });
  expect(checkDerivatives(problem).ok).toBe(true);
});

test('a base with a small start is checked near that start', () => {
  const times = [0, 1e6, 2e6, 3e6, 4e6];
  const decayWith = (slip) => ({
    n: 2,
    m: 5,
    start: [5e5, 2e-6],
    residuals: ([a, b], out) => out.set(times.map((t) => a * Math.exp(-b * t) - 1)),
    jacobian: ([a, b], values) =>
      values.set(times.flatMap((t) => [Math.exp(-b * t), -slip * a * t * Math.exp(-b * t)])),
  });
  expect(checkDerivatives(decayWith(1))).toMatchObject({ ok: true, conclusive: true });
  expect(checkDerivatives(decayWith(1.01)).ok).toBe(false);
});
