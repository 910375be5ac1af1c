// What is said of a point must be true of it, whether it was found or given, and whatever the units.
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf, expectClose, expectFirstOrder, maxNorm } from '../../support/numbers.js';
import { bare } from '../formula/support.js';

const GROWTH = 'y = [1000,3000,7000,20000]; f = sum(i=1..4){ (x[1]*exp(x[2]*(i - x[3])) - y[i])^2 }';

describe('minimisers that form a curve are only stationary, and are found to rounding', () => {
  test('in a fit with a redundant parameter', () => {
    const problem = bare({ formula: GROWTH, start: 1 }, 3);
    expect(problem.solution.guarantee).toBe('stationary');
    expect(maxNorm(problem.gradient(problem.solution.x))).toBeLessThan(1e-6);
  });

  test('so that a small multiplier keeps its sign', () => {
    const base = { formula: GROWTH, start: 1 };
    const problem = generate({ base, n: 3, partition: { lower: [1] }, multipliers: { values: 0.1 } });
    expectClose(problem.gradient(problem.solution.x)[1], 0.1, 1e-5);
  });

  test('in a factorisation', () => {
    const formula = 'sum(i=1..2, j=1..2){ (mod(i*j+i, 5) - x[i]*x[2+j])^2 }';
    const problem = bare({ formula, start: 'i/n' }, 4);
    expect(problem.solution.guarantee).toBe('stationary');
    expect(maxNorm(problem.gradient(problem.solution.x))).toBeLessThan(1e-13);
  });
});

test.each(['(1/(1+exp(-x[1])) - 1)^2', '(2*atan(x[1])/pi - 1)^2', 'tanh(x[1])', '1e-30*tanh(1e9*x[1])'])(
  '%s is flat only where it has saturated, and has no minimiser',
  (formula) => expect(errorOf(() => bare({ formula }, 1)).code).toBe('unbounded'),
);

test.each([
  ['x[1]*abs(x[1]) + x[1]^4', 1, -Math.SQRT1_2],
  ['x[1]^2 + x[1] - abs(x[1])', 0, -1],
])('one side of a kink does not make a minimiser of %s', (formula, start, x) => {
  expectClose(bare({ formula, start }, 1).solution.x, [x], 1e-14);
});

describe("a slope that is lost in the gradient's rounding is followed to its end", () => {
  const YEARS =
    'y = [100,105,111,116,122,120,119,130]; f = sum(i=1..8){ (sum(j=1..4){ x[j]*(2000+i)^(j-1) } - y[i])^2 }';

  // The cubic is from mpmath.
  test.each([
    [YEARS, [-1201159274.61, 1797104.93326, -896.242424242, 0.14898989899]],
    ['sum(i=1..3){ (x[1] + x[2]*(1700000000 + i) - i)^2 }', [-1.7e9, 1]],
    ['1e14*(x[1] + x[2] - 1)^2 + (x[1] - 3)^2', [3, -2]],
    ['1e18*(x[1] + x[2] - 1)^2 + (x[1] - 3)^2', [3, -2]],
  ])('in %s', (formula, x) => {
    bare({ formula }, x.length).solution.x.forEach((entry, i) => expectClose(entry, x[i], 1e-6));
  });

  test('or is found to have none', () => {
    const formula = '1e12*(x[1] + x[2] - 1)^2 + 1e-4*x[1]';
    expect(errorOf(() => bare({ formula }, 2)).code).toBe('unbounded');
  });

  test('and is not taken for a flat line', () => {
    const formula = 'sum(i=1..3){ (x[1] + x[2]*(1700000000 + i) - i)^2 }';
    expect(bare({ formula, solution: [-1.7e9, 1], guarantee: 'unique' }).solution.value).toBe(0);
  });
});

test.each([
  ['a collapsing variance', 'log(x[2]) + (x[1] - 3)^2/(2*x[2]^2)', [0, 1]],
  ['an exact fit', 'sum(i=1..5){ x[3] + (x[1] + x[2]*i/7 - 0.3 - i/3)^2*exp(-2*x[3])/2 }', [0, 0, 0]],
  ['the tip of a cone', 'sqrt((x[1] - 1)^2 + (x[2] - 1)^2) + x[1]/3', [0, 0]],
  ['a logarithmic pole', 'log((x[1] - 0.3)^2 + (x[2] - x[1])^2)', [1, 0]],
])('%s is no stationary point, though rounding swamps its gradient', (_, formula, start) => {
  expect(errorOf(() => bare({ formula, start })).code).toBe('not-converged');
});

