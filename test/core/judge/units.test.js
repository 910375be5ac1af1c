// A constant, a factor or a scale means the same inside a user's base as outside it. The cases are drawn with a fixed seed.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { projectedNewtonCg, runSolver, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';

const FREE = { lower: 0, upper: 0 };
const NO_BOUNDS = { gap: 'Infinity' };

/** A verdict must not depend on whether a convex formula is known to be so. */
const GUARANTEES = [undefined, 'unique'];

const formula = (text, { start, solution, guarantee, ...fields } = {}) =>
  generate({ base: { formula: text, start, solution, guarantee }, partition: FREE, ...fields });

/** Each is least at 0, and takes its variables as text. */
const SHAPES = {
  quadratic: (d) => d.map((entry, i) => `${i + 1}*${entry}^2`),
  coupled: (d) => d.map((entry, i) => `${entry}^2 + (${entry} - ${d.at(i - 1)})^2`),
  exponential: (d) => d.map((entry) => `exp(${entry}) - ${entry}`),
  singular: (d) => d.map((entry) => `${entry}^4`),
  wells: (d) => d.map((entry) => `((${entry} + 1)^2 - 1)^2`),
};
const MINIMISER = [1, 0, 2, 0.5];
const START = [1.9, 1.2, 2.4, 1.5];

const powerOfTen = (min, max) => fc.integer({ min, max }).map((exponent) => Number(`1e${exponent}`));
const scalesOf = (n) =>
  fc.oneof(
    powerOfTen(-8, 8).map((scale) => Array(n).fill(scale)),
    fc.array(powerOfTen(-6, 6), { minLength: n, maxLength: n }),
  );

const casesOf = (shapes) =>
  fc.record({
    shape: fc.constantFrom(...shapes),
    scales: fc.integer({ min: 1, max: 4 }).chain(scalesOf),
    factor: fc.oneof(fc.constant(1), powerOfTen(-12, 12)),
    constant: fc.oneof(fc.constant(0), powerOfTen(0, 12)),
    gap: fc.constantFrom(5, 1e6, Infinity),
    active: fc.constantFrom([], [0]),
    guarantee: fc.constantFrom(...GUARANTEES),
  });

/** One function three times: with its numbers in `transform`, in the formula, and in JavaScript without a Hessian. */
function versionsOf({ shape, scales, factor, constant, gap, active, guarantee: claimed }) {
  const n = scales.length;
  const guarantee = shape === 'wells' ? undefined : claimed;
  const sumOver = (variable) =>
    SHAPES[shape](scales.map((_, i) => `(${variable(i)} - ${MINIMISER[i]})`)).join(' + ');
  const inX = (point) => scales.map((scale, i) => point[i] / scale);
  const shared = { h: 'linear', partition: { lower: active }, bounds: { gap: inX(Array(n).fill(gap)) } };

  const outside = generate({
    ...shared,
    base: {
      formula: sumOver((i) => `x[${i + 1}]`),
      start: START.slice(0, n),
      solution: MINIMISER.slice(0, n),
      guarantee,
    },
    multipliers: { values: scales },
    transform: { factor, scale: scales },
  });
  const known = { start: inX(START), solution: inX(MINIMISER), guarantee };
  const base = {
    formula: `${factor}*(${constant} + ${sumOver((i) => `${scales[i]}*x[${i + 1}]`)})`,
    ...known,
  };
  const { value, gradient } = generate({ base, partition: FREE });
  const inside = { ...shared, multipliers: { values: scales.map((scale) => factor * scale) } };
  return [
    outside,
    generate({ ...inside, base }),
    generate({ ...inside, base: { n, value, gradient, ...known } }),
  ];
}

const forAll = (shapes, check) =>
  fc.assert(
    fc.asyncProperty(casesOf(shapes), async (drawn) => void (await check(versionsOf(drawn), drawn))),
    { seed: 1, numRuns: 250, endOnFailure: true },
  );

describe('wherever a constant, a factor and the scales are written', () => {
  test('a converged answer is solved', () =>
    forAll(['quadratic', 'coupled', 'exponential', 'singular'], async ([outside, ...inside], { scales }) => {
      const x = outside.project(outside.solution.x.map((entry, i) => entry + 1e-9 / scales[i]));
      for (const { verify } of [outside, ...inside]) expect(verify(x).status).toBe('solved');
    }));

  test('a solver that meets the tolerance it was asked for is not failed', async () => {
    let met = 0;
    await forAll(Object.keys(SHAPES), async ([outside, inFormula, inFunction]) => {
      for (const [solver, problem] of [
        [projectedNewtonCg, outside],
        [projectedNewtonCg, inFormula],
        [spg, inFunction],
      ]) {
        const { claimedSuccess, outcome } = await runSolver(solver, problem, {
          budget: { evaluations: 2000 },
        });
        if (!claimedSuccess) continue;
        met++;
        expect(outcome).toMatch(/solved|other-stationary-point/);
      }
    });
    expect(met).toBeGreaterThan(400);
  });

  test('a point at which one variable never moved is not solved', () =>
    forAll(Object.keys(SHAPES), (versions) => {
      for (const { x0, solution, verify } of versions)
        x0.forEach((entry, i) => expect(verify(solution.x.with(i, entry)).status).toBe('not-stationary'));
    }));

  test('a maximum is a saddle, and the minimiser beyond it is solved', () =>
    forAll(['wells'], (versions, { scales, active }) => {
      const last = scales.length - 1;
      fc.pre(!active.includes(last));
      for (const { solution, verify } of versions) {
        const back = (steps) => verify(solution.x.with(last, (MINIMISER[last] - steps) / scales[last]));
        expect([back(1).reason, back(2).status]).toEqual(['saddle', 'solved']);
      }
    }));
});

