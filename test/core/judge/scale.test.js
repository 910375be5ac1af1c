// What `verify` promises at every scale. The cases are drawn with a fixed seed.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { projectedNewtonCg, runSolver } from '../../../src/benchmark/index.js';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { noise } from '../../support/numbers.js';

/** The double that lies so many steps farther from 0. */
function stepped(value, ulps) {
  if (value === 0) return ulps * Number.MIN_VALUE;
  const bits = new BigInt64Array(Float64Array.of(value).buffer);
  bits[0] += BigInt(ulps);
  return new Float64Array(bits.buffer)[0];
}

const powerOfTen = (min, max) => fc.integer({ min, max }).map((exponent) => 10 ** exponent);

const specsOver = (bases) =>
  fc
    .record({
      info: fc.constantFrom(...bases),
      scale: fc.oneof(fc.constant(1), powerOfTen(-9, 9)),
      gap: powerOfTen(-12, 20),
      degenerate: fc.constantFrom(0, 0.5, 1),
      h: fc.constantFrom('linear', 'cubic'),
      seed: fc.nat(1000),
    })
    .map(({ info, scale, gap, degenerate, h, seed }) => ({
      base: info.name,
      n: nearestSize(info.sizes, 9),
      seed,
      partition: { lower: { count: 1 }, upper: 0.25 },
      bounds: { gap },
      multipliers: { degenerate },
      h,
      start: 'far',
      transform: { scale },
    }));

/** Undefined where the gap is a few ulps of xbar or less, so that even the far bound is as near as a point can be. */
function problemOf(spec) {
  const { x } = generate({ ...spec, bounds: { gap: 'Infinity' } }).solution;
  const resolved = x.every((entry) => spec.bounds.gap > 8 * Number.EPSILON * Math.abs(entry));
  return resolved ? generate(spec) : undefined;
}

function forAll(bases, numRuns, check) {
  const property = fc.asyncProperty(specsOver(bases), async (spec) => {
    const problem = problemOf(spec);
    fc.pre(problem !== undefined);
    await check(problem);
  });
  return fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
}

const ALL = listBases();
const RUNS = 360;

test('a far start is never solved, nor a point that has hardly left it', () =>
  forAll(ALL, RUNS, ({ x0, solution, verify }) => {
    for (const share of [0, 1e-6, 0.05]) {
      const x = x0.map((entry, i) => entry + share * (solution.x[i] - entry));
      expect(verify(x).status, `share ${share}`).not.toBe('solved');
    }
  }));

test('every point within two ulps of xbar is solved, with its active set identified', () =>
  forAll(ALL, RUNS, ({ n, solution, verify }) => {
    for (const seed of [1, 2, 3]) {
      const ulps = noise(n, seed).map((share) => Math.round(2.49 * share));
      const verdict = verify(solution.x.map((entry, i) => stepped(entry, ulps[i])));
      expect(verdict).toMatchObject({ status: 'solved', reason: null, activeSet: { identified: true } });
    }
  }));

test('what a converged Newton method returns is solved', async () => {
  let converged = 0;
  await forAll(listBases({ minimiser: 'unique' }), RUNS / 2, async (problem) => {
    const run = await runSolver(projectedNewtonCg, problem, { budget: { evaluations: 3000 } });
    if (!run.claimedSuccess) return;
    converged++;
    expect(run.outcome).toBe('solved');
  });
  expect(converged).toBeGreaterThan(RUNS / 8);
});

test('a point well outside the box is infeasible, and counts as a call outside', () =>
  forAll(ALL, RUNS, async (problem) => {
    const [i] = problem.partition.lower;
    const { gap } = problem.spec.bounds;
    const x = problem.solution.x.with(i, problem.lower[i] - gap);
    const { verdict, measures } = await runSolver((p) => (p.value(x), x), problem);
    expect([verdict.status, verdict.reason, measures.callsOutsideBox]).toEqual(['infeasible', 'bounds', 1]);
  }));

test('a far start misses every active bound, and is on the opposite ones', () =>
  forAll(ALL, RUNS, ({ x0, partition, verify }) => {
    const { missed, missedDegenerate, spurious } = verify(x0).activeSet;
    const active = partition.lower.length + partition.upper.length;
    expect(missed + missedDegenerate).toBe(active);
    expect(spurious).toBeGreaterThanOrEqual(active);
  }));

test('spelling out a default changes nothing', () =>
  forAll(ALL, RUNS / 3, ({ x0, solution, verify }) => {
    const defaults = { gradient: 1e-5, value: 1e-6, distance: 1e-3, feasibility: 1e-9, active: 1e-8 };
    for (const share of [1, 1e-3, 1e-6, 1e-9]) {
      const x = solution.x.map((entry, i) => entry + share * (x0[i] - entry));
      for (const [key, value] of Object.entries(defaults))
        expect(verify(x, { [key]: value })).toEqual(verify(x));
    }
  }));
