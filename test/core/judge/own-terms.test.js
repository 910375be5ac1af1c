// A point is judged in the problem's own terms: neither a constant nor another variable makes a bad one good.
import { describe, expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';

const NO_BOUNDS = { bounds: { gap: Infinity } };

const problemOf = (formula, start, solution, more = {}) =>
  generate({
    base: { formula, start, solution },
    partition: { lower: 0, upper: 0 },
    bounds: { gap: 10 },
    ...more,
  });

function findingAt(problem, x, tolerances) {
  const { status, reason } = problem.verify(x, tolerances);
  return status === 'other-stationary-point' ? reason : status;
}

describe('a variable of little weight', () => {
  test.each([
    [1e-6, 'interior'],
    [1e-6, 'far'],
    [1e-3, 'interior'],
    [1e-3, 'far'],
  ])('must converge too: the rate of a decay of amplitude %d, from the start %s', (amplitude, start) => {
    const formula = `sum(i=1..5){(x[1]*exp(-i/x[2])-${amplitude}*exp(-i/2))^2}`;
    const problem = problemOf(formula, [amplitude, 3], [amplitude, 2], {
      partition: { lower: [0] },
      bounds: { lowerGap: 1, upperGap: 10 },
      start,
    });
    for (const tolerances of [undefined, { gradient: 1e-8 }]) {
      for (const rate of [1, 2.1, 3, 10, 12])
        expect(findingAt(problem, [amplitude, rate], tolerances), `${rate}`).toBe('not-stationary');
      expect(findingAt(problem, [amplitude, 2 + (tolerances?.gradient ?? 1e-5) / 100], tolerances)).toBe(
        'solved',
      );
    }
  });

  test.each([0, 1e9])(
    'has its own saddle and its own second minimiser, beside the constant %d',
    (constant) => {
      for (const start of [3, 10]) {
        const problem = problemOf(`${constant} + x[1]^2 + 1e-12*(x[2]^2-1)^2`, [0.1, start], [0, 1]);
        expect(findingAt(problem, [0, 0])).toBe('saddle');
        expect(findingAt(problem, [1e-8, 0])).not.toBe('solved');
        // In the units of the second variable, this is 1e-8 and the point above is 0.01.
        expect(findingAt(problem, [1e-14, -1])).toBe('solved');
      }
    },
  );

  test('is not hidden by a singular one that is still converging', () => {
    const problem = problemOf('x[1]^4 + 1e-12*(x[2]-1)^4', [1, 3], [0, 1]);
    expect(findingAt(problem, [0.005, 3])).toBe('not-stationary');
    expect(findingAt(problem, [5e-6, 3])).toBe('not-stationary');
    expect(findingAt(problem, [5e-6, 1.005])).toBe('solved');
  });

  test('is not hidden by being coupled with another', () => {
    const problem = problemOf('x[1]^2 + 1e-14*(100*(x[2]-x[3])^2 + (x[2]-1)^4)', [1, 3, 3], [0, 1, 1]);
    expect(findingAt(problem, [0, 2, 2])).toBe('not-stationary');
  });

  test('may lie anywhere along a valley of minimisers', () => {
    expect(findingAt(problemOf('(x[1]*x[2]-1)^2', [3, 3], [1, 1]), [2, 0.5 + 1e-8])).toBe('solved');
    expect(findingAt(problemOf('(x[1]*x[2])^2', [3, 3], [0, 0]), [1e-8, 3])).toBe('solved');
  });
});

test.each([1, 1e-2, 1e-4, 1e-6, 1e-9])('the factor %d of a quartic counts inside as outside', (factor) => {
  const inside = problemOf(`${factor}*(x[1]-1)^4`, [3], [1]);
  const outside = problemOf('(x[1]-1)^4', [3], [1], { transform: { factor } });
  for (const problem of [inside, outside]) {
    const findings = [1.1, 1.05, 1.005].map((x) => findingAt(problem, [x]));
    expect(findings).toEqual(['not-stationary', 'not-stationary', 'solved']);
  }
});

describe.each([0, 1e9, 1e14, 1e20])('the constant %d', (constant) => {
  test('hides no other level next to a large xbar', () => {
    const formula = `${constant} + (x[1]-1000)^2 + 10*(1-cos(2*pi*(x[1]-1000)))`;
    const problem = problemOf(formula, [1020], [1000], NO_BOUNDS);
    const findings = [1000.5025460365547, 1000.9949586376523, 1000.3].map((x) => findingAt(problem, [x]));
    expect(findings).toEqual(['saddle', 'local-minimiser', 'not-stationary']);
  });

  test('passes no point that has made too little progress towards a large xbar', () => {
    const problem = problemOf(`${constant} + (x[1]-2000)^2`, [2001], [2000], NO_BOUNDS);
    const findings = [2001, 2000.5, 2000.000001].map((x) => findingAt(problem, [x]));
    expect(findings).toEqual(['not-stationary', 'not-stationary', 'solved']);
  });

  test('gives a large xbar the verdicts of the same problem in other units', () => {
    const large = problemOf(`${constant} + (x[1]-2000)^2`, [0], [2000], NO_BOUNDS);
    const small = problemOf(`${constant / 4e6} + (x[1]-1)^2`, [0], [1], NO_BOUNDS);
    const points = [2003, 2001.4, 2000.1, 2000.01];
    expect(points.map((x) => findingAt(large, [x]))).toEqual(points.map((x) => findingAt(small, [x / 2000])));
    expect([2003, 2000.01].map((x) => findingAt(large, [x]))).toEqual(['not-stationary', 'solved']);
  });
});

test.each([
  ['a maximum with no curvature', 'x[1]^6/6 - x[1]^4/4', [2], [1], [0], 'saddle'],
  ['a stiff saddle', '1e8*(x[1]+x[2])^2 + ((x[1]-x[2])^2-1)^2', [1, -1], [0.5, -0.5], [0, 0], 'saddle'],
  ['a tail that curves down', '-exp(-x[1]^2)', [1], [0], [3.7], 'undecided'],
  ['a tail that curves up', 'x[1]^2*exp(-x[1]^2) - exp(-4*x[1]^2)', [0.2], [0], [4.2], 'undecided'],
  [
    'a flat minimiser behind a close ridge',
    'x[1]^4 - 1000*x[1]^6 + 750*x[1]^8',
    [2],
    undefined,
    [0],
    'undecided',
  ],
])('%s is not called a local minimiser without proof', (_, formula, start, solution, x, finding) => {
  expect(findingAt(problemOf(formula, start, solution), x)).toBe(finding);
});