describe('a given solution', () => {
  test.each([
    ['(1e9*x[1] - 5)^2', [0]],
    ['1e-30*(x[1] - 5)^2', [0]],
    ['1e12*x[1]^2 + 1e-3*(x[2] - 5)^2', [0, 0]],
    ['1e12*(x[1] - 1)^2 + 1e-3*x[2]^2', [1, 3]],
    ['(x[1] - 1e9)^2 + (x[2] - 5)^2', [1e9, 0]],
    ['1e15 + (x[1] - 1)^2', [1.001]],
    ['exp(x[1]) - 2*x[1]', [0.69315]],
    ['(x[1] + x[2] - 2)^2 + 1e-9*(x[1] - x[2])^2', [1.01, 0.99]],
    ['tanh(x[1])', [-1000]],
    ['sum(i=1..3){ (x[1] + x[2]*(1700000000 + i) - i)^2 }', [-849999999, 0.5]],
    ['log(x[2]) + (x[1] - 3)^2/(2*x[2]^2)', [3, 1e-7]],
    ['abs(x[1]) + x[1]^2', [0]],
  ])('of %s at %j is refused', (formula, solution) => {
    expect(errorOf(() => bare({ formula, solution }))).toMatchObject({
      code: 'not-stationary',
      field: 'base.solution',
    });
  });

  test.each([
    ['exp(x[1]) - 2*x[1]', [0.69314718], 'unique'],
    ['1e20*(exp(1e9*x[1]) - 2e9*x[1])', [6.9314718e-10], 'unique'],
    ['(x[1]^2 - 2)^2', [1.4142136], 'local'],
    ['x[1]^2 - x[2]^2', [0, 0], 'stationary'],
    ['x[1]^3', [0], 'stationary'],
    ['x[1]^3 - 0.3*x[1]^2 + 0.03*x[1]', [0.1], 'stationary'],
    ['(x[1]^2 - 2)^2 - (x[2]^2 - 3)^2', [1.4142136, 1.7320508], 'stationary'],
    ['(x[1]^2 - 2)^3', [Math.SQRT2], 'stationary'],
    ['(x[1]^2 - 2)^3', [1.414213562373095], 'stationary'],
    ['sin(x[1])^3 + x[2]^2', [Math.PI, 0], 'stationary'],
    ['x[1]*abs(x[1]) + x[1]^4', [0], 'stationary'],
  ])('of %s at %j is kept, as %s', (formula, solution, guarantee) => {
    const found = bare({ formula, solution }).solution;
    expect([[...found.x], found.guarantee]).toEqual([solution, guarantee]);
  });

  test('may have a 0 as a solver prints it', () => {
    const { x, guarantee } = bare({ formula: '(x[1] - 1)^2 + sin(x[2])^2', solution: [1, 3e-17] }).solution;
    expect([[...x], guarantee]).toEqual([[1, 0], 'local']);
    expect([...bare({ formula: 'x[1]^2 + x[2]^2', solution: [1e-17, -3e-17] }).solution.x]).toEqual([0, 0]);
  });
});

test.each([
  ['a saddle point', { formula: 'x[1]^2 - x[2]^2', solution: [0, 0], guarantee: 'unique' }],
  ['a saddle point', { formula: '1e9*x[1]^2 - 1e-9*x[2]^2', solution: [0, 0], guarantee: 'local' }],
  ['a maximum', { formula: 'cos(x[1])', solution: [0], guarantee: 'global' }],
  ['a point of the box', { formula: '(x[1]^2 - 1)^2', solution: [1], guarantee: 'unique' }],
  ['a line', { formula: '(x[1] + x[2] - 2)^2', solution: [1, 1], guarantee: 'unique' }],
])('a declared guarantee is refuted by %s', (cause, base) => {
  expect(errorOf(() => generate({ base, bounds: { gap: 3 }, partition: { lower: 0 } }))).toMatchObject({
    code: 'not-convex',
    field: 'base.guarantee',
    message: expect.stringContaining(cause),
  });
});

