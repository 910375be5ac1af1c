// The kernels sort h-terms into lists by what they have in common. Whichever list a term is in, it is the same term.
import { generate } from '../../../src/core/index.js';
import { test } from 'vitest';
import { expectClose, expectEntriesClose, noise } from '../../support/numbers.js';

const n = 1503;
const mostly = (usual, other) => Array.from({ length: n }, (_, i) => (i % 5 === 0 ? other(i) : usual));

test.each(
  Object.entries({
    'one centre and one alpha': { shift: 0, alpha: 2 },
    'a centre for each': { shift: [...noise(n)], alpha: 2 },
    'an alpha for each': { shift: 0, alpha: [...noise(n)].map(Math.abs) },
    'all three at once': { shift: mostly(0, Math.sin).reverse(), alpha: mostly(2, (i) => i / n) },
  }),
)('cubic terms with %s, on both sides and with multipliers of 0', (_, { shift, alpha }) => {
  const shared = { base: 'genrose', n, transform: { shift } };
  const base = generate({ ...shared, partition: { lower: 0 } });
  const problem = generate({
    ...shared,
    h: { kind: 'cubic', alpha },
    multipliers: { degenerate: 0.5 },
    start: 'random',
  });
  const { x0, partition, solution } = problem;
  const gradient = base.gradient(x0);
  const diagonal = base.hessianDiagonal(x0);
  for (const [indices, sign] of [
    [partition.lower, 1],
    [partition.upper, -1],
  ]) {
    for (const i of indices) {
      const d = x0[i] - solution.x[i];
      const beta = solution.lowerMultipliers[i] + solution.upperMultipliers[i];
      gradient[i] += sign * (3 * (alpha[i] ?? alpha) * d * d + beta);
      diagonal[i] += sign * 6 * (alpha[i] ?? alpha) * d;
    }
  }
  expectEntriesClose(problem.gradient(x0), gradient, 1e-13);
  expectClose(problem.hessianDiagonal(x0), diagonal, 1e-13);
});

test('degenerate multipliers reach their own variables in every chunk', () => {
  const multipliers = { degenerate: 0.5, degenerateValues: { uniform: [0, 1e-3] } };
  const { gradient, solution } = generate({ base: 'extended-rosenbrock', n: 70_000, multipliers });
  const { x, lowerMultipliers, upperMultipliers } = solution;
  const expected = lowerMultipliers.map((multiplier, i) => multiplier - upperMultipliers[i]);
  expectEntriesClose(gradient(x), expected, 1e-15);
});
