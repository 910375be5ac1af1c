// The figures and tables that `report --out` writes for a paper, each known by the name that --part takes.
import { byFactor, type Analysis } from '../../../benchmark/analysis/analysis.js';
import { ENDS_AT } from '../../../benchmark/analysis/findings/sentences.js';
import { settingsOf } from '../../../benchmark/analysis/settings.js';
import type { Success } from '../../../benchmark/run/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { show } from '../../../core/support/wording.js';
import type { Draw } from '../figures/drawing.js';
import { profileFiguresOf } from '../page-data/page-data.js';
import { latexTable } from '../tables/latex.js';
import { factorTable, rivalsTable, summaryTable } from '../tables/tables.js';

type Parts<Part> = Map<string, () => Part>;

function chosen<Part>(parts: Parts<Part>, name: string, kind: string): Part {
  const make = parts.get(name);
  if (make) return make();
  const names = [...parts.keys()].join(', ');
  throw fieldError(
    '--part',
    `must be one of these runs' ${kind} (${names}), but is ${show(name)}.`,
    'invalid-argument',
  );
}

/** Those that the report has found, and the one that --by names. */
function breakdownsOf({ factors, runs, success }: Analysis, by?: string): Analysis['factors'] {
  return by === undefined ? factors : [...factors, byFactor(by, runs, success)];
}

export const mediansNote = ({ success }: Analysis): string =>
  `Medians are over the runs that end at ${ENDS_AT[success]}.`;

export function summaryLatex(analysis: Analysis): string {
  const settings = settingsOf(analysis.runs).map((setting) => setting.join(': '));
  const comments = [mediansNote(analysis), ...settings, ...analysis.notes];
  return latexTable(summaryTable(analysis), comments, analysis.timingWarning);
}

const RIVALS_NOTE =
  'The ratio is the geometric mean of the ratios of evaluations, where both succeed, with its 95% t interval.';

/** The summary then fits the text width of the class article. */
const narrowed = (table: string): string =>
  `\\begingroup\\small\\setlength{\\tabcolsep}{3pt}\\noindent\n${table.trimEnd()}%\n\\endgroup\n`;

export interface PartRequest {
  part?: string;
  /** The factor of --by. */
  by?: string;
}

/** One table, or else the summary, the pairs and the table of --by, one below the other. */
export function latexFile(analysis: Analysis, { part, by }: PartRequest): string {
  const tables: Parts<string> = new Map([['summary', () => summaryLatex(analysis)]]);
  if (analysis.comparisons.length > 0)
    tables.set('pairs', () => latexTable(rivalsTable(analysis), [RIVALS_NOTE]));
  const usual = [...tables.keys(), ...(by === undefined ? [] : [`by-${by}`])];
  for (const breakdown of breakdownsOf(analysis, by))
    tables.set(`by-${breakdown.factor}`, () => latexTable(factorTable(breakdown), [mediansNote(analysis)]));
  const names = part === undefined ? usual : [part];
  return names.map((name) => narrowed(chosen(tables, name, 'tables'))).join('\n\\bigskip\n\n');
}

/** @param dataSuccess what a run must end as to count in the data profiles, if anything */
export async function figureFile(
  analysis: Analysis,
  { part = 'evaluations', by }: PartRequest,
  dataSuccess?: Success,
): Promise<string> {
  // Plot is large, so only the commands that draw load it.
  const { factorChart, profileChart } = await import('../figures/plots.js');
  const { svgFile } = await import('../figures/svg-text.js');

  const figures: Parts<Draw> = new Map();
  const { performance = [], data = [] } = profileFiguresOf(analysis, dataSuccess);
  for (const set of performance) figures.set(set.measure, () => profileChart(set));
  for (const set of data) figures.set(`data-${set.measure}`, () => profileChart(set));
  if (figures.size === 0 && /^(evaluations|seconds|data-)/.test(part))
    throw fieldError(
      '--out',
      'cannot be a profile, since no problem was run by all solvers.',
      'invalid-argument',
    );

  const solvers = analysis.solvers.map(({ solver }) => solver);
  for (const breakdown of breakdownsOf(analysis, by))
    for (const measure of ['success', 'cost'] as const)
      figures.set(`${measure}-by-${breakdown.factor}`, () =>
        factorChart({ solvers, success: analysis.success }, breakdown, measure),
      );
  return svgFile(chosen(figures, part, 'figures'));
}
