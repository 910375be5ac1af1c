// What a cost is, which runs a median is over, and what a data profile measures against.
import { describe, expect, test } from 'vitest';
import { analyse, byFactor } from '../../../src/benchmark/analysis/analysis.js';
import { review } from '../../../src/benchmark/analysis/review.js';
import {
  compareRuns,
  dataProfiles,
  expandSuite,
  performanceProfiles,
  projectedNewtonCg,
  runSolver,
  spg,
} from '../../../src/benchmark/index.js';
import { usualFigures } from '../../../src/cli/render/page-data/profile-figures.js';
import { generate } from '../../../src/core/index.js';
import { madeUpRun, specsOf, upTo, withMeasures } from '../../support/made-up-runs.js';
import { errorOf, UNCONSTRAINED } from '../../support/numbers.js';

const pointsOf = (profiles) =>
  Object.fromEntries(profiles.map(({ solver, points }) => [solver, points.map(Object.values)]));

test('the interval is clustered by base, as statsmodels has it', () => {
  const ratios = { tridia: [1.5, 2, 1.8], engval1: [0.5, 0.6], genrose: [1.1, 1.2, 0.9, 1], liarwhd: [3] };
  const specs = Object.entries(ratios).flatMap(([base, own]) =>
    specsOf({ bases: [base], seeds: upTo(own.length) }),
  );
  const costs = Object.values(ratios).flat();
  const before = specs.map((spec) => madeUpRun(spec, { solver: 'a' }));
  const after = specs.map((spec, k) => madeUpRun(spec, { solver: 'b', evaluations: 100 * costs[k] }));
  // OLS(log(ratios), ones).fit(cov_type='cluster', cov_kwds={'groups': bases}, use_t=True).conf_int()
  const expected = {
    bases: 4,
    interval: [0.5284727970992968, 2.6870014752620834].map((end) => expect.closeTo(end, 10)),
  };
  expect(compareRuns(before, after)).toMatchObject(expected);
  expect(analyse([...before, ...after]).comparisons).toMatchObject([expected]);
});

describe('weights', () => {
  const [spec] = specsOf({});
  const runOf = (solver, charged) => {
    const run = madeUpRun(spec, { solver });
    return withMeasures(run, { charged, evaluations: { ...run.measures.evaluations, ...charged } });
  };
  const plain = runOf('plain', { value: 20, valueAndGradient: 10 });
  const newton = runOf('newton', { valueAndGradient: 5, hessianVector: 10 });

  test.each([
    [undefined, 15 / 30],
    [{ gradient: 3 }, 25 / 50],
    [{ gradient: 3, valueAndGradient: 4, hessianVector: 0.5 }, 25 / 60],
  ])('of %j give their ratio', (weights, ratio) =>
    expect(compareRuns([plain], [newton], { weights }).ratio).toBeCloseTo(ratio, 12),
  );

  test('are checked', () => {
    const fieldOf = (weights) => errorOf(() => compareRuns([plain], [newton], { weights })).field;
    expect([{ gradient: -1 }, { jacobi: 1 }].map(fieldOf)).toEqual([
      'options.weights.gradient',
      'options.weights.jacobi',
    ]);
  });

  test('second derivatives are shown apart where only some solvers use them', () => {
    const { solvers, comparisons } = analyse([plain, newton]);
    expect(solvers[0]).toMatchObject({ solver: 'newton', medianFirstOrder: 5, medianSecondOrder: 10 });
    expect(comparisons[0].text).toContain(
      'Only newton uses second derivatives. Without them, the ratio is 6.',
    );
    expect(compareRuns([newton], [newton]).firstOrder).toBe(undefined);
  });

  test('older runs count every call, with a note', () => {
    const older = withMeasures(plain, { charged: undefined });
    const { solvers, notes } = analyse([older]);
    expect([solvers[0].medianEvaluations, notes]).toEqual([
      30,
      [expect.stringContaining('overstate the cost of plain')],
    ]);
  });
});

