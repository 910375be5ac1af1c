import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { generate } from '../../../src/core/index.js';
import { errorOf, expectClose, nearSolution, noise } from '../../support/numbers.js';

const make = (fields) => generate({ base: 'genrose', n: 1011, ...fields });
const inPlace = (problem, values) => Object.assign(problem.createVector(), values);

test('any kind of array gives the same bits, also as its own output and past the room for in-place vectors', () => {
  const problem = make();
  const x = nearSolution(problem);
  const v = noise(problem.n);
  const { gradient, hessianVector } = problem;
  const expected = [[...gradient(x)], [...hessianVector(x, v)]];
  const kinds = [
    (values) => [...values],
    (values) => Float64Array.of(0, ...values).subarray(1),
    (values) => runInNewContext('Float64Array').from(values),
    ...Array(8).fill((values) => inPlace(problem, values)),
  ];
  for (const like of kinds) {
    const [a, b, c] = [like(x), like(x), like(v)];
    expect([[...gradient(a, like(v))], [...hessianVector(b, c, c)]]).toEqual(expected);
    expect([[...gradient(a, a)], [...hessianVector(b, v, b)]]).toEqual(expected);
  }
  expect(problem.createVector().buffer.byteLength).toBe(8 * problem.n);
});

test("a part of another problem's vector is read and written only where it lies", () => {
  const [large, small] = [make({ n: 20 }), make({ n: 5 })];
  const shared = large.createVector().fill(2);
  const out = large.createVector().fill(7);
  small.gradient(shared.subarray(4, 9), out.subarray(2, 7));
  expect([...out]).toEqual([7, 7, ...small.gradient([2, 2, 2, 2, 2]), ...Array(13).fill(7)]);
});

test('what was handed out never changes, and writing into it changes nothing', () => {
  const problem = make();
  const x = nearSolution(problem);
  const held = [problem.gradient(x), problem.hessian(x).values, inPlace(problem, x)];
  const copies = held.map((array) => array.slice());
  const results = () => [
    problem.value(x),
    problem.project(noise(problem.n)),
    problem.verify(x),
    problem.hessian(x).toCoo(),
  ];
  const before = results();
  const { lower, upper, x0, solution, partition } = problem;
  const { rowStart, columns } = problem.hessian(x0);
  for (const array of [
    lower,
    upper,
    x0,
    solution.x,
    solution.lowerMultipliers,
    partition.lower,
    rowStart,
    columns,
  ])
    array.fill(99);
  for (const n of [10, 1e4, 3e5]) make({ n }).gradient(new Float64Array(n));
  problem.gradient(x0);
  expect(results()).toEqual(before);
  expect(held).toEqual(copies);
});

test('a large problem hands out the same arrays on every read', () => {
  const problem = make({ n: 1e5 });
  expect(problem.lower).toBe(problem.lower);
  expect(Object.keys(problem.solution)).toContain('upperMultipliers');
  expect(problem.partition.free).toHaveLength(5e4);
});

test('a Hessian is refilled in place, and converts', () => {
  const problem = generate({ base: 'tridia', n: 3, h: 'linear' });
  const hessian = problem.hessian([1, 2, 3]);
  expect(hessian.toDense()).toEqual([
    [6, -8, 0],
    [-8, 22, -12],
    [0, -12, 24],
  ]);
  const lists = (matrix) =>
    Object.values(matrix)
      .slice(1)
      .map((part) => [...part]);
  expect(lists(hessian.toCoo())).toEqual([
    [0, 1, 1, 2, 2],
    [0, 0, 1, 1, 2],
    [6, -8, 22, -12, 24],
  ]);
  expect(lists(hessian.toFullCsr())).toEqual([
    [0, 2, 5, 7],
    [0, 1, 0, 1, 2, 1, 2],
    [6, -8, -8, 22, -12, -12, 24],
  ]);

  for (const base of [
    'genrose',
    'sinquad',
    'sinquad2',
    'nondquar',
    'dixmaanl',
    'torsion',
    'sparsine',
    'curly10',
    'power',
  ]) {
    const other = make({ base, n: 144 });
    const x = nearSolution(other);
    const results = [1, 2, 3].map(() => other.hessian(other.x0));
    const expected = other.hessian(x).values;
    for (const result of results) {
      result.values.fill(NaN);
      expect(other.hessian(x, result)).toBe(result);
      expect(result.values).toEqual(expected);
    }
  }
  expect(errorOf(() => generate({ base: 'arwhead', n: 3 }).hessian([1, 2, 3], hessian)).message).toContain(
    'another pattern',
  );
});

