import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { analyse } from '../../../benchmark/analysis/analysis.js';
import { tagOfSpec } from '../../../benchmark/naming/rerun.js';
import { readRuns } from '../../../io/runs/runs-file.js';
import { checkStarts } from '../../../benchmark/expect/starts.js';
import { budgetSchema } from '../../../benchmark/run/run.js';
import type { Run, Success } from '../../../benchmark/run/types.js';
import type { ExpandedSuite } from '../../../benchmark/suites/types.js';
import { tolerancesSchema } from '../../../core/judge/index.js';
import type { Threads } from '../../../core/problem/methods/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { validate } from '../../../core/support/validate.js';
import { counted, grouped } from '../../../core/support/wording.js';
import { bench, inShard, type BenchPlan } from '../../harness/bench.js';
import { chooseSolvers, type SolverRequest } from '../../harness/solver-choice.js';
import { shareCores } from '../../harness/system/threads.js';
import { successOption, SUITE_HELP } from '../../options/help.js';
import { addSolverOptions } from '../../options/solver.js';
import { loadSuite } from '../../options/suite.js';
import { addToleranceOptions, tolerancesGiven } from '../../options/tolerances.js';
import { examples, JSON_OPTION, toCount, toNumber, toThreads } from '../../options/values.js';
import { describeAnalysis, summaryOf } from '../../render/report/text.js';
import { exitOnSignals, note, print } from '../../terminal/output.js';
import { owningOutputs } from '../../terminal/own-outputs.js';
import { Progress, sayNowAndThen } from '../../terminal/progress.js';
import { asGateSees, describeFailures, failuresOf } from './failures.js';

export const USUAL_RESULT_FILE = 'runs.jsonl';

interface Options {
  suite: string;
  spec?: string;
  solver: SolverRequest[];
  check?: boolean;
  success?: Success;
  fresh?: boolean;
  reuse?: boolean;
  verbose?: boolean;
  out: string;
  jobs?: number;
  threads: Threads;
  shard?: BenchPlan['shard'];
  timeLimit?: number;
  maxEvaluations?: number;
  json?: boolean;
}

const STORED_PROBLEM = /^(.+)#([\da-f]+)$/s;

function toShard(text: string): BenchPlan['shard'] {
  const [, k, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(k >= 1 && k <= count))
    throw new InvalidArgumentError('It must be K/N with K from 1 to N, such as 1/4.');
  return { k, count };
}

/** A spec in JSON, or that of a stored run, as a rerun command names it. */
function specFrom(text: string): unknown {
  const [, file, tag] = STORED_PROBLEM.exec(text) ?? [];
  if (file !== undefined) {
    const run = readRuns(file).find(({ spec }) => tagOfSpec(spec) === tag);
    if (run) return run.spec;
    throw fieldError('--spec', `names a problem that is not in ${file}.`, 'invalid-argument');
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const cause = (error as Error).message;
    throw fieldError(
      '--spec',
      `must be a spec in JSON (${cause}). A file goes to --suite.`,
      'invalid-argument',
    );
  }
}

function suiteFrom(options: Options): ExpandedSuite {
  const suite = loadSuite(options.spec === undefined ? options.suite : [specFrom(options.spec)]);
  const {
    timeLimit: seconds = suite.budget.seconds,
    maxEvaluations: evaluations = suite.budget.evaluations,
  } = options;
  return {
    ...suite,
    budget: validate(budgetSchema, { seconds, evaluations }, 'budget', 'invalid-argument'),
    tolerances: validate(
      tolerancesSchema,
      { ...suite.tolerances, ...tolerancesGiven(options) },
      'tolerances',
      'invalid-argument',
    ),
  };
}

function noteSnapped(snapped: ExpandedSuite['snapped']): void {
  for (const size of new Set(snapped.map(({ requested }) => requested))) {
    note(
      `n = ${size} snaps to: ${snapped
        .filter(({ requested }) => requested === size)
        .map(({ base, n }) => `${base} ${n}`)
        .join(', ')}`,
    );
  }
}

/** Leaving by process.exit lets the pool kill its workers at once. */
function stopOnSignals({ out, fresh }: Options, say: (text: string) => void): void {
  const advice = fresh
    ? `The new runs are in ${out}. Without --fresh, the same command keeps the earlier runs of the rest.`
    : `The same command goes on from the runs in ${out}.`;
  exitOnSignals(() => say(`Stopped. ${advice}`));
}

/** Refuses a check that would pass whatever the solver did. */
function checkCanFail(
  { specs, tolerances }: ExpandedSuite,
  shard: BenchPlan['shard'],
  success?: Success,
): void {
  if (shard.k > specs.length)
    throw fieldError(
      '--check',
      `has nothing to check: the suite has ${counted(specs.length, 'problem')}, so shard ${shard.k}/${shard.count} is empty.`,
      'invalid-argument',
    );
  checkStarts(inShard(specs, shard), tolerances, success);
}

