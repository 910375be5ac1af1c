import { describe, expect, test } from 'vitest';
import {
  dataProfiles,
  expandSuite,
  expectSolves,
  performanceProfiles,
  projectedNewtonCg,
  runSolver,
  runSuite,
  spg,
} from '../../../src/benchmark/index.js';
import { generate, listBases } from '../../../src/core/index.js';
import { errorOf } from '../../support/numbers.js';

describe.each(Object.entries({ spg, projectedNewtonCg }))('%s', (_, solver) => {
  test('gets through the smoke suite without leaving the box', async () => {
    const runs = await expectSolves(solver, 'smoke');
    expect(runs.filter(({ measures }) => measures.callsOutsideBox > 0)).toEqual([]);
    expect(runs.some(({ measures }) => measures.evaluations.hessianVector > 0)).toBe(
      solver === projectedNewtonCg,
    );
  });

  test('finds the only minimiser, for every kind of h and start', async () => {
    const suite = {
      bases: ['engval1', 'tridia', 'minimal-surface'],
      sizes: [50],
      active: [0, 0.6, 1],
      degenerate: [0.5],
      h: ['linear', 'cubic', 'seven-thirds'],
      starts: ['far', 'interior'],
    };
    expect(new Set((await runSuite(solver, suite)).map(({ outcome }) => outcome))).toEqual(
      new Set(['solved']),
    );
  });

  test('keeps to its budget, and stops where f is not finite', () => {
    const problem = generate({ base: 'genrose', n: 100 });
    expect(solver(problem, { maxEvaluations: 7 })).toMatchObject({ evaluations: 7, success: false });
    expect(problem.counters.gradient + problem.counters.hessianVector).toBe(7);
    expect(solver({ ...problem, valueAndGradient: () => NaN })).toMatchObject({
      success: false,
      message: expect.stringContaining('not finite'),
    });
  });
});

describe('a run', () => {
  // f = 2 + (x + 1)^2 + (y + 1)^2 + 2 (x + 1) on [-1, 0] x [-2, 0], from (0, 0), where f - f* = 4.
  const spec = {
    base: 'linear-full-rank',
    n: 2,
    partition: { lower: [0] },
    bounds: { gap: 1 },
    multipliers: { values: 2 },
    h: 'linear',
  };

  test('records what the solver did', async () => {
    const run = await runSolver(async function scripted(p) {
      p.value([-1, -0.5]);
      p.gradient([-0.5, -1]);
      p.value([-2, -2]);
      const x = [-1, -0.99];
      p.valueAndGradient(x, x);
      p.hessianVector([5, 5], [1, 1]);
      p.value([-1, -1]);
      p.lower.fill(0);
      return { x: [-1, -1], success: false };
    }, spec);
    expect(run).toMatchObject({
      version: 1,
      solver: 'scripted',
      spec: generate(spec).spec,
      outcome: 'solved',
      claimedSuccess: false,
      verdict: { distance: 0 },
    });
    expect(run.measures).toMatchObject({
      evaluations: {
        value: 3,
        gradient: 1,
        valueAndGradient: 1,
        hessianVector: 1,
        hessianDiagonal: 0,
        hessian: 0,
        total: 6,
      },
      callsOutsideBox: 2,
      identifiedFrom: 4,
      reached: { 0.1: 1, 0.001: 4, 0.00001: 6, 1e-7: 6 },
    });
    expect(run.measures.history.map(Object.values)).toEqual([
      [1, 0.25, 0],
      [2, 0.25, 1],
      [3, 0.25, 1],
      [4, expect.closeTo(1e-4, 10), 0],
      [6, 0, 0],
    ]);
  });

  test('charges one evaluation for a returned point that is the first to identify the active set', async () => {
    const { measures } = await runSolver((p) => (p.value([-0.5, -0.5]), [-1, -1]), spec);
    expect([measures.evaluations.total, measures.identifiedFrom]).toEqual([1, 2]);
  });

  test('shows the solver nothing of the solution, and thins a long history', async () => {
    let keys;
    const { measures, outcome } = await runSolver(
      (p) => {
        for (keys = Object.keys(p); ;) p.value(p.x0);
      },
      spec,
      { budget: { evaluations: 20_000 } },
    );
    expect(keys.sort().join(' ')).toBe(
      'createVector gradient hessian hessianDiagonal hessianVector leastSquares lower n project upper value valueAndGradient x0',
    );
    expect([
      outcome,
      measures.history.length < 80,
      measures.history.at(-1).evaluation,
      measures.identifiedFrom,
    ]).toEqual(['evaluation-limit', true, 20_000, null]);
  });

  test("books a solver's waiting to the solver", async () => {
    const {
      measures: { seconds },
    } = await runSolver((p) => new Promise((resolve) => setTimeout(resolve, 50, p.x0)), spec);
    expect([seconds.solver > 0.04, seconds.evaluation]).toEqual([true, 0]);
  });

  test('counts another stationary point as its own outcome, and no failure', async () => {
    const [{ outcome }] = await expectSolves(projectedNewtonCg, {
      base: 'freudenstein-roth',
      bounds: { lower: 0, upper: 0 },
    });
    expect(outcome).toBe('other-stationary-point');
  });

  test('that fails makes expectSolves print a spec that reproduces it', async () => {
    const { code, message } = await expectSolves((p) => p.x0, [spec]).catch((error) => error);
    expect([code, generate(JSON.parse(/generate\((.*?)\): /.exec(message)[1])).spec]).toEqual([
      'not-solved',
      generate(spec).spec,
    ]);
  });
});