describe('a measure that not every run has', () => {
  const specs = specsOf({ degenerate: [0, 1], seeds: [1, 2] });
  const runsOf = (solver, measuresOf) =>
    specs.map((spec) => withMeasures(madeUpRun(spec, { solver }), measuresOf(spec)));
  const ifDegenerate = ({ multipliers }, from) =>
    multipliers.degenerate ? { degenerateHeldFrom: from } : {};
  const a = runsOf('a', (spec) => ({
    counts: { iterations: 10 },
    multiplierError: 0,
    ...ifDegenerate(spec, 5),
  }));
  const b = runsOf('b', (spec) => ({
    counts: { iterations: 5 * spec.seed },
    multiplierError: 4 * Number.EPSILON,
    ...ifDegenerate(spec, spec.seed === 1 ? 15 : null),
  }));
  const silent = runsOf('silent', () => ({}));
  const all = [...a, ...b, ...silent];

  test('is a cost of the solvers and the problems that have it', () => {
    expect(pointsOf(performanceProfiles(all, 'iterations'))).toEqual({
      a: [
        [1, 0.5],
        [2, 1],
      ],
      b: [[1, 1]],
    });
    expect(pointsOf(performanceProfiles(all, 'multiplierError'))).toEqual({ a: [[1, 1]], b: [[4, 1]] });
    expect(pointsOf(performanceProfiles(all, 'degenerateHeldFrom'))).toEqual({ a: [[1, 1]], b: [[3, 0.5]] });
    expect(analyse(all, { cost: 'iterations' }).notes).toEqual([expect.stringContaining('No run of silent')]);
    expect(errorOf(() => performanceProfiles(all, 'toString')).message).toContain(
      'multiplierError, iterations)',
    );
  });

  test('has a figure of its own if it is identification', () => {
    const figure = usualFigures(analyse([...a, ...b])).identification.at(-1);
    expect([figure.problems, pointsOf(figure.profiles)]).toEqual([2, { a: [[5, 1]], b: [[15, 0.5]] }]);
  });

  test('fails a gate if only the new side never gets there, or if no pair has it', () => {
    const objectionsTo = (runs, cost) =>
      review({ old: { runs: a }, new: { runs } }, { cost }, { maxSlowdown: 4 }).objections;
    expect(objectionsTo(b, 'iterations')).toEqual([]);
    expect(objectionsTo(b, 'degenerateHeldFrom')).toEqual([
      'only the new run fails to hold the degenerate bounds on 1 problem',
    ]);
    expect(objectionsTo(silent, 'iterations')).toEqual([
      expect.stringContaining('no pair has a value of iterations'),
    ]);
  });
});

describe('identification as the cost', () => {
  const specs = specsOf({ seeds: [1, 2, 3] });
  const runsOf = (solver, costs) =>
    specs.map((spec, k) => withMeasures(madeUpRun(spec, { solver }), { identifiedFrom: costs[k] }));
  const options = { cost: 'identifiedFrom' };
  const steady = runsOf('steady', [20, 20, 20]);
  const bestOf = (...others) => analyse([...steady, ...others.flat()], options).best;

  test('does not count against a run to which it does not apply', () => {
    const elsewhere = runsOf('elsewhere', [10, 10, undefined]);
    expect(bestOf(elsewhere)).toMatch(
      /^elsewhere did best.* ahead of steady in the geometric mean.* the 2 problems/,
    );
    expect(
      review({ old: { runs: steady }, new: { runs: elsewhere } }, options, { maxSlowdown: 1 }),
    ).toMatchObject({
      objections: [],
      notes: [expect.stringContaining('On 1 problem, identifiedFrom applies to only one')],
    });
  });

  test('gives the reason that decided the best solver', () => {
    const hasty = runsOf('hasty', [10, 10, null]);
    expect(bestOf(hasty)).toBe(
      'steady did best: it succeeds on 3 of 3 problems, as does hasty. It fails to identify the active set less often than hasty.',
    );
    expect(bestOf(hasty, runsOf('slow', [30, 30, 30]))).toMatch(
      /less often than hasty, and is ahead of slow in/,
    );
    expect(bestOf(runsOf('without', []))).toContain('cannot be compared');
  });

  test('says plainly that two solvers cost the same', () => {
    const { best, comparisons } = analyse([...steady, ...runsOf('twin', [20, 20, 20])], options);
    expect(best).toContain('steady, twin did equally well');
    expect(comparisons[0].text).toMatch(/twin ties on each problem, by the evaluations to .*\.$/);
  });
});

