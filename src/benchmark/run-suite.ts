import type { Solver } from './solvers/types.js';
import { BoxgenError } from '../core/support/errors.js';
import { choice, validate } from '../core/support/validate.js';
import type { SuccessOption } from './profiles.js';
import { succeeded, SUCCESSES, type Run } from './run-types.js';
import { attempt, type Attempt, type RunOptions } from './run.js';
import type { SuiteInput } from './suite-types.js';
import { expandSuite } from './suite.js';

async function attemptSuite(solver: Solver, suite: SuiteInput, options: RunOptions): Promise<Attempt[]> {
  const { specs, budget, tolerances } = expandSuite(suite);
  const attempts: Attempt[] = [];
  const merged = {
    ...options,
    budget: { ...budget, ...options.budget },
    tolerances: { ...tolerances, ...options.tolerances },
  };
  for (const spec of specs) attempts.push(await attempt(solver, spec, merged));
  return attempts;
}

/** Runs a solver on every problem of a suite, in this process and one after the other. Options outrank the suite's own. */
export async function runSuite(solver: Solver, suite: SuiteInput, options: RunOptions = {}): Promise<Run[]> {
  return (await attemptSuite(solver, suite, options)).map(({ run }) => run);
}

const FAILURES_SHOWN = 10;

function describeFailure({ outcome, verdict, message, spec }: Run): string {
  const situation = spec.label ? `${spec.label}: ` : '';
  const measured = verdict
    ? ` (${verdict.reason ? `reason: ${verdict.reason}; ` : ''}projected gradient ${verdict.projectedGradientNorm.toPrecision(2)}, distance ${verdict.distance.toPrecision(2)})`
    : '';
  return `${situation}${outcome}${measured}${message ? `: ${message}` : ''}\n  generate(${JSON.stringify(spec)})`;
}

/** Every label that has a failure, however many failures are shown in full. */
function describeSituations(runs: Run[], failures: Run[]): string[] {
  const labels = new Set(failures.map(({ spec }) => spec.label).filter(Boolean));
  const lines = [...labels].map((label) => {
    const countIn = (some: Run[]): number => some.filter(({ spec }) => spec.label === label).length;
    return `  - ${label} (${countIn(failures)} of ${countIn(runs)})`;
  });
  return lines.length > 0 ? ['The situations that failed:', ...lines] : [];
}

/**
 * For any test runner: rejects, printing the specs, unless the solver succeeds on every problem. By default
 * any stationary point will do. The first error that the solver threw is the `cause`. Remember to await it.
 */
export async function expectSolves(
  solver: Solver,
  suite: SuiteInput,
  { success = 'stationary', ...options }: RunOptions & SuccessOption = {},
): Promise<Run[]> {
  validate(choice(SUCCESSES), success, 'options.success', 'invalid-argument');
  const attempts = await attemptSuite(solver, suite, options);
  const runs = attempts.map(({ run }) => run);
  const failures = runs.filter((run) => !succeeded(run, success));
  if (failures.length === 0) return runs;
  const shown = failures.slice(0, FAILURES_SHOWN).map(describeFailure);
  const rest = failures.length - shown.length;
  const lines = [
    `${runs[0].solver} failed on ${failures.length} of ${runs.length} problems.`,
    ...describeSituations(runs, failures),
    ...shown,
    ...(rest > 0 ? [`... and ${rest} more.`] : []),
  ];
  const cause = attempts.find(({ thrown }) => thrown !== undefined)?.thrown;
  throw new BoxgenError('not-solved', lines.join('\n'), { cause });
}
