import { describe, expect, test } from 'vitest';
import { checkDerivatives, generate, leastSquaresOf } from '../../../../src/core/index.js';
import {
  errorOf,
  expectClose,
  expectFirstOrder,
  nearSolution,
  noise,
  TOMS774,
} from '../../../support/numbers.js';
import { expectSumOfSquares, sumOfSquares } from './support.js';

const SPEC = { base: 'genrose', n: 20, h: 'square' };

describe('the h-term square', () => {
  test.each([400, 40_000])(
    'is (sqrt(alpha) d + beta/(2 sqrt(alpha)))^2, among other kinds, at n = %i',
    (n) => {
      const kinds = Array.from(
        { length: n },
        (_, i) => ['square', 'cubic', 'linear', 'seven-thirds', 'square'][i % 5],
      );
      const alpha = kinds.map((_, i) => (i % 7 ? 4 : 0.25));
      const spec = { base: 'engval1', n, multipliers: { degenerate: 0.2 } };
      const problem = generate({ ...spec, h: { kind: kinds, alpha } });
      const linear = generate({
        ...spec,
        h: { kind: kinds.map((kind) => (kind === 'square' ? 'linear' : kind)), alpha },
      });
      const { x: xbar, lowerMultipliers, upperMultipliers } = problem.solution;
      const x = nearSolution(problem);
      const expected = {
        value: linear.value(x),
        gradient: linear.gradient(x),
        diagonal: linear.hessianDiagonal(x),
      };
      for (const i of [...problem.partition.lower, ...problem.partition.upper].filter(
        (i) => kinds[i] === 'square',
      )) {
        const d = x[i] - xbar[i];
        expected.value +=
          alpha[i] * d * d + (lowerMultipliers[i] + upperMultipliers[i]) ** 2 / (4 * alpha[i]);
        expected.gradient[i] += 2 * alpha[i] * d;
        expected.diagonal[i] += 2 * alpha[i];
      }
      expectClose(problem.value(x), expected.value, 1e-12);
      expectClose(problem.gradient(x), expected.gradient, 1e-14);
      expectClose(problem.hessianDiagonal(x), expected.diagonal, 1e-14);
      expect(problem.value(xbar)).toBe(problem.solution.value);
      expectFirstOrder(problem);
    },
  );

  test('needs an alpha above 0 wherever the multiplier is', () => {
    const h = { kind: 'square', alpha: 0 };
    expect(errorOf(() => generate({ ...SPEC, h }))).toMatchObject({ field: 'h.alpha', code: 'invalid-spec' });
    const degenerate = generate({ ...SPEC, h, multipliers: { degenerate: 1 } });
    expectSumOfSquares(degenerate, degenerate.leastSquares, nearSolution(degenerate));
  });
});

