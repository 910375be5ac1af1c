// The figures and tables that `report --out` writes for a paper, each known by the name that --part takes.
import { byFactor, type Analysis } from '../../../benchmark/analysis/analysis.js';
import type { Breakdown } from '../../../benchmark/analysis/breakdown.js';
import {
  costsIn,
  describeWeights,
  hasUsualWeights,
  IDENTIFICATION,
  shortNameOf,
  wordsOf,
} from '../../../benchmark/analysis/pairs/costs.js';
import { settingsOf } from '../../../benchmark/analysis/settings.js';
import { ACCURACIES } from '../../../benchmark/run/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { show } from '../../../core/support/wording.js';
import type { Draw } from '../figures/drawing.js';
import { costFigure, describeMedians, successFigure } from '../page-data/factor-figures.js';
import {
  dataFigure,
  identificationFigure,
  isDrawable,
  performanceFigure,
  thinned,
  type ProfileFigure,
} from '../page-data/profile-figures.js';
import { latexTable } from '../tables/latex.js';
import { factorTable, rivalsTable, summaryTable } from '../tables/tables.js';
import { mediansNote } from './text.js';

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
const breakdownsOf = (analysis: Analysis, by?: string): Breakdown[] =>
  by === undefined ? analysis.factors : [...analysis.factors, byFactor(by, analysis)];

/** What must be printed with a table, since its numbers would mislead without it. */
function footnoteOf(analysis: Analysis, ...more: (string | undefined)[]): string {
  return [hasUsualWeights(analysis) ? '' : describeWeights(analysis), ...more].filter(Boolean).join(' ');
}

export function summaryLatex(analysis: Analysis): string {
  const settings = settingsOf(analysis.runs, analysis).map((setting) => setting.join(': '));
  const comments = [mediansNote(analysis), ...settings, ...analysis.notes];
  return latexTable(summaryTable(analysis), comments, footnoteOf(analysis, analysis.timingWarning));
}

function rivalsLatex(analysis: Analysis): string {
  const note =
    `The ratio is the geometric mean of the ratios of ${wordsOf(analysis.cost).noun}, where both succeed. ` +
    'Its 95% t interval is clustered by base, if there are several.';
  return latexTable(rivalsTable(analysis), [note, describeWeights(analysis)], footnoteOf(analysis));
}

function factorLatex(analysis: Analysis, breakdown: Breakdown): string {
  const comments = [describeMedians(breakdown), describeWeights(analysis)];
  return latexTable(factorTable(analysis, breakdown), comments, footnoteOf(analysis));
}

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
  if (analysis.comparisons.length > 0) tables.set('pairs', () => rivalsLatex(analysis));
  const usual = [...tables.keys(), ...(by === undefined ? [] : [`by-${by}`])];
  for (const breakdown of breakdownsOf(analysis, by))
    tables.set(`by-${breakdown.factor}`, () => factorLatex(analysis, breakdown));
  const names = part === undefined ? usual : [part];
  return names.map((name) => narrowed(chosen(tables, name, 'tables'))).join('\n\\bigskip\n\n');
}

const IDENTIFICATION_PARTS = ['identification', 'identification-degenerate'];

function profilesOf(analysis: Analysis): Parts<ProfileFigure> {
  const costs = costsIn(analysis.runs);
  const profiles: Parts<ProfileFigure> = new Map();
  for (const cost of costs) profiles.set(shortNameOf(cost), () => performanceFigure(analysis, cost));
  for (const tau of ACCURACIES) profiles.set(`data-${tau.toExponential()}`, () => dataFigure(analysis, tau));
  IDENTIFICATION.forEach((cost, k) => {
    if (costs.includes(cost))
      profiles.set(IDENTIFICATION_PARTS[k], () => identificationFigure(analysis, cost));
  });
  return profiles;
}

function checkDrawable(figure: ProfileFigure, { table }: Analysis): ProfileFigure {
  if (isDrawable(figure)) return figure;
  const cause = table.problems.length === 0 ? 'was run by all solvers' : 'has that measure for all solvers';
  throw fieldError('--out', `cannot be a profile, since no problem ${cause}.`, 'invalid-argument');
}

export async function figureFile(analysis: Analysis, { part, by }: PartRequest): Promise<string> {
  // Plot is large, so only the commands that draw load it.
  const { factorChart, profileChart } = await import('../figures/plots.js');
  const { svgFile } = await import('../figures/svg-text.js');

  const figures: Parts<Draw> = new Map();
  for (const [name, make] of profilesOf(analysis))
    figures.set(name, () => profileChart(thinned(checkDrawable(make(), analysis)), analysis.table.solvers));
  for (const breakdown of breakdownsOf(analysis, by)) {
    figures.set(`success-by-${breakdown.factor}`, () => factorChart(successFigure(analysis, breakdown)));
    figures.set(`cost-by-${breakdown.factor}`, () => factorChart(costFigure(analysis, breakdown)));
  }
  return svgFile(chosen(figures, part ?? shortNameOf(analysis.cost), 'figures'));
}
