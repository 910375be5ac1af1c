// A problem has room for only so many in-place vectors, so the reference solvers give theirs back.
import { expect, test } from 'vitest';
import { projectedNewtonCg, runSolver, spg } from '../../../src/benchmark/index.js';
import { generate } from '../../../src/core/index.js';

const SPEC = { base: 'engval1', n: 300 };
const ROOM = 24;

const isInPlace = (vector) => vector.buffer.byteLength > vector.byteLength;
const takeAll = (problem) => Array.from({ length: ROOM + 1 }, problem.createVector).filter(isInPlace);

test.each([
  ['called directly', SPEC, (solver, problem) => solver(problem)],
  ['under runSolver', SPEC, (solver, problem) => runSolver(solver, problem)],
  [
    'stopped by an error',
    SPEC,
    (solver, problem) => runSolver(solver, problem, { budget: { seconds: 1e-9 } }),
  ],
  ['with an evaluation', { ...SPEC, evaluation: { outside: 'nan' } }, (solver, problem) => solver(problem)],
])('after many runs %s, all in-place vectors can still be had, as zeros', async (_, spec, solve) => {
  const problem = generate(spec);
  for (let run = 0; run < 6; run++) {
    await solve(projectedNewtonCg, problem);
    await solve(spg, problem);
  }
  const vectors = takeAll(problem);
  expect(new Set(vectors.map(({ byteOffset }) => byteOffset)).size).toBe(ROOM);
  expect(vectors.every((vector) => vector.every((entry) => entry === 0))).toBe(true);
});

test.each(Object.entries({ spg, projectedNewtonCg }))(
  'a later run of %s takes the same steps as the first',
  (_, solver) => {
    const problem = generate(SPEC);
    const first = solver(problem);
    for (let run = 0; run < 6; run++) expect(solver(problem)).toEqual(first);
  },
);

test('no later run changes an array that a user has kept', async () => {
  const problem = generate(SPEC);
  const kept = [problem.createVector().fill(7), spg(problem).x];
  function keeper(view) {
    kept.push(view.createVector().fill(3));
    return spg(view);
  }
  function spy(x, out) {
    kept.push(x, out);
    return problem.valueAndGradient(x, out);
  }
  await runSolver(keeper, problem);
  spg({ ...problem, valueAndGradient: spy }, { maxEvaluations: 3 });
  await runSolver(spg, {
    ...problem,
    project: (x, out) => {
      if (out) kept.push(out);
      return problem.project(x, out);
    },
  });

  const copies = kept.map((vector) => vector.slice());
  projectedNewtonCg(problem);
  for (const vector of takeAll(problem)) vector.fill(-1);
  expect(kept).toEqual(copies);
});
