// Every problem against values from independent code, and against the optima that CUTEst records.
import { describe, expect, test } from 'vitest';
import { cutestNotes, cutestSpec, listCutest } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { expectClose, expectEntriesClose, fixture, maxNorm } from '../../support/numbers.js';

const { cases } = fixture('cutest-bounded');

/** These references are on rectangles, which tell rows from columns. */
const ROWS = { JNLB: 7, OBST: 8, MINS: 12 };

function specOf({ name, n }) {
  const rows = ROWS[name.slice(0, 4)];
  if (rows === undefined) return cutestSpec(name, n);
  const { base, ...square } = cutestSpec(name);
  return { ...square, n, base: { ...base, data: { ...base.data, rows } } };
}

function expectBounds(actual, expected, absent) {
  expected.forEach((bound, i) =>
    bound === null ? expect(actual[i]).toBe(absent) : expectClose(actual[i], bound, 1e-14, 1e-3),
  );
}

const notedValue = (problem) => Number(/^f falls to (\S+) /.exec(cutestNotes(problem)[0])?.[1]);

test('there are values for every problem', () => {
  expect(cases.map(({ name }) => name).sort()).toEqual(listCutest().map(({ name }) => name));
  expect(cases).toHaveLength(113);
});

test.each(cases)('$name has the reference values, and its lowest value or a note of it', (reference) => {
  const { x, v, gradient, fStar } = reference;
  const problem = generate(specOf(reference));
  expectClose(problem.value(x), reference.f, 1e-12);
  expectEntriesClose(problem.gradient(x), gradient, 1e-11, 1e-2 * maxNorm(gradient));
  expectClose(problem.hessianVector(x, v), reference.hessianVector, 1e-12);
  expectBounds(problem.lower, reference.lower, -Infinity);
  expectBounds(problem.upper, reference.upper, Infinity);
  expectClose(problem.x0, problem.project(reference.x0), 1e-14, 1);

  const noted = notedValue(problem);
  if (Number.isNaN(noted)) return expectClose(problem.solution.value, fStar, 1e-10, 1);
  // A note has seven digits.
  expectClose(noted, fStar, 5e-7);
  expect(noted).toBeLessThan(problem.solution.value);
  expect(['local', 'stationary']).toContain(problem.solution.guarantee);
});

describe('at other sizes, f* is what CUTEst records, to the digits given', () => {
  test.each([
    ['TORSION1', 484, -0.45608771, 1e-8],
    ['TORSION4', 484, -1.24224988, 1e-8],
    ['TORSION5', 16, -2.74074074, 1e-8],
    ['TORSIONA', 1024, -0.4174, 1e-5],
    ['TORSIOND', 1024, -1.2023, 1e-4],
    ['TORSIONF', 1024, -2.8461, 1e-4],
    ['JNLBRNG1', 1024, -0.1803, 1e-5],
    ['JNLBRNG2', 1024, 10 * -0.41249, 1e-4],
    ['JNLBRNGA', 1024, -0.29545, 1e-5],
    ['JNLBRNGB', 1024, -6.4401, 1e-4],
    ['OBSTCLAE', 1024, 1.748270031, 1e-8],
    ['OBSTCLBM', 1024, 6.8870867, 1e-8],
    ['MINSURFO', 1404, 2.51948, 1e-5],
    ['MINSURFO', 2704, 2.51488, 1e-5],
    ['MINSURFO', 5304, 2.50694, 1e-5],
    ['NCVXBQP1', 100, -1.99558e6, 10],
    ['NCVXBQP2', 100, -1.33305e6, 10],
    ['CHEBYQAD', 20, 4.572955e-3, 1e-9],
    ['LINVERSE', 199, 68, 1e-8],
  ])('%s at n = %i', (name, n, recorded, lastDigit) => {
    expect(Math.abs(generate(cutestSpec(name, n)).solution.value - recorded)).toBeLessThan(lastDigit);
  });
});

test.each([
  ['CHENHARK', 100, { free: 50, degenerate: 20 }],
  ['CHENHARK', 1000, { free: 500, degenerate: 200 }],
  ['CHENHARK', 5000, { free: 2500, degenerate: 500 }],
  ['EXPLIN', 120, { m: 10 }],
  ['EXPQUAD', 1200, { m: 100 }],
  ['QRTQUAD', 1200, { m: 100 }],
  ['QRTQUAD', 5000, { m: 1100 }],
  ['QUDLIN', 5000, { m: 2500 }],
])("%s at n = %i has CUTEst's parameters", (name, n, data) => {
  expect(cutestSpec(name, n).base.data).toEqual(data);
});

test('the bounds of SINEALI follow their recurrence beyond those that its spec lists', () => {
  const { upper } = generate(cutestSpec('SINEALI', 100));
  for (let i = 1; i < 100; i++) expect(upper[i]).toBe(Math.sqrt(upper[i - 1] + 3.1415926535 / 2));
});

test('CHEBYQAD has its slopes on the bounds, and refuses a degree that its formula cannot reach', () => {
  // The residuals are 0 and 4/3, and the second polynomial's slope in x is 8 at either end.
  expectClose(generate(cutestSpec('CHEBYQAD', 2)).gradient([0, 1]), [-32 / 3, 32 / 3], 1e-15);
  expect(() => generate({ ...cutestSpec('CHEBYQAD'), n: 128 })).toThrow(/one/);
});
