import * as v from 'valibot';
import {
  RULES_VERSION,
  tolerancesSchema,
  withDefaults,
  askedBy,
  type Tolerances,
  type Asked,
} from '../../core/judge/index.js';
import { generate } from '../../core/problem/generate.js';
import { standardOf } from '../../core/problem/insides.js';
import { isProblem } from '../../core/problem/methods/is-problem.js';
import type { Problem, Threads } from '../../core/problem/methods/types.js';
import { threadsSchema } from '../../core/problem/threads.js';
import { holdsFunctions } from '../../core/spec/parse.js';
import type { CompleteSpec, Spec } from '../../core/spec/types.js';
import {
  callback,
  isObject,
  numberIn,
  optionalFields,
  validate,
  wholeNumber,
  type Schema,
} from '../../core/support/validate.js';
import type { ReadonlyVector } from '../../core/support/vectors.js';
import { VERSION } from '../../core/support/version.js';
import type { Solver } from '../solvers/types.js';
import { activeCountsOf } from './course.js';
import { checkFinite, extrasIn, type Extras } from './extras.js';
import { fingerprintOf } from './identity.js';
import { Monitor, type Limit } from './monitor.js';
import { asTheyApply } from './of-xbar.js';
import { checkOwnOptions, nameWithOptions } from './own-options.js';
import {
  hasUsedUpEvaluations,
  succeeded,
  type Budget,
  type Outcome,
  type Run,
  type Sample,
} from './types.js';
import { warmUp } from './warm-up.js';

export interface RunOptions {
  /** The solver's name in the record. By default the function's own, followed by any `options`. */
  name?: string;
  /** The solver's own settings, as JSON can hold them. They are added to its second argument, and recorded. */
  options?: Record<string, unknown>;
  budget?: Partial<Budget>;
  /** For `verify`. */
  tolerances?: Tolerances;
  /** Called with each sample of the history as it is taken. */
  onSample?: (sample: Sample) => void;
  /** For `generate`, where the target is a spec. */
  threads?: Threads;
}

export const budgetSchema: Schema = optionalFields({
  evaluations: wholeNumber(1),
  // Timers stop at 24 days.
  seconds: numberIn('a number of seconds above 0, up to 1,000,000', Number.MIN_VALUE, 1e6),
});
export const RUN_OPTION_FIELDS: Record<keyof RunOptions, Schema> = {
  name: v.string('text'),
  options: v.unknown(),
  budget: budgetSchema,
  tolerances: tolerancesSchema,
  onSample: callback,
  threads: threadsSchema,
};
const optionsSchema = optionalFields(RUN_OPTION_FIELDS);

const LONGEST_MESSAGE = 2000;
const LONGEST_FRAMES = 4000;
const CUT_OFF = 'The budget ended before the solver did; this is the best point that it evaluated.';

export const messageOf = (error: unknown): string =>
  (error instanceof Error ? error.message : String(error)).slice(0, LONGEST_MESSAGE);

/** A solver that changes its settings must not change the record, or its next run. */
const copyOf = (options: object): Record<string, unknown> =>
  JSON.parse(JSON.stringify(options)) as Record<string, unknown>;

/** Not by `instanceof`, since test runners throw errors from other realms. */
function stackOf(error: unknown): Pick<Run, 'stack'> {
  if (!isObject(error) || typeof error.stack !== 'string') return {};
  // A stack starts with the message, which must not crowd out the frames.
  const whole = String(error.message);
  const stack = error.stack.replace(whole, () => messageOf(whole));
  return { stack: stack.slice(0, LONGEST_MESSAGE + LONGEST_FRAMES) };
}

/** The record of a run of which nothing came back. */
export function emptyRun(
  solver: string,
  spec: CompleteSpec,
  { budget = {}, tolerances = {}, options = {} }: RunOptions,
): Run {
  return {
    version: 1,
    packageVersion: VERSION,
    rulesVersion: RULES_VERSION,
    solver,
    ...(Object.keys(options).length > 0 && { options: copyOf(options) }),
    spec,
    budget: { evaluations: budget.evaluations ?? 100_000, seconds: budget.seconds ?? 60 },
    tolerances: withDefaults(tolerances),
    outcome: 'crashed',
    message: null,
    claimedSuccess: null,
    verdict: null,
    measures: null,
  };
}

/** What follows from the end of a solver's work. */
interface Judgement extends Extras {
  record: Partial<Run>;
  point?: ReadonlyVector;
}

function verdictOn(x: ReadonlyVector, problem: Problem, tolerances: Tolerances): Partial<Run> {
  const verdict = problem.verify(x, tolerances);
  // A problem that a user has put together by hand may have no `explain`.
  const explanation =
    verdict.status === 'solved' && !verdict.reason ? undefined : problem.explain?.(x, tolerances);
  return { outcome: verdict.status, verdict, ...(explanation && { explanation }) };
}

function judgeAnswer(answer: unknown, problem: Problem, tolerances: Tolerances): Judgement {
  const given = isObject(answer) ? answer : { x: answer };
  const { x, success, message } = given;
  const claims = {
    claimedSuccess: typeof success === 'boolean' ? success : null,
    message: typeof message === 'string' ? messageOf(message) : null,
  };
  let extras: Extras;
  try {
    checkFinite('The returned point', x, problem.n);
    extras = extrasIn(given, problem.n);
  } catch (error) {
    return { record: { ...claims, outcome: 'invalid-result', message: messageOf(error) } };
  }
  return { record: { ...claims, ...verdictOn(x, problem, tolerances) }, point: x, ...extras };
}

