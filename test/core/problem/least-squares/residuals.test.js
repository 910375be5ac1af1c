// The residuals that the compiler finds, against JAX, an independent evaluator, and f itself.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../../src/core/bases/catalogue/sizes.js';
import { generate, leastSquaresOf, listBases } from '../../../../src/core/index.js';
import { errorOf, fixture, nearSolution, noise, UNCONSTRAINED } from '../../../support/numbers.js';
import { randomFit } from '../../formula/random-formulas.js';
import { compiled } from '../../formula/support.js';
import { compiledRows, expectRows, expectSumOfSquares } from './support.js';

const OF_JAX = fixture('residuals');
const SQUARES = listBases({ leastSquares: true });
const MOVED = { shift: { uniform: [-1, 1] }, scale: { uniform: [0.5, 2] }, factor: 3 };

describe('the catalogue', () => {
  test.each(SQUARES)('$name has the residuals and the Jacobian of JAX', ({ name }) => {
    const { x, residuals, jacobian } = OF_JAX.find(({ base }) => base === name);
    const { leastSquares } = generate({ base: name, n: x.length, h: 'square', ...UNCONSTRAINED });
    expectRows(leastSquares, x, residuals, jacobian, 1e-11);
  });

  test.each(SQUARES)('$name is the sum of its squares, moved and warped too', ({ name, sizes }) => {
    for (const transform of [undefined, MOVED, { ...MOVED, warp: 0.5 }]) {
      const spec = {
        base: name,
        n: nearestSize(sizes, 37),
        h: { kind: 'square', alpha: { uniform: [1, 4] } },
      };
      const problem = generate({ ...spec, transform, partition: { lower: { count: 1 }, upper: 0.3 } });
      expectSumOfSquares(problem, problem.leastSquares, nearSolution(problem));
    }
  });

  test('no other base has residuals, and each says why', () => {
    for (const { name, sizes } of listBases({ leastSquares: false })) {
      const problem = generate({ base: name, n: nearestSize(sizes, 16), h: 'square' });
      expect(problem.leastSquares, name).toBeUndefined();
      expect(errorOf(() => leastSquaresOf(problem)).message).toContain(`base is ${name}, which is no`);
    }
  });

  test.each(['extended-rosenbrock', 'genrose', 'bdqrtic', 'sparsine', 'penalty-1', 'broyden-banded'])(
    '%s across tiles and chunks',
    (base) => {
      for (const transform of [undefined, MOVED]) {
        const problem = generate({ base, n: 33_270, h: 'square', transform });
        expectSumOfSquares(problem, problem.leastSquares, nearSolution(problem));
      }
    },
  );
});

describe('formulas', () => {
  test('random ones agree with JAX', () => {
    const cases = OF_JAX.filter(({ formula }) => formula);
    expect(cases).toHaveLength(20);
    for (const { formula, x, residuals, jacobian } of cases)
      expectRows(compiledRows(formula, x.length), x, residuals, jacobian, 1e-12, 1);
  });

  test('random ones agree with an independent evaluator, and with f', () => {
    fc.assert(
      fc.property(randomFit, ({ formula, n, data, x, expected }) => {
        const fit = compiledRows(formula, n, data);
        const jets = expected();
        const rows = jets.map(({ gradient }) => [...gradient.entries()]);
        expectRows(
          fit,
          x,
          jets.map(({ value }) => value),
          rows,
          1e-11,
          1,
        );
        expectSumOfSquares(compiled(formula, n, data), fit, x, 1e-9);
      }),
      { seed: 1, numRuns: 150 },
    );
  });

  const data = { w: [2, 0, 0.5, 1], t: [0, 1, 2, 3] };
  test.each([
    ['a product of equal factors', '(x[1] - 1)*(x[1] - 1) + 3*x[2]*x[2] + x[3]^2 + x[4]^2', 4],
    ['weights from data, with a 0', 'sum(i=1..n){ w[i]*(x[i] - t[i])^2 }', 4],
    ['a quotient, and a half in front', 'sum(i=1..n){ (x[i] - t[i])^2/(1 + t[i]) }/2', 4],
    ['two minus signs', 'x[1]^2 - sum(i=2..n){ -i*x[i]^2 }', 4],
    ['even powers', 'x[1]^6 + abs(x[2] - 3)^2 + (2 + x[3])^-2 + pow(x[4], 4)', 4],
    ['a squared norm', 'sqrt(sum(i=1..n){ (x[i] - i)^2 })^2', 4],
    ['squares times and over a square', 'x[1]^2*(x[2]^2 + 1) + x[3]^2/(2 + x[4])^2', 3],
    ['a constant', '3 + sum(i=1..n){ x[i]^2 + t[i] }', 9],
    ['a hinge', 'sum(i=1..n){ (if x[i] > 0 then x[i]^2 else 0) + max(0, -x[i])^2 }', 8],
    [
      'a branch that guards its data',
      'sum(i=1..n){ if i < n then w[i + 1]*(x[i + 1] - x[i])^2 else x[i]^2 }',
      8,
    ],
    ['a root that a 0 in the data makes constant', 'sum(i=1..n){ (sqrt(t[i]*(2 + x[i])) - 1)^2 }', 4],
    ['two indices', 'sum(i=1..n, j=1..i){ (x[i]*x[j] - 1)^2 }', 10],
  ])('%s is recognised', (_, formula, m) => {
    const fit = compiledRows(formula, 4, data);
    expect(fit.m).toBe(m);
    expectSumOfSquares(compiled(formula, 4, data), fit, noise(4));
  });

  test('rows come square by square as written, and within each by the indices', () => {
    const fit = compiledRows(
      '4 + x[2]^2 + sum(i=1..2, j=1..20){ (100*i + j + x[1])^2 } + 9*x[1]^2 + x[3]^2',
      3,
    );
    const ofSum = [1, 2].flatMap((i) => Array.from({ length: 20 }, (_, j) => 100 * i + j + 1.5));
    expect([...fit.residuals([0.5, 7, 8])]).toEqual([7, ...ofSum, 1.5, 8, 2]);
  });

  test.each([
    ['sum(i=1..n){ (x[i] - 1)^2 + exp(x[i]) }', 'its term exp(x[i]) is not a square'],
    ['sum(k=1..n){ x[k]^2 + 4*x[k] }', 'its term 4*x[k] is not a square'],
    ['sum(i=1..n){ 3*x[i]^2 } - x[1]^2', 'its term x[1]^2 has the weight -1'],
    ['sum(i=1..n){ x[i]^4 + (t[i] - 1)*x[i]^2 }', 'its term x[i]^2 has the weight -1 for i = 1'],
    ['sum(i=1..n){ x[i]^2 } - 2', 'its constant term -2 is negative'],
    ['x[1]^2/(1 + x[2]^2) + x[2]^2', 'since its weight depends on x'],
    ['exp(x[2])*(x[1] - 1)^2 + x[2]^2', '(x[1] - 1)^2 is not a square'],
    ['exp(x[2])*(x[1] - 1)^2 + x[2]^2', '(r*sqrt(w))^2'],
    ['3*(x[1] - 1)^2/(2*exp(x[2])) + x[2]^2', '(r/sqrt(w))^2'],
  ])('%s is refused by its term', (formula, reason) => {
    const problem = generate({ base: { formula, data, start: 1 }, n: 4, box: { lower: -5, upper: 5 } });
    expect(problem.leastSquares).toBeUndefined();
    expect(errorOf(() => leastSquaresOf(problem))).toMatchObject({
      code: 'unsupported',
      field: 'base.formula',
      message: expect.stringContaining(reason),
    });
  });
});
