import { readFileSync } from 'node:fs';
import type { Command } from 'commander';
import { succeeded } from '../../benchmark/run-types.js';
import { packageFile } from '../harness/package-files.js';
import { extensionOf, replaceFile } from '../../io/files.js';
import { readRuns } from '../../io/runs-file.js';
import { analyse, type Analysis } from '../report/analysis.js';
import { writeCsv } from '../report/csv.js';
import { writeHtml } from '../report/html.js';
import { factorTable, profilesTable, runsTable, summaryTable } from '../report/tables.js';
import { BoxgenError, fieldError } from '../../core/support/errors.js';
import { show } from '../../core/support/wording.js';
import { examples, formatTable, JSON_OPTION, print } from '../output.js';

interface Options {
  out?: string;
  csv?: string;
  profilesCsv?: string;
  by?: string;
  json?: boolean;
}

export const summaryOf = ({ runs, problems, solvers, factors, notes }: Analysis): object => ({
  runs: runs.length,
  problems,
  solvers,
  factors,
  notes,
});

export function describeAnalysis(analysis: Analysis): string {
  const failures = analysis.solvers
    .filter(({ runs, successes }) => successes < runs)
    .map(({ solver, outcomes }) => {
      const counts = Object.entries(outcomes).filter(
        ([outcome]) => !succeeded({ outcome: outcome as keyof typeof outcomes }),
      );
      const fault = analysis.runs.find(
        (run) => run.solver === solver && !succeeded(run) && !run.verdict && run.message,
      );
      return `${solver} failed: ${counts.map(([outcome, count]) => `${count} ${outcome}`).join(', ')}${fault ? `\n  for one: ${fault.message!.split('\n').at(-1)}` : ''}`;
    });
  return [formatTable(summaryTable(analysis)), ...failures, ...analysis.notes].join('\n');
}

function describeFactor({ factors }: Analysis, name: string): string {
  const found = factors.find(({ factor }) => factor === name);
  if (found) return formatTable(factorTable(found));
  throw fieldError(
    '--by',
    `must be a factor that varies in these runs (${factors.map(({ factor }) => factor).join(', ') || 'none does'}), but is ${show(name)}.`,
    'invalid-argument',
  );
}

/** This also keeps a slip of the hand from overwriting a result file. */
function checkExtension(option: string, path: string | undefined, allowed: string[]): void {
  if (path === undefined || allowed.includes(extensionOf(path))) return;
  throw fieldError(option, `must name a .${allowed[0]} file, but is ${show(path)}.`, 'invalid-argument');
}

export function addReport(program: Command): void {
  program
    .command('report')
    .description('summarise result files, merging them')
    .argument('<runs...>', 'result files of "boxgen bench"')
    .option('--out <file>', 'write a self-contained HTML page')
    .option('--csv <file>', 'write a row for each run')
    .option('--profiles-csv <file>', 'write the points of the profiles')
    .option('--by <factor>', 'also print success and cost by base, n, active, degenerate, h, start or seed')
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'boxgen report runs.jsonl --out report.html',
        'boxgen report shard-*.jsonl --by degenerate --csv runs.csv',
      ),
    )
    .action((paths: string[], { out, csv, profilesCsv, by, json }: Options) => {
      checkExtension('--out', out, ['html', 'htm']);
      checkExtension('--csv', csv, ['csv']);
      checkExtension('--profiles-csv', profilesCsv, ['csv']);
      const analysis = analyse(paths.flatMap((path) => readRuns(path)));
      if (analysis.runs.length === 0)
        throw new BoxgenError('invalid-file', `There are no runs in ${paths.join(', ')}.`);
      const text = [describeAnalysis(analysis), ...(by === undefined ? [] : [describeFactor(analysis, by)])];

      if (out)
        replaceFile(out, (write) =>
          writeHtml(analysis, readFileSync(packageFile('dist/report-charts.js'), 'utf8'), write),
        );
      if (csv) replaceFile(csv, (write) => writeCsv(runsTable(analysis), write));
      if (profilesCsv) replaceFile(profilesCsv, (write) => writeCsv(profilesTable(analysis), write));
      const written = [out, csv, profilesCsv].filter((path) => path !== undefined);
      print(json, { ...summaryOf(analysis), written }, () =>
        [...text, ...(written.length > 0 ? [`Wrote ${written.join(', ')}`] : [])].join('\n\n'),
      );
    });
}
