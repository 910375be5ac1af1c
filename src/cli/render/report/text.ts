// A report for the terminal, and for programs.
import { byFactor, countReasons, type Analysis } from '../../../benchmark/analysis/analysis.js';
import { ENDS_AT } from '../../../benchmark/analysis/findings/sentences.js';
import {
  describeFactorFindings,
  describeSituation,
} from '../../../benchmark/analysis/findings/situations.js';
import { describeWeights } from '../../../benchmark/analysis/pairs/costs.js';
import { succeeded, type Run } from '../../../benchmark/run/types.js';
import { fieldError } from '../../../core/support/errors.js';
import { grouped, show } from '../../../core/support/wording.js';
import { describeMedians } from '../page-data/factor-figures.js';
import { factorTable, summaryTable } from '../tables/tables.js';
import { formatTable } from '../tables/text.js';

export const summaryOf = ({
  success,
  cost,
  weights,
  best,
  runs,
  problems,
  solvers,
  factors,
  findings,
  comparisons,
  situations,
  notes,
}: Analysis): object => ({
  success,
  cost,
  weights,
  best,
  runs: runs.length,
  problems,
  solvers,
  factors,
  findings,
  comparisons,
  situations,
  notes,
});

export const mediansNote = (analysis: Analysis): string =>
  `Medians are over the runs that end at ${ENDS_AT[analysis.success]}. ${describeWeights(analysis)}`;

export const describeBudgetUse = ({ solver, atBudget, successes }: Analysis['solvers'][number]): string[] =>
  atBudget > 0
    ? [`${solver} used its whole budget on ${grouped(atBudget)} of its ${grouped(successes)} successes.`]
    : [];

const listed = (counts: [string, number][]): string =>
  counts.map(([name, count]) => `${count} ${name}`).join(', ');

function describeFailures({ solver, outcomes }: Analysis['solvers'][number], runs: Run[]): string[] {
  const failed = runs.filter((run) => !succeeded(run));
  if (failed.length === 0) return [];
  const counts = Object.entries(outcomes).filter(([outcome]) =>
    failed.some((run) => run.outcome === outcome),
  );
  const reasons = Object.entries(countReasons(failed));
  return [
    `${solver} failed: ${listed(counts)}`,
    ...(reasons.length > 0 ? [`  reasons: ${listed(reasons)}`] : []),
  ];
}

function examplesOfFailure(runs: Run[]): string[] {
  const failed = runs.filter((run) => !succeeded(run));
  const fault = failed.find((run) => !run.verdict && run.message);
  const explained = failed.find((run) => run.explanation);
  return [
    ...(explained ? [`  at one point: ${explained.explanation}`] : []),
    ...(fault ? [`  for one: ${fault.message!.split('\n').at(-1)}`] : []),
  ];
}

function describeOtherPoints(solver: string, runs: Run[]): string[] {
  const reasons = Object.entries(
    countReasons(runs.filter(({ outcome }) => outcome === 'other-stationary-point')),
  );
  return reasons.length > 0 ? [`${solver} ended at other stationary points: ${listed(reasons)}`] : [];
}

function describeFindings(
  { findings, comparisons, situations, runs, success }: Analysis,
  solver: string,
): string[] {
  const own = runs.filter((run) => run.solver === solver);
  const labels = situations.filter((situation) => situation.solver === solver).map(describeSituation);
  return [
    ...comparisons.filter((rivalry) => rivalry.solver === solver).map(({ text }) => text),
    ...describeFactorFindings(findings, own, success),
    ...(labels.length > 0 ? [`${solver} does not succeed in these situations:`] : []),
    ...labels.map((label) => `  ${label}`),
  ];
}

/** A bench has printed its failures already, and so wants no examples of them. */
export function describeAnalysis(
  analysis: Analysis,
  { withExamples = true }: { withExamples?: boolean } = {},
): string {
  const details = analysis.solvers.flatMap((summary) => {
    const runs = analysis.runs.filter(({ solver }) => solver === summary.solver);
    const examples = withExamples ? examplesOfFailure(runs) : [];
    return [
      ...describeFailures(summary, runs),
      ...examples,
      ...describeOtherPoints(summary.solver, runs),
      ...describeBudgetUse(summary),
    ];
  });
  const software = analysis.solvers.flatMap(({ solver, software }) =>
    software.length > 0 ? [`${solver} ran with ${software.join('; ')}.`] : [],
  );
  const summary = [
    formatTable(summaryTable(analysis)),
    mediansNote(analysis),
    ...software,
    ...details,
    ...analysis.notes,
  ];
  const findings = analysis.solvers.flatMap(({ solver }) => describeFindings(analysis, solver));
  if (analysis.best) findings.unshift(analysis.best);
  return [...summary, ...(findings.length > 0 ? ['', ...findings] : [])].join('\n');
}

export function describeFactor(analysis: Analysis, name: string): string {
  const { factors } = analysis;
  const found = byFactor(name, analysis);
  if (found.rows.length > 0) return `${formatTable(factorTable(analysis, found))}\n${describeMedians(found)}`;
  throw fieldError(
    '--by',
    `must be a factor that varies in these runs (${factors.map(({ factor }) => factor).join(', ') || 'none does'}), but is ${show(name)}.`,
    'invalid-argument',
  );
}
