import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { checkDerivatives, generate, listBases } from '../../../src/core/index.js';
import { standardOf } from '../../../src/core/problem/insides.js';
import {
  diagonalOf,
  errorOf,
  expectClose,
  expectEntriesClose,
  multiply,
  nearSolution,
  noise,
  TOMS774,
  UNCONSTRAINED,
} from '../../support/numbers.js';

const WARP = 0.8;
const warped = (spec, warp = WARP) => generate({ ...spec, transform: { ...spec.transform, warp } });
const scalesOf = (n) => [...noise(n, 3)].map((entry) => entry + Math.sign(entry) * 0.5);
const dot = (a, b) => a.reduce((sum, entry, i) => sum + entry * b[i], 0);

const phi = (d) => d - (WARP * (2 * d - Math.sin(2 * d))) / 4;
const slope = (d) => 1 - WARP * Math.sin(d) ** 2;
const bend = (d) => -WARP * Math.sin(2 * d);

/** Its pattern names no diagonal entry. */
const saddle = {
  n: 2,
  solution: [0, 0],
  value: ([a, b]) => a * b,
  gradient: ([a, b], out) => out.set([b, a]),
  hessianPattern: { rows: [1], columns: [0] },
  hessian: (x, values) => values.fill(1),
};
const planted = { solution: { uniform: [-1, 1] } };

const SPECS = [
  ...listBases().map(({ name, sizes }) => ({ base: name, n: nearestSize(sizes, 25) })),
  ...['diagonal', 'banded', 'dense'].map((structure) => ({
    base: { name: 'quadratic', condition: 100, structure },
    n: 9,
    ...planted,
  })),
  { base: 'torsion', n: 49, ...planted },
  { base: 'bdqrtic', n: 2101 },
  {
    base: {
      name: 'matrix',
      matrix: [
        [0, 1],
        [1, 0],
      ],
    },
    n: 2,
  },
  { base: { formula: 'x[1]*x[2] + x[2]*x[3]', solution: 0 }, n: 3 },
  { base: { formula: 'log(sum(i=1..n){ exp(x[i]) }) + sum(i=1..n){ x[i]^2 }' }, n: 7, ...planted },
  { base: saddle, n: 2 },
];

describe.each(SPECS)('%# $base', (bare) => {
  const moved = { shift: { uniform: [-1, 1] }, scale: scalesOf(bare.n), factor: 3 };

  test.each([{}, moved])('follows the chain rule, transform %#', (transform) => {
    const spec = { ...bare, transform };
    const [problem, plain] = [warped(spec), generate(spec)];
    const base = generate({ ...spec, ...UNCONSTRAINED });
    const { n, solution } = problem;
    const scale = transform.scale ?? new Array(n).fill(1);
    const x = nearSolution(problem, 0.9);
    const d = x.map((entry, i) => scale[i] * (entry - solution.x[i]));
    const seen = d.map((entry, i) => solution.x[i] + phi(entry) / scale[i]);

    // The h-terms are those of the plain problem, which is the base with them.
    const withH = (part, ofBase) => {
      const [whole, without] = [part(plain), part(base)];
      const floor = Math.max(...without.map(Math.abs));
      expectClose(
        part(problem),
        ofBase.map((entry, i) => entry + (whole[i] - without[i])),
        1e-10,
        floor,
      );
    };
    const gradient = base.gradient(seen);
    const v = noise(n, 2);
    const bends = d.map((entry, i) => bend(entry) * scale[i] * gradient[i]);
    const product = base.hessianVector(
      seen,
      v.map((entry, i) => entry * slope(d[i])),
    );
    withH((p) => [p.value(x)], [base.value(seen)]);
    withH(
      (p) => p.gradient(x),
      gradient.map((entry, i) => entry * slope(d[i])),
    );
    withH(
      (p) => p.hessianVector(x, v),
      product.map((entry, i) => entry * slope(d[i]) + bends[i] * v[i]),
    );
    withH(
      (p) => p.hessianDiagonal(x),
      base.hessianDiagonal(seen).map((entry, i) => entry * slope(d[i]) ** 2 + bends[i]),
    );

    // A constant Hessian would be kept from the second assembly on.
    for (const at of [solution.x, seen, x]) {
      const hessian = problem.hessian(at);
      expectClose(multiply(hessian, v), problem.hessianVector(at, v), 1e-10);
      expectClose(diagonalOf(hessian), problem.hessianDiagonal(at), 1e-10);
    }
  });

  test('keeps all that is known of the solution, to the bit', () => {
    const spec = { ...bare, transform: moved };
    const known = ({ solution, lower, upper, x0, gradient, hessian }) => {
      const { rowStart, columns, values } = hessian(solution.x);
      const withoutNegativeZero = (vector) => vector.map((entry) => entry + 0);
      return [
        solution,
        lower,
        upper,
        x0,
        rowStart,
        columns,
        ...[values, gradient(solution.x)].map(withoutNegativeZero),
      ];
    };
    expect(known(warped(spec))).toEqual(known(generate(spec)));
  });
});

