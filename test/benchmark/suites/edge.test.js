// The suite `edge`: frozen, true to its labels, and able to find the bugs that they name.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { canonical } from '../../../src/benchmark/run/identity.js';
import {
  expandSuite,
  expectSolves,
  projectedNewtonCg,
  runSolver,
  runSuite,
  spg,
} from '../../../src/benchmark/index.js';
import { curvature, generate } from '../../../src/core/index.js';
import { maxNorm } from '../../support/numbers.js';

const suite = expandSuite('edge');
const problems = suite.specs.map((spec) => generate(spec));

test('keeps its specs, its budget and its problems', () => {
  const hash = createHash('sha256').update(canonical(suite));
  for (const { lower, upper, x0, solution } of problems)
    for (const part of [lower, upper, x0, solution.x, solution.lowerMultipliers, solution.upperMultipliers])
      hash.update(part);
  expect([problems.length, hash.digest('hex').slice(0, 16)]).toEqual([51, 'd275bc0cd6a10a77']);
});

describe('its label is true of each problem:', () => {
  const widths = ({ lower, upper }) => upper.map((bound, i) => bound - lower[i]);
  const slope = ({ gradient, solution }) => maxNorm(gradient(solution.x));
  const isAbout = (number, size) => number >= 0.99 * size && number <= 10 * size;
  const none = (bounds) => !bounds.some(Number.isFinite);
  const HOLDS = {
    'an ordinary box': (p) => widths(p).every((width) => width >= 1 && width <= 20),
    'some variables fixed': ({ n, partition }) => partition.fixed.length > 0 && partition.fixed.length < n,
    'all variables fixed': (p) => widths(p).every((width) => width === 0),
    'a single variable': ({ n }) => n === 1,
    'all variables on a bound': (p) => p.gradient(p.solution.x).every((entry) => Math.abs(entry) >= 1),
    'no variable on a bound': ({ n, partition }) => partition.free.length === n,
    'all variables on a bound with zero multipliers': (p) => p.partition.free.length === 0 && slope(p) === 0,
    'a linear objective': (p) => maxNorm(p.hessian(p.x0).values) === 0 && slope(p) >= 1,
    'a start on a corner': ({ x0, lower, upper }) => x0.every((at, i) => at === lower[i] || at === upper[i]),
    'a start outside the box': ({ x0, verify }) => verify(x0).infeasibility >= 0.1,
    'a start at the solution': ({ x0, verify }) => verify(x0).distance === 0,
    'widths of 1e-12': (p) => widths(p).some((width) => Math.abs(width - 1e-12) < 1e-15),
    'bounds of 1e20': (p) => p.lower.includes(-1e20) && p.upper.includes(1e20) && maxNorm(p.x0) < 10,
    'infinite bounds': ({ lower, upper }) => lower.includes(-Infinity) && upper.includes(Infinity),
    'lower bounds only': ({ lower, upper }) => lower.every(Number.isFinite) && none(upper),
    'upper bounds only': ({ lower, upper }) => upper.every(Number.isFinite) && none(lower),
    'NaN outside the box': ({ value, upper }) => Number.isNaN(value(upper.map((bound) => bound + 1e-14))),
    'f times 1e-10': (p) => isAbout(slope(p), 1e-10),
    'f times 1e10': (p) => isAbout(slope(p), 1e10),
    'variables of very different scales': (p) => curvature(p).condition > 1e11,
  };

  test.each([...new Set(suite.specs.map(({ label }) => label))])('%s', (label) => {
    const startIsSolution = ['all variables fixed', 'a start at the solution'].includes(label);
    for (const problem of problems.filter(({ spec }) => spec.label === label)) {
      expect(HOLDS[label](problem)).toBe(true);
      expect(problem.warnings).toEqual([]);
      expect(problem.verify(problem.project(problem.x0)).status).toBe(
        startIsSolution ? 'solved' : 'not-stationary',
      );
    }
  });
});

test('projectedNewtonCg solves it, and knows that it has', async () => {
  const runs = await expectSolves(projectedNewtonCg, 'edge', { success: 'solved' });
  expect(runs.filter((run) => !run.claimedSuccess || run.measures.callsOutsideBox > 0)).toEqual([]);
});

