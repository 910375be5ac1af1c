// Which matrices count as symmetric.
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { readMatrixMarket } from '../../../src/io/index.js';
import { errorOf } from '../../support/numbers.js';
import { findPython, output, scratch } from '../../support/system.js';

const { write } = scratch();
const python = findPython();
const valuesOf = (text) => [...readMatrixMarket(write('a.mtx', `%%MatrixMarket matrix ${text}`)).values];
const withMatrix = (matrix) => generate({ base: { name: 'matrix', matrix } });

test('a pattern has ones, and a real Hermitian matrix is symmetric', () => {
  expect(valuesOf('coordinate pattern symmetric\n2 2 2\n1 1\n2 1')).toEqual([1, 1, 0]);
  expect(valuesOf('array real hermitian\n2 2\n4\n1\n3')).toEqual([4, 1, 3]);
  expect(errorOf(() => valuesOf('array real skew-symmetric\n2 2\n1')).message).toContain('must be symmetric');
});

test('rounding is judged against the rows, and the lower entry is kept', () => {
  expect(valuesOf('array real general\n2 2\n2\n1e-17\n-1e-17\n2')).toEqual([2, 1e-17, 2]);
  for (const matrix of [
    [
      [2e-20, 1e-20],
      [0, 2e-20],
    ],
    [
      [1, 1e-9],
      [0, 1],
    ],
    [
      [1e20, 0, 0],
      [0, 2, 1],
      [0, 0.5, 2],
    ],
  ])
    expect(errorOf(() => withMatrix(matrix)).message).toContain('must be symmetric');
});

test.skipIf(!python)("NumPy's Q D Q' is symmetric, definite or not", async () => {
  const code = `
import json, numpy
q = numpy.linalg.qr(numpy.random.default_rng(1).normal(size=(50, 50)))[0]
print(json.dumps([(q @ numpy.diag(d) @ q.T).tolist() for d in [numpy.logspace(0, 6), numpy.linspace(-1, 1)]]))`;
  const matrices = JSON.parse(await output(python, ['-c', code]));
  expect(matrices.map((matrix) => withMatrix(matrix).solution.guarantee)).toEqual(['unique', 'stationary']);
});
