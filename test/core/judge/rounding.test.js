// Rounding must neither fail a good point nor mislead the judge.
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';

const FREE = { lower: 0, upper: 0 };
const off = ({ solution }, distance) => solution.x.map((entry) => entry + distance);

describe.each([undefined, 'unique'])('the rounding of f, with the guarantee %s,', (guarantee) => {
  const problemOf = (formula, start = 0) =>
    generate({ base: { formula, start, solution: 1, guarantee }, n: 10, partition: FREE });
  const raised = (constant, start) => problemOf(`${constant} + sum(i=1..n){ i*(x[i]-1)^2 }`, start);

  test('is forgiven near xbar, unless the gradient tolerance is tighter', () => {
    const problem = raised(1e8);
    const x = off(problem, 1e-5);
    expect(problem.verify(x)).toMatchObject({ status: 'solved', valueGap: 0 });
    expect(problem.verify(x).projectedGradientNorm).toBeGreaterThan(1e-5);
    expect(problem.verify(x, { gradient: 9e-6 })).toMatchObject({
      status: 'not-stationary',
      reason: 'gradient',
    });
  });

  test('ends at about 1,000 ulps', () => {
    const problem = raised(1e8);
    // The gaps are 920 and 3,000 ulps.
    expect([5e-4, 9e-4].map((distance) => problem.verify(off(problem, distance)).status)).toEqual([
      'solved',
      'not-stationary',
    ]);
  });

  test('is not forgiven far from xbar, nor without progress', () => {
    const far = raised(1e20);
    const close = raised(1e20, 1.0005);
    expect(far.verify(off(far, 0.01))).toMatchObject({ status: 'not-stationary', valueGap: 0 });
    expect(close.verify(close.x0)).toMatchObject({ status: 'not-stationary', valueGap: 0 });
  });

  test('is measured where large terms cancel', () => {
    const cancelling = problemOf('sum(i=1..n){ (x[i] + 1e4)^2 - 20002*x[i] - 99999999 }');
    const plain = problemOf('sum(i=1..n){ (x[i] - 1)^2 }');
    expect(cancelling.solution.value).toBe(0);
    const statusOf = (problem, distance) => problem.verify(off(problem, distance)).status;
    expect([statusOf(cancelling, 5e-5), statusOf(cancelling, 9e-4), statusOf(plain, 5e-5)]).toEqual([
      'solved',
      'not-stationary',
      'not-stationary',
    ]);
  });
});

test.each(['bdqrtic', 'sinquad'])('a point of %s whose value rounds below f* is solved', (base) => {
  const { solution, verify } = generate({ base, n: 1000, partition: FREE });
  const verdicts = Array.from({ length: 50 }, (_, k) =>
    verify(solution.x.with(-1, solution.x.at(-1) + 1e-9 * (k + 1))),
  );
  expect(verdicts.some(({ projectedGradientNorm }) => projectedGradientNorm > 1e-5)).toBe(true);
  expect(new Set(verdicts.map(({ status }) => status))).toEqual(new Set(['solved']));
});

describe('xbar identifies its own active set', () => {
  test.each([5e-9, 1e-12, 3e-16])('with an inactive bound %d away', (lowerGap) => {
    const { lower, solution, verify } = generate({
      base: 'linear-full-rank',
      n: 3,
      partition: FREE,
      bounds: { lowerGap },
    });
    expect(verify(solution.x).activeSet.identified).toBe(true);
    expect(verify(lower).activeSet.spurious).toBe(3);
  });

  test('of a formula whose xbar is tiny', () => {
    const { solution, verify } = generate({
      base: { formula: '(x[1] - 5e-9)^2' },
      n: 1,
      partition: FREE,
      bounds: { lowerGap: 5e-9 },
    });
    expect(verify(solution.x)).toMatchObject({ status: 'solved', activeSet: { identified: true } });
  });

  test.each([0, 1, Infinity])('at the tolerance %d', (active) => {
    const { solution, verify } = generate({
      base: 'tridia',
      n: 40,
      bounds: { lower: 0.5, upper: 0.5, gap: { logUniform: [1e-12, 1] } },
    });
    expect(verify(solution.x, { active }).activeSet).toEqual({
      identified: true,
      missed: 0,
      missedDegenerate: 0,
      spurious: 0,
    });
  });
});

test.each([0, 1e6, 1e7, 1e8, 3e8, 1e9, 2e9])(
  'saddles and minimisers are told apart by differences at the shift %d',
  (shift) => {
    // Along the valley the slope is (a^2 - 1)(4a + 1/2), so there is a higher minimiser at -1 and a saddle at -1/8.
    const base = {
      n: 2,
      solution: [1, 1],
      value: ([a, b]) => (a * a - 1) ** 2 + (a ** 3 / 3 - a) / 2 + 1000 * (a - b) ** 2,
      gradient: ([a, b]) => [(a * a - 1) * (4 * a + 0.5) + 2000 * (a - b), -2000 * (a - b)],
    };
    const { verify } = generate({
      base,
      partition: FREE,
      bounds: { gap: 5 },
      transform: { shift: [shift, 3 * shift] },
    });
    const reasonAt = (y) => verify([shift + y, 3 * shift + y]).reason;
    expect([-1, -1 / 8].map(reasonAt)).toEqual(['local-minimiser', 'saddle']);
  },
);

test('a wrong Hessian makes no saddle of a minimiser', () => {
  const base = {
    n: 1,
    solution: [1],
    value: ([a]) => (a * a - 1) ** 2 + (a ** 3 / 3 - a) / 2,
    gradient: ([a]) => [(a * a - 1) * (4 * a + 0.5)],
    hessianVector: ([a], [v]) => [Math.sign(a) * v],
  };
  expect(generate({ base, partition: FREE, bounds: { gap: 5 } }).verify([-1]).reason).toBe('undecided');
});
