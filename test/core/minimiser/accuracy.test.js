// solution.error must never be smaller than the true error, and should be of use.
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { generateWith } from '../../../src/core/problem/generate.js';
import { errorOf, expectClose, fixture, maxNorm } from '../../support/numbers.js';
import { lengthsOf, specOf, trueErrorOf } from '../formula/fits.js';
import { bare } from '../formula/support.js';

const warningsOnError = ({ warnings }) =>
  warnings.filter((warning) => /only known|error bound/.test(warning));

test('on 400 fits, the error is never below what mpmath shows, and seldom 1,000 times above', () => {
  const fits = fixture('fits');
  let loose = 0;
  for (const fit of fits) {
    const record = {};
    const problem = generateWith(specOf(fit), {}, record);
    const { errors } = record.found.accuracy;
    const { error, guarantee } = problem.solution;
    const trueError = trueErrorOf(problem, fit, errors);
    const onBounds = [...fit.x.keys()].filter((i) => fit.x[i] === fit.lower?.[i]);
    expect.soft(error, `seed ${fit.seed}`).toBeGreaterThanOrEqual(trueError);
    expect.soft(guarantee, `seed ${fit.seed}`).toMatch(/unique|local/);
    // A variable that is truly inside may lie on its bound only if that is within its error.
    const lengths = lengthsOf(problem, errors);
    const isTold = (i) => onBounds.includes(i) || fit.x[i] - fit.lower[i] > error * lengths[i];
    expect.soft([...problem.partition.lower].filter(isTold), `seed ${fit.seed}`).toEqual(onBounds);
    expect.soft(warningsOnError(problem), `seed ${fit.seed}`).toHaveLength(error > 1e-8 ? 1 : 0);
    if (error > 1000 * Math.max(trueError, Number.EPSILON)) loose++;
  }
  expect(Math.max(...fits.map(({ condition }) => condition))).toBeGreaterThan(5e14);
  expect(loose).toBeLessThan(0.05 * fits.length);
});

describe('a variable far below the others', () => {
  const normalFit = (mean, spacing, box) =>
    generate({
      base: {
        formula: 'sum(i=1..5){ log(x[2]) + (y[i] - x[1])^2/(2*x[2]^2) }',
        data: { y: [-2, -1, 0, 1, 2].map((k) => mean + k * spacing) },
        start: [1, 1],
      },
      ...(box && { box }),
    });
  const BOXES = [undefined, { lower: [null, 1e-12] }];

  test.each([
    [1.7e9, 2 ** -13, /local/],
    [1e6, 2 ** -20, /local/],
    [1e6, 2 ** -24, /local|stationary/],
    [1.7e9, 2 ** -17, /local|stationary/],
  ])(
    'gets all its digits, with or without a box: a mean of %d and a spacing of %d',
    (mean, spacing, claim) => {
      for (const box of BOXES) {
        const { x, guarantee } = normalFit(mean, spacing, box).solution;
        expect(x[0]).toBe(mean);
        expect(Math.abs(x[1] / (Math.SQRT2 * spacing) - 1)).toBeLessThan(1e-14);
        expect(guarantee).toMatch(claim);
      }
    },
  );

  test.each(BOXES)('keeps its own size if it cannot be 0, however large its error', (box) => {
    const problem = normalFit(1.7e9, 2 ** -20, box);
    const { x, error } = problem.solution;
    expect(error).toBeGreaterThanOrEqual(Math.abs(1 - (Math.SQRT2 * 2 ** -20) / x[1]));
    expect(warningsOnError(problem)).toHaveLength(1);
  });

  test.each([10, 15, 20])('has its own digits counted: a slope of 2^-%i', (power) => {
    const formula = `sum(i=1..5){ (x[1] + x[2]*i - (1.7e9 + i/2^${power}))^2 }`;
    const problem = bare({ formula, start: [0, 0] });
    const { x, error } = problem.solution;
    expect(error).toBeGreaterThanOrEqual(Math.abs(1 - 2 ** -power / x[1]));
    expect(warningsOnError(problem)).toHaveLength(1);
  });

  test('borrows a size in a tail that decays towards underflow', () => {
    const formula = '(x[1] - 1)^2 + sum(i=1..n){ x[i]^2 } + sum(i=2..n){ (x[i] - x[i-1])^2 }';
    expect(bare({ formula, start: 1 }, 500).solution.error).toBeLessThan(1e-8);
  });

  test('borrows a size if it is the rounding of 0', () => {
    const formula = 'sum(i=1..5){ (x[1] + x[2]*i/7 - 0.3)^2 }';
    expect(bare({ formula, start: [1, 1] }).solution.error).toBeLessThan(1e-13);
  });
});

