import { expect, test } from 'vitest';
import { projectedNewtonCg } from '../../src/benchmark/index.js';
import { generate } from '../../src/core/index.js';
import { errorOf, UNCONSTRAINED } from '../support/numbers.js';

const free = (base, n) => generate({ base, n, ...UNCONSTRAINED });

test('the measures are those of the point', () => {
  // f = 3 + the sum of (x + 1)^2, plus 2 (x[0] + 1).
  const problem = generate({
    base: 'linear-full-rank',
    n: 3,
    partition: { lower: [0], upper: [1] },
    bounds: { gap: 1 },
    multipliers: { values: [2, 0, 0] },
    h: 'linear',
  });
  expect(problem.verify([-0.5, -1.25, 0])).toEqual({
    status: 'not-stationary',
    value: 5.3125,
    valueGap: 2.3125,
    projectedGradientNorm: 2,
    distance: 1,
    infeasibility: 0,
    activeSet: { identified: false, missed: 1, missedDegenerate: 1, spurious: 1 },
  });
  expect(problem.verify([-1.5, -1, -1])).toMatchObject({ status: 'infeasible', infeasibility: 0.5 });
  expect([NaN, Infinity].map((bad) => problem.verify([-1, -1, bad]).status)).toEqual([
    'infeasible',
    'infeasible',
  ]);
  expect(
    [{}, { gradient: 1e-9 }].map((tolerances) => problem.verify([-1, -1, -1 + 1e-7], tolerances).status),
  ).toEqual(['solved', 'not-stationary']);
  expect(errorOf(() => problem.verify(problem.x0, { gradiant: 1 })).message).toContain(
    'Did you mean "gradient"',
  );
});

test('any of equally good minimisers is solved', () => {
  expect(free('qing', 4).verify([-1, Math.SQRT2, -Math.sqrt(3), 2]).status).toBe('solved');
  expect(free('nondia', 3).verify([1, 1, 50]).status).toBe('solved');
  expect(free('box-3d').verify([4, 4, 0]).status).toBe('solved');
});

test('a stationary point with another value is told apart, be it higher or lower', () => {
  const higher = free('freudenstein-roth');
  expect(higher.verify(projectedNewtonCg(higher).x)).toMatchObject({
    status: 'other-stationary-point',
    value: expect.closeTo(48.9842, 3),
  });
  expect(free('freuroth', 2).verify([5, 4]).status).toBe('other-stationary-point');
});

test('one variable in another well shows, even where f* is huge', () => {
  const problem = free('curly10', 200_000);
  const x = problem.solution.x.slice();
  x[0] += -3.1610269190319826 - x.subarray(0, 11).reduce((a, b) => a + b);
  x[0] -= problem.gradient(x)[0] / problem.hessianDiagonal(x)[0];
  expect(problem.verify(x).status).toBe('other-stationary-point');
});

test('a tiny gradient far from the only minimiser is not solved', () => {
  const problem = free('fletcbv2', 10_000);
  const verdict = problem.verify(problem.x0);
  expect([verdict.status, verdict.projectedGradientNorm < 1e-7, verdict.distance > 0.1]).toEqual([
    'not-stationary',
    true,
    true,
  ]);
});

test('xbar is solved even where rounding leaves it a large gradient', () => {
  const problem = free('meyer');
  expect(problem.solution.residual).toBeGreaterThan(1e-5);
  expect(problem.verify(problem.solution.x, { gradient: 0 }).status).toBe('solved');
});
