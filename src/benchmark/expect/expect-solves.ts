import * as v from 'valibot';
import type { Spec } from '../../core/spec/types.js';
import { BoxgenError } from '../../core/support/errors.js';
import { choice, optionalFields, validate } from '../../core/support/validate.js';
import type { SuccessOption } from '../analysis/pairs/costs.js';
import { RUN_OPTION_FIELDS, type RunOptions } from '../run/run.js';
import { DEFAULT_SUCCESS, SUCCESSES, type Run } from '../run/types.js';
import type { Solver } from '../solvers/types.js';
import { expandSuite } from '../suites/expand.js';
import { attemptSuite } from '../suites/run-suite.js';
import type { SuiteInput } from '../suites/types.js';
import { knownFailuresIn } from './known-failures.js';
import { unmetExpectation } from './message.js';
import { checkStart } from './starts.js';

export interface ExpectOptions extends RunOptions, SuccessOption {
  /** Labels and specs of problems on which the solver is known to fail. A label covers all problems that have it. */
  except?: readonly (string | Spec)[];
}

const expectOptionsSchema = optionalFields({
  except: v.unknown(),
  success: choice(SUCCESSES),
  ...RUN_OPTION_FIELDS,
});

/**
 * For any test runner: rejects, saying what went wrong where, unless the solver succeeds on every problem. By default
 * any stationary point will do. It also rejects if an entry of `except` no longer fails, or if a start is
 * such a point already. The first error that the
 * solver threw is the `cause`. Remember to await it.
 */
export async function expectSolves(
  solver: Solver,
  suite: SuiteInput,
  options: ExpectOptions = {},
): Promise<Run[]> {
  validate(expectOptionsSchema, options, 'options', 'invalid-argument');
  const { success = DEFAULT_SUCCESS, except = [], ...runOptions } = options;
  const expanded = expandSuite(suite);
  const known = knownFailuresIn(expanded.specs, except);
  const attempts = await attemptSuite(solver, expanded, runOptions, (problem, tolerances) =>
    checkStart(problem, tolerances, success),
  );
  const runs = attempts.map(({ run }) => run);

  const unmet = unmetExpectation(runs, known, success);
  if (!unmet) return runs;

  const cause = unmet.failed.map((place) => attempts[place].thrown).find((thrown) => thrown !== undefined);
  throw new BoxgenError('not-solved', unmet.message, { cause });
}
