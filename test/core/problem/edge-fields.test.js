// Fixed variables, starts outside the box, the factor on f, and a spec's `evaluation`.
import { describe, expect, test } from 'vitest';
import { checkDerivatives, curvature, generate } from '../../../src/core/index.js';

const PLAIN = { base: 'tridia', n: 40, start: 'random' };
const where = (n, holds) => Int32Array.from({ length: n }, (_, i) => i).filter(holds);
const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

test.each([
  [1e-170, 1e100, 2e-240],
  [1e170, 1e-100, 2e240],
])('second derivatives keep their digits with the scale %d and the factor %d', (scale, factor, expected) => {
  const base = { formula: 'x[1]^2', solution: 0 };
  const problem = generate({ base, n: 1, partition: { lower: 0, upper: 0 }, transform: { scale, factor } });
  const x = [1 / scale];
  const found = [problem.hessianDiagonal(x), problem.hessianVector(x, [1]), problem.hessian(x).values];
  for (const [entry] of found) expect(entry / expected).toBeCloseTo(1, 14);
});

function expectMultiple(actual, plain, factor) {
  const size = Math.max(...plain.map(Math.abs));
  plain.forEach((entry, i) => expect(Math.abs(actual[i] / factor - entry)).toBeLessThanOrEqual(1e-14 * size));
}

test('a spec without the fields does not gain them', () => {
  const { spec, partition } = generate({ ...PLAIN, transform: { shift: 1 } });
  expect(JSON.stringify(spec)).not.toMatch(/fixed|factor|evaluation/);
  expect(partition.fixed).toHaveLength(0);
});

test.each([
  [{ bounds: { fixed: [39] }, partition: { lower: [0] } }, /bounds.fixed has the index 39, which is free/],
  [{ bounds: { fixed: { count: 21 } } }, /bounds.fixed.count is 21, but only 20/],
  [{ start: { unprojected: [1] } }, /start.unprojected must have n = 40 entries/],
  [{ start: 'outside', partition: { lower: 0 }, bounds: { gap: Infinity } }, /no variable has a bound/],
  [{ transform: { factor: 0 } }, /transform.factor must be a positive number/],
  [{ evaluation: { outside: 'inf' } }, /evaluation.outside must be one of/],
  [{ evaluation: { noise: { value: -1 } } }, /evaluation.noise.value must be a finite number, 0 or more/],
])('%j is refused', (fields, message) => {
  expect(() => generate({ ...PLAIN, ...fields })).toThrow(message);
});

describe('fixed variables', () => {
  test('have equal bounds and keep f, the multipliers and all other bounds', () => {
    const plain = generate(PLAIN);
    const { n, lower, upper, partition, solution, value } = generate({ ...PLAIN, bounds: { fixed: 0.5 } });
    expect(partition.fixed).toHaveLength(10);
    expect(where(n, (i) => lower[i] === upper[i])).toEqual(partition.fixed);
    expect(where(n, (i) => lower[i] !== plain.lower[i] || upper[i] !== plain.upper[i])).toEqual(
      partition.fixed,
    );
    expect(solution).toEqual(plain.solution);
    expect(value(plain.x0)).toBe(plain.value(plain.x0));
  });

  test.each(['projected', 'interior', 'random', 'far'])('are judged rightly from a %s start', (start) => {
    const { x0, solution, partition, verify } = generate({ ...PLAIN, bounds: { fixed: 0.5 }, start });
    const moved = (i, step) => solution.x.with(i, solution.x[i] + step);
    expect(verify(x0).status).toBe('not-stationary');
    expect(verify(moved(partition.free[0], 1e-9))).toMatchObject({
      status: 'solved',
      activeSet: { identified: true },
    });
    expect(verify(moved(partition.fixed[0], 1e-12)).status).toBe('solved');
    for (const step of [1e-6, -1e-6])
      expect(verify(moved(partition.fixed[0], step)).status).toBe('infeasible');
  });

  test.each(['cubic', 'seven-thirds'])('pass the check of derivatives with %s', (h) => {
    expect(checkDerivatives(generate({ ...PLAIN, h, bounds: { fixed: 1 } }))).toMatchObject({
      ok: true,
      conclusive: true,
    });
  });
});

describe('starts', () => {
  test('"outside" violates a bound of each variable that has one', () => {
    const { n, x0, lower, upper, verify } = generate({
      ...PLAIN,
      bounds: { lower: 0.5, upper: 0.5, fixed: 0.2 },
      start: 'outside',
    });
    const bounded = where(n, (i) => Number.isFinite(lower[i]) || Number.isFinite(upper[i]));
    expect(where(n, (i) => x0[i] < lower[i] || x0[i] > upper[i])).toEqual(bounded);
    expect(x0.every(Number.isFinite)).toBe(true);
    expect(verify(x0).status).toBe('infeasible');
  });

  test('an unprojected one is left as it is', () => {
    const { x0, warnings, spec } = generate({
      ...PLAIN,
      start: { unprojected: new Float64Array(40).fill(99) },
    });
    expect([[...x0], warnings]).toEqual([Array(40).fill(99), []]);
    expect(generate(JSON.parse(JSON.stringify(spec))).x0).toEqual(x0);
  });
});

