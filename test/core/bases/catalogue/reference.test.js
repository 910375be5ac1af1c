import { describe, expect, test } from 'vitest';
import { curvature, generate, listBases } from '../../../../src/core/index.js';
import {
  expectClose,
  expectEntriesClose,
  fixture,
  maxNorm,
  UNCONSTRAINED,
} from '../../../support/numbers.js';

const cases = ['cutest', 'mgh', 'minpack2'].flatMap((source) => fixture(source).cases);

// At n = 12 rounding alone moves watson's minimiser by about 1e-8.
const MINIMISER_TOLERANCE = { watson: 1e-7 };
// Their residuals at the minimiser are differences of numbers 1e4 to 1e6 times larger.
const MINIMUM_TOLERANCE = { watson: 1e-8, meyer: 1e-11, gaussian: 1e-11 };

test('all the classic functions have a reference', () =>
  expect(new Set(cases.map(({ base }) => base)).size).toBeGreaterThanOrEqual(89));

describe.each(cases)('$base', ({ base, n, x0, points: [point], minimum }) => {
  const make = () => generate({ base, n, ...UNCONSTRAINED });

  test('start, value and derivatives match independent code', () => {
    const problem = make();
    const expected = new Float64Array(n * n);
    for (const [i, j, value] of point.h) expected[i * n + j] = expected[j * n + i] = value;
    expectClose(problem.x0, x0, 1e-15);
    expectClose(problem.value(point.x), point.f, 1e-12);
    expectEntriesClose(problem.gradient(point.x), point.g, 1e-12);
    expectClose(problem.hessianVector(point.x, point.v), point.hv, 1e-12);
    expectClose(problem.hessian(point.x).toDense().flat(), expected, 1e-12);
    expectClose(
      problem.hessianDiagonal(point.x),
      x0.map((_, i) => expected[i * n + i]),
      1e-12,
    );
  });

  test('the minimiser and its curvature match', () => {
    const problem = make();
    const { smallest, largest } = curvature(problem);
    expectClose(problem.solution.x, minimum.x, MINIMISER_TOLERANCE[base] ?? 1e-12);
    expectClose(problem.solution.value, minimum.f, MINIMUM_TOLERANCE[base] ?? 1e-12, 1e-12);
    expect(Math.abs(smallest - minimum.minEigenvalue)).toBeLessThanOrEqual(
      1e-6 * Math.abs(smallest) + 1e-13 * largest,
    );
  });

  test('the metadata agrees', () => {
    const [info] = listBases({ name: base });
    const problem = make();
    const atMinimum = problem.hessian(minimum.x).values;
    if (!info.singularHessian)
      expect(minimum.minEigenvalue).toBeGreaterThan((Number.EPSILON / 4) * maxNorm(atMinimum));
    const change = maxNorm(problem.hessian(point.x).values.map((entry, k) => entry - atMinimum[k]));
    expect(change <= 1e-14 * maxNorm(atMinimum)).toBe(info.quadratic);
  });
});

// From Moré, Garbow and Hillstrom, from CUTEst by way of S2MPJ, and from MINPACK-2, to the digits given there.
test.each([
  ['cragglvy', 1000, 336.4231478729, 1e-12],
  ['edensch', 1000, 6003.284592021, 1e-12],
  ['engval1', 1000, 1108.194718785, 1e-12],
  ['fletcbv2', 1000, -0.5014290312676, 1e-12],
  ['freuroth', 1000, 121469.7101095, 1e-12],
  ['sinquad', 1000, -294250.4940262, 1e-12],
  ['bdqrtic', 1000, 3983.817950577, 1e-12],
  ['watson', 6, 2.28767005e-3, 1e-8],
  ['watson', 9, 1.39976014e-6, 1e-8],
  ['penalty-1', 4, 2.2499775e-5, 1e-8],
  ['penalty-1', 10, 7.08765147e-5, 1e-8],
  ['penalty-2', 4, 9.37629301e-6, 1e-8],
  ['penalty-2', 10, 2.93660537e-4, 1e-8],
  ['penalty-2', 50, 4.29609813, 1e-8],
  ['penalty-2', 100, 97096.084, 1e-8],
  ['chebyquad', 8, 3.51687373e-3, 1e-8],
  ['chebyquad', 10, 4.7727137e-3, 1e-8],
  ['chebyquad', 20, 4.57295519e-3, 1e-8],
  ['chebyquad', 50, 5.38631532e-3, 1e-8],
  ['torsion', 10000, -0.439163205937, 1e-11],
  ['journal-bearing', 10000, -0.282840008178, 1e-11],
  ['minimal-surface', 10000, 1.42132761214, 1e-11],
  ['combustion', 10000, -5.611326057, 1e-11],
])('the minimum of %s at n = %d is %d', (base, n, value, tolerance) => {
  expectClose(generate({ base, n }).solution.value, value, tolerance);
});
