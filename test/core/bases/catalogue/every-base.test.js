// A base is tested here just by being listed.
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../../src/core/bases/catalogue/sizes.js';
import { checkDerivatives, curvature, generate, listBases } from '../../../../src/core/index.js';
import {
  diagonalOf,
  expectClose,
  expectFirstOrder,
  isLowerCsr,
  maxNorm,
  multiply,
  nearSolution,
  noise,
  UNCONSTRAINED,
} from '../../../support/numbers.js';

/** Tiles hold 1008 variables, and 336 from n = 50,000 on. */
const SEVERAL_TILES = 2215;
const SHORT_TILES = 50_065;
const sizesOf = ({ sizes }, wanted) => [...new Set(wanted.map((n) => nearestSize(sizes, n)))];

describe.each(listBases())('$name', (info) => {
  const { name: base, sizes } = info;

  test.each(
    sizesOf(info, [
      sizes.min,
      sizes.min + 1,
      49,
      1008,
      1009,
      SEVERAL_TILES,
      info.structure === 'dense' ? 1 : SHORT_TILES,
    ]),
  )('all operations agree at n = %d', (n) => {
    const problem = generate({ base, n, seed: n });
    const x = nearSolution(problem);
    const v = noise(n, 2);
    const hessian = problem.hessian(x);
    expect(isLowerCsr(hessian)).toBe(true);
    expectClose(problem.hessianVector(x, v), multiply(hessian, v), 1e-12, maxNorm(hessian.values));
    expectClose(problem.hessianDiagonal(x), diagonalOf(hessian), 1e-12);
    expect(problem.valueAndGradient(x, new Float64Array(n))).toBe(problem.value(x));
    expectFirstOrder(problem);

    // A directional difference covers every component at once, including those at the edges of tiles.
    const step = 1e-6;
    const moved = (by) => x.map((entry, i) => entry + by * v[i]);
    const behind = problem.gradient(moved(-step));
    const difference = problem.gradient(moved(step)).map((entry, i) => (entry - behind[i]) / (2 * step));
    expectClose(difference, problem.hessianVector(x, v), 1e-5, 1e-3 * maxNorm(behind));
  });

  test.each(sizesOf(info, [sizes.min, 49, SEVERAL_TILES]))('derivatives match differences at n = %d', (n) => {
    const problem = generate({ base, n });
    if (n < 100) {
      const { ok, message } = checkDerivatives(problem);
      expect(ok, message).toBe(true);
    }
    const x = nearSolution(problem);
    const gradient = problem.gradient(x);
    const v = noise(n, 3);
    const step = 1e-6;
    const [ahead, behind] = [step, -step].map((by) => problem.value(x.map((entry, i) => entry + by * v[i])));
    const slope = gradient.reduce((sum, entry, i) => sum + entry * v[i], 0);
    expect(Math.abs((ahead - behind) / (2 * step) - slope)).toBeLessThan(
      1e-6 * maxNorm(gradient) + 1e-8 * Math.abs(ahead),
    );
  });

  test('xbar is stationary to rounding at every small size', () => {
    for (const n of sizesOf(info, [
      ...Array(sizes.max > 100 ? 40 : sizes.max).keys(),
      100,
      200,
      201,
      202,
      1001,
    ])) {
      if (base === 'chebyquad' && n > 20 && n % 5 !== 0) continue;
      const problem = generate({ base, n, ...UNCONSTRAINED });
      const { x, residual } = problem.solution;
      // Rounding xbar leaves a gradient of about eps |H| |xbar|.
      const hessian = problem.hessian(x);
      const scale = multiply({ ...hessian, values: hessian.values.map(Math.abs) }, x.map(Math.abs));
      expect(residual, `n = ${n}`).toBeLessThanOrEqual(1e-14 * Math.max(1, maxNorm(scale)));
    }
  });

  test('with the default spec, f is finite at every kind of start and no warning speaks of the domain', () => {
    for (const n of sizesOf(info, [sizes.min, 100])) {
      for (const start of ['projected', 'interior', 'random', 'far']) {
        for (const seed of sizes.min === sizes.max ? [1, 2, 3, 4, 5, 6, 7, 8] : [1]) {
          const problem = generate({ base, n, seed, start });
          const gradient = new Float64Array(n);
          expect(problem.valueAndGradient(problem.x0, gradient) + maxNorm(gradient)).toBeLessThan(Infinity);
          expect(problem.warnings).toEqual([]);
        }
      }
    }
  });

  test('a NaN anywhere in x shows in the value, and leaves no trace', () => {
    const n = nearestSize(sizes, 9);
    const problem = generate({ base, n, ...UNCONSTRAINED });
    const x = nearSolution(problem, 0.01);
    const before = problem.gradient(x);
    for (let i = 0; i < n; i++)
      expect(problem.valueAndGradient(x.with(i, NaN), new Float64Array(n))).toBeNaN();
    expect(problem.gradient(x)).toEqual(before);
  });

  test('it is as convex as its metadata says', () => {
    const n = nearestSize(sizes, 12);
    const problem = generate({ base, n, ...UNCONSTRAINED });
    const { smallest, largest } = curvature(problem);
    expect(smallest).toBeGreaterThanOrEqual(-1e-13 * largest);
    for (let seed = 1; info.convex && seed <= 50; seed++) {
      const v = noise(n, seed + 50);
      const product = problem.hessianVector(nearSolution(problem, 3, seed), v);
      expect(product.reduce((sum, entry, i) => sum + entry * v[i], 0)).toBeGreaterThanOrEqual(0);
    }
  });
});
