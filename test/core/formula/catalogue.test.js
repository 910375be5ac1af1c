// Every catalogue formula against its hand-written kernel, so that each checks the other.
import { describe, expect, test } from 'vitest';
import { listedBase } from '../../../src/core/bases/listed.js';
import { from, nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { listBases } from '../../../src/core/index.js';
import { Evaluator } from '../../../src/core/wasm/evaluator.js';
import {
  expectClose,
  expectEntriesClose,
  maxNorm,
  multiply,
  nearSolution,
  noise,
} from '../../support/numbers.js';
import { bare, compiled } from './support.js';

/** Near xbar an entry's terms cancel, so it is known only as well as rounding x leaves it: here to about 45 ulps. */
function floorsOf(problem, x) {
  const largest = maxNorm(problem.gradient(x));
  const hessian = problem.hessian(x);
  const sensitivities = multiply({ ...hessian, values: hessian.values.map(Math.abs) }, x.map(Math.abs));
  return sensitivities.map((sensitivity) => Math.min(1e-3 * sensitivity, largest));
}

test('only bases beyond the language lack a formula', () => {
  const lacking = listBases().filter(({ formula }) => formula === undefined);
  expect(lacking.map(({ name }) => name)).toEqual(['minimal-surface']);
});

describe.each(listBases().filter(({ formula }) => formula))(
  '$name',
  ({ name, formula, sizes, structure }) => {
    // The largest has several tiles.
    const wanted = [1, 12, 37, structure === 'dense' ? 140 : 2200];
    test.each([...new Set(wanted.map((n) => nearestSize(sizes, n)))])(
      'agrees in all five operations at n = %i',
      (n) => {
        const kernel = bare(name, n);
        const f = compiled(formula, n);
        const x = nearSolution(kernel, 0.01);
        const v = noise(n, 2);
        expectClose(f.value(x), kernel.value(x), 1e-11);
        expectEntriesClose(f.gradient(x), kernel.gradient(x), 1e-11, floorsOf(kernel, x));
        expectClose(f.hessianVector(x, v), kernel.hessianVector(x, v), 1e-11);
        expectClose(f.hessianDiagonal(x), kernel.hessianDiagonal(x), 1e-11);
        expectClose(multiply(f.hessian(x), v), multiply(kernel.hessian(x), v), 1e-11);
        if (structure !== 'dense') expect(f.hessian(x).columns.join()).toBe(kernel.hessian(x).columns.join());
      },
    );
  },
);

test('an entry may be a formula alone', () => {
  const entry = {
    name: 'no-kernel',
    formula: 'sum(i=1..n){ (x[i] - i)^2 }',
    sizes: from(1),
    minimiser: 'unique',
    start: 0,
    xbar: (i) => i,
  };
  const base = listedBase(entry, 3);
  const evaluator = new Evaluator(base.blueprint);
  base.load(evaluator);
  expect(evaluator.value([0, 0, 0])).toBe(14);
});
