import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { writeProblem } from '../../../src/io/index.js';
import {
  errorOf,
  expectClose,
  expectFirstOrder,
  nearSolution,
  UNCONSTRAINED,
} from '../../support/numbers.js';
import { findPython, output, scratch } from '../../support/system.js';
import { expectSumOfSquares } from '../problem/least-squares/support.js';

const { path, folder } = scratch();
const python = findPython();
const linear = (options, n, more = UNCONSTRAINED) =>
  generate({ base: { name: 'linear', ...options }, n, h: 'square', ...more });

const SHAPES = [
  [1, { rows: 3, condition: 1, residual: 2 }],
  [2, { rows: 2, condition: 50 }],
  [7, { rows: 100, condition: 1e3, residual: 0.5 }],
  [45, { rows: 46, condition: 1e6, residual: 10 }],
  [45, { rows: 131, condition: 1e3, rank: 31, residual: 1e-3 }],
  [40, { rows: 11, condition: 30 }],
];
const CASES = ['sparse', 'dense'].flatMap((structure) =>
  SHAPES.map(([n, options]) => [n, { ...options, structure }]),
);

const MEASURE = `
import json, numpy as np, scipy.io, scipy.sparse
found = []
for k in range(${CASES.length}):
    saved = np.load(f"{k}.npz")
    b = saved["b"]
    A = scipy.sparse.csr_matrix((saved["A_data"], saved["A_indices"], saved["A_indptr"]), (len(b), len(saved["x0"]))).toarray()
    assert np.array_equal(scipy.io.mmread(f"{k}.mtx").toarray(), np.column_stack([A, b]))
    rank, values = np.linalg.matrix_rank(A), np.linalg.svd(A, compute_uv=False)
    residual = np.linalg.norm(A @ np.linalg.lstsq(A, b, rcond=None)[0] - b)
    found.append(dict(rows=len(b), rank=int(rank), ends=[values[0], values[rank - 1]], residual=residual,
                      widest=int((A != 0).sum(1).max())))
print(json.dumps(found))`;

test.skipIf(!python)(
  'NumPy finds the chosen shape, rank, condition and residual in .npz and .mtx',
  async () => {
    CASES.forEach(([n, options], k) => {
      const problem = linear(options, n, { ...UNCONSTRAINED, transform: { shift: { uniform: [-1, 1] } } });
      for (const extension of ['npz', 'mtx']) writeProblem(path(`${k}.${extension}`), problem);
    });
    JSON.parse(await output(python, ['-c', MEASURE], { cwd: folder })).forEach((found, k) => {
      const [n, { rows, rank = Math.min(rows, n), condition, residual = 0, structure }] = CASES[k];
      expect(found).toMatchObject({ rows, rank });
      expectClose([found.ends[0] / condition, found.ends[1]], [1, 1], 1e-9);
      expectClose(found.residual, residual, 1e-9, 1);
      if (structure === 'dense') expect(found.widest).toBe(n);
      else if (rank === n) expect(found.widest).toBeLessThanOrEqual(8);
    });
  },
);

test.each(CASES)('with n = %i and %j, the solution is as claimed', (n, options) => {
  const problem = linear(options, n, { transform: { shift: 1, scale: 2 } });
  expect(problem.solution.guarantee).toBe((options.rank ?? options.rows) >= n ? 'unique' : 'global');
  expect(problem.leastSquares.isLinear).toBe(true);
  expect([problem.solution.x, problem.x0].map((x) => problem.verify(x).status === 'solved')).toEqual([
    true,
    false,
  ]);
  expectFirstOrder(problem);
  expectSumOfSquares(problem, problem.leastSquares, nearSolution(problem));
});

test('a stored spec keeps its matrix', () => {
  const valueOf = (structure) =>
    linear({ structure, rows: 30, rank: 9, residual: 1 }, 12).value(
      Array(12)
        .fill(1)
        .map((_, i) => i),
    );
  expectClose([valueOf('sparse'), valueOf('dense')], [20513.964963194845, 4863.340793677864], 1e-13);
});

test.each([
  [{ rank: 11 }, 10, 'base.rank'],
  [{ rows: 10, residual: 1 }, 10, 'base.residual'],
  [{ condition: 1e13 }, 10, 'base.condition'],
  [{ structure: 'dense' }, 1e6, 'base'],
])('%j is refused', (options, n, field) => {
  expect(errorOf(() => linear(options, n)).field).toBe(field);
});
