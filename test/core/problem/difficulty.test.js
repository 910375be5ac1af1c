// Quadratics, matrices, planted solutions and transforms.
import { describe, expect, test } from 'vitest';
import { projectedNewtonCg } from '../../../src/benchmark/index.js';
import { checkDerivatives, curvature, generate, listBases } from '../../../src/core/index.js';
import {
  diagonalOf,
  errorOf,
  expectClose,
  expectEntriesClose,
  expectFirstOrder,
  maxNorm,
  multiply,
  nearSolution,
  noise,
  UNCONSTRAINED,
} from '../../support/numbers.js';

/** By Jacobi's method, in ascending order. */
function eigenvalues(a) {
  for (let sweep = 0; sweep < 20; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = 0; q < p; q++) {
        const angle = a[p][q] && Math.atan((2 * a[p][q]) / (a[q][q] - a[p][p])) / 2;
        const c = Math.cos(angle);
        const s = Math.sin(angle);
        [a[p], a[q]] = [
          a[p].map((entry, k) => c * entry - s * a[q][k]),
          a[p].map((entry, k) => s * entry + c * a[q][k]),
        ];
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
      }
    }
  }
  return a.map((row, i) => row[i]).sort((x, y) => x - y);
}

function expectConsistent(problem) {
  const x = nearSolution(problem);
  const v = noise(problem.n, 2);
  const hessian = problem.hessian(x);
  expectClose(problem.hessianVector(x, v), multiply(hessian, v), 1e-13, maxNorm(hessian.values));
  expectClose(problem.hessianDiagonal(x), diagonalOf(hessian), 1e-13);
  expectFirstOrder(problem);
  expect(generate(JSON.parse(JSON.stringify(problem.spec))).value(x)).toBe(problem.valueAndGradient(x, v));
  if (problem.n < 100) expect(checkDerivatives(problem).message).toContain('agree');
}

describe.each(['diagonal', 'banded', 'dense'])('a %s quadratic', (structure) => {
  const make = (options, n, fields) =>
    generate({ base: { name: 'quadratic', structure, ...options }, n, ...fields });
  const spectrumOf = (options, n) => eigenvalues(make(options, n).hessian(new Float64Array(n)).toDense());

  test.each([2, 3, 4, 7, 8, 15, 16])('has the eigenvalues asked for at n = %d', (n) => {
    const steps = Array.from({ length: n }, (_, i) => i / (n - 1));
    const given = steps.map((t) => 3 + t * t);
    expectClose(
      spectrumOf({ condition: 1e4 }, n),
      steps.map((t) => 1e4 ** t),
      1e-14,
    );
    expectClose(
      spectrumOf({ condition: 101, spectrum: 'linear' }, n),
      steps.map((t) => 1 + 100 * t),
      1e-14,
    );
    expectClose(spectrumOf({ spectrum: given.toReversed() }, n), given, 1e-14);
  });

  test('can be clustered', () => {
    const logs = spectrumOf({ condition: 1e6, spectrum: 'clustered' }, 16).map(Math.log10);
    expectClose(
      logs,
      logs.map((_, i) => 2 * Math.floor(i / 4)),
      0.004,
    );
    expectClose([logs[0], logs[15]], [0, 6], 1e-10);
  });

  test.each([1, 9, 1008, 2019])('is consistent, with its structure, at n = %d', (n) => {
    const problem = make({ condition: 1e3 }, n, { solution: { uniform: [-2, 2] } });
    const { rows, columns } = problem.hessian(problem.x0).toCoo();
    expectConsistent(problem);
    expect(maxNorm(rows.map((row, k) => row - columns[k]))).toBe(
      Math.min({ diagonal: 0, banded: 3, dense: n }[structure], n - 1),
    );
  });

  test('shows its conditioning to curvature', () => {
    const found = curvature(make({ condition: 1e3 }, 3000, UNCONSTRAINED));
    expect(found).toMatchObject({
      converged: true,
      smallest: expect.closeTo(1, 6),
      largest: expect.closeTo(1e3, 4),
      condition: expect.closeTo(1e3, 3),
    });
  });
});