describe('a bug planted in a sound solver is caught under its label:', () => {
  const solve = projectedNewtonCg;
  const withBox = (problem, lower, upper) => {
    const project = (x, out) =>
      Object.assign(
        out,
        x.map((at, i) => Math.min(Math.max(at, lower[i]), upper[i])),
      );
    return { ...problem, lower, upper, project };
  };
  const withGradient = (problem, change) => ({
    ...problem,
    valueAndGradient(x, out) {
      const value = problem.valueAndGradient(x, out);
      out.set(out.map((entry, i) => change(entry, i, x)));
      return value;
    },
  });

  const BUGS = {
    'it divides by the width of the box': {
      labels: ['some variables fixed'],
      solver(problem, options) {
        const widthOf = (i) => Math.min(problem.upper[i] - problem.lower[i], 1);
        return solve(
          withGradient(problem, (entry, i) => (entry / widthOf(i)) * widthOf(i)),
          options,
        );
      },
    },
    'it needs a variable that can move': {
      labels: ['all variables fixed'],
      solver(problem, options) {
        const anyCanMove = problem.lower.some((bound, i) => bound < problem.upper[i]);
        return anyCanMove ? solve(problem, options) : [];
      },
    },
    'it takes close bounds for equal ones': {
      labels: ['widths of 1e-12'],
      solver(problem, options) {
        const { lower } = problem;
        const upper = problem.upper.map((bound, i) => (bound - lower[i] < 1e-10 ? lower[i] : bound));
        return solve(withBox(problem, lower, upper), options);
      },
    },
    'it starts from the middle of a finite box': {
      labels: ['bounds of 1e20'],
      solver(problem, options) {
        const middle = (at, i) => (problem.lower[i] + problem.upper[i]) / 2;
        const x0 = problem.x0.map((at, i) => (Number.isFinite(middle(at, i)) ? middle(at, i) : at));
        // This is plenty from anywhere in an ordinary box.
        return solve({ ...problem, x0 }, { ...options, maxEvaluations: 200 });
      },
    },
    'it multiplies an absent bound by zero': {
      labels: ['infinite bounds', 'lower bounds only', 'upper bounds only'],
      solver(problem, options) {
        const { lower, upper } = problem;
        return solve(
          withGradient(problem, (entry, i) => entry + 0 * (upper[i] - lower[i])),
          options,
        );
      },
    },
    'it ignores upper bounds where there are no lower ones': {
      labels: ['upper bounds only'],
      solver(problem, options) {
        const { lower, upper } = problem;
        const isBounded = lower.some(Number.isFinite);
        return solve(
          isBounded
            ? problem
            : withBox(
                problem,
                lower,
                upper.map(() => Infinity),
              ),
          options,
        );
      },
    },
    'it returns the best point seen, the unprojected start included': {
      labels: ['a start outside the box'],
      solver(problem, options) {
        const result = solve(problem, options);
        const keepsStart = problem.value(problem.x0) < result.value;
        return keepsStart ? problem.x0 : result;
      },
    },
    'it normalises a projected gradient of zero': {
      labels: ['all variables fixed', 'a start at the solution'],
      solver(problem, options) {
        const { projectedGradientNorm: norm, x } = solve(problem, { maxEvaluations: 1 });
        return solve({ ...problem, x0: x.map((at) => at * (norm / norm)) }, options);
      },
    },
    'it looks a rounding error beyond a bound': {
      labels: ['NaN outside the box'],
      solver(problem, options) {
        const valueAndGradient = (x, out) =>
          problem.valueAndGradient(
            x.map((at) => at * (1 + Number.EPSILON)),
            out,
          );
        return solve({ ...problem, valueAndGradient }, options);
      },
    },
    'it has a floor under its tolerance': {
      labels: ['widths of 1e-12', 'f times 1e-10'],
      solver: (problem, options) =>
        solve(problem, { ...options, tolerance: Math.max(options.tolerance, 1e-10) }),
    },
    'it takes a large value for divergence': {
      labels: ['f times 1e10'],
      solver: (problem, options) => (problem.value(problem.x0) > 1e10 ? problem.x0 : solve(problem, options)),
    },
    'it divides by a curvature of zero': {
      labels: ['a linear objective'],
      solver(problem, options) {
        const diagonal = problem.hessianDiagonal(problem.project(problem.x0));
        return solve(
          withGradient(problem, (entry, i) => (entry / diagonal[i]) * diagonal[i]),
          options,
        );
      },
    },
    'it reads a second variable': {
      labels: ['a single variable'],
      solver: (problem, options) =>
        solve(
          withGradient(problem, (entry, i, x) => entry + 0 * x[1]),
          options,
        ),
    },
    'it never lets go of a bound that it starts on, if it starts on all': {
      labels: ['a linear objective', 'a start on a corner', 'a start outside the box'],
      solver(problem, options) {
        const x = problem.project(problem.x0);
        const anyFree = x.some((at, i) => problem.lower[i] < at && at < problem.upper[i]);
        return anyFree ? solve(problem, options) : x;
      },
    },
  };

  test.each(Object.entries(BUGS))('%s', async (_, { labels, solver }) => {
    const runs = [];
    for (const problem of problems) runs.push(await runSolver(solver, problem, { budget: suite.budget }));
    const failed = runs.filter(({ outcome }) => outcome !== 'solved').map(({ spec }) => spec.label);
    expect([...new Set(failed)]).toEqual(labels);
  });
});

