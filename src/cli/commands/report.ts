import { readFileSync } from 'node:fs';
import { InvalidArgumentError, type Command } from 'commander';
import { analyse, type Analysis } from '../../benchmark/analysis/analysis.js';
import { checkCost, type CostOptions } from '../../benchmark/analysis/pairs/costs.js';
import { BoxgenError } from '../../core/support/errors.js';
import { extensionOf } from '../../io/files/access.js';
import { targetOf } from '../../io/files/claims.js';
import { replaceFile, type Producer } from '../../io/files/replace-file.js';
import { readBriefRuns } from '../../io/runs/runs-file.js';
import { packageFile } from '../harness/system/package-files.js';
import { addCostOptions } from '../options/costs.js';
import { checkExtension, examples, JSON_OPTION } from '../options/values.js';
import { usualFigures } from '../render/page-data/profile-figures.js';
import { writeHtml } from '../render/report/page.js';
import { figureFile, latexFile } from '../render/report/paper.js';
import { summaryOf, describeAnalysis, describeFactor } from '../render/report/text.js';
import { writeCsv } from '../render/tables/csv.js';
import { latexWarning } from '../render/tables/latex-text.js';
import { profilesTable, runsTable } from '../render/tables/tables.js';
import { note, print } from '../terminal/output.js';
import { owningOutputs } from '../terminal/own-outputs.js';
import { expandPatterns } from '../terminal/patterns.js';

interface Output {
  path: string;
  /** Which figure or table. */
  part?: string;
}

interface Options extends CostOptions {
  out?: Output[];
  csv?: string;
  profilesCsv?: string;
  by?: string;
  json?: boolean;
}

/** The outputs, with a part for the last. */
function withPart(outputs: Output[] | undefined, part: string): Output[] {
  const last = outputs?.at(-1);
  if (!last || last.part !== undefined || !['svg', 'tex'].includes(extensionOf(last.path)))
    throw new InvalidArgumentError('It must come once, after the --out of a .svg or .tex file.');
  return outputs!.with(-1, { ...last, part });
}

const isPage = ({ path }: Output): boolean => extensionOf(path).startsWith('htm');

async function producerOf({ path, part }: Output, analysis: Analysis, { by }: Options): Promise<Producer> {
  const extension = extensionOf(path);
  if (isPage({ path })) {
    const script = readFileSync(packageFile('dist/report-charts.js'), 'utf8');
    return (write) => writeHtml(analysis, script, write);
  }
  const text =
    extension === 'tex' ? latexFile(analysis, { part, by }) : await figureFile(analysis, { part, by });
  const warning = extension === 'tex' && latexWarning(text);
  if (warning) note(`${path}: ${warning}`);
  return (write) => write(text);
}

/** Otherwise the later would silently replace the earlier. */
function checkOneUseOfEachFile({ out = [], csv, profilesCsv }: Options): void {
  const uses = [
    ...out.map(({ path, part }) => ({ path, use: part === undefined ? '--out' : `--part ${part}` })),
    { path: csv, use: '--csv' },
    { path: profilesCsv, use: '--profiles-csv' },
  ];
  const seen = new Map<string, string>();
  for (const { path, use } of uses) {
    if (path === undefined) continue;
    const earlier = seen.get(targetOf(path)) ?? use;
    if (earlier !== use)
      throw new BoxgenError(
        'invalid-argument',
        `${path} is named twice, for ${earlier} and for ${use}. Give each a file of its own.`,
      );
    seen.set(targetOf(path), use);
  }
}

async function runReport(paths: string[], options: Options): Promise<void> {
  const { out = [], csv, profilesCsv, by, success, cost, weights, json } = options;
  for (const { path } of out) checkExtension('--out', path, ['html', 'htm', 'svg', 'tex']);
  checkExtension('--csv', csv, ['csv']);
  checkExtension('--profiles-csv', profilesCsv, ['csv']);
  checkOneUseOfEachFile(options);
  // Data profiles need the histories too.
  const curves =
    profilesCsv !== undefined || out.some((output) => isPage(output) || output.part?.startsWith('data-'));
  const runs = expandPatterns(paths).flatMap((path) => readBriefRuns(path, { curves }).runs);
  const analysis = analyse(runs, { success, cost, weights });
  if (analysis.runs.length === 0)
    throw new BoxgenError('invalid-file', `There are no runs in ${paths.join(', ')}.`);
  checkCost(analysis.cost, analysis.runs, '--cost');
  const text = [describeAnalysis(analysis), ...(by === undefined ? [] : [describeFactor(analysis, by)])];

  // A part that does not exist is refused before any file is written, so that make does not take one for up to date.
  const producers = await Promise.all(out.map((output) => producerOf(output, analysis, options)));
  if (csv) producers.push((write) => writeCsv(runsTable(analysis), write));
  if (profilesCsv) {
    const { performance, data, identification } = usualFigures(analysis);
    const sets = [...performance, ...data, ...identification];
    producers.push((write) => writeCsv(profilesTable(sets), write));
  }
  const written = [...out.map(({ path }) => path), csv, profilesCsv].filter((path) => path !== undefined);
  await owningOutputs(written, () => written.forEach((path, k) => replaceFile(path, producers[k])));
  print(json, { ...summaryOf(analysis), written }, () =>
    [...text, ...(written.length > 0 ? [`Wrote ${written.join(', ')}`] : [])].join('\n\n'),
  );
}

export function addReport(program: Command): void {
  const command: Command = program.command('report');
  command
    .description('turn the results of bench into a summary, a page, figures or tables')
    .argument('<runs...>', 'result files of "boxgen bench"')
    .option(
      '--out <file>',
      'write a page (.html), a figure (.svg) or LaTeX tables (.tex); may be repeated',
      (path: string, earlier: Output[] = []) => [...earlier, { path }],
    )
    .option(
      '--part <name>',
      'what the --out before it holds. Figures: the profile by any cost (default: that of --cost), a data profile such as data-1e-5, identification, identification-degenerate, success-by-FACTOR, cost-by-FACTOR. Tables: summary, pairs, by-FACTOR',
      (part: string) => {
        command.setOptionValue('out', withPart(command.opts<Options>().out, part));
      },
    )
    .option('--csv <file>', 'write a table with a row for each run')
    .option('--profiles-csv <file>', 'write the points of the profiles')
    .option(
      '--by <factor>',
      'also print success and cost by base, n, active, degenerate, h, start, seed, or a field such as transform.warp',
    );
  addCostOptions(command)
    .option(...JSON_OPTION)
    .addHelpText(
      'after',
      examples(
        'boxgen report runs.jsonl --out report.html',
        'boxgen report runs.jsonl --out profile.svg --out tables.tex --out cost.svg --part cost-by-n',
        'boxgen report runs.jsonl --cost iterations --by degenerate',
        'boxgen report shard-*.jsonl --by degenerate --csv runs.csv',
      ),
    )
    .action(runReport);
}
