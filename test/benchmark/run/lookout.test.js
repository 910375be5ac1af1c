// What an evaluation finds out about its point, against a loop over the variables.
import { describe, expect, test } from 'vitest';
import { nearestSize } from '../../../src/core/bases/catalogue/sizes.js';
import { generate, listBases } from '../../../src/core/index.js';
import { standardOf } from '../../../src/core/problem/insides.js';
import { lookoutFor } from '../../../src/core/problem/lookout.js';
import { noise } from '../../support/numbers.js';

function plainly(x, { lower, upper, roles, onBound, slack }) {
  let misidentified = 0;
  let isFeasible = true;
  let holdsDegenerate = true;
  x.forEach((at, i) => {
    const side = Number(at - lower[i] <= onBound.at(i)) - Number(upper[i] - at <= onBound.at(i));
    if (roles[i] !== 3 && side !== Math.sign(roles[i]))
      misidentified += Number(side !== 0) + Number(Math.abs(roles[i]) === 2);
    if (Math.abs(roles[i]) === 1 && side !== roles[i]) holdsDegenerate = false;
    isFeasible &&= at - lower[i] >= -slack.at(i) && upper[i] - at >= -slack.at(i);
  });
  return { misidentified, isFeasible, holdsDegenerate };
}

/** Points with variables on either bound and between them, and with one variable a little or far outside. */
function pointsOf(problem) {
  const { n, x0, lower, upper, solution } = problem;
  const draws = noise(n);
  const mixed = x0
    .map((at, i) => [at, solution.x[i], lower[i], upper[i]][Math.floor(2 * (draws[i] + 1))])
    .map((at, i) => (Number.isFinite(at) ? at : x0[i]));
  const i = lower.findLastIndex(Number.isFinite);
  const odd = [lower[i] - 1e-12, lower[i] - 1e-3, NaN, Infinity].map((at) => mixed.with(i, at));
  const lastDegenerate = problem.partition.lower.findLast((k) => solution.lowerMultipliers[k] === 0) ?? 0;
  const nearly = solution.x.with(lastDegenerate, solution.x[lastDegenerate] + 1e-3);
  return [solution.x, nearly, mixed, ...odd];
}

function expectWatched(spec, options) {
  const problem = generate(
    { start: 'random', multipliers: { degenerate: 0.3 }, bounds: { fixed: 0.1, upper: 0.8 }, ...spec },
    options,
  );
  const { margins } = standardOf(problem);
  const lookout = lookoutFor(problem, margins);
  expect(lookout.constructor.name).toBe('WithinEvaluation');
  const calls = [
    problem.value,
    problem.gradient,
    (x) => problem.hessianVector(x, x),
    problem.hessianDiagonal,
    problem.hessian,
  ];
  for (const x of pointsOf(problem)) {
    const expected = plainly(x, margins);
    for (const call of calls) {
      lookout.before(x);
      call(x);
      lookout.after();
      const { misidentified, isFeasible, holdsDegenerate } = lookout;
      expect({ misidentified, isFeasible, holdsDegenerate }).toEqual(expected);
    }
  }
}

const SHIFT = { shift: { uniform: [-5, 5] } };
const TRANSFORMS = [{}, SHIFT, { ...SHIFT, scale: { logUniform: [1e-3, 1e3] }, factor: 3 }, { warp: 0.5 }];
const FORMULAS = [
  'sum(i=2..n){ (x[i] - x[i-1])^2 + x[i]^2*(1 + x[1]^2) }',
  'sum(i=1..n){ x[i]^2 + (x[i] - x[mod(7*i, n) + 1])^2 }',
  'sum(i=1..n){ x[i]^2 } + sum(i=1..20){ sum(j=1..20){ x[i+j] }^2 }',
].map((formula) => ({ formula, solution: 0 }));

describe.each(TRANSFORMS)('with the transform %j', (transform) => {
  test('every base is watched in every operation', () => {
    for (const { name, sizes, structure } of listBases().filter(({ sizes }) => sizes.max > 10))
      expectWatched({ base: name, n: nearestSize(sizes, structure === 'dense' ? 45 : 1100), transform });
  });

  test.each([...FORMULAS, 'tridia'])('and so is %j, at any size and on threads', (base) => {
    for (const n of [41, 48, 1009, 2017]) expectWatched({ base, n, transform });
    expectWatched({ base, n: 200_001, transform }, { threads: 2 });
  });
});

test('a problem whose methods a user has wrapped is watched before they are called', () => {
  const problem = generate({ base: 'tridia', n: 20 });
  const { margins } = standardOf(problem);
  const lookout = lookoutFor({ ...problem, value: () => problem.value(problem.solution.x) }, margins);
  lookout.before(problem.x0);
  expect(lookout).toMatchObject(plainly(problem.x0, margins));
  expect(lookout.misidentified).toBeGreaterThan(0);
});
