// A gate refuses a problem that a solver would pass by doing nothing, unless its start is meant to be the solution.
import type { Tolerances } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { plainHeading } from '../naming/headings.js';
import { succeeded, type Success } from '../run/types.js';

export function checkStart(problem: Problem, tolerances: Tolerances, success?: Success): void {
  const start = problem.project(problem.x0);
  const verdict = problem.verify(start, tolerances);
  // A solver that must leave the point is put to a test.
  if (verdict.status === 'solved' || !succeeded({ outcome: verdict.status, verdict }, success)) return;
  const remedy =
    verdict.reason === 'lower-value' ? '' : ', or demand the known solution by setting success to "solved"';
  throw new BoxgenError(
    'invalid-argument',
    `A solver that does nothing would pass on ${plainHeading(problem.spec)}, since its start is already ` +
      `another stationary point. ${problem.explain(start, tolerances)} ` +
      `Give it another start${remedy}.`,
    { field: 'start' },
  );
}

export function checkStarts(specs: CompleteSpec[], tolerances: Tolerances, success?: Success): void {
  for (const spec of specs) checkStart(generate(spec), tolerances, success);
}
