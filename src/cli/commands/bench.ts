import { availableParallelism } from 'node:os';
import { InvalidArgumentError, type Command } from 'commander';
import { BUILT_IN_SUITES } from '../../benchmark/built-in-suites.js';
import { budgetSchema } from '../../benchmark/run.js';
import type { ExpandedSuite } from '../../benchmark/suite-types.js';
import { bench, type BenchPlan } from '../harness/bench.js';
import { chooseSolvers, NAMED_SOLVERS } from '../harness/solver-choice.js';
import { tolerancesSchema } from '../../core/problem/verify.js';
import { analyse } from '../report/analysis.js';
import { validate } from '../../core/support/validate.js';
import { examples, JSON_OPTION, note, print, toCount, toNumber } from '../output.js';
import { Progress } from '../progress.js';
import { loadSuite } from './load-suite.js';
import { describeAnalysis, summaryOf } from './report.js';
import { addToleranceOptions, tolerancesGiven } from './verify.js';

interface Options {
  suite: string;
  solver: string[];
  out: string;
  jobs: number;
  shard?: BenchPlan['shard'];
  timeLimit?: number;
  maxEvaluations?: number;
  json?: boolean;
}

function toShard(text: string): BenchPlan['shard'] {
  const [, k, count] = (/^(\d+)\/(\d+)$/.exec(text) ?? []).map(Number);
  if (!(k >= 1 && k <= count))
    throw new InvalidArgumentError('It must be K/N with K from 1 to N, such as 1/4.');
  return { k, count };
}

function suiteFrom(options: Options): ExpandedSuite {
  const suite = loadSuite(options.suite);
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

export function addBench(program: Command): void {
  const command = program
    .command('bench')
    .description('run solvers on a suite of problems, and judge their answers')
    .option('--suite <suite>', `a suite file, or ${Object.keys(BUILT_IN_SUITES).join(', ')}`, 'smoke')
    .requiredOption(
      '--solver <solver>',
      `a JavaScript module, exec:COMMAND, or ${NAMED_SOLVERS.join(', ')}; NAME= in front renames it; may be repeated`,
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .option('--out <file>', 'the result file; runs that it has already are not repeated', 'runs.jsonl')
    .option('--jobs <count>', 'runs at a time', toCount, availableParallelism())
    .option('--shard <K/N>', 'do only the K-th of N parts of the suite', toShard)
    .option('--time-limit <seconds>', "for each run (default: the suite's, or 60)", toNumber)
    .option('--max-evaluations <count>', "for each run (default: the suite's, or 100000)", toCount);
  addToleranceOptions(command)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'boxgen bench --suite smoke@2 --solver spg --solver ./mine.mjs --out runs.jsonl',
        'boxgen bench --suite qp@2 --solver scipy:L-BFGS-B --solver "mine=exec:python3 mine.py" --shard 1/4',
      ),
    )
    .action(async (options: Options) => {
      const { out, jobs, shard = { k: 1, count: 1 } } = options;
      const suite = suiteFrom(options);
      const solvers = chooseSolvers(options.solver);
      const progress = new Progress();
      noteSnapped(suite.snapped);
      // Leaving by process.exit lets the pool kill its workers at once.
      for (const [signal, status] of [
        ['SIGINT', 130],
        ['SIGTERM', 143],
      ] as const) {
        process.once(signal, () => {
          progress.clear();
          note(`Stopped. The same command goes on from the runs in ${out}.`);
          process.exit(status);
        });
      }
      const onProgress = (done: number, total: number): void =>
        progress.show(done / Math.max(total, 1), `${done} of ${total} runs`, true);
      const { runs, resumed } = await bench({ suite, solvers, shard, out, jobs, onProgress }).finally(() =>
        progress.clear(),
      );
      // Programs read the JSON, so it keeps the meaning of success that they were written for.
      const analysis = analyse(runs, options.json ? 'stationary' : 'solved');
      const kept = resumed > 0 ? `, ${resumed} of them from before` : '';
      print(
        options.json,
        { out, resumed, snapped: suite.snapped, ...summaryOf(analysis) },
        () => `${describeAnalysis(analysis)}\n\n${out} has these ${runs.length} runs${kept}.`,
      );
    });
}