describe.each([projectedNewtonCg, spg])('%o', (solver) => {
  const zero = { name: 'matrix', matrix: { n: 20, rows: [], columns: [], values: [] } };
  const linear = { base: zero, h: 'linear', partition: { lower: 0.5, upper: 0.5 } };

  test.each([1e-100, 1e-10, 1e10, 1e100])(
    'copes with all fields but noise, at the factor %d',
    async (factor) => {
      const fields = {
        n: 20,
        start: 'outside',
        bounds: { fixed: 0.3 },
        transform: { factor },
        evaluation: { outside: 'throw' },
      };
      const specs = [{ base: 'tridia' }, { base: 'engval1' }, linear].map((own) => ({ ...own, ...fields }));
      const runs = await runSuite(solver, specs);
      expect(runs.map(({ outcome }) => outcome)).toEqual(['solved', 'solved', 'solved']);
    },
  );
});

describe('a run', () => {
  const PLAIN = { base: 'tridia', n: 10, start: 'far' };

  test('shows the solver the noise, the same each time, and keeps the exact history', async () => {
    const noisy = { ...PLAIN, evaluation: { noise: { value: 100, gradient: 1 } } };
    const seen = [];
    const look = ({ x0, value, gradient }) => {
      seen.push([value(x0), gradient(x0)]);
      return x0;
    };
    const problem = generate(noisy);
    look(problem);
    const runs = [
      await runSolver(look, problem),
      await runSolver(look, problem),
      await runSolver(look, PLAIN),
    ];
    expect([seen[1], seen[2]]).toEqual([seen[0], seen[0]]);
    expect(seen[3][0]).not.toBe(seen[0][0]);
    expect(runs[0].measures.history).toEqual(runs[2].measures.history);
    expect(runs[0].verdict).toEqual(runs[2].verdict);
  });

  test.each(['nan', 'throw'])(
    'charges for calls that "%s" refuses, and gives them no credit',
    async (outside) => {
      const problem = generate({ ...PLAIN, evaluation: { outside } });
      const [i] = problem.partition.lower;
      const justOutside = problem.solution.x.with(i, problem.solution.x[i] - 1e-14);
      const insist = ({ value, x0 }) => {
        for (let count = 0; count < 10; count++) {
          try {
            value(justOutside);
          } catch {
            // As a solver does that takes any error for a bad step.
          }
        }
        return x0;
      };
      const { outcome, measures } = await runSolver(insist, problem, { budget: { evaluations: 5 } });
      expect([outcome, measures.callsOutsideBox, measures.history.at(-1).gap]).toEqual([
        'evaluation-limit',
        5,
        Infinity,
      ]);
    },
  );
});