describe('a minimiser that is not strict', () => {
  test.each([
    ['(x[1] - 1)^4 + (x[2] - 2)^2', [1, 2], 1e-13],
    ['sqrt(2 + (x[1] - x[2])^2) + (tanh(x[2]) - 0.48)^4', [Math.atanh(0.48), Math.atanh(0.48)], 1e-3],
  ])('has a bound if it is isolated: %s', (formula, x, most) => {
    const problem = bare({ formula, start: [3, 1] });
    expect(problem.solution.error).toBeGreaterThanOrEqual(trueErrorOf(problem, { x }));
    expect(problem.solution.error).toBeLessThan(most);
  });

  test.each([
    '(x[1] + x[2] - 3)^2',
    'log(exp(x[1] + 0.53*x[2]) + exp(-2*x[1] - 1.06*x[2]))',
    '(x[1]*x[2] - 2)^2',
    '(x[1] - 2)^2',
    'max(0, x[1])^2 + (x[2] - 1)^2',
  ])('has none in the valley of %s, and says so', (formula) => {
    const problem = bare({ formula, start: [3, 1] });
    expect(problem.solution.error).toBe(Infinity);
    expect(warningsOnError(problem)).toEqual([expect.stringContaining('no error bound')]);
  });

  test('is not called unique where underflow hides it', () => {
    const base = { formula: 'exp(-x[1]) + exp(x[1] - 2000)' };
    const { solution } = generate({ base, n: 1, box: { lower: 0, upper: 1200 } });
    expect(solution).toMatchObject({ guarantee: 'global', error: Infinity });
  });
});

test('a given solution has the error of its digits', () => {
  const errorWith = (solution) => bare({ formula: 'exp(x[1]) - 2*x[1]', solution }, 1).solution.error;
  expectClose(errorWith(0.69314718), (Math.LN2 - 0.69314718) / Math.LN2, 1e-3);
  expect(errorWith(Math.LN2)).toBeLessThan(1e-13);
  const rough = bare({ formula: '(x[1]^2 - 2)^2', solution: 1.4142136 }, 1);
  expect(warningsOnError(rough)).toEqual([expect.stringContaining('within 3e-8')]);
});

test('a given solution that only rounding makes stationary is refused', () => {
  const fit = fixture('fits').find(
    ({ condition, lower, model }) => condition > 1e14 && !lower && /t\^0/.test(model),
  );
  const spec = specOf(fit);
  const withSolution = (solution) => generate({ ...spec, base: { ...spec.base, solution } });
  expect(withSolution(fit.x).solution.guarantee).toBe('unique');
  expect(errorOf(() => withSolution(fit.x.map((entry) => 1.001 * entry))).code).toBe('not-stationary');
});

test('a base in JavaScript has a bound, even without second derivatives', () => {
  const base = {
    n: 1,
    value: ([t]) => Math.exp(t) - 3 * t,
    gradient: ([t], out) => (out[0] = Math.exp(t) - 3),
  };
  const { x, error } = bare(base).solution;
  expect(Math.abs(x[0] / Math.log(3) - 1)).toBeLessThanOrEqual(error);
  expect(error).toBeLessThan(1e-13);
});

test('a solution that is exact by construction has no error, until a transform rounds it', () => {
  const errorIn = (spec) => generate({ n: 4, ...spec }).solution.error;
  expect(errorIn({ base: 'extended-rosenbrock' })).toBe(0);
  expect(errorIn({ base: { name: 'quadratic', condition: 10 }, solution: 0.3 })).toBe(0);
  expect(errorIn({ base: { name: 'matrix', matrix: [[2]] }, n: 1 })).toBe(0);

  const { solution } = generate({ base: 'extended-rosenbrock', n: 4, transform: { shift: 1e5, scale: 3 } });
  const rounding = Math.abs(3 * (solution.x[0] - 1e5) - 1);
  expect([rounding > 0, solution.error >= rounding, solution.error < 1e-9]).toEqual([true, true, true]);
});

test.each([50, 100, 101])('a line of minimisers that ends on a bound has no error bound, at n = %i', (n) => {
  // Where the others are 0, the last variable has no effect.
  const formula = 'sum(i=1..n-2){ (x[i] + x[i+1])*exp(-(x[i] + x[i+1])*x[i+2]) }';
  expect(generate({ base: { formula }, n, box: { lower: 0 } }).solution.error).toBe(Infinity);
});

const withFormulas = listBases().filter(({ formula, singularHessian }) => formula && !singularHessian);

test.each(withFormulas)(
  '$name lies within its error of what its formula shows',
  ({ name, formula, sizes }) => {
    const n = nearestSize(sizes, 400);
    const known = bare(name, n).solution;
    const found = bare({ formula, start: known.x }, n).solution;
    const distance = maxNorm(known.x.map((entry, i) => (entry - found.x[i]) / Math.max(Math.abs(entry), 1)));
    expect(distance).toBeLessThanOrEqual(known.error + found.error);
    expect(known.error).toBeLessThan(1e-8);
  },
);
