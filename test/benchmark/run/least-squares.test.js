// Solvers for least squares under runSolver, on the suite, and in a hunt.
import { describe, expect, test } from 'vitest';
import {
  expandSuite,
  expectSolves,
  hunt,
  projectedNewtonCg,
  runSolver,
} from '../../../src/benchmark/index.js';
import { generate, leastSquaresOf } from '../../../src/core/index.js';

const SPEC = { base: 'tridia', n: 6, h: 'square' };

describe('a run', () => {
  test('counts each call, and follows f by the residuals', async () => {
    const problem = generate(SPEC);
    const { x: xbar } = problem.solution;
    function solver({ leastSquares: fit, x0 }) {
      fit.jacobianTransposeVector(x0, fit.residuals(x0));
      fit.jacobianVector(x0, x0);
      fit.jacobian(x0, fit.jacobian(x0));
      fit.residuals(xbar);
      fit.residuals(xbar.map((entry) => entry + 100));
      return xbar;
    }
    const { measures } = await runSolver(solver, problem);
    const calls = { residuals: 3, jacobian: 2, jacobianVector: 1, jacobianTransposeVector: 1 };
    expect(measures).toMatchObject({ evaluations: { ...calls, value: 0, total: 7 }, callsOutsideBox: 1 });
    expect(measures.charged).toEqual(calls);
    expect(measures.history[0].gap).toBeCloseTo(measures.initialGap, 10);
    expect(measures.reached[1e-7]).toBe(6);
  });

  test('stops a solver at its budget, and judges its best point', async () => {
    const { solution } = generate(SPEC);
    function endless({ leastSquares: fit, x0 }) {
      for (;;) for (const x of [x0, solution.x]) fit.residuals(x);
    }
    const run = await runSolver(endless, SPEC, { budget: { evaluations: 5 } });
    expect(run).toMatchObject({ outcome: 'solved', cutOff: true, measures: { evaluations: { total: 5 } } });
  });

  test('charges a call that is refused outside the box', async () => {
    const outside = ({ leastSquares: fit, upper }) => fit.jacobian(upper.map((bound) => bound + 1));
    const run = await runSolver(outside, { ...SPEC, evaluation: { outside: 'throw' } });
    expect(run).toMatchObject({
      outcome: 'error',
      measures: { callsOutsideBox: 1, evaluations: { jacobian: 1 } },
    });
  });

  test('says why a problem has no residuals, and lists no such calls', async () => {
    const { message, measures } = await runSolver(leastSquaresOf, { ...SPEC, h: 'linear' });
    expect(message).toContain('h is "linear"');
    expect(measures.evaluations).not.toHaveProperty('residuals');
  });
});

test('the suite least-squares has only sums of squares, which a sound solver solves', async () => {
  const { specs } = expandSuite('least-squares@1');
  const problems = specs.map(generate);
  expect(problems.filter(({ leastSquares }) => !leastSquares)).toEqual([]);
  expect(problems.flatMap(({ warnings }) => warnings)).toEqual([]);
  for (const { spec, solution } of problems.filter(({ spec }) => spec.label.includes('zero residual')))
    expect(solution.value, spec.label).toBeLessThan(1e-20);
  const labels = new Set(specs.map(({ label }) => label));
  const lacking = expandSuite('edge').specs.filter(({ label }) => !labels.has(label));
  expect(new Set(lacking.map(({ label }) => label))).toEqual(new Set(['a linear objective']));
  await expectSolves(projectedNewtonCg, 'least-squares');
});

describe('a hunt for least squares', () => {
  test.each([true, 'linear', 'nonnegative'])('of the form %s accuses no sound solver', async (form) => {
    const linear = new Set();
    function solver(problem, options) {
      linear.add(leastSquaresOf(problem).isLinear);
      const isNonnegative = problem.lower.every((low, i) => low === 0 && problem.upper[i] === Infinity);
      if (form === 'nonnegative' && !isNonnegative) throw new Error('The box is not x >= 0.');
      return projectedNewtonCg(problem, options);
    }
    expect(await hunt(solver, { trials: 150, leastSquares: form })).toMatchObject({
      passed: true,
      trials: 150,
    });
    expect(linear).toEqual(new Set(form === true ? [true, false] : [true]));
  });

  test('finds and shrinks a solver that needs an exact fit', async () => {
    function solver(problem, options) {
      const { x } = projectedNewtonCg(problem, options);
      const ofBase = problem.leastSquares.residuals(x).slice(0, 2 * problem.n);
      return problem.leastSquares.isLinear && Math.hypot(...ofBase) > 50 ? problem.x0 : x;
    }
    const { failures } = await hunt(solver, {
      trials: 200,
      leastSquares: 'linear',
      without: ['large-f', 'active'],
    });
    expect(failures.map(({ cause }) => cause)).toEqual(['fails when the linear fit is not exact; n = 1']);
    expect(failures[0].spec).toMatchObject({ base: { name: 'linear' }, h: 'square' });
    expect(failures[0].spec.base.residual).toBeGreaterThan(50);
  });
});
