// A solver that meets the tolerance that it was given is not failed.
import { expect, test } from 'vitest';
import { askedOf } from '../../../src/core/problem/insides.js';
import { projectedNewtonCg, runSolver, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';

const FREE = { lower: 0, upper: 0 };
const diagonal = (entry) => ({
  name: 'matrix',
  matrix: [
    [entry, 0],
    [0, entry],
  ],
});
const lightlyPressed = { partition: { lower: 1 }, multipliers: { values: 1e-8 }, h: 'linear' };

test.each([
  ['a tiny matrix with no free variable', spg, { base: diagonal(1e-8), ...lightlyPressed }],
  ['a tiny linear function', spg, { base: diagonal(0), ...lightlyPressed }],
  ['a flat base, from its own start', projectedNewtonCg, { base: 'fletcbv2', n: 5000, partition: FREE }],
])('on %s, a gradient of 1e-7 would not do', async (_, solver, spec) => {
  const problem = generate(spec);
  const { status, projectedGradientNorm } = problem.verify(problem.x0);
  expect([status, projectedGradientNorm < 1e-7]).toEqual(['not-stationary', true]);
  expect(await runSolver(solver, problem)).toMatchObject({ outcome: 'solved', claimedSuccess: true });
});

test('a flat direction counts although a random start does not show it', () => {
  const problem = generate({ base: 'fletcbv2', n: 2000, partition: FREE, start: 'random' });
  const sagging = problem.solution.x.map((entry, i) => entry + 0.003 * Math.sin((Math.PI * (i + 1)) / 2001));
  const { status, projectedGradientNorm } = problem.verify(sagging);
  expect([status, projectedGradientNorm < 1e-7]).toEqual(['not-stationary', true]);
  expect(askedOf(problem).tolerance).toBeLessThan(projectedGradientNorm);
});

test('the step follows the scale of x and the gradient tolerance, but not the scale of f', () => {
  const asked = (transform, tolerances) => askedOf(generate({ base: 'tridia', n: 4, transform }), tolerances);
  expect(asked().tolerance / 1e-7).toBeCloseTo(1, 12);
  const steps = [asked(), asked({ factor: 1e-10 }), asked({ scale: 100 }), asked({}, { gradient: 1e-6 })];
  expect(steps.map(({ stepTolerance }) => stepTolerance.toPrecision(3))).toEqual([
    '1.00e-9',
    '1.00e-9',
    '1.00e-11',
    '1.00e-10',
  ]);
});

test.each([2, 3, 200])('a flat direction whose entries cancel counts among %d variables', async (n) => {
  const couplingAt = (i, j) => (i + j === 1 ? 0.999999 : 0);
  const entryAt = (i, j) => (i === j ? 1 : couplingAt(i, j));
  const matrix = Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entryAt(i, j)));
  const start = matrix.map((_, i) => (i === 1 ? 0.9 : 1));
  const problem = generate({ base: { name: 'matrix', matrix }, partition: FREE, start });
  const { x } = problem.solution;
  const alongValley = x.with(0, x[0] + 0.002).with(1, x[1] - 0.002);
  const { status, projectedGradientNorm } = problem.verify(alongValley);
  expect(status).toBe('not-stationary');
  expect(askedOf(problem).tolerance).toBeLessThan(projectedGradientNorm);
  expect(await runSolver(projectedNewtonCg, problem)).toMatchObject({ outcome: 'solved' });
});