test('curvature is that of the free variables, and says when it has not converged', () => {
  const base = { name: 'quadratic', structure: 'diagonal', spectrum: [1, 2, 3, 4, 5] };
  expect(curvature(generate({ base, partition: { lower: [0], upper: [4] } }))).toMatchObject({
    smallest: expect.closeTo(2, 12),
    largest: expect.closeTo(4, 12),
  });
  expect(curvature(generate({ base, partition: { lower: 1 } })).smallest).toBeNaN();
  expect(curvature(generate({ base: 'extended-powell', n: 8, ...UNCONSTRAINED })).condition).toBe(Infinity);
  const hard = generate({ base: 'dixon3dq', n: 5000, ...UNCONSTRAINED });
  expect([curvature(hard, { maxIterations: 20 }).converged, hard.counters.hessianVector]).toEqual([false, 0]);
});

describe('a matrix', () => {
  const dense = [
    [4, 1, 0],
    [1, 3, -1],
    [0, -1, 2],
  ];
  const make = (matrix, options, fields) =>
    generate({ base: { name: 'matrix', matrix, ...options }, ...fields });
  const guarantee = (...parameters) => make(...parameters).solution.guarantee;

  test.each([
    ['dense rows', dense],
    [
      'a lower triangle in CSR',
      { n: 3, rowStart: [0, 1, 3, 5], columns: [0, 0, 1, 1, 2], values: [4, 1, 3, -1, 2] },
    ],
    [
      'an upper triangle with repeats',
      {
        n: 3,
        rows: [2, 1, 0, 0, 1, 0],
        columns: [2, 2, 1, 0, 1, 0],
        values: Float64Array.of(2, -1, 1, 3, 3, 1),
      },
    ],
    ['an assembled Hessian', make(dense).hessian([0, 0, 0])],
    ['both triangles', make(dense).hessian([0, 0, 0]).toFullCsr()],
  ])('may be %s', (_, matrix) => {
    const problem = make(matrix, {}, UNCONSTRAINED);
    expect([
      problem.value([1, 2, 3]),
      [...problem.gradient([1, 2, 3])],
      problem.hessian([1, 2, 3]).toDense(),
    ]).toEqual([13, [6, 4, 4], dense]);
  });

  test('is consistent across tiles', () => {
    const source = generate({ base: 'sparsine', n: 2500 });
    expectConsistent(make(source.hessian(source.x0), {}, { transform: { scale: { uniform: [1, 2] } } }));
  });

  test('claims only what is established or declared', () => {
    const laplacian = generate({ base: 'torsion', n: 100 });
    const tangled = generate({ base: 'sparsine', n: 6000 });
    expect(guarantee(laplacian.hessian(laplacian.solution.x))).toBe('unique');
    expect(
      [
        [
          [1, 2],
          [2, 5],
        ],
        [
          [1, -1],
          [-1, 1],
        ],
        [
          [1, 2],
          [2, 4],
        ],
        [
          [1, 2],
          [2, 1],
        ],
        [
          [0, 1],
          [1, 0],
        ],
      ].map((matrix) => guarantee(matrix)),
    ).toEqual(['unique', 'global', 'stationary', 'stationary', 'stationary']);
    const large = tangled.hessian(tangled.solution.x);
    for (let i = 0; i < large.n; i++) large.values[large.rowStart[i + 1] - 1] += 1;
    expect([guarantee(large), guarantee(large, { definite: true })]).toEqual(['stationary', 'unique']);
    expect(errorOf(() => make(large, {}, { solution: 1 })).message).toContain('base.definite');
  });

  test.each([
    [
      [
        [1, 2],
        [0, 1],
      ],
      {},
      /symmetric, but entry \(1, 0\) is 0 and entry \(0, 1\) is 2/,
    ],
    [[[1, 2], [2]], {}, /square/],
    [[[NaN]], {}, /base.matrix\[0\]\[0\]/],
    [{ n: 2, rows: [2], columns: [0], values: [1] }, {}, /out of range/],
    [{ n: 2, rows: [1], columns: [0], values: [] }, {}, /values must have 1/],
    [{ n: 1e12, rows: [], columns: [], values: [] }, {}, /limit/],
    [
      [
        [1, 2],
        [2, 1],
      ],
      { definite: true },
      /not positive definite/,
    ],
    ['a.mtx', {}, /readMatrixMarket/],
  ])('%j %j is refused', (matrix, options, message) =>
    expect(errorOf(() => make(matrix, options)).message).toMatch(message),
  );
});

