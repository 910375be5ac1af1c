// What `boxgen bench` says of each failure: where it happened, and how to see it again.
import { pathToFileURL } from 'node:url';
import { headingsOf } from '../../../benchmark/naming/headings.js';
import { rerunCommand } from '../../../benchmark/naming/rerun.js';
import { canonical } from '../../../benchmark/run/identity.js';
import { succeeded, type Run, type Success } from '../../../benchmark/run/types.js';
import type { CompleteSpec } from '../../../core/spec/types.js';
import { packageFile } from '../../harness/system/package-files.js';
import { asUserRuns } from '../../terminal/launcher.js';

const SHOWN_FOR_EACH_SOLVER = 3;

export interface Failure extends Pick<Run, 'solver' | 'outcome' | 'message' | 'explanation' | 'stack'> {
  problem: string;
  rerun?: string;
}

/** A solver that never stops must not pass a check, however good the best point was that it left. */
export function asGateSees(run: Run): Run {
  if (!run.cutOff || !succeeded(run)) return run;
  return {
    ...run,
    outcome: 'evaluation-limit',
    message: 'It did not stop within its budget.',
    explanation: undefined,
  };
}

/** The failures in the order of the suite. */
export function failuresOf(runs: Run[], specs: CompleteSpec[], file: string, success?: Success): Failure[] {
  const failed = runs.filter((run) => !succeeded(run, success));
  if (failed.length === 0) return [];
  const places = new Map(specs.map((spec, k) => [canonical(spec), k + 1]));
  const headings = headingsOf(specs);
  return failed
    .map((run) => ({ run, place: places.get(canonical(run.spec))! }))
    .sort((a, b) => a.place - b.place)
    .map(({ run, place }) => ({
      solver: run.solver,
      problem: headings[place - 1],
      outcome: run.outcome,
      message: run.message,
      explanation: run.explanation,
      stack: run.stack,
      rerun: rerunCommand(run, file),
    }));
}

/** Frames within boxgen and Node only bury the solver's own. */
function ownLines(stack: string): string[] {
  const bundles = pathToFileURL(packageFile('dist/')).href;
  const isForeign = (line: string): boolean =>
    /^\s+at /.test(line) && (line.includes(bundles) || /\bnode:/.test(line));
  return stack
    .replaceAll('\t', '  ')
    .split(/\r?\n/)
    .filter((line) => !isForeign(line));
}

function describeFailure(
  { solver, problem, outcome, message, explanation, stack, rerun }: Failure,
  isStackNew: boolean,
): string {
  const [headline] = (message ?? '').split('\n');
  // Beside an explanation, the solver's own opinion must not pass for boxgen's.
  const said = explanation ? ` (it said: ${headline})` : `: ${headline}`;
  const lines = [
    `${solver} on ${problem}: ${outcome}${headline && said}`,
    ...(explanation ? [`  ${explanation}`] : []),
    ...(stack && isStackNew ? ownLines(stack).map((line) => `    ${line}`) : []),
    ...(rerun ? [`  rerun: ${asUserRuns(rerun)}`] : []),
  ];
  return lines.join('\n');
}

function describeSolver(failures: Failure[], showsAll: boolean): string[] {
  const firstWithStack = new Map(failures.toReversed().map((failure) => [failure.stack, failure]));
  const isStackNew = (failure: Failure): boolean =>
    failure.stack !== undefined && firstWithStack.get(failure.stack) === failure;
  // Different faults come before repeats of one.
  const ordered = failures.toSorted((a, b) => Number(isStackNew(b)) - Number(isStackNew(a)));
  const shown = showsAll ? ordered : ordered.slice(0, SHOWN_FOR_EACH_SOLVER);
  const hidden = failures.length - shown.length;
  return [
    ...shown.map((failure) => describeFailure(failure, isStackNew(failure))),
    ...(hidden > 0
      ? [`... and ${hidden} more of ${failures[0].solver}. Add --verbose to list them all.`]
      : []),
  ];
}

/** A paragraph for each failure that is shown. */
export function describeFailures(failures: Failure[], showsAll: boolean): string[] {
  const solvers = [...new Set(failures.map(({ solver }) => solver))].sort();
  return solvers.flatMap((name) =>
    describeSolver(
      failures.filter(({ solver }) => solver === name),
      showsAll,
    ),
  );
}
