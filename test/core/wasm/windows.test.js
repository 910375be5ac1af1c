// A base that is moved and mended tile by tile, against the same steps on whole vectors.
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { expectClose, multiply, noise, UNCONSTRAINED } from '../../support/numbers.js';

const FACTOR = 2.5;

function expectChainRule(base, n, threads = 1) {
  const shift = noise(n, 2);
  const scale = noise(n, 3).map((draw) => 1.25 + draw / 2);
  const transform = { shift: [...shift], scale: [...scale], factor: FACTOR };
  const bare = generate({ base, n, ...UNCONSTRAINED });
  const moved = generate({ base, n, h: 'linear', transform }, { threads });
  const { x: xbar, lowerMultipliers, upperMultipliers } = moved.solution;
  const beta = lowerMultipliers.map((multiplier, i) => multiplier - upperMultipliers[i]);
  const x = noise(n, 4).map((draw, i) => xbar[i] + draw / 4);
  const v = noise(n, 5);
  const y = x.map((at, i) => scale[i] * (at - shift[i]));
  const scaled = (vector) => vector.map((entry, i) => entry * scale[i]);
  const mended = (vector) => scaled(vector).map((entry) => FACTOR * entry);

  const ofH = beta.reduce((sum, slope, i) => sum + slope * (x[i] - xbar[i]), 0);
  expectClose(moved.value(x), FACTOR * bare.value(y) + ofH, 1e-11, Math.abs(ofH));
  expectClose(
    moved.gradient(x),
    mended(bare.gradient(y)).map((entry, i) => entry + beta[i]),
    1e-13,
  );
  expectClose(moved.hessianVector(x, v), mended(bare.hessianVector(y, scaled(v))), 1e-13);
  expectClose(moved.hessianDiagonal(x), mended(scaled(bare.hessianDiagonal(y))), 1e-13);
}

test.each(listBases({ n: 2052 }))('$name follows the chain rule over several tiles', ({ name, sizes }) =>
  expectChainRule(name, nearestSize(sizes, 2052)),
);

/** The last edge of a vector may begin in the last tile or the one before, and so in another chunk. */
const SIZES = [1009, 1015, 1024, 1025, 2017, 32_257, 32_273, 50_009, 6 * 32_256 + 5];

describe.each(['arwhead', 'bdqrtic', 'nondia', 'tridia', 'broyden-banded', 'nondquar'])('%s', (name) => {
  const [{ formula, sizes }] = listBases({ name });

  test.each(SIZES)('and its formula do so near n = %i, and agree', (size) => {
    const n = nearestSize(sizes, size);
    const original = generate({ base: name, n, ...UNCONSTRAINED });
    const base = { formula, solution: [...original.solution.x] };
    expectChainRule(name, n, 2);
    expectChainRule(base, n, 2);
    const twin = generate({ base, n, ...UNCONSTRAINED });
    const x = noise(n);
    expectClose(twin.gradient(x), original.gradient(x), 1e-13);
  });
});

test.each(['arwhead', 'tridia', { formula: 'sum(i=2..n){ exp(x[i] - x[i-1]) + (x[i] + x[1])^2 }' }])(
  'a planted solution of %j is stationary to the bit, in any tile',
  (base) => {
    const transform = { shift: { uniform: [-1, 1] }, scale: { uniform: [1, 2] }, factor: FACTOR, warp: 0.5 };
    for (const fields of [{}, { transform }]) {
      const problem = generate({
        base,
        n: 70_001,
        solution: { uniform: [-1, 1] },
        ...UNCONSTRAINED,
        ...fields,
      });
      expect(problem.gradient(problem.solution.x).every((entry) => entry === 0)).toBe(true);
    }
  },
);

test.each([
  'extended-rosenbrock',
  'genrose',
  'arwhead',
  'bdqrtic',
  'liarwhd',
  'woods',
  'broyden-banded',
  'extended-powell',
])("the formula of %s has its kernel's Hessian, also when it is refilled, over several chunks", (name) => {
  const [{ formula, sizes }] = listBases({ name });
  for (const size of [12, 1012, 32_260, 64_520]) {
    const n = nearestSize(sizes, size);
    const original = generate({ base: name, n, ...UNCONSTRAINED });
    const twin = generate({ base: { formula, solution: [...original.solution.x] }, n, ...UNCONSTRAINED });
    const [x, v] = [1, 2].map((seed) => noise(n, seed));
    const refilled = twin.hessian(x, twin.hessian(v));
    expectClose(multiply(refilled, v), original.hessianVector(x, v), 1e-12);
  }
});