describe('a suite', () => {
  test('crosses its lists, snaps sizes and drops repeats', () => {
    const { specs, snapped } = expandSuite({
      bases: ['wood', 'torsion'],
      sizes: [10, 16],
      active: [0.2, 1],
      h: ['linear'],
      spec: { h: { alpha: 3 }, seed: 5 },
    });
    expect(specs.map(({ base, n, partition }) => `${base} ${n} ${partition.upper}`)).toEqual([
      'wood 4 0.1',
      'wood 4 0.5',
      'torsion 9 0.1',
      'torsion 9 0.5',
      'torsion 16 0.1',
      'torsion 16 0.5',
    ]);
    expect(specs[0]).toMatchObject({ h: { kind: 'linear', alpha: 3 }, seed: 5 });
    expect(snapped.at(-1)).toEqual({ base: 'torsion', requested: 10, n: 9 });
    expect(expandSuite({ bases: { convex: true } }).specs.map(({ base }) => base)).toEqual(
      listBases({ convex: true }).map(({ name }) => name),
    );
  });

  test('built in has its documented size', () => {
    expect(
      ['smoke', 'standard', 'large', 'degeneracy', 'qp'].map((name) => expandSuite(name).specs.length),
    ).toEqual([24, 688, 40, 105, 96]);
  });

  test.each([
    [{}, /no problems/],
    [{ bases: ['wood'], size: [4] }, /Did you mean "sizes"/],
    [{ bases: ['wood'], active: [2] }, /suite.active\[0\]/],
    [{ bases: {}, seeds: [...Array(2000).keys()] }, /limit is 100,000/],
  ])('%# is refused', (suite, message) => expect(errorOf(() => expandSuite(suite)).message).toMatch(message));
});

test('profiles match a case worked out on paper', () => {
  //                 n + 1    A     B     best   A/best  B/best
  //   problem 1      10     10    20      10      1       2
  //   problem 2      10     40    10      10      4       1
  //   problem 3      20   fails   30      30      -       1
  //   problem 4      20   fails  fails     -      -       -       (and problem 5, which B has not run, does not count)
  const table = { A: [10, 40, null, null, 5], B: [20, 10, 30, null] };
  const runs = Object.entries(table).flatMap(([solver, costs]) =>
    costs.map((cost, seed) => ({
      solver,
      spec: { base: 'tridia', seed, n: seed < 2 ? 9 : 19 },
      outcome: cost ? 'solved' : 'not-stationary',
      measures: { evaluations: { value: cost ?? 1, total: cost ?? 1 }, reached: { 0.001: cost && cost / 2 } },
    })),
  );
  const points = (profiles) => profiles.map((profile) => profile.points.map(Object.values));
  expect(points(performanceProfiles(runs))).toEqual([
    [
      [1, 0.25],
      [4, 0.5],
    ],
    [
      [1, 0.5],
      [2, 0.75],
    ],
  ]);
  expect(points(dataProfiles(runs, 1e-3))).toEqual([
    [
      [0.5, 0.25],
      [2, 0.5],
    ],
    [
      [0.5, 0.25],
      [0.75, 0.5],
      [1, 0.75],
    ],
  ]);
});