describe('medians by a factor', () => {
  test('are over the problems that succeed at every level', () => {
    // Degeneracy adds a tenth to every cost, and makes the two dearest problems fail.
    const runs = specsOf({ degenerate: [0, 1], seeds: upTo(5) }).map((spec) => {
      const { degenerate } = spec.multipliers;
      const outcome = degenerate && spec.seed > 3 ? 'not-stationary' : 'solved';
      return madeUpRun(spec, { outcome, evaluations: spec.seed * (100 + 10 * degenerate) });
    });
    expect(byFactor('degenerate', analyse(runs)).rows).toMatchObject([
      { runs: 5, solved: 5, compared: 3, medianEvaluations: 200 },
      { runs: 5, solved: 3, compared: 3, medianEvaluations: 220 },
    ]);
  });

  test('do not pass over a level at which every run fails, and so has no cost', () => {
    const runs = specsOf({ degenerate: [0, 1] }).map((spec) =>
      spec.multipliers.degenerate
        ? madeUpRun(spec, { outcome: 'not-stationary' })
        : withMeasures(madeUpRun(spec), { multiplierError: 1e-8 }),
    );
    const { rows } = byFactor('degenerate', analyse(runs, { cost: 'multiplierError' }));
    expect(rows.map(({ compared }) => compared)).toEqual([0, 0]);
  });

  test('are left out where the levels have no problem in common', () => {
    const specs = [...specsOf({ degenerate: [0] }), ...specsOf({ bases: ['engval1'], degenerate: [1] })];
    const { rows } = byFactor('degenerate', analyse(specs.map((spec) => madeUpRun(spec))));
    expect(rows).toMatchObject(Array(2).fill({ solved: 1, compared: 0, medianEvaluations: null }));
  });
});

describe('data profiles', () => {
  /** The run, and f at each of its evaluations. */
  async function recorded(solver, spec) {
    const problem = generate(spec);
    const values = [];
    const recording = (p, options) => {
      const valueAndGradient = (x, out) => (values.push(problem.value(x)), p.valueAndGradient(x, out));
      const hessianVector = (...given) => (values.push(Infinity), p.hessianVector(...given));
      return solver({ ...p, valueAndGradient, hessianVector }, options);
    };
    return {
      values,
      run: await runSolver(recording, problem, { name: solver.name, budget: { evaluations: 400 } }),
    };
  }

  test("follow Moré and Wild's own rule where xbar may not be global", async () => {
    const bases = ['freuroth', 'cragglvy', 'sinquad'];
    const { specs } = expandSuite({ bases, sizes: [10], starts: ['far'], seeds: [1, 2, 3] });
    let differing = 0;
    for (const spec of specs) {
      expect(['local', 'stationary']).toContain(generate(spec).solution.guarantee);
      const both = [await recorded(projectedNewtonCg, spec), await recorded(spg, spec)];
      const lowest = Math.min(...both.flatMap(({ values }) => values));
      for (const tau of [1e-1, 1e-3, 1e-5]) {
        const cutoff = lowest + tau * (both[0].values[0] - lowest);
        const expected = both.map(({ values }) => values.findIndex((value) => value <= cutoff) + 1);
        const found = dataProfiles(
          both.map(({ run }) => run),
          tau,
        ).map(({ points }) => Math.round((points[0]?.x ?? 0) * 11));
        both.forEach(({ values, run }, s) => {
          // A run that ends clearly above the lowest value is known only by its history.
          const slack = Math.min(...values) - lowest < 1e-9 * (values[0] - lowest) ? 1 : 1.15;
          expect(found[s]).toBeGreaterThanOrEqual(expected[s]);
          expect(found[s]).toBeLessThanOrEqual(slack * expected[s]);
          if (expected[s] !== (run.measures.reached[tau] ?? 0)) differing++;
        });
      }
    }
    expect(differing).toBeGreaterThan(5);
  });

  test('measure against f* where xbar is global, in older runs too', async () => {
    const stalled = await runSolver((p) => spg(p, { maxEvaluations: 3 }), { base: 'tridia', n: 30 });
    const local = await runSolver(spg, { base: 'freuroth', n: 2, ...UNCONSTRAINED });
    const older = (run) =>
      withMeasures(run, { charged: undefined, initialGap: undefined, milestones: undefined });
    const shareOf = (run) => dataProfiles([run], 1e-7)[0].points.length;
    expect([stalled, older(stalled), local, older(local)].map(shareOf)).toEqual([0, 0, 1, 1]);
  });
});

test('solvers stand in the order of their successes, and then of their costs', () => {
  const specs = specsOf({ seeds: [1, 2] });
  const solvers = { a: [null, null], b: [5, null], c: [90, 90], d: [30, 100] };
  const runs = Object.entries(solvers).flatMap(([solver, costs]) =>
    specs.map((spec, k) =>
      madeUpRun(spec, { solver, evaluations: costs[k] ?? 1, outcome: costs[k] ? 'solved' : 'error' }),
    ),
  );
  const { solvers: summaries, best, comparisons } = analyse(runs);
  expect(summaries.map(({ solver }) => solver)).toEqual(['d', 'c', 'b', 'a']);
  expect([best, comparisons[0].against]).toEqual([expect.stringMatching(/^d did best.*as does c/), 'd']);
});
