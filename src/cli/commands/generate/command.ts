import type { Command } from 'commander';
import { FACTORS } from '../../../benchmark/analysis/factors/factors.js';
import { cutestNotes } from '../../../benchmark/cutest/notes.js';
import { errorInWords } from '../../../core/problem/layout/accuracy.js';
import type { Problem } from '../../../core/problem/methods/types.js';
import { BoxgenError } from '../../../core/support/errors.js';
import { extensionOf } from '../../../io/files/access.js';
import { stringify } from '../../../io/formats/json.js';
import { SPEC_TOO_LONG, unlessTooLong } from '../../../io/read/spec-file.js';
import { formatOf, writeProblem } from '../../../io/write/problem.js';
import { checkSuitePath, writeExpandedSuite } from '../../../io/write/suite.js';
import { problemFrom } from '../../options/problem.js';
import { addSpecOptions, fieldsGiven } from '../../options/spec.js';
import { loadSuite } from '../../options/suite.js';
import { examples, JSON_OPTION, repeated } from '../../options/values.js';
import { formatFacts } from '../../render/tables/text.js';
import { print, printJson, printText } from '../../terminal/output.js';
import { owningOutputs } from '../../terminal/own-outputs.js';
import { Progress } from '../../terminal/progress.js';
import { cheapCondition } from './condition.js';

type Options = { out?: string[]; suite?: string; json?: boolean };
type Ends = Record<'lower' | 'upper', number>;

function countsOf({
  lower,
  upper,
  partition,
  solution,
}: Problem): Record<'bounds' | 'active' | 'degenerate', Ends> {
  const finite = (bounds: Float64Array): number =>
    bounds.reduce((count, bound) => count + +Number.isFinite(bound), 0);
  const zeros = (active: Int32Array, multipliers: Float64Array): number =>
    active.reduce((count, i) => count + +(multipliers[i] === 0 && lower[i] < upper[i]), 0);
  return {
    bounds: { lower: finite(lower), upper: finite(upper) },
    active: { lower: partition.lower.length, upper: partition.upper.length },
    degenerate: {
      lower: zeros(partition.lower, solution.lowerMultipliers),
      upper: zeros(partition.upper, solution.upperMultipliers),
    },
  };
}

function writeAll(paths: string[], problem: Problem): string[] {
  const progress = new Progress();
  try {
    return paths.flatMap((path, k) => {
      progress.show(k / paths.length, `writing ${path}`, problem.n >= 1e5);
      return writeProblem(path, problem).warnings;
    });
  } finally {
    progress.clear();
  }
}

/** A spec that holds a large matrix may be too long to print, and the rest is still wanted. */
function summaryAsJson(summary: { warnings: string[]; spec: unknown }): string {
  const warnings = [...summary.warnings, `The spec is not printed. It ${SPEC_TOO_LONG}`];
  return unlessTooLong(() => stringify(summary, 2)) ?? stringify({ ...summary, warnings, spec: null }, 2);
}

const closingFacts = (warnings: string[], written: string[]): [string, string][] => [
  ...warnings.map((warning): [string, string] => ['warning', warning]),
  ...written.map((file): [string, string] => ['wrote', file]),
];

async function generateSuite(path: string | undefined, options: Options): Promise<void> {
  const { suite, out: written = [], json } = options;
  if (path !== undefined || fieldsGiven(options).length > 0) {
    throw new BoxgenError(
      'invalid-argument',
      '--suite cannot be given together with a spec or its options. Put those into a suite file, as its "spec".',
    );
  }
  if (written.length === 0)
    throw new BoxgenError(
      'invalid-argument',
      '--suite needs a file to write, such as --out suite.py or --out suite.h.',
    );
  written.forEach(checkSuitePath);

  const expanded = loadSuite(suite);
  const problems = expanded.specs.length;
  const progress = new Progress();
  const showProgress = (fraction: number): void => progress.show(fraction, `building ${problems} problems`);
  const write = (): string[] => writeExpandedSuite(written, expanded, showProgress);
  const warnings = await owningOutputs(written, write).finally(() => progress.clear());
  print(json, { suite, problems, warnings, written }, () =>
    formatFacts([['problems', problems], ...closingFacts(warnings, written)]),
  );
}

async function generateProblem(path: string | undefined, options: Options): Promise<void> {
  const written = options.out ?? [];
  written.forEach(formatOf);
  const problem = problemFrom(path, options);
  const {
    n,
    spec,
    solution: { value, residual, error, guarantee },
  } = problem;
  const isSpecAgain = (input: string, output: string): boolean =>
    input === path && extensionOf(output) === 'json';
  const ofWriting = await owningOutputs(written, () => writeAll(written, problem), isSpecAgain);
  const warnings = [...problem.warnings, ...ofWriting];
  const notes = cutestNotes(problem);
  const counts = countsOf(problem);
  const fixed = problem.partition.fixed.length;
  const fixedFacts: [string, string][] = fixed > 0 ? [['fixed', `${fixed} of the active ones`]] : [];
  const condition = cheapCondition(problem);
  const conditionFacts: [string, string][] = condition
    ? [['condition', `about ${condition} on the free variables (an estimate)`]]
    : [];
  const base = FACTORS.base(spec);
  if (options.json) {
    const summary = {
      base,
      n,
      ...counts,
      fixed,
      value,
      residual,
      error,
      guarantee,
      condition: condition ?? null,
      notes,
      warnings,
      written,
      spec,
    };
    printJson(summaryAsJson(summary));
    return;
  }
  printText(
    formatFacts([
      ['base', base],
      ['n', n],
      ...Object.entries(counts).map(([name, { lower, upper }]): [string, string] => [
        name,
        `${lower + upper} (${lower} lower, ${upper} upper)`,
      ]),
      ...fixedFacts,
      ['f*', value],
      ['guarantee', guarantee],
      ['error', errorInWords(error)],
      ...conditionFacts,
      ...notes.map((text): [string, string] => ['note', text]),
      ...closingFacts(warnings, written),
    ]),
  );
}

export function addGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('build a problem, summarise it, and write it or a suite to files')
    .option(
      '--out <file>',
      'write the spec (.json), vectors (.npz, .csv), the Hessian or a linear fit (.mtx), a model for other solvers (.mps, .nl) or source code (.py, .h); may be repeated',
      repeated,
    )
    .option('--suite <suite>', 'write a whole suite, by its name or its file, as .py or .h')
    .option(...JSON_OPTION);
  addSpecOptions(command)
    .addHelpText(
      'after',
      examples(
        'boxgen generate genrose --n 1000 --active 0.5 --degenerate 0.2 --out spec.json',
        'boxgen generate TORSION1 --n 10000',
        `boxgen generate --formula 'sum(i=1..n){ exp(x[i]) - i*x[i] }' --n 100 --out problem.nl`,
        'boxgen generate spec.json --seed 2 --out problem.npz',
        'boxgen generate --base quadratic --condition 1e4 --n 500 --h linear --out problem.mps',
        'boxgen generate --suite edge --out edge.py --out edge.h',
      ),
    )
    .action((path: string | undefined, options: Options) =>
      options.suite === undefined ? generateProblem(path, options) : generateSuite(path, options),
    );
}