/** w, d, and then φ, φ′ and φ″ from mpmath at 400 digits. */
test.each([
  [0.8, 1e-300, 1e-300, 1.0, -1.6e-300],
  [0.8, -1e-9, -1e-9, 1.0, 1.6000000000000003e-9],
  [0.8, 3e-5, 2.99999999928e-5, 0.99999999928, -4.799999997120001e-5],
  [0.8, 0.7, 0.617089945997692, 0.6679868571600964, -0.7883597839907682],
  [0.8, -2.3, -1.181261799273307, 0.555138989225978, -0.7949528029067716],
  [0.8, 4.0, 2.5978716493246763, 0.5417999864765546, -0.7914865972987055],
  [0.8, 99999999.5, 59999999.75068174, 0.2130562798870852, -0.20272698355352992],
  [0.8, -1000000000000000.0, -599999999999999.8, 0.41069425000300924, -0.7047363564286345],
  [0.8, 1.5e308, 9e307, 0.5366363165411876, -0.7898988381268361],
  [
    0.9999999999999999, 1.5707963267948966, 0.7853981633974484, 1.1102230246251565e-16,
    -1.224646799147353e-16,
  ],
  [0.9999999999999999, 1.5707, 0.7853981633971505, 9.278851497381497e-9, -0.00019265358860153227],
])('with w = %d, φ and its derivatives are within a few ulps at %d', (warp, d, ...expected) => {
  // The base notes what it is given. Its slope is 1, which shows φ′ and φ″, once it has passed as stationary.
  let given;
  let ownSlope = 0;
  const base = {
    n: 1,
    solution: [0],
    value: ([y]) => ((given = y), 0),
    gradient: (y, out) => out.fill(ownSlope),
    hessianVector: () => {},
  };
  const problem = warped({ base, ...UNCONSTRAINED }, warp);
  ownSlope = 1;
  const found = [problem.gradient([d])[0], problem.hessianVector([d], [1])[0]];
  expectEntriesClose([given, ...found], expected, 8 * Number.EPSILON);
});

test('a huge entry leaves the bits of its neighbours alone', () => {
  const problem = warped({ base: { name: 'quadratic', condition: 10, structure: 'diagonal' }, n: 51 });
  const x = noise(51).map((entry) => 9 * entry);
  expect(problem.gradient(x.with(50, 1e12)).slice(0, 50)).toEqual(problem.gradient(x).slice(0, 50));
});

describe('a unique solution', () => {
  // Nondecreasing, and neither convex nor concave.
  const stairs = {
    value: (d) => d - Math.sin(3 * d) / 3,
    derivative: (d) => 1 - Math.cos(3 * d),
    secondDerivative: (d) => 3 * Math.sin(3 * d),
  };

  test.each([{}, { h: stairs }, { toms774: TOMS774 }])('stays unique, though f curves down: %#', (fields) => {
    const problem = warped({ base: 'tridia', n: 20, ...fields });
    expect(problem.solution.guarantee).toBe('unique');
    expect(checkDerivatives(problem).ok).toBe(true);
    let curvesDown = 0;
    for (let seed = 1; seed <= 200; seed++) {
      const x = nearSolution(problem, 5, seed);
      const d = x.map((entry, i) => entry - problem.solution.x[i]);
      const towardsXbar = d.map((entry) => -phi(entry) / slope(entry));
      expect(dot(problem.gradient(x), towardsXbar)).toBeLessThan(0);
      curvesDown += problem.hessianDiagonal(x).some((entry) => entry < 0);
    }
    expect(curvesDown).toBeGreaterThan(100);
  });

  test('is never confused with a point where the warp all but stops f', () => {
    const base = { name: 'quadratic', condition: 1 };
    const problem = warped({ base, n: 2, ...UNCONSTRAINED }, 1 - 1e-12);
    expect(problem.verify([Math.PI / 2, 0])).toMatchObject({ status: 'not-stationary', reason: 'distance' });
  });
});

test('without that guarantee, such a point is not called another stationary point either', () => {
  const problem = warped({ base: 'rosenbrock', ...UNCONSTRAINED }, 1 - 1e-9);
  expect(problem.verify([1 + Math.PI / 2, 1 + Math.PI / 2]).status).toBe('not-stationary');
});

test('points are judged in the same units with a warp as without', () => {
  const spec = {
    base: { formula: '(1e-4*x[1] + x[2])^2 + x[2]^2', solution: 0 },
    n: 2,
    ...UNCONSTRAINED,
    start: [1, 1],
  };
  const [plain, bent] = [generate(spec), warped(spec)];
  const before = bent.value([1, 1]);
  const unitsOf = (problem) => standardOf(problem).survey.units.unit.toArray();
  expect(unitsOf(bent)).toEqual(unitsOf(plain));
  expect(bent.value([1, 1])).toBe(before);
});

test('a warp of 0 changes nothing', () => {
  const spec = { base: 'genrose', n: 9, start: 'random' };
  const [plain, same] = [generate(spec), warped(spec, 0)];
  expect(same.gradient(same.x0)).toEqual(plain.gradient(plain.x0));
});

test.each([1, -0.1, NaN, '0.5', [0.5]])('a warp of %j is refused', (warp) => {
  expect(errorOf(() => warped({ base: 'tridia', n: 4 }, warp)).message).toMatch(
    /^transform.warp must be a number from 0 up to but not including 1/,
  );
});
