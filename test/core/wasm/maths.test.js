// The vector functions against the engine's, which are within an ulp of the truth.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { anyExports } from '../../../src/core/wasm/arena.js';
import { expectClose, noise, UNCONSTRAINED } from '../../support/numbers.js';

const { scalarExp, scalarSin, scalarCos, scalarCbrt } = anyExports();

function worstUlps(ours, theirs, points) {
  const ulp = (value) => Math.max(2 ** (Math.floor(Math.log2(Math.abs(value))) - 52), Number.MIN_VALUE);
  return points.reduce(
    (worst, a) => Math.max(worst, ours(a) === theirs(a) ? 0 : Math.abs(ours(a) - theirs(a)) / ulp(theirs(a))),
    0,
  );
}

const spread = (reach) => [...noise(50_000).map((entry) => reach * entry)];
const everyMagnitude = [...noise(100_000, 2).map((entry, k) => entry * 2 ** ((k % 2098) - 1074))];

test('exp is within 2 ulps, through overflow and the subnormals', () => {
  expect(
    worstUlps(scalarExp, Math.exp, [...spread(1), ...spread(760), ...everyMagnitude]),
  ).toBeLessThanOrEqual(2);
  expect([0, Infinity, -Infinity, NaN].map((a) => scalarExp(a))).toEqual([1, Infinity, 0, NaN]);
});

test.each([
  ['sin', scalarSin],
  ['cos', scalarCos],
])('%s is within 3 ulps at any size, and next to its zeros', (name, ours) => {
  const nearZeros = spread(7e7).map((k, i) => (i % 2 ? i : Math.round(k)) * (Math.PI / 2));
  expect(
    worstUlps(ours, Math[name], [...spread(7), ...spread(2e8), ...nearZeros, ...everyMagnitude]),
  ).toBeLessThanOrEqual(3);
  expect([Infinity, NaN].map((a) => ours(a))).toEqual([NaN, NaN]);
});

test('cbrt is within 5 ulps, subnormals included', () => {
  expect(
    worstUlps(scalarCbrt, Math.cbrt, [...spread(8), ...everyMagnitude, Number.MAX_VALUE, Number.MIN_VALUE]),
  ).toBeLessThanOrEqual(5);
  expect([0, Infinity, -Infinity, NaN].map((a) => scalarCbrt(a))).toEqual([0, Infinity, -Infinity, NaN]);
});

test('a huge angle in one lane leaves the other right', () => {
  const x = [1e150, 1, 2, 3e9, 0.5];
  const expected = x.slice(1).reduce((sum, b, i) => sum + Math.cos(x[i] * x[i] - b / 2), 0);
  expectClose(generate({ base: 'cosine', n: 5, ...UNCONSTRAINED }).value(x), expected, 1e-15, 1);
});

test('seven-thirds is right for d < 0, d = 0 and subnormal d, lane by lane', () => {
  // The base is zero everywhere, so this is h alone.
  const ds = [-8, 5e-324, 0, -1e-310, 27, -1e-100, 2e-308];
  const n = ds.length;
  const base = { n, solution: Array(n).fill(0), value: () => 0, gradient() {}, hessianVector() {} };
  const problem = generate({ base, partition: { upper: 1 }, multipliers: { values: 0 }, h: 'seven-thirds' });
  const gradient = problem.gradient(ds);
  const diagonal = problem.hessianDiagonal(ds);
  ds.forEach((d, i) => {
    expectClose(gradient[i], (-7 / 3) * d * Math.cbrt(d), 2e-15);
    expectClose(diagonal[i], (-28 / 9) * Math.cbrt(d), 2e-15);
  });
  expectClose(problem.value(ds), 128 - 2187, 2e-15);
});
