// What is counted as a success, as a false claim, and as one problem.
import { describe, expect, test } from 'vitest';
import {
  dataProfiles,
  expectSolves,
  performanceProfiles,
  projectedNewtonCg,
  runSolver,
  runSuite,
} from '../../../src/benchmark/index.js';
import { analyse } from '../../../src/benchmark/analysis/analysis.js';
import { generate } from '../../../src/core/index.js';
import { errorOf, UNCONSTRAINED } from '../../support/numbers.js';

const sharesOf = (profiles) => profiles.map(({ points }) => points.at(-1)?.share ?? 0);

describe('the tolerance that a solver is given', () => {
  const tridia = { base: 'tridia', n: 10, start: 'far' };

  test('is a hundredth of the default on an ordinary problem', async () => {
    let given;
    const run = await runSolver((p, { tolerance }) => ((given = tolerance), p.x0), tridia);
    expect([given, run.askedTolerance]).toEqual([0.01 * 1e-5, 0.01 * 1e-5]);
  });

  test.each([
    { bounds: { gap: 1e-6 } },
    { bounds: { gap: 1e-12 }, multipliers: { degenerate: 0.5 } },
    { bounds: { gap: 1e-6 }, transform: { scale: 1e6 } },
    { bounds: { gap: 1e7 }, transform: { scale: 1e-6 } },
    { base: 'dqrtic', bounds: { gap: 1e-3 }, multipliers: { degenerate: 1 }, h: 'linear' },
  ])('takes Newton to the solution with %j', async (fields) => {
    expect((await runSolver(projectedNewtonCg, { ...tridia, ...fields })).outcome).toBe('solved');
  });

  test('decides whether a claim is false', async () => {
    const flat = { base: 'fletcbv2', n: 5000, partition: { lower: 0, upper: 0 } };
    // The start meets a tolerance of 1e-7.
    const asked = await runSolver((p) => ({ x: p.x0, success: true }), flat);
    const honest = { ...asked, askedTolerance: 1e-7 };
    const boastful = await runSolver((p) => ({ x: p.x0, success: true }), {
      ...tridia,
      bounds: { gap: 1e-9 },
    });
    expect(honest).toMatchObject({
      outcome: 'not-stationary',
      claimedSuccess: true,
      verdict: { reason: 'distance' },
    });
    expect([honest, boastful].map((run) => analyse([run]).solvers[0].falseClaims)).toEqual([0, 1]);
  });
});

describe('a solver that stops at its budget', () => {
  const problem = generate({ base: 'tridia', n: 10, start: 'far' });
  const spending = (calls, x) => (p) => {
    try {
      for (let call = 0; call < calls; call++) p.value(p.x0);
    } catch {
      // It hands in what it has.
    }
    return { x, success: true };
  };

  test.each([
    [5, 'its start', 'evaluation-limit', 0],
    [6, 'its start', 'evaluation-limit', 0],
    [5, 'a point outside', 'evaluation-limit', 0],
    [5, 'xbar', 'solved', 0],
    [6, 'xbar', 'solved', 0],
    [4, 'its start', 'not-stationary', 1],
  ])('after trying %d of 5 calls, with %s, ends as %s', async (calls, name, outcome, falseClaims) => {
    const x = {
      'its start': problem.x0,
      'a point outside': problem.lower.map((at) => at - 1),
      xbar: problem.solution.x,
    }[name];
    const run = await runSolver(spending(calls, x), problem, { budget: { evaluations: 5 } });
    expect([run.outcome, run.verdict.status]).toEqual([outcome, problem.verify(x).status]);
    expect(analyse([run]).solvers[0].falseClaims).toBe(falseClaims);
  });
});

describe('success', () => {
  const maximum = { base: 'qing', n: 4, ...UNCONSTRAINED };
  const zero = (p) => new Float64Array(p.n);

  test('has two meanings for expectSolves', async () => {
    expect((await expectSolves(zero, maximum))[0].verdict.reason).toBe('saddle');
    await expect(expectSolves(zero, maximum, { success: 'solved' })).rejects.toThrow(
      'is a saddle or a maximum',
    );
    await expect(expectSolves(zero, maximum, { success: 'best' })).rejects.toThrow('options.success');
  });

  test('has two meanings for the profiles', async () => {
    // The second ends at a saddle. The third ends below f*, which is a success in both.
    const runs = await runSuite(
      (p) => ({ 2: [5, 4], 4: zero(p) })[p.n] ?? projectedNewtonCg(p),
      [{ base: 'tridia', n: 5 }, maximum, { base: 'freuroth', n: 2, ...UNCONSTRAINED }],
    );
    const shares = (options) =>
      sharesOf([...performanceProfiles(runs, 'evaluations', options), ...dataProfiles(runs, 1e-5, options)]);
    expect([undefined, { success: 'stationary' }, { success: 'solved' }].map(shares)).toEqual([
      [1, 2 / 3],
      [1, 2 / 3],
      [2 / 3, 2 / 3],
    ]);
    expect(errorOf(() => shares({ success: 'best' })).field).toBe('options.success');
  });
});

test('a returned point that was never evaluated counts in a data profile, as one more evaluation', async () => {
  function newtonStep(p) {
    const gradient = p.gradient(p.x0);
    const diagonal = p.hessianDiagonal(p.x0);
    return p.x0.map((entry, i) => entry - gradient[i] / diagonal[i]);
  }
  const base = { name: 'quadratic', condition: 100, structure: 'diagonal' };
  const run = await runSolver(newtonStep, { base, n: 9, ...UNCONSTRAINED });
  expect([run.measures.evaluations.total, dataProfiles([run])[0].points]).toEqual([
    2,
    [{ x: 0.3, share: 1 }],
  ]);
});

describe.each([
  [
    'bases',
    (k) => ({ base: { n: 1, solution: [0], value: ([x]) => k * x * x, gradient: ([x]) => [2 * k * x] } }),
  ],
  [
    'h-terms',
    (k) => ({
      base: 'linear-full-rank',
      n: 1,
      partition: { lower: 1 },
      h: { value: (d) => k * d, derivative: () => k, secondDerivative: () => 0 },
    }),
  ],
])('own %s that look alike in JSON', (_, specFor) => {
  test('are different problems, and the same ones for every solver', async () => {
    const runs = [];
    for (const name of ['first', 'second']) {
      let count = 0;
      const solvesOne = (p) => (count++ === 2 ? p.project([p.lower[0] === -1 ? -1 : 0]) : p.x0);
      runs.push(...(await runSuite(solvesOne, [1, 2, 3].map(specFor), { name })));
    }
    expect(sharesOf(performanceProfiles(runs))).toEqual([1 / 3, 1 / 3]);
    expect(analyse(JSON.parse(JSON.stringify(runs))).problems).toBe(3);
  });
});