describe.each([1e-10, 1e10, 1e-100, 1e100])('the factor %d', (factor) => {
  const ownH = {
    value: (d) => Math.sinh(d),
    derivative: (d) => Math.cosh(d),
    secondDerivative: (d) => Math.sinh(d),
  };
  test.each([
    ['a base of the catalogue', { base: 'engval1' }],
    [
      'a planted, moved base',
      { base: { name: 'quadratic', condition: 10 }, solution: 2, transform: { shift: 1, scale: 3 } },
    ],
    ['a flat formula', { base: { formula: 'sum(i=1..n){ 1e-6*(x[i] - i)^2 + 1e-6 }' } }],
    ['an own h', { h: ownH }],
  ])('multiplies all of f and changes no verdict on %s', (_, fields) => {
    const plain = generate({ ...PLAIN, ...fields });
    const scaled = generate({ ...PLAIN, ...fields, transform: { ...fields.transform, factor } });
    const { x0, solution } = plain;
    for (const part of [
      (p) => [p.value(x0), p.solution.value],
      (p) => p.gradient(x0),
      (p) => p.hessianVector(x0, x0),
      (p) => p.hessianDiagonal(x0),
      (p) => p.hessian(x0).values,
      (p) => [...p.solution.lowerMultipliers, ...p.solution.upperMultipliers],
    ])
      expectMultiple(part(scaled), part(plain), factor);

    const points = [1, 1e-2, 1e-4, 1e-7, 1e-10, 1e-13].map((share) =>
      solution.x.map((at, i) => at + share * (x0[i] - at)),
    );
    const statuses = ({ verify }) => points.map((x) => verify(x).status);
    expect(statuses(scaled)).toEqual(statuses(plain));
    expect(new Set(statuses(scaled))).toEqual(new Set(['not-stationary', 'solved']));
    expect(checkDerivatives(scaled)).toMatchObject({
      ok: true,
      conclusive: checkDerivatives(plain).conclusive,
    });
    expect(curvature(scaled).largest / factor / curvature(plain).largest).toBeCloseTo(1, 9);
  });
});

describe('outside the box', () => {
  const plain = generate(PLAIN);
  const onBounds = plain.solution.x;
  const [first] = plain.partition.lower;
  const justOutside = onBounds.with(first, onBounds[first] * (1 - Number.EPSILON));
  const calls = [
    (p, x) => [p.value(x)],
    (p, x) => p.gradient(x),
    (p, x, out = Array(40).fill(0)) => [p.valueAndGradient(x, out), ...out],
    (p, x) => p.hessianVector(x, plain.x0),
    (p, x) => p.hessianDiagonal(x),
    (p, x) => p.hessian(x).values,
  ];

  test('"nan" spoils every result, and counts the call', () => {
    const problem = generate({ ...PLAIN, evaluation: { outside: 'nan' } });
    plain.resetCounters();
    for (const call of calls) {
      expect(call(problem, onBounds)).toEqual(call(plain, onBounds));
      expect(call(problem, justOutside)).toEqual(call(plain, justOutside).map(() => NaN));
    }
    expect(problem.counters).toEqual(plain.counters);
  });

  test('"throw" names the variable', () => {
    const problem = generate({ ...PLAIN, evaluation: { outside: 'throw' } });
    for (const call of calls) {
      expect(call(problem, onBounds)).toEqual(call(plain, onBounds));
      expect(() => call(problem, justOutside)).toThrow(
        `x[${first}] is ${justOutside[first]}, outside its bounds`,
      );
    }
    expect(problem.verify(justOutside)).toEqual(plain.verify(justOutside));
    expect(checkDerivatives(problem, onBounds)).toEqual(checkDerivatives(plain, onBounds));
  });
});

describe('noise', () => {
  const plain = generate(PLAIN);
  const { x0 } = plain;
  const withNoise = (noise, seed = 1) => generate({ ...PLAIN, seed, evaluation: { noise } });

  test.each([false, true])('is normal with the given deviations (relative: %s)', (relative) => {
    const problem = withNoise({ value: 0.5, gradient: 0.01, relative });
    const standardised = (noisy, exact, deviation) => (noisy - exact) / deviation / (relative ? exact : 1);
    const gradient = plain.gradient(x0);
    const ofValues = Array.from({ length: 10_000 }, () =>
      standardised(problem.value(x0), plain.value(x0), 0.5),
    );
    const ofGradients = Array.from({ length: 250 }, () => [
      ...problem.gradient(x0).map((entry, i) => standardised(entry, gradient[i], 0.01)),
    ]).flat();
    // Each limit is four standard errors of a mean of 10,000.
    for (const errors of [ofValues, ofGradients]) {
      expect(Math.abs(mean(errors))).toBeLessThan(0.04);
      expect(Math.abs(mean(errors.map((error) => error ** 2)) - 1)).toBeLessThan(0.057);
      expect(Math.abs(mean(errors.map((error) => error ** 4)) - 3)).toBeLessThan(0.4);
      for (const lag of [1, 40])
        expect(Math.abs(mean(errors.slice(lag).map((error, k) => error * errors[k])))).toBeLessThan(0.04);
    }
  });

  test('depends on the seed and the number of the call alone', () => {
    const noise = { value: 1, gradient: 1 };
    const problem = withNoise(noise);
    const inTurn = [0, 1].map(() => [problem.value(x0), problem.gradient(x0)]);
    expect(inTurn[1]).not.toEqual(inTurn[0]);

    problem.resetCounters();
    expect(problem.verify(x0)).toEqual(plain.verify(x0));
    expect(checkDerivatives(problem)).toEqual(checkDerivatives(plain));
    const atOnce = [0, 1]
      .map(() => new Float64Array(40))
      .map((out) => [problem.valueAndGradient(x0, out), out]);
    expect(atOnce).toEqual(inTurn);

    const errorOf = ({ value, solution }) => value(solution.x) - solution.value;
    expect(errorOf(withNoise(noise, 2))).not.toBe(errorOf(withNoise(noise)));
  });
});