const describeCheck = (failed: number, all: number): string =>
  failed > 0
    ? `The check fails: ${grouped(failed)} of ${counted(all, 'run')} did not succeed.`
    : `The check passes: ${grouped(all)} of ${counted(all, 'run')} succeeded.`;

async function runBench(options: Options): Promise<void> {
  const { out, fresh, reuse, verbose = false, shard = { k: 1, count: 1 } } = options;
  const suite = suiteFrom(options);
  if (options.check) checkCanFail(suite, shard, options.success);
  const solvers = chooseSolvers(options.solver);
  const progress = new Progress();
  const say = (text: string): void => {
    progress.clear();
    note(text);
  };
  const cores = availableParallelism();
  const { jobs, threads } = shareCores(cores, options.jobs, options.threads);
  if (options.threads !== 'auto' && threads < options.threads)
    note(`--threads is lowered to ${threads}: there are ${cores} cores, for ${jobs} at a time.`);
  noteSnapped(suite.snapped);
  stopOnSignals(options, say);

  let state = 'starting';
  const stopSaying = sayNowAndThen(() => state, say);
  const plan: BenchPlan = {
    suite,
    solvers,
    shard,
    out,
    jobs,
    threads,
    fresh,
    reuse,
    onProgress(done, total) {
      state = `${done} of ${total} runs`;
      progress.show(done / Math.max(total, 1), state, true);
    },
    onNote: say,
    onOutput: verbose ? (solver, line) => say(`[${solver}] ${line.replaceAll('\t', '  ')}`) : undefined,
  };
  // Runs are only ever added, so the file that gave the problem may take them.
  const isResultFile = (input: string): boolean => options.spec?.startsWith(`${input}#`) === true;
  const { runs, resumed } = await owningOutputs([out], () => bench(plan), isResultFile).finally(() => {
    stopSaying();
    progress.clear();
  });

  const analysis = analyse(runs, { success: options.success });
  // A run from before may have chosen the same solver by another path.
  const withArgument = (run: Run): Run => ({
    ...run,
    solverArgument: solvers.find(({ name }) => name === run.solver)!.argument,
  });
  const failures = failuresOf(
    (options.check ? runs.map(asGateSees) : runs).map(withArgument),
    suite.specs,
    out,
    options.success,
  );
  const share = runs.length === 1 ? '' : `${resumed} of them `;
  const kept = resumed > 0 ? `, ${share}from before` : '';
  print(options.json, { out, resumed, snapped: suite.snapped, ...summaryOf(analysis), failures }, () =>
    [
      ...describeFailures(failures, verbose),
      describeAnalysis(analysis, { withExamples: false }),
      `${out} has ${runs.length === 1 ? 'this run' : `these ${runs.length} runs`}${kept}.`,
      ...(options.check ? [describeCheck(failures.length, runs.length)] : []),
    ].join('\n\n'),
  );
  if (options.check && failures.length > 0) process.exitCode = 1;
}

export function addBench(program: Command): void {
  const command = program
    .command('bench')
    .description('run solvers on a suite of problems, and judge their answers')
    .option('--suite <suite>', 'a suite file, or one of the suites below', 'quick')
    .addOption(
      new Option(
        '--spec <json>',
        'one problem, in place of a suite; or FILE#TAG, as in a rerun command',
      ).conflicts('suite'),
    );
  addSolverOptions(command, '; may be repeated')
    .option(
      '--out <file>',
      'the file that runs are added to; a run that is already there is not repeated unless the solver has changed',
      USUAL_RESULT_FILE,
    )
    .option('--check', 'end with status 1 if any run does not succeed')
    .addOption(successOption())
    .option('--fresh', 'do every run again, and add it to the file')
    .option('--verbose', 'show what solvers print, and list every failure')
    .option('--jobs <count>', 'runs at a time (default: the cores, divided by --threads)', toCount)
    .option(
      '--threads <count>',
      'threads that evaluate each large problem, or auto; at most the cores divided by --jobs',
      toThreads,
      1,
    )
    .option('--reuse', "keep a solver's process for its next run, which makes small runs much faster")
    .option('--shard <K/N>', 'do only the K-th of N parts of the suite', toShard)
    .option('--time-limit <seconds>', "the most time for a run (default: the suite's, or 60)", toNumber)
    .option(
      '--max-evaluations <count>',
      "the most evaluations for a run (default: the suite's, or 100000)",
      toCount,
    );
  addToleranceOptions(command)
    .option(...JSON_OPTION)
    .addHelpText('after', SUITE_HELP)
    .addHelpText(
      'after',
      examples(
        'boxgen bench --suite quick --solver spg --solver ./mine.mjs --out runs.jsonl',
        'boxgen bench --suite edge --solver ./mine.mjs --check',
        'boxgen bench --suite qp --solver scipy:L-BFGS-B --solver "mine=exec:python3 mine.py" --shard 1/4',
        'boxgen bench --suite unique --solver ./mine.mjs --option memory=5 --solver ./mine.mjs --option memory=20 --reuse',
      ),
    )
    .action(runBench);
}