describe('problem.leastSquares', () => {
  test.each([
    ['h', { h: 'cubic' }, 'h is "cubic"'],
    ['h', { h: ['cubic', ...Array(19).fill('square')], partition: { lower: [0] } }, 'for variable 0'],
    ['h', { h: { value: (d) => d, derivative: () => 1, secondDerivative: () => 0 } }, 'your own function'],
    ['toms774', { h: undefined, toms774: TOMS774 }, 'toms774 has no'],
    ['solution', { base: 'tridia', solution: 2 }, 'transform.shift'],
    ['evaluation.noise', { evaluation: { noise: { value: 1e-3 } } }, 'disturbs'],
    ['base', { base: { name: 'quadratic', condition: 10 } }, 'The base linear is'],
    [
      'base',
      { n: 1, base: { n: 1, value: ([x]) => x * x, gradient: ([x], g) => (g[0] = 2 * x) } },
      'in their place',
    ],
  ])('is undefined where %s is in the way', (field, change, words) => {
    const problem = generate({ ...SPEC, ...change });
    expect(problem.leastSquares).toBeUndefined();
    expect(errorOf(() => leastSquaresOf(problem))).toMatchObject({
      field,
      message: expect.stringContaining(words),
    });
  });

  test('is there on your own box, without rows of h', () => {
    const problem = generate({ base: 'rosenbrock', box: { upper: 0.5 } });
    expect(leastSquaresOf(problem)).toBe(problem.leastSquares);
    expectClose(problem.leastSquares.residuals(problem.solution.x), [0, 0.5], 1e-12);
  });

  test('is linear only without a warp', () => {
    const isLinear = (base, warp) =>
      generate({ ...SPEC, base, transform: { scale: 2, warp } }).leastSquares.isLinear;
    expect([isLinear('tridia', 0), isLinear('tridia', 0.1), isLinear('genrose', 0)]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test('gives the same numbers in place, in plain arrays and into its own input', () => {
    const fit = generate({ ...SPEC, n: 21, transform: { shift: 0.5, scale: 2 } }).leastSquares;
    const [x, v, u] = [noise(21), noise(21, 2), noise(fit.m, 3)];
    const inPlace = (vector, create) => Object.assign(create(), vector);
    const [xIn, vIn, uIn] = [
      inPlace(x, fit.createVector),
      inPlace(v, fit.createVector),
      inPlace(u, fit.createResiduals),
    ];
    expect(fit.residuals(xIn, fit.createResiduals())).toEqual(fit.residuals(x));
    expect(fit.residuals([...x], Array(fit.m).fill(0))).toEqual([...fit.residuals(x)]);
    expect(fit.jacobianVector(xIn, vIn, fit.createResiduals())).toEqual(fit.jacobianVector(x, v));
    expect(fit.jacobianTransposeVector(xIn, uIn, vIn)).toEqual(fit.jacobianTransposeVector(x, u));
    expect(fit.jacobianTransposeVector(xIn, uIn, xIn)).toEqual(fit.jacobianTransposeVector(x, u));
  });

  test.each(['liarwhd', { name: 'linear' }])(
    'refills any number of Jacobians of %j, whatever they held',
    (base) => {
      const fit = generate({ ...SPEC, base }).leastSquares;
      const jacobians = [1, 2, 3, 4].map((seed) => fit.jacobian(noise(20, seed)));
      const expected = fit.jacobian(noise(20, 5)).toDense();
      for (const jacobian of jacobians) {
        jacobian.values.fill(NaN);
        expect(fit.jacobian(noise(20, 5), jacobian).toDense()).toEqual(expected);
      }
      const { m, n, rows, columns, values } = jacobians[0].toCoo();
      expect([m, n, ...values]).toEqual([
        fit.m,
        20,
        ...Array.from(rows, (row, k) => expected[row][columns[k]]),
      ]);
    },
  );

  test('names a bad argument, and counts only completed calls', () => {
    const problem = generate(SPEC);
    const { leastSquares: fit, x0 } = problem;
    expect(errorOf(() => fit.residuals(x0, x0)).field).toBe('out');
    expect(errorOf(() => fit.jacobianVector(x0, [1])).field).toBe('v');
    expect(errorOf(() => fit.jacobianTransposeVector(x0, x0)).message).toContain(
      `u must have length ${fit.m}`,
    );
    expect(errorOf(() => fit.jacobian(x0, problem.hessian(x0))).message).toContain("this problem's Jacobian");
    fit.jacobianTransposeVector(x0, fit.residuals(x0));
    checkDerivatives(problem);
    expect(fit.counters).toEqual({
      residuals: 1,
      jacobian: 0,
      jacobianVector: 0,
      jacobianTransposeVector: 1,
    });
    problem.resetCounters();
    expect(fit.counters.residuals).toBe(0);
  });

  test('follows evaluation.outside', () => {
    const callsOf = (outside) => {
      const problem = generate({ ...SPEC, evaluation: { outside } });
      const fit = problem.leastSquares;
      const x = problem.lower.map((bound) => bound - 1);
      expectSumOfSquares(problem, fit, problem.x0);
      return [
        () => fit.residuals(x),
        () => fit.jacobian(x).values,
        () => fit.jacobianVector(x, x),
        () => fit.jacobianTransposeVector(x, noise(fit.m)),
      ];
    };
    for (const call of callsOf('nan')) expect(call().every(Number.isNaN)).toBe(true);
    for (const call of callsOf('throw')) expect(errorOf(call).message).toContain('outside its bounds');
  });

  test('refuses a Jacobian past the limit, and still gives products', () => {
    const problem = generate({ base: 'linear-rank-1', n: 20_000, h: 'square' });
    const { leastSquares: fit, x0 } = problem;
    const error = errorOf(() => fit.jacobian(x0));
    expect(error).toMatchObject({
      code: 'too-large',
      message: expect.stringContaining('800,010,000 entries'),
    });
    expectClose(
      fit.jacobianTransposeVector(x0, fit.residuals(x0)).map((entry) => 2 * entry),
      problem.gradient(x0),
      1e-11,
    );
  });
});

describe('a base in JavaScript that gives residuals', () => {
  const base = {
    n: 3,
    m: 4,
    start: [2, 2, 2],
    residuals: ([a, b, c]) => [10 * (b - a * a), 1 - a, c - 3, c * b - 3],
    jacobianPattern: { rows: [3, 3, 0, 0, 1, 2], columns: [2, 1, 1, 0, 0, 2] },
    jacobian: ([a, b, c]) => [b, c, 10, -20 * a, -1, 1],
  };

  test('has its minimiser found, and is transformed like any other', () => {
    const transform = { shift: 1, scale: [2, -1, 0.5], factor: 5, warp: 0.3 };
    const problem = generate({ base, h: 'square', partition: { lower: [0], upper: [2] }, transform });
    expectClose(problem.solution.x, [1.5, 0, 7], 1e-9);
    expect(problem.leastSquares.m).toBe(6);
    expectSumOfSquares(problem, problem.leastSquares, nearSolution(problem));
    expect(checkDerivatives(problem)).toMatchObject({ ok: true, conclusive: true });
  });

  test('is dense without a pattern', () => {
    const dense = {
      n: 2,
      m: 3,
      residuals: ([a, b]) => [a - 1, b + 2, a * b],
      jacobian: ([a, b]) => [1, 0, 0, 1, b, a],
    };
    const problem = generate({ base: dense, box: { lower: 0 } });
    expectClose(problem.solution.x, [1, 0], 1e-9);
    expect(problem.solution.value).toBeCloseTo(sumOfSquares([0, 2, 0]), 12);
    expect(problem.leastSquares.jacobian([3, 4]).toDense()[2]).toEqual([4, 3]);
  });

  test('checkDerivatives names a wrong entry of the Jacobian, and not the gradient that it spoils', () => {
    const wrong = { ...base, jacobian: ([a, b, c]) => [b, 1.001 * c, 10, -20 * a, -1, 1] };
    expect(checkDerivatives(base)).toMatchObject({ ok: true, conclusive: true });
    expect(checkDerivatives(wrong)).toMatchObject({
      ok: false,
      jacobian: { row: 3, column: 1 },
      message: expect.stringContaining('Entry (3, 1) from jacobian'),
    });
  });

  test.each([
    [{ m: undefined }, 'base.m'],
    [{ jacobian: undefined }, 'base.jacobian'],
    [{ residuals: () => [1, 2] }, 'base.residuals'],
    [{ jacobianPattern: { rows: [4], columns: [0] } }, 'base.jacobianPattern'],
    [{ jacobianPattern: { rows: [1, 0, 1], columns: [2, 2, 2] } }, 'base.jacobianPattern'],
  ])('with %o, it is refused', (change, field) => {
    expect(errorOf(() => generate({ base: { ...base, ...change }, h: 'square' })).field).toBe(field);
  });
});
