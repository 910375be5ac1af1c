// problem.spec is the user's to write into.
import { expect, test } from 'vitest';
import { runSolver, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';
import { nearSolution, UNCONSTRAINED } from '../../support/numbers.js';

const N = 6;
const filled = (value) => Array(N).fill(value);
/** Its start shows the judge how small its variables are. */
const TINY = { base: { formula: 'sum(i=1..n){ (x[i] - 1e-7)^2 }' }, ...UNCONSTRAINED };

/** Multiplies every number by a million, however deep it lies. */
function spoil(part) {
  for (const [key, item] of Object.entries(part)) {
    if (typeof item === 'number') part[key] = 1e6 * item;
    else if (typeof item === 'object') spoil(item);
  }
}

function verdictsOf(problem) {
  const reaches = [1e-1, 1e-3, 1e-5, 1e-7, 1e-9, 1e-11];
  return reaches.map((reach) => problem.verify(nearSolution(problem, reach)));
}

test.each([
  ['start', { ...TINY, start: filled(2e-7) }],
  ['an unprojected start', { ...TINY, start: { unprojected: filled(2e-7) } }],
  ['a list of scales', { base: 'genrose', transform: { scale: filled(2), shift: filled(1) } }],
  ['a range of scales', { base: 'genrose', transform: { scale: { uniform: [1, 2] } } }],
  [
    'data',
    { base: { formula: 'sum(i=1..n){ w[i] * (x[i] - 1)^2 }', data: { w: filled(2) }, start: filled(3) } },
  ],
])('writing into %s changes no verdict', (_, fields) => {
  const spec = { n: N, ...fields };
  const problem = generate(spec);
  spoil(problem.spec);
  expect(problem.spec).not.toEqual(generate(spec).spec);
  expect(verdictsOf(problem)).toEqual(verdictsOf(generate(spec)));
});

test('nor does writing into the start of an own base', () => {
  const ownBase = () => ({
    n: N,
    solution: filled(0),
    start: filled(1e-7),
    value: (x) => x.reduce((sum, entry) => sum + entry * entry, 0),
    gradient: (x, out) => out.set(x.map((entry) => 2 * entry)),
  });
  const spec = UNCONSTRAINED;
  const problem = generate({ ...spec, base: ownBase() });
  spoil(problem.spec.base.start);
  expect(verdictsOf(problem)).toEqual(verdictsOf(generate({ ...spec, base: ownBase() })));
});

test('nor the course of a run', async () => {
  const spec = {
    base: 'tridia',
    n: N,
    transform: { scale: filled(2) },
    evaluation: { noise: { gradient: 1e-9 } },
  };
  const problem = generate(spec);
  spoil(problem.spec.evaluation);
  spoil(problem.spec.transform);
  const { verdict, askedTolerance } = await runSolver(spg, generate(spec));
  expect(await runSolver(spg, problem)).toMatchObject({ verdict, askedTolerance });
});