test('a false claim of convexity does not let a maximum be planted', () => {
  const base = { formula: '(x[1]^2 - 1)^2', guarantee: 'unique' };
  expect(errorOf(() => generate({ base, n: 1, solution: 0.2 })).code).toBe('not-convex');
});

describe('a base in JavaScript gets the same certificate', () => {
  /** A function of one variable, from its value and two derivatives. */
  const own = ([value, slope, curvature], more) => ({
    n: 1,
    value: ([t]) => value(t),
    gradient: ([t], out) => (out[0] = slope(t)),
    hessianVector: curvature && (([t], [v], out) => (out[0] = curvature(t) * v)),
    ...more,
  });
  const sech2 = (t) => 1 - Math.tanh(t) ** 2;
  const TANH = [Math.tanh, sech2, (t) => -2 * Math.tanh(t) * sech2(t)];
  const WELLS = [(t) => (t * t - 1) ** 2, (t) => 4 * t * (t * t - 1), (t) => 12 * t * t - 4];
  const STEEP = [(t) => (1e9 * t - 5) ** 2, (t) => 2e9 * (1e9 * t - 5), () => 2e18];
  const POLE = [(t) => t + 1 / t, (t) => 1 - 1 / t ** 2, (t) => 2 / t ** 3];
  const HINGE = [(t) => Math.max(1 - t, 0) ** 2, (t) => -2 * Math.max(1 - t, 0), (t) => (t <= 1 ? 2 : 0)];
  const KINK = [
    (t) => t * Math.abs(t) + t ** 4,
    (t) => 2 * Math.abs(t) + 4 * t ** 3,
    (t) => (t < 0 ? -2 : 2) + 12 * t * t,
  ];

  test.each([
    ['a saturated function', own(TANH), 'unbounded'],
    ['one whose slope ends in its last bit', own(TANH, { start: [1] }), 'unbounded'],
    ['a wrong solution in small units', own(STEEP, { solution: [0] }), 'not-stationary'],
    ['a maximum declared local', own(WELLS, { solution: [0], guarantee: 'local' }), 'not-convex'],
    ['two wells declared convex', own(WELLS, { solution: [1], guarantee: 'unique' }), 'not-convex'],
  ])('%s is refused', (_, base, code) => expect(errorOf(() => bare(base)).code).toBe(code));

  test('a parameter that cancels out has not saturated', () => {
    const base = {
      n: 2,
      value: ([a, b]) => Math.log(Math.exp(a + b) + Math.exp(a - b)) - a - b / 2,
      gradient: ([, b], out) => (out[1] = Math.tanh(b) - 0.5),
      hessian: ([, b], values) => (values[2] = sech2(b)),
    };
    expectClose(bare(base).solution.x, [0, Math.atanh(0.5)], 1e-14);
  });

  test.each([
    ['beside a pole', own(POLE, { start: [3] }), 1, 'local'],
    ['beyond a kink', own(KINK, { start: [1] }), -Math.SQRT1_2, 'local'],
    ['in small units', own(STEEP), 5e-9, 'local'],
    ['at a hinge', own(HINGE, { start: [1] }), 1, 'stationary'],
    ['at a hinge, without second derivatives', own(HINGE.slice(0, 2), { start: [1] }), 1, 'stationary'],
    ['without second derivatives', own(WELLS.slice(0, 2), { start: [3] }), 1, 'stationary'],
  ])('a minimiser is found %s', (_, base, x, guarantee) => {
    const { solution } = bare(base);
    expectClose(solution.x, [x], 1e-14);
    expect(solution.guarantee).toBe(guarantee);
  });
});

test('bounds and multipliers agree with the gradient of a fitted formula', () => {
  const formula = 'sum(i=1..n){ exp(x[i]) - x[i]*i/n } + sum(i=2..n){ sin(x[i] - x[i-1])^2 }';
  expectFirstOrder(generate({ base: { formula }, n: 200 }));
});
