import { generate, listBases } from 'boxgen';
import { expandSuite } from 'boxgen/benchmark';
import { describe, expect, test } from 'vitest';
import { diagonalOf, expectClose, expectEntriesClose, multiply, noise } from '../../../support/numbers.js';

/** As in assembly/core/job.ts. Threads are used from six chunks on, and always for the first calls of a problem. */
const CHUNK = 32256;
const THREADS = [2, 3, 7];
const ON_ONE_THREAD = ['scattered'];

function resultsOf(problem) {
  const { n, x0 } = problem;
  const v = noise(n);
  const gradient = new Float64Array(n);
  const results = {
    values: Float64Array.of(
      problem.value(x0),
      problem.valueAndGradient(x0, gradient),
      problem.solution.value,
    ),
    gradient,
    product: problem.hessianVector(x0, v),
    diagonal: problem.hessianDiagonal(x0),
  };
  try {
    results.hessian = problem.hessian(x0);
  } catch (error) {
    if (error.code !== 'too-large') throw error;
  }
  return results;
}

function bytesOf(result) {
  const array = ArrayBuffer.isView(result) ? result : result.values;
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

/** Returns the results, and the threads that were in use. */
function expectSameBits(spec, counts = THREADS) {
  const expected = resultsOf(generate(spec));
  const inUse = counts.map((threads) => {
    const problem = generate(spec, { threads });
    for (const [name, result] of Object.entries(resultsOf(problem)))
      expect(bytesOf(result).equals(bytesOf(expected[name])), `${name}, ${threads} threads`).toBe(true);
    return problem.threads;
  });
  return { ...expected, inUse };
}

const sizeNear = (base, size) => expandSuite({ bases: [base], sizes: [size] }).specs[0].n;

describe('every scalable base gives the same bits on 1, 2, 3 and 7 threads', () => {
  test.each(listBases({ scalable: true }))('$name', ({ name, structure, convex }) => {
    // Planting spares the search for a minimiser.
    const fields = { base: name, start: 'random', ...(convex && structure === 'grid' && { solution: 0.1 }) };
    const { inUse, hessian, product, diagonal } = expectSameBits({
      ...fields,
      n: sizeNear(name, 5 * CHUNK + 4),
    });
    expectSameBits({ ...fields, n: sizeNear(name, 6 * CHUNK - 1) }, [3]);
    if (['band', 'grid'].includes(structure)) expect(inUse).toEqual(THREADS);
    if (ON_ONE_THREAD.includes(structure)) expect(inUse).toEqual([1, 1, 1]);
    if (!hessian) return;
    expectClose(multiply(hessian, noise(hessian.n)), product, 1e-9);
    expectClose(diagonalOf(hessian), diagonal, 1e-9);
  });
});

const range = (low, high) => ({ uniform: [low, high] });

test.each([-2, -1, 0, 1, 2, 3, 17])('a last chunk of %i variables more than a whole one', (more) => {
  for (const base of ['bdqrtic', 'tridia', 'penalty-1'])
    expect(expectSameBits({ base, n: 6 * CHUNK + more, start: 'random' }, [3]).inUse).toEqual([3]);
});

test('so does a grid so wide that its chunks are longer', () => {
  const spec = { base: 'torsion', n: 1101 ** 2, solution: 0.1, start: 'random' };
  const { inUse, hessian, product } = expectSameBits(spec, [3]);
  expect(inUse).toEqual([3]);
  expectClose(multiply(hessian, noise(spec.n)), product, 1e-9);
});

const n = 6 * CHUNK + 6;
const tridiagonal = generate({ base: 'tridia', n, partition: { lower: 0 } });

test.each(
  Object.entries({
    'every kind of h': {
      h: { kind: Array.from({ length: n }, (_, i) => ['linear', 'cubic', 'seven-thirds'][i % 3]) },
    },
    'a shift': { transform: { shift: range(-1, 1) } },
    'a shift, a scale and a factor': { transform: { shift: range(-1, 1), scale: range(0.5, 2), factor: 3 } },
    'a warp': { transform: { scale: range(0.5, 2), warp: 0.8 } },
    'a planted solution': { base: 'tridia', solution: range(-1, 1) },
    quadratic: { base: { name: 'quadratic', condition: 100 } },
    matrix: { base: { name: 'matrix', matrix: tridiagonal.hessian(tridiagonal.x0) } },
  }),
)('so does %s', (_, fields) => {
  expect(expectSameBits({ base: 'genrose', n, start: 'random', ...fields }).inUse).toEqual(THREADS);
});

test.each(['genrose', 'extended-rosenbrock', 'arwhead', 'bdqrtic', 'dixmaanl', 'penalty-1', 'torsion'])(
  'the formula of %s does, and agrees with its kernel',
  (name) => {
    const kernel = generate({ base: name, n: sizeNear(name, n), start: 'random' });
    const base = { formula: listBases({ name })[0].formula, solution: kernel.solution.x };
    const results = expectSameBits({ ...kernel.spec, base });
    expect(results.inUse).toEqual(THREADS);
    const expected = resultsOf(kernel);
    expectEntriesClose(results.gradient, expected.gradient, 1e-10);
    for (const part of ['values', 'product', 'diagonal']) expectClose(results[part], expected[part], 1e-10);
    if (expected.hessian) expectClose(multiply(results.hessian, noise(kernel.n)), expected.product, 1e-10);
  },
);
