import * as v from 'valibot';
import type { Solver } from './solvers/types.js';
import { generate } from '../core/problem/generate.js';
import type { Spec } from '../core/spec/types.js';
import { BoxgenError } from '../core/support/errors.js';
import { choice, optionalFields, validate } from '../core/support/validate.js';
import { unmetExpectation } from './expect-message.js';
import { knownFailuresIn } from './known-failures.js';
import type { SuccessOption } from './profiles.js';
import { SUCCESSES, type Run, type Success } from './run-types.js';
import { attempt, RUN_OPTION_FIELDS, type Attempt, type RunOptions } from './run.js';
import { checkStart } from './starts.js';
import type { ExpandedSuite, SuiteInput } from './suite-types.js';
import { expandSuite } from './suite.js';

/** @param expected what a gate counts as success, if the runs are for one */
async function attemptSuite(
  solver: Solver,
  suite: ExpandedSuite,
  options: RunOptions,
  expected?: Success,
): Promise<Attempt[]> {
  const { specs, budget, tolerances } = suite;
  const attempts: Attempt[] = [];
  const merged = {
    ...options,
    budget: { ...budget, ...options.budget },
    tolerances: { ...tolerances, ...options.tolerances },
  };
  for (const spec of specs) {
    const problem = expected && generate(spec, { threads: options.threads });
    if (problem) checkStart(problem, merged.tolerances, expected);
    // The points of a large suite would fill the memory.
    const { run, thrown } = await attempt(solver, problem ?? spec, merged);
    attempts.push({ run, thrown });
  }
  return attempts;
}

/** Runs a solver on every problem of a suite, in this process and one after the other. Options outrank the suite's own. */
export async function runSuite(solver: Solver, suite: SuiteInput, options: RunOptions = {}): Promise<Run[]> {
  return (await attemptSuite(solver, expandSuite(suite), options)).map(({ run }) => run);
}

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
  const { success = 'stationary', except = [], ...runOptions } = options;
  const expanded = expandSuite(suite);
  const known = knownFailuresIn(expanded.specs, except);
  const attempts = await attemptSuite(solver, expanded, runOptions, success);
  const runs = attempts.map(({ run }) => run);

  const unmet = unmetExpectation(runs, known, success);
  if (!unmet) return runs;

  const cause = unmet.failed.map((place) => attempts[place].thrown).find((thrown) => thrown !== undefined);
  throw new BoxgenError('not-solved', unmet.message, { cause });
}
