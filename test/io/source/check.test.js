// The exported `check` beside `verify`.
import { describe, expect, test } from 'vitest';
import { askedOf } from '../../../src/core/problem/insides.js';
import { expandSuite, projectedNewtonCg, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { writeSuite } from '../../../src/io/index.js';
import { noise, UNCONSTRAINED } from '../../support/numbers.js';
import { scratch } from '../../support/system.js';
import { evaluated, hasLanguages, here, runPython } from './support.js';

const { path, read } = scratch();

function exported(name, suite) {
  for (const extension of ['py', 'h']) writeSuite(path(`${name}.${extension}`), suite);
  const { specs, tolerances } = expandSuite(suite);
  return { problems: specs.map(generate), tolerances };
}

/** For each point, whether `verify` and each language's `check` accept it. */
async function judged(name, { problems, tolerances }, points) {
  const { C, Python } = await evaluated(path(name), points);
  return points.map(({ k, x }, p) => {
    const { status, reason } = problems[k].verify(x, tolerances);
    const { label, base } = problems[k].spec;
    return {
      k,
      p,
      label: label ?? base,
      reason,
      solved: status === 'solved',
      checks: [C[p].check, Python[p].check],
    };
  });
}

function ownAnswers(problem, k) {
  const options = { tolerance: askedOf(problem).tolerance, maxEvaluations: 5000 };
  return [spg, projectedNewtonCg].map((solver) => ({ k, x: solver(problem, options).x.slice() }));
}

/** Points from far away to within rounding, on both sides of each tolerance: along all variables, the free ones, or one. */
function pointsAround(problem, k) {
  const { n, solution, lower, upper, x0 } = problem;
  const isFree = new Set(problem.partition.free);
  const points = [x0, solution.x.map(() => NaN), solution.x.map(() => Infinity)];
  for (let digits = 0; digits <= 16; digits += 0.5) {
    const direction = noise(n, 2 * digits + 1);
    const stepOf = (i) => 10 ** -digits * direction[i] * Math.min(1, upper[i] - lower[i] || 1);
    const moving = (isMoved) => solution.x.map((entry, i) => entry + (isMoved(i) ? stepOf(i) : 0));
    points.push(
      problem.project(moving(() => true)),
      moving((i) => isFree.has(i)),
      moving((i) => i === (2 * digits) % n),
    );
  }
  return points.map((x) => ({ k, x }));
}

describe.skipIf(!hasLanguages)('check', () => {
  test.each([
    ['edge', ['L-BFGS-B', 'TNC', 'SLSQP', 'default']],
    ['quick', ['L-BFGS-B', 'TNC', 'default']],
  ])('agrees with verify on the answers of real solvers in %s', async (name, methods) => {
    const suite = exported(name, name);
    await runPython([here('solve.py'), path(`${name}.py`), ...methods]);
    const answers = JSON.parse(read(`${name}.py.json`));
    const points = [
      ...answers.map(({ k, x }) => ({ k, x: x.map((entry) => Number(entry.replace('inf', 'Infinity'))) })),
      ...suite.problems.flatMap(ownAnswers),
    ];
    const verdicts = await judged(name, suite, points);
    expect(verdicts.filter(({ solved, checks }) => checks.includes(!solved))).toEqual([]);
    for (const isSolved of [true, false])
      expect(verdicts.filter(({ solved }) => solved === isSolved).length).toBeGreaterThan(10);
  });

  const wells = 'sum(i=1..n){ (x[i]^2 - 1e-7)^2*1e12 + 1e-3*x[i] }';
  const own = (formula, n, start, [lower, upper]) => ({ base: { formula, start }, n, box: { lower, upper } });
  const FLAT = [
    own('(x[1] - 2)^4 + (x[1] - 2*x[2])^2', 2, [0, 3], [0, 5]),
    own('sum(i=1..n){ (x[i] - 1)^4 }', 40, -2, [-5, 5]),
    own('sum(i=1..n){ (x[i] - i)^6 }', 3, 0, [-5, 5]),
    own('sum(i=1..4){ (x[1] + x[2]*i + 2*x[3]*i - i^2)^2 }', 3, [1, 2, 3], [0, 9]),
    {
      base: {
        name: 'matrix',
        matrix: [
          [1, -1, 0],
          [-1, 1, 0],
          [0, 0, 0],
        ],
      },
    },
  ];
  const LARGE = ['1e9', '1e10', '1e13'].map((constant) =>
    own(`${constant} + sum(i=1..n){ i*(x[i] - i/n)^2 + x[i]^4 }`, 5, 0, [0, 0.5]),
  );
  const LIGHT = own('(x[1] - 1)^4 + 1e-5*(x[2] - 3)^4', 2, 0, [-5, 5]);

  test("agrees with verify on a user's flat minima, many minimisers and large constants", async () => {
    expect(writeSuite(path('flat.py'), FLAT).warnings).toEqual([]);
    const suite = exported('flat', [...FLAT, ...LARGE.slice(0, 2)]);
    await runPython([here('solve.py'), path('flat.py'), 'L-BFGS-B']);
    const points = JSON.parse(read('flat.py.json')).map(({ k, x }) => ({ k, x: x.map(Number) }));
    // Each of these is solved only as a point that is as good, or only since rounding hides its gap.
    const moved = (k, step) => ({
      k,
      x: suite.problems[k].solution.x.map((entry, i) => entry + (step[i] ?? 0)),
    });
    const telling = [
      moved(0, [4e-3, 2e-3]),
      moved(1, [5e-3]),
      moved(2, [0.03]),
      moved(4, [0, 0, 0.5]),
      moved(6, [3e-4]),
    ];
    const verdicts = await judged('flat', suite, [...telling, ...points]);
    expect(verdicts.filter(({ solved, checks }) => !solved || checks.includes(false))).toEqual([]);
  });

  test('rejects a light variable that is left behind, and a point that has made no progress', async () => {
    const stalled = own('1e10 + (x[1] - 1)^2', 1, 1.002, [0, 5]);
    const suite = exported('behind', [LIGHT, stalled]);
    const [first, second] = suite.problems[0].solution.x;
    const points = [
      { k: 0, x: [first, second + 0.3] },
      { k: 1, x: [1.0003] },
      { k: 1, x: [1.00002] },
    ];
    expect(await judged('behind', suite, points)).toMatchObject(
      [false, false, true].map((solved) => ({ solved, checks: [solved, solved] })),
    );
  });

  const HARD = [
    ...FLAT,
    ...LARGE,
    LIGHT,
    own('1e10 + (x[1] - 1)^4 + x[2]^2', 2, 3, [-5, 5]),
    own('cos(x[1]) + x[1]/9 + (x[2] - x[1])^2', 2, 3, [-9, 9]),
    own('1e6 + cos(x[1]) + x[1]^2/1e9', 1, 3.145, [-9, 9]),
    own('sum(i=1..n){ (abs(x[i]) + i - 1)^2 }', 2, -1, [-2, 0]),
    {
      base: { formula: '(x[1]^2 - 1)^2 + x[1]/2', start: 1, guarantee: 'global' },
      n: 1,
      ...UNCONSTRAINED,
      start: [-1],
    },
    own('sum(i=1..5){ 1e6*x[1] - log(x[1]) }', 1, 1, [1e-12, 2]),
    { ...LARGE[1], box: undefined, transform: { warp: 0.9 } },
    ...expandSuite('edge').specs.filter((_, k) => k % 2 === 0),
    ...['extended-powell', 'dqrtic', 'genrose', 'cosine', 'linear-rank-1', 'engval1'].map((base) => ({
      base,
      n: 8,
    })),
    ...['brown-badly-scaled', 'powell-badly-scaled', 'meyer', 'brown-dennis'].map((base) => ({ base })),
    { base: { formula: '1e10 + (x[1] - 1)^2 + (x[2] - 3)^2' }, n: 2, ...UNCONSTRAINED },
    { base: { formula: '(x[1] - 1)^2 + 1e-14*(x[2] - 3)^4', solution: [1, 3] }, n: 2, ...UNCONSTRAINED },
    { base: 'torsion', n: 16, box: { lower: 0, upper: 0.2 } },
    {
      base: { formula: 'sum(i=1..n){ x[i]*log(x[i]) + (i - 2)*x[i] }', start: 1 },
      n: 3,
      box: { lower: 0, upper: 0.5 },
    },
    { base: { formula: wells, start: -1 }, n: 2, ...UNCONSTRAINED },
  ];

  test.each([{}, { gradient: 1e-9, feasibility: 0 }, { gradient: 1e-2 }])(
    'accepts the points that verify accepts and no others, with the tolerances %j',
    async (tolerances) => {
      const suite = exported('hard', { specs: HARD, tolerances });
      const points = suite.problems.flatMap((problem, k) => [
        ...pointsAround(problem, k),
        ...ownAnswers(problem, k),
      ]);
      const verdicts = await judged('hard', suite, points);
      expect(verdicts.filter(({ solved, checks }) => checks.includes(!solved))).toEqual([]);
      for (const isSolved of [true, false])
        expect(verdicts.filter(({ solved }) => solved === isSolved).length).toBeGreaterThan(500);
    },
  );

  test('rejects a higher minimiser close by, also where a constant rounds its gap away', async () => {
    const specs = ['', '1e12 + '].map((constant) => ({
      base: { formula: constant + wells, start: -1 },
      n: 1,
      ...UNCONSTRAINED,
    }));
    const suite = exported('wells', specs);
    const [other] = spg({ ...suite.problems[0], x0: Float64Array.of(4e-4) }, { tolerance: 1e-9 }).x;
    expect(Math.abs(other - suite.problems[0].solution.x[0])).toBeLessThan(1e-3);
    const verdicts = await judged(
      'wells',
      suite,
      [0, 1].map((k) => ({ k, x: [other] })),
    );
    expect(verdicts).toMatchObject([0, 1].map(() => ({ solved: false, checks: [false, false] })));
  });

  test.each([0, 1e20])(
    'accepts an equal minimiser and no saddle, beside the constant %d',
    async (constant) => {
      const suite = exported('twins', [own(`${constant} + (x[1]^2 - 1)^2 + (x[2] - x[1])^2`, 2, 2, [-5, 5])]);
      const points = [-1, 0].map((entry) => ({ k: 0, x: [entry, entry] }));
      expect(await judged('twins', suite, points)).toMatchObject(
        [true, false].map((solved) => ({ solved, checks: [solved, solved] })),
      );
    },
  );
});
