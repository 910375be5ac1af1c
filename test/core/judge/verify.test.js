import { describe, expect, test } from 'vitest';
import { projectedNewtonCg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { errorOf, UNCONSTRAINED } from '../../support/numbers.js';

const free = (base, n) => generate({ base, n, ...UNCONSTRAINED });

test('the measures are those of the point', () => {
  // f = 3 + the sum of (x + 1)^2, plus 2 (x[0] + 1).
  const problem = generate({
    base: 'linear-full-rank',
    n: 3,
    partition: { lower: [0], upper: [1] },
    bounds: { gap: 1 },
    multipliers: { values: [2, 0, 0] },
    h: 'linear',
  });
  expect(problem.verify([-0.5, -1.25, 0])).toEqual({
    status: 'not-stationary',
    reason: 'gradient',
    value: 5.3125,
    valueGap: 2.3125,
    projectedGradientNorm: 2,
    distance: 1,
    infeasibility: 0,
    activeSet: { identified: false, missed: 1, missedDegenerate: 1, spurious: 1 },
  });
  expect(problem.verify([-1.5, -1, -1])).toMatchObject({ status: 'infeasible', infeasibility: 0.5 });
  expect([NaN, Infinity].map((bad) => problem.verify([-1, -1, bad]).status)).toEqual([
    'infeasible',
    'infeasible',
  ]);
  expect(
    [{}, { gradient: 1e-9 }].map((tolerances) => problem.verify([-1, -1, -1 + 1e-7], tolerances).status),
  ).toEqual(['solved', 'not-stationary']);
  expect(errorOf(() => problem.verify(problem.x0, { gradiant: 1 })).message).toContain(
    'Did you mean "gradient"',
  );
});

test('any of equally good minimisers is solved', () => {
  expect(free('qing', 4).verify([-1, Math.SQRT2, -Math.sqrt(3), 2]).status).toBe('solved');
  expect(free('nondia', 3).verify([1, 1, 50]).status).toBe('solved');
  expect(free('box-3d').verify([4, 4, 0]).status).toBe('solved');
});

test('a stationary point with another value is told apart, be it higher or lower', () => {
  const higher = free('freudenstein-roth');
  expect(higher.verify(projectedNewtonCg(higher).x)).toMatchObject({
    status: 'other-stationary-point',
    value: expect.closeTo(48.9842, 3),
  });
  expect(free('freuroth', 2).verify([5, 4]).status).toBe('other-stationary-point');
});

test('one variable in another well shows, even where f* is huge', () => {
  const problem = free('curly10', 200_000);
  const x = problem.solution.x.slice();
  x[0] += -3.1610269190319826 - x.subarray(0, 11).reduce((a, b) => a + b);
  x[0] -= problem.gradient(x)[0] / problem.hessianDiagonal(x)[0];
  expect(problem.verify(x).status).toBe('other-stationary-point');
});

test('a tiny gradient far from the only minimiser is not solved', () => {
  const problem = free('fletcbv2', 10_000);
  const verdict = problem.verify(problem.x0);
  expect([verdict.status, verdict.projectedGradientNorm < 1e-7, verdict.distance > 0.1]).toEqual([
    'not-stationary',
    true,
    true,
  ]);
});

test('xbar is solved even where rounding leaves it a large gradient', () => {
  const problem = free('meyer');
  expect(problem.solution.residual).toBeGreaterThan(1e-5);
  expect(problem.verify(problem.solution.x, { gradient: 0 }).status).toBe('solved');
});

describe('a start that is not the solution', () => {
  const narrow = { base: 'tridia', bounds: { gap: 1e-6 }, start: 'far' };
  const allFree = { partition: { lower: 0, upper: 0 } };

  test.each([
    ['in a narrow box', { ...narrow, n: 100 }],
    ['in a narrow box, scaled', { ...narrow, n: 10, transform: { scale: 1e6 } }],
    ['where f is flat', { base: 'discrete-boundary-value', n: 1000, ...allFree }],
    ['where f is flat to rounding', { base: 'discrete-boundary-value', n: 100_000, ...allFree }],
    ['where both it and xbar are tiny', { base: 'trigonometric', n: 200_000, ...allFree }],
    ['where a shift makes xbar large', { base: 'fletcbv2', n: 5000, ...allFree, transform: { shift: 1e4 } }],
    [
      'where f is tiny',
      { base: { n: 1, solution: [0], value: ([x]) => 1e-12 * x * x, gradient: ([x]) => [2e-12 * x] } },
    ],
  ])('is not solved %s', (_, spec) => {
    const problem = generate(spec);
    expect(problem.verify(problem.x0).status).toBe('not-stationary');
  });

  test('is still not solved after the user has written into x0', () => {
    const problem = generate({ base: 'discrete-boundary-value', n: 1000, ...allFree });
    const start = problem.x0.slice();
    problem.x0.set(problem.solution.x);
    expect(problem.verify(start).status).toBe('not-stationary');
  });

  test('is solved if it was given near xbar, or is another global minimiser', () => {
    for (const start of [
      [1 + 1e-7, Math.SQRT2],
      [-1, Math.SQRT2],
    ])
      expect(generate({ base: 'qing', n: 2, ...UNCONSTRAINED, start }).verify(start).status).toBe('solved');
  });
});

test('a box of width 1e-12 has an inside and an outside', () => {
  const { x0, verify } = generate({
    base: { name: 'quadratic', condition: 1 },
    n: 1,
    partition: { lower: 1 },
    solution: 5e-13,
    bounds: { gap: 1e-12 },
    multipliers: { values: 1e12 },
    h: 'linear',
    start: 'far',
  });
  expect([x0, [5e-10], [5e-13]].map((x) => verify(x).status)).toEqual([
    'not-stationary',
    'infeasible',
    'solved',
  ]);
});

test('a tolerance of 0 forgives no step outside the box', () => {
  const { verify } = generate({ base: 'linear-full-rank', n: 1, partition: { lower: 1 } });
  const x = [-1 - Number.EPSILON];
  expect([verify(x).status, verify(x, { feasibility: 0 }).status]).toEqual(['solved', 'infeasible']);
});

test.each([{ base: 'meyer' }, { base: 'jennrich-sampson', transform: { scale: 1e3, shift: 3 } }])(
  'the neighbours of xbar are solved in $base, where their gradients are large',
  (spec) => {
    const { n, solution, verify } = generate({ ...spec, ...UNCONSTRAINED });
    for (const reach of [Number.EPSILON / 1.5, 3 * Number.EPSILON]) {
      for (let k = 0; k < 3 ** n; k++) {
        const x = solution.x.map((entry, i) => entry * (1 + reach * ((Math.floor(k / 3 ** i) % 3) - 1)));
        expect(verify(x).status).toBe('solved');
      }
    }
  },
);

test('spelling out the default value tolerance changes nothing, and a looser one merges levels', () => {
  const problem = free('trigonometric', 100);
  const { x } = projectedNewtonCg(problem);
  expect(problem.verify(x).status).toBe('other-stationary-point');
  expect(problem.verify(x, { value: 1e-3 }).status).toBe('solved');

  // Two wells whose depths differ by about 1e-7.
  const wells = generate({
    base: {
      n: 1,
      solution: [1],
      value: ([y]) => (y - 1) ** 2 * ((y + 1) ** 2 + 2.5e-8),
      gradient: ([y]) => [2 * (y - 1) * ((y + 1) ** 2 + 2.5e-8) + 2 * (y - 1) ** 2 * (y + 1)],
    },
    ...UNCONSTRAINED,
  });
  const higher = [-1 + 1.25e-8];
  expect(wells.verify(higher).status).toBe('other-stationary-point');
  expect(wells.verify(higher, { value: 1e-6 })).toEqual(wells.verify(higher));
});

describe('the reason', () => {
  test('tells a large gradient from a large distance', () => {
    const reasonAtStart = ({ verify, x0 }) => verify(x0).reason;
    expect([free('tridia', 5), free('fletcbv2', 5000)].map(reasonAtStart)).toEqual(['gradient', 'distance']);
  });

  test('tells a maximum and a saddle from a higher minimiser', () => {
    const higher = free('freudenstein-roth');
    expect(higher.verify(projectedNewtonCg(higher).x).reason).toBe('local-minimiser');
    const qing = free('qing', 50);
    for (const x of [new Float64Array(50), qing.solution.x.with(3, 0)])
      expect(qing.verify(x)).toMatchObject({ status: 'other-stationary-point', reason: 'saddle' });
  });

  test('finds a maximum on a bound, and one without second derivatives', () => {
    const onBound = generate({ base: 'qing', n: 1, bounds: { gap: 1 } });
    const base = {
      n: 1,
      solution: [1],
      value: ([x]) => (x * x - 1) ** 2,
      gradient: ([x]) => [4 * x * (x * x - 1)],
    };
    expect(onBound.lower[0]).toBe(0);
    expect([onBound, generate({ base, ...UNCONSTRAINED })].map(({ verify }) => verify([0]).reason)).toEqual([
      'saddle',
      'saddle',
    ]);
  });

  test('does not take a bound that holds a concave f for a saddle', () => {
    // f = cos(x) is concave at 7, but falls towards the bound there.
    const base = {
      n: 1,
      solution: [Math.PI],
      value: ([x]) => Math.cos(x),
      gradient: ([x]) => [-Math.sin(x)],
    };
    const { upper, verify } = generate({ base, bounds: { gap: 7 - Math.PI } });
    expect(verify(upper).reason).toBe('local-minimiser');
  });

  test('says that a value is below f*, whether or not the point is stationary', () => {
    const { verify } = free('freuroth', 2);
    expect([verify([5, 4]), verify([5, 4.01])]).toMatchObject([
      { status: 'other-stationary-point', reason: 'lower-value' },
      { status: 'not-stationary', reason: 'lower-value' },
    ]);
  });
});