describe('a planted solution', () => {
  test.each(listBases({ convex: true, n: 16 }))('is stationary and minimal for $name', ({ name }) => {
    const solution = noise(16, 5);
    const problem = generate({ base: name, n: 16, solution, transform: { shift: 0.5, scale: 2 } });
    expect([problem.solution.x, problem.solution.residual]).toEqual([solution, 0]);
    expectConsistent(problem);
    for (let seed = 1; seed < 20; seed++)
      expect(problem.value(nearSolution(problem, 0.1, seed))).toBeGreaterThan(problem.solution.value);
  });

  test('is what a solver finds', () => {
    const problem = generate({
      base: 'minimal-surface',
      n: 2500,
      solution: { uniform: [0, 0.01] },
      start: 'far',
      bounds: { gap: 0.05 },
    });
    expectClose(projectedNewtonCg(problem, { tolerance: 1e-11 }).x, problem.solution.x, 1e-7);
  });

  test('is refused on a base that is not convex', () => {
    expect(errorOf(() => generate({ base: 'genrose', n: 4, solution: 2 }))).toMatchObject({
      code: 'not-convex',
      message: expect.stringContaining('saddle'),
    });
  });
});

describe('a transform', () => {
  test.each(['genrose', 'arwhead', 'dixmaanl', 'sparsine', 'trigonometric', 'torsion', 'curly10'])(
    'moves and scales %s',
    (base) => {
      const n = 1089;
      const shift = noise(n, 3);
      const scale = noise(n, 4).map((entry) => Math.sign(entry) * 10 ** entry);
      const toBase = (x) => x.map((entry, i) => scale[i] * (entry - shift[i]));
      const plain = generate({ base, n, ...UNCONSTRAINED });
      const moved = generate({ base, n, ...UNCONSTRAINED, transform: { shift, scale } });
      const x = nearSolution(moved);
      expectClose(toBase(moved.solution.x), plain.solution.x, 1e-14, 1);
      expectClose(toBase(moved.x0), plain.x0, 1e-14, 1);
      expectClose(moved.value(x), plain.value(toBase(x)), 1e-15);
      expectEntriesClose(
        moved.gradient(x),
        plain.gradient(toBase(x)).map((entry, i) => scale[i] * entry),
        1e-15,
      );
      expectClose(
        moved.hessianDiagonal(x),
        plain.hessianDiagonal(toBase(x)).map((entry, i) => scale[i] ** 2 * entry),
        1e-15,
      );
      expectConsistent(generate({ base, n, transform: { shift, scale } }));
    },
  );

  test.each([
    [{ scale: 0 }, /must not be 0/],
    [{ shift: 1e20 }, /no double is near enough/],
    [{ shift: [1] }, /n = 4 entries/],
  ])('%j is refused', (transform, message) => {
    expect(errorOf(() => generate({ base: 'genrose', n: 4, transform })).message).toMatch(message);
  });
});

test('progress rises from 0 to 1', () => {
  const fractions = [];
  generate({ base: 'torsion', n: 2500 }, { onProgress: (fraction) => fractions.push(fraction) });
  expect([fractions[0], fractions.at(-1), fractions.length > 10, fractions]).toEqual([
    0,
    1,
    true,
    fractions.toSorted((a, b) => a - b),
  ]);
});