const judgeBest = (point: Float64Array, problem: Problem, tolerances: Tolerances): Judgement => ({
  record: { cutOff: true, message: CUT_OFF, ...verdictOn(point, problem, tolerances) },
  point,
});

/** @param limit the one at which a call was refused, or the clock ran out */
function outcomeOf(run: Run, limit: Limit | undefined): Outcome {
  if (limit === 'time-limit') return limit;
  // A refused call gave the solver nothing, so the point that it hands in was found within the budget.
  if (succeeded(run)) return run.outcome;
  // A solver that stops by itself when its evaluations are used up has run into the limit all the same.
  const stoppedShort = run.verdict !== null && hasUsedUpEvaluations(run);
  return limit ?? (stoppedShort ? 'evaluation-limit' : run.outcome);
}

/** A run, with what a hunt needs to know beyond its record. */
export interface Ending {
  run: Run;
  /** The point that was judged, if there was one. */
  point?: Float64Array;
  /** Whether the time ran out on a solver that had stopped evaluating, and did not return. */
  isSilent?: boolean;
}

export interface Attempt extends Ending {
  /** What the solver threw, as it threw it. */
  thrown: unknown;
}

export interface Terms {
  /** What the solver is asked for, if the caller has worked that out. */
  asked?: Asked;
  /** Whether a solver that is cut off has its best point judged. A benchmark does that. A test does not, since never stopping is a bug. */
  judgesBest?: boolean;
}

export async function attempt(
  solver: Solver,
  target: Spec | Problem,
  options: RunOptions,
  { asked, judgesBest = false }: Terms = {},
): Promise<Attempt> {
  validate(callback, solver, 'solver', 'invalid-argument');
  validate(optionsSchema, options, 'options', 'invalid-argument');
  if (options.options !== undefined) checkOwnOptions(options.options, 'options.options');
  const problem = isProblem(target) ? target : generate(target, { threads: options.threads });
  const name = options.name ?? nameWithOptions(solver.name || 'solver', options.options);
  const run = emptyRun(name, problem.spec, options);
  const { budget, tolerances } = run;
  const standard = standardOf(problem, tolerances);
  const { margins } = standard;
  const askedTolerance = (asked ?? askedBy(standard)).tolerance;
  const identity = holdsFunctions(problem.spec) ? { fingerprint: fingerprintOf(problem) } : {};
  warmUp(problem, margins);
  const monitor = new Monitor(problem, margins, budget, {
    onSample: options.onSample,
    keepsBest: judgesBest,
  });

  let timer: ReturnType<typeof setTimeout> | undefined;
  let answer: unknown;
  let failure: Partial<Run> | undefined;
  let thrown: unknown;
  try {
    const expired = new Promise<void>((resolve) => (timer = setTimeout(resolve, 1000 * budget.seconds))).then(
      () => (monitor.limit ??= 'time-limit'),
    );
    answer = await Promise.race([
      solver(monitor.view, {
        ...copyOf(run.options ?? {}),
        tolerance: askedTolerance,
        maxEvaluations: budget.evaluations,
      }),
      expired,
    ]);
  } catch (error) {
    failure = { outcome: 'error', message: messageOf(error) };
    // Being stopped at a limit is no fault to be traced.
    if (!monitor.limit) thrown = error;
  }
  clearTimeout(timer);

  const wasStopped = monitor.limit !== undefined;
  const limit = monitor.limit ?? (monitor.overdue ? 'time-limit' : undefined);
  const isSilent = answer === 'time-limit' && monitor.secondsSinceCall > budget.seconds / 2;
  const measuresWith = monitor.stop();
  const hasAnswered = !failure && !(limit && answer === limit);
  let judgement: Judgement = { record: failure ?? {} };
  if (hasAnswered) judgement = judgeAnswer(answer, problem, tolerances);
  else if (wasStopped && monitor.bestPoint) judgement = judgeBest(monitor.bestPoint, problem, tolerances);

  const judged = {
    ...run,
    ...identity,
    askedTolerance,
    ...(problem.spec.box && { activeCounts: activeCountsOf(margins) }),
    ...(problem.threads > 1 && { evaluationThreads: problem.threads }),
    ...stackOf(thrown),
    ...judgement.record,
  };
  const { multipliers, counts } = judgement;
  const observed = { ...measuresWith(judged.verdict), ...(counts && { counts }) };
  const outcome = outcomeOf({ ...judged, measures: observed }, limit);
  const point = judgement.point && Float64Array.from(judgement.point);
  const measures = asTheyApply(observed, { outcome, point, multipliers }, problem, standard);
  return { run: { ...judged, outcome, measures }, point, isSilent, thrown };
}

/**
 * Runs a solver on one problem in this process, and judges what it returns. Whatever the solver throws ends up in the
 * record. One that loops without evaluating cannot be stopped here, but can by the `boxgen bench` command.
 */
export async function runSolver(
  solver: Solver,
  target: Spec | Problem,
  options: RunOptions = {},
): Promise<Run> {
  return (await attempt(solver, target, options, { judgesBest: true })).run;
}
