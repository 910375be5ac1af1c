import type { Solver } from './solvers/types.js';
import { BoxgenError } from '../core/support/errors.js';
import { choice, validate } from '../core/support/validate.js';
import type { SuccessOption } from './profiles.js';
import { succeeded, SUCCESSES, type Run } from './run-types.js';
import { runSolver, type RunOptions } from './run.js';
import type { SuiteInput } from './suite-types.js';
import { expandSuite } from './suite.js';

/** Runs a solver on every problem of a suite, in this process and one after the other. Options outrank the suite's own. */
export async function runSuite(solver: Solver, suite: SuiteInput, options: RunOptions = {}): Promise<Run[]> {
  const { specs, budget, tolerances } = expandSuite(suite);
  const runs: Run[] = [];
  const merged = {
    ...options,
    budget: { ...budget, ...options.budget },
    tolerances: { ...tolerances, ...options.tolerances },
  };
  for (const spec of specs) runs.push(await runSolver(solver, spec, merged));
  return runs;
}

const FAILURES_SHOWN = 10;

function describeFailure({ outcome, verdict, message, spec }: Run): string {
  const measured = verdict
    ? ` (${verdict.reason ? `reason: ${verdict.reason}; ` : ''}projected gradient ${verdict.projectedGradientNorm.toPrecision(2)}, distance ${verdict.distance.toPrecision(2)})`
    : '';
  return `${outcome}${measured}${message ? `: ${message}` : ''}\n  generate(${JSON.stringify(spec)})`;
}

/**
 * For any test runner: rejects, printing the specs, unless the solver succeeds on every problem. By default
 * any stationary point will do. Remember to await it.
 */
export async function expectSolves(
  solver: Solver,
  suite: SuiteInput,
  { success = 'stationary', ...options }: RunOptions & SuccessOption = {},
): Promise<Run[]> {
  validate(choice(SUCCESSES), success, 'options.success', 'invalid-argument');
  const runs = await runSuite(solver, suite, options);
  const failures = runs.filter((run) => !succeeded(run, success));
  if (failures.length === 0) return runs;
  const shown = failures.slice(0, FAILURES_SHOWN).map(describeFailure);
  const rest = failures.length - shown.length;
  const lines = [
    `${runs[0].solver} failed on ${failures.length} of ${runs.length} problems.`,
    ...shown,
    ...(rest > 0 ? [`... and ${rest} more.`] : []),
  ];
  throw new BoxgenError('not-solved', lines.join('\n'));
}
