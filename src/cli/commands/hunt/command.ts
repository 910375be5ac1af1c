import { join } from 'node:path';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FEATURE_NAMES, FEATURES, type FeatureName } from '../../../benchmark/hunt/features.js';
import { FITS, type Fit } from '../../../benchmark/hunt/forms.js';
import { headlineOf } from '../../../benchmark/hunt/headline.js';
import { Hunter, type Hunt, type HuntFailure, type HuntProgress } from '../../../benchmark/hunt/hunter.js';
import { settingsOf, type HuntSettings } from '../../../benchmark/hunt/settings.js';
import type { Spec } from '../../../core/spec/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { counted, nearest, show } from '../../../core/support/wording.js';
import { ProcessRunner } from '../../harness/hunt-runner.js';
import { chooseSolvers, type SolverChoice, type SolverRequest } from '../../harness/solver-choice.js';
import { addSolverOptions } from '../../options/solver.js';
import { addToleranceOptions, tolerancesGiven } from '../../options/tolerances.js';
import { examples, JSON_OPTION, toCount, toNumber } from '../../options/values.js';
import { formatFacts } from '../../render/tables/text.js';
import { exitOnSignals, note, print } from '../../terminal/output.js';
import { Progress, sayNowAndThen } from '../../terminal/progress.js';
import { owningFolder, stemOf, type FailureFiles } from './files.js';

interface Options {
  solver: SolverRequest[];
  trials?: number;
  seconds?: number;
  seed?: number;
  out?: string;
  without?: FeatureName[];
  derivativeFree?: boolean;
  staysInside?: boolean;
  leastSquares?: true | Fit;
  timeLimit?: number;
  maxEvaluations?: number;
  verbose?: boolean;
  json?: boolean;
}

function toFeatures(text: string, earlier: FeatureName[] = []): FeatureName[] {
  const names = text.split(',').map((name) => name.trim()) as FeatureName[];
  const unknown = names.find((name) => !FEATURE_NAMES.includes(name));
  if (unknown !== undefined)
    throw new InvalidArgumentError(
      `${show(unknown)} is no feature. Did you mean ${nearest(unknown, FEATURE_NAMES)}?`,
    );
  return [...earlier, ...names];
}

function settingsFrom(options: Options): HuntSettings {
  const { trials, seconds, seed, without, derivativeFree, staysInside, timeLimit, maxEvaluations } = options;
  const budget = { seconds: timeLimit, evaluations: maxEvaluations };
  const tolerances = tolerancesGiven(options);
  const { leastSquares } = options;
  return settingsOf({
    trials,
    seconds,
    seed,
    without,
    derivativeFree,
    staysInside,
    leastSquares,
    budget,
    tolerances,
  });
}

const bareJson = (spec: Spec): string => JSON.stringify({ ...spec, label: undefined });

function describeFailure(
  { cause, kind, explanation, spec, features }: HuntFailure,
  k: number,
  out?: string,
): string {
  const facts: [string, string][] = [[kind, explanation]];
  if (features.length > 0) facts.push(['features', features.join(', ')]);
  facts.push(['spec', bareJson(spec)]);
  if (out !== undefined) facts.push(['files', `${join(out, stemOf(k))}.json, .py and .h`]);
  return `${k + 1}. It ${cause}\n${formatFacts(facts).replace(/^/gm, '   ')}`;
}

function describeHunt(hunt: Hunt & { interrupted?: true }, name: string, out?: string): string {
  const { failures, unconfirmed, undecided, interrupted } = hunt;
  const summary = [`${name}${interrupted ? ', until it was interrupted' : ''}: ${headlineOf(hunt)}`];
  if (failures.at(-1)?.partlyShrunk)
    summary.push(
      `Failure ${failures.length} is the smallest form found so far, and may not need all its features.`,
    );
  if (unconfirmed > 0)
    summary.push(
      `${counted(unconfirmed, 'trial')} failed, but not again in a fresh process. The solver is random, or keeps state between problems.`,
    );
  if (undecided > 0)
    summary.push(
      `${counted(undecided, 'trial')} did not count: the solver was only slow, or the problem hard.`,
    );
  if (out !== undefined && failures.length > 0)
    summary.push(`${join(out, 'failures')}.json, .py and .h hold them all as a suite.`);
  return [...failures.map((failure, k) => describeFailure(failure, k, out)), summary.join('\n')].join('\n\n');
}

interface Watcher {
  onProgress(progress: HuntProgress): void;
  /** Saves the failures, and then names those that are new. */
  keep(failures: HuntFailure[]): void;
  say(text: string): void;
  stop(): void;
}