describe.each(GUARANTEES)('a formula with the guarantee %s', (guarantee) => {
  test.each([0, 1e3, 1e7, 1e12, 1e20])('passes no unmoved variable for its constant %d', (constant) => {
    const wide = formula(`${constant} + (x[1]-1)^2 + (x[2]/1e6 - 2)^2`, {
      start: [100, 5e6],
      solution: [1, 2e6],
      guarantee,
      bounds: { gap: 1e7 },
    });
    expect(wide.verify([1, 5e6]).status).toBe('not-stationary');
    for (const bounds of [{ gap: 10 }, NO_BOUNDS]) {
      for (const weight of [1e-6, 1e-14]) {
        const text = `${constant} + (x[1]-1)^2 + ${weight}*(x[2]-1)^2`;
        const { verify } = formula(text, { n: 2, start: 5, solution: 1, guarantee, bounds });
        expect(verify([1, 5]).status).toBe('not-stationary');
      }
    }
  });

  test('has the gradient tolerance of its factor', () => {
    const { solution, verify } = formula('1e8*sum(i=1..n){ exp(x[i]) - i*x[i] }', { n: 10, guarantee });
    // The tighter tolerance leaves the rounding of f out of it.
    const statusAt = (distance) =>
      verify(
        solution.x.map((entry) => entry + distance),
        { gradient: 1e-6 },
      ).status;
    expect([7e-9, 1e-4].map(statusAt)).toEqual(['solved', 'not-stationary']);
  });

  test('has the distance tolerance of its scale, also where xbar is 0', () => {
    const text = 'sum(i=1..n){ exp(x[i]/1e6) - i*x[i]/1e6 }';
    const { solution, verify } = formula(text, { n: 10, guarantee, bounds: { gap: 1e6 } });
    const statusAt = (distance) => verify(solution.x.map((entry) => entry + distance)).status;
    expect([0.1, 1e4].map(statusAt)).toEqual(['solved', 'not-stationary']);
  });

  test('passes no point along the valley of a penalty', () => {
    const text = '(x[1]-1)^2 + 1e12*(x[1]-x[2])^2';
    const { verify } = formula(text, { start: [9, 0], solution: 1, guarantee, bounds: NO_BOUNDS });
    expect(verify([1.1, 1.1]).status).toBe('not-stationary');
  });

  test('takes neither a warm start nor the rounding of an xbar of 0 for a tiny scale', () => {
    const warm = formula('(x[1] - 1)^2', { solution: [1], guarantee });
    expect(generate({ ...warm.spec, start: [1 + 1e-7] }).verify([1 + 1e-7]).status).toBe('solved');
    const rounded = formula('(x[1] + 0.3)^2 + (x[1] - 0.1 - 0.2)^2', { solution: [2.7e-17], guarantee });
    expect([rounded.verify([1e-9]).status, rounded.verify([1e-4]).status]).toEqual([
      'solved',
      'not-stationary',
    ]);
  });
});

test('where xbar is 0, the start alone tells the scale: x^2 from 1e-7 is (1e-7 y)^2 from 1', () => {
  for (const start of [1e-7, 1]) {
    const { verify } = formula('x[1]^2', { start: [start], solution: [0] });
    expect([start, 1e-6 * start].map((x) => verify([x]).status)).toEqual(['not-stationary', 'solved']);
  }
});

test('any zero of a flat square is solved', () => {
  const { verify } = formula('(3e-12*x[1] + 7e-12*x[2] - 16)^2', { n: 2, bounds: NO_BOUNDS });
  expect([verify([3e12, 1e12]).status, verify([3e12, 1.1e12]).status]).toEqual(['solved', 'not-stationary']);
});

test.each([0, 1e9, 1e15, 1e25])('a maximum is a saddle beside the constant %d', (constant) => {
  const { verify } = formula(`${constant} + 0.005*(x[1]^2 - 1)^2`, {
    start: [10],
    solution: [1],
    bounds: { gap: 10 },
  });
  expect([verify([0]).reason, verify([-1]).status]).toEqual(['saddle', 'solved']);
});

test('one light variable shows in a large matrix, and in a large function', () => {
  const n = 20_000;
  const rows = Array.from({ length: n }, (_, i) => i);
  const values = rows.map((i) => (i === 77 ? 1e-12 : 1));
  const own = {
    n,
    solution: new Float64Array(n),
    value: (x) => x.reduce((sum, entry, i) => sum + (values[i] * entry * entry) / 2, 0),
    gradient: (x) => x.map((entry, i) => values[i] * entry),
  };
  for (const base of [{ name: 'matrix', matrix: { n, rows, columns: rows, values } }, own]) {
    const { solution, verify } = generate({ base, partition: FREE });
    expect([1, 1e-6].map((entry) => verify(solution.x.with(77, entry)).status)).toEqual([
      'not-stationary',
      'solved',
    ]);
  }
});