test('a Hessian with too many entries is refused at once, and products still work', () => {
  const problem = generate({ base: 'power', n: 1e5 });
  const error = errorOf(() => problem.hessian(problem.x0));
  expect([error.code, error.message]).toEqual([
    'too-large',
    expect.stringMatching(/100,000,000.*hessianVector/),
  ]);
  expect(problem.hessianVector(problem.x0, problem.x0).every(Number.isFinite)).toBe(true);
});

test('counters count completed evaluations, and verify does not move them', () => {
  const problem = make();
  const {
    value,
    gradient,
    valueAndGradient,
    hessianVector,
    hessianDiagonal,
    hessian,
    verify,
    resetCounters,
    x0,
  } = problem;
  for (const call of [value, gradient, hessianDiagonal, hessian, verify]) call(x0);
  valueAndGradient(x0, hessianVector(x0, x0));
  errorOf(() => value([1]));
  expect(problem.counters).toEqual({
    value: 2,
    gradient: 2,
    hessianVector: 1,
    hessianDiagonal: 1,
    hessian: 1,
  });
  resetCounters();
  expect(Object.values(problem.counters)).toEqual([0, 0, 0, 0, 0]);
});

test('bad vectors are named, and the problem stays usable', () => {
  const problem = make({ n: 3 });
  const x = [1, 2, 3];
  const before = problem.gradient(x);
  for (const [call, message] of [
    [() => problem.value([1, 2]), 'x must have length 3, but has length 2.'],
    [() => problem.value([1, null, 3]), 'x[1] must be a number, but is null.'],
    [
      () => problem.gradient(new Float32Array(3)),
      'x must be a Float64Array or an array of 3 numbers, but is a Float32Array.',
    ],
    [
      () => problem.valueAndGradient(x),
      'out must be a Float64Array or an array of 3 numbers, but is undefined.',
    ],
    [() => problem.hessianVector(x, [1]), 'v must have length 3, but has length 1.'],
    [() => problem.project(x, new Float64Array(4)), 'out must have length 3, but has length 4.'],
  ])
    expect(errorOf(call)).toMatchObject({ code: 'invalid-vector', message });
  expect(problem.gradient([NaN, 2, 3])[0]).toBeNaN();
  expect(problem.gradient(x)).toEqual(before);
});

test('an overflow gives infinity, not NaN', () => {
  const problem = make({ base: 'dqrtic', n: 3000, partition: { lower: 0 } });
  expect(problem.value(new Float64Array(3000).fill(1e100))).toBe(Infinity);
});

test.each([
  ['a random point', (n) => noise(n)],
  ['a point whose terms are all equal', (n) => new Float64Array(n).fill(-1.1)],
])('f at n = 10^6 is within 1e-13 of the exact sum at %s', (_, point) => {
  const n = 1e6;
  const problem = generate({ base: 'extended-rosenbrock', n });
  const x = point(n);
  const { lowerMultipliers, upperMultipliers } = problem.solution;
  // Each term to 2^-60, added up as whole numbers.
  let exact = 0n;
  const add = (term) => (exact += BigInt(Math.round(term * 2 ** 60)));
  for (let i = 0; i < n; i += 2) add(100 * (x[i + 1] - x[i] ** 2) ** 2 + (1 - x[i]) ** 2);
  for (const i of problem.partition.lower) add((x[i] - 1) ** 3 + lowerMultipliers[i] * (x[i] - 1));
  for (const i of problem.partition.upper) add(-((x[i] - 1) ** 3) - upperMultipliers[i] * (x[i] - 1));
  expectClose(problem.value(x), Number(exact) / 2 ** 60, 1e-13);
});