/** A bar on a terminal, and otherwise a line now and then. */
function watcher({ trials: planned, seconds }: HuntSettings, files?: FailureFiles): Watcher {
  const bar = new Progress();
  const started = performance.now();
  const named = new Set<HuntFailure>();
  let state = 'starting';
  function say(text: string): void {
    bar.clear();
    note(text);
  }
  function keep(failures: HuntFailure[]): void {
    const news = failures.filter((failure) => !named.has(failure));
    if (news.length === 0) return;
    for (const failure of news) named.add(failure);
    try {
      for (const warning of files?.write(failures) ?? []) say(`warning: ${warning}`);
    } finally {
      // Where there is no file, the spec is all that is left after a kill or on a full disk.
      for (const { trial, cause, spec } of news) say(`Trial ${trial}: it ${cause}\n  ${bareJson(spec)}`);
    }
  }
  function onProgress({ trials, failures, isShrinking, spec }: HuntProgress): void {
    keep(failures);
    state = `${counted(trials, 'trial')}, ${failures.length} found${isShrinking ? `, shrinking at n = ${spec.n}` : ''}`;
    const share = Math.max(trials / planned, (performance.now() - started) / 1000 / seconds);
    bar.show(Math.min(share, 1), state);
  }
  const stopSaying = sayNowAndThen(() => state, say);
  function stop(): void {
    stopSaying();
    bar.clear();
  }
  return { onProgress, keep, say, stop };
}

async function huntWith(
  solver: SolverChoice,
  settings: HuntSettings,
  options: Options,
  files?: FailureFiles,
): Promise<void> {
  const { onProgress, keep, say, stop } = watcher(settings, files);
  const onOutput = options.verbose
    ? (name: string, line: string): void => say(`[${name}] ${line}`)
    : undefined;
  const runner = new ProcessRunner(solver, settings.tolerances, onOutput);
  const hunter = new Hunter(runner, settings, onProgress);

  function report(result: Hunt & { interrupted?: true }): void {
    stop();
    keep(result.failures);
    const about = { solver: solver.name, solverSoftware: solver.software, seed: settings.seed };
    print(options.json, { ...about, ...result }, () => describeHunt(result, solver.name, options.out));
  }
  exitOnSignals(() => report({ ...hunter.resultIfStopped, interrupted: true }));

  try {
    await hunter.hunt();
  } catch (error) {
    // A solver may stop loading in the middle of a hunt, as when its file is edited.
    keep(hunter.resultIfStopped.failures);
    throw error;
  } finally {
    stop();
    await runner.close();
  }
  const { result } = hunter;
  if (result.trials < settings.trials && settings.seconds === Infinity)
    note('The hunt ended early: every further problem would have had a known cause.');
  report(result);
  if (!result.passed) process.exitCode = 1;
}

async function runHunt(options: Options): Promise<void> {
  if (options.solver.length > 1)
    throw fieldError('--solver', 'is given more than once, but a hunt takes one solver.', 'invalid-argument');
  const settings = settingsFrom(options);
  const [solver] = chooseSolvers(options.solver);
  if (options.out === undefined) return huntWith(solver, settings, options);
  return owningFolder(options.out, settings, (files) => huntWith(solver, settings, options, files));
}

function describeFeature(name: FeatureName): [string, string] {
  const { words, implies } = FEATURES[name];
  return [`  ${name}`, implies ? `${words} (implies ${implies})` : words];
}

export function addHunt(program: Command): void {
  const command = program
    .command('hunt')
    .description("search for a solver's bugs, and shrink each to a few variables");
  addSolverOptions(command)
    .option(
      '--trials <count>',
      'how many random problems to try (default: 1000, or no limit with --seconds)',
      toCount,
    )
    .option('--seconds <seconds>', 'try no more problems after this time', toNumber)
    .option('--seed <number>', 'the same seed gives the same hunt (default: 1)', toNumber)
    .option('--out <folder>', 'write each failure there as a spec, Python and C, and all of them as a suite')
    .option('--without <features>', 'leave out these of the features below, separated by commas', toFeatures)
    .addOption(
      new Option(
        '--least-squares [form]',
        'draw only sums of squares, or only those of a narrower form',
      ).choices(FITS),
    )
    .option('--derivative-free', 'loosen the default tolerances, for a solver that uses no gradient')
    .option('--stays-inside', 'count a call outside the box as a failure')
    .option('--time-limit <seconds>', 'the most time for a run (default: 5)', toNumber)
    .option('--max-evaluations <count>', 'the most evaluations for a run (default: 10000)', toCount)
    .option('--verbose', 'show what the solver prints');
  const features = formatFacts(FEATURE_NAMES.map(describeFeature));
  addToleranceOptions(command)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      `\nFeatures:\n${features}\n\nLeaving out a feature also leaves out those that imply it.\nThe status is 1 if anything was found, or if the hunt is inconclusive.\n${examples(
        'boxgen hunt --solver ./mine.mjs --out found',
        'boxgen hunt --solver scipy:TNC --seconds 60 --without start-outside,nan-outside',
        'boxgen hunt --solver scipy:bvls --least-squares linear',
        'boxgen hunt --solver "exec:python3 mine.py" --derivative-free --stays-inside',
      )}`,
    )
    .action(runHunt);
}
