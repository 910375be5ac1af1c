// A gate refuses a problem that a solver would pass by doing nothing, unless its start is meant to be the solution.
import type { Tolerances } from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import type { Problem } from '../../core/problem/methods/types.js';
import type { CompleteSpec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { plainHeading } from '../naming/headings.js';
import type { Success } from '../run/types.js';

export function checkStart(problem: Problem, tolerances: Tolerances, success: Success = 'stationary'): void {
  // Then the solver must leave the point, which is a test.
  if (success === 'solved') return;
  const start = problem.project(problem.x0);
  if (problem.verify(start, tolerances).status !== 'other-stationary-point') return;
  throw new BoxgenError(
    'invalid-argument',
    `A solver that does nothing would pass on ${plainHeading(problem.spec)}, since its start is already ` +
      `another stationary point. ${problem.explain(start, tolerances)} ` +
      'Give it another start, or demand the known solution by setting success to "solved".',
    { field: 'start' },
  );
}

export function checkStarts(specs: CompleteSpec[], tolerances: Tolerances, success?: Success): void {
  if (success !== 'solved') for (const spec of specs) checkStart(generate(spec), tolerances);
}
