import { expect, test } from 'vitest';
import { expandSuite, expectSolves, projectedNewtonCg, runSuite, spg } from '../../../src/benchmark/index.js';
import { generate, listBases } from '../../../src/core/index.js';

/** Whether Cholesky's method gets through. */
function isDefinite(matrix) {
  return matrix.every((pivotRow, k) => {
    for (const row of matrix.slice(k + 1)) {
      const multiple = row[k] / pivotRow[k];
      for (let j = k; j < row.length; j++) row[j] -= multiple * pivotRow[j];
    }
    return pivotRow[k] > 0;
  });
}

test.each(['quick', 'unique'])('every problem of %s is unique, and half are warped', (name) => {
  const { specs } = expandSuite(name);
  expect(specs.filter((spec) => generate(spec).solution.guarantee !== 'unique')).toEqual([]);
  expect(specs.filter(({ transform }) => transform.warp > 0)).toHaveLength(specs.length / 2);
});

test('unique has every base of the catalogue that qualifies', () => {
  const names = listBases({ minimiser: 'unique' }).map(({ name }) => name);
  expect(expandSuite('unique').specs.map(({ base }) => base)).toEqual(expect.arrayContaining(names));
});

test('in quick, the Hessian at the start is indefinite just where there is a warp', () => {
  for (const spec of expandSuite('quick').specs) {
    const { hessian, x0 } = generate(spec);
    expect(isDefinite(hessian(x0).toDense()), JSON.stringify(spec)).toBe(spec.transform.warp === 0);
  }
});

test.each([spg, projectedNewtonCg])('%o solves all of quick', async (solver) => {
  expect(await expectSolves(solver, 'quick', { success: 'solved' })).toHaveLength(24);
});

// `verify` trusts the guarantee, and would never report another stationary point. So this looks at where runs end.
test('projectedNewtonCg ends at xbar on all of unique', async () => {
  const runs = await runSuite(projectedNewtonCg, 'unique');
  expect(runs.filter(({ outcome, verdict }) => outcome !== 'solved' || verdict.distance > 0.05)).toEqual([]);
});
