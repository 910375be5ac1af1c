import type { Command } from 'commander';
import { stringify } from '../../io/json.js';
import { SPEC_TOO_LONG, unlessTooLong } from '../../io/spec-file.js';
import { formatOf, writeProblem } from '../../io/write-problem.js';
import type { Problem } from '../../core/problem/types.js';
import { FACTORS } from '../report/factors.js';
import { examples, formatFacts, JSON_OPTION, printText } from '../output.js';
import { Progress } from '../progress.js';
import { addSpecOptions, problemFrom } from '../spec-options.js';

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
    active.reduce((count, i) => count + +(multipliers[i] === 0), 0);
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

export function addGenerate(program: Command): void {
  const command = program
    .command('generate')
    .description('build a problem, summarise it, and write it to files')
    .option(
      '--out <file>',
      '.json, .npz, .mtx, .csv, .mps or .nl; may be repeated',
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option(...JSON_OPTION);
  addSpecOptions(command)
    .addHelpText(
      'after',
      examples(
        'boxgen generate genrose --n 1000 --active 0.5 --degenerate 0.2 --out spec.json',
        `boxgen generate --formula 'sum(i=1..n){ exp(x[i]) - i*x[i] }' --n 100 --out problem.nl`,
        'boxgen generate spec.json --seed 2 --out problem.npz',
        'boxgen generate --base quadratic --condition 1e4 --n 500 --h linear --out problem.mps',
      ),
    )
    .action((path: string | undefined, options: { out?: string[]; json?: boolean }) => {
      const written = options.out ?? [];
      written.forEach(formatOf);
      const problem = problemFrom(path, options);
      const {
        n,
        spec,
        solution: { value, residual, guarantee },
      } = problem;
      const warnings = [...problem.warnings, ...writeAll(written, problem)];
      const counts = countsOf(problem);
      const fixed = problem.partition.fixed.length;
      const fixedFacts: [string, number][] = fixed > 0 ? [['fixed', fixed]] : [];
      const base = FACTORS.base(spec);
      if (options.json) {
        const summary = { base, n, ...counts, fixed, value, residual, guarantee, warnings, written, spec };
        process.stdout.write(`${summaryAsJson(summary)}\n`);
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
          ...warnings.map((warning): [string, string] => ['warning', warning]),
          ...written.map((file): [string, string] => ['wrote', file]),
        ]),
      );
    });
}
