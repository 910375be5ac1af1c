// A comparison in words, as plain text in a few shapes. The terminal, Markdown and the page each set it in their own way.
import { FACTORS } from '../../../benchmark/analysis/factors/factors.js';
import {
  ENDS_AT,
  firstOrderSentences,
  ratioWithInterval,
  timesTheCost,
} from '../../../benchmark/analysis/findings/sentences.js';
import type { Pair, UnpairedRun } from '../../../benchmark/analysis/pairs/compare.js';
import {
  costOf,
  describeWeights,
  hasUsualWeights,
  wordsOf,
} from '../../../benchmark/analysis/pairs/costs.js';
import type { Side } from '../../../benchmark/analysis/pairs/sides.js';
import { costOnlyOn, type Review } from '../../../benchmark/analysis/review.js';
import { rerunCommand } from '../../../benchmark/naming/rerun.js';
import { canonical } from '../../../benchmark/run/identity.js';
import { reasonOf, type Run } from '../../../benchmark/run/types.js';
import { groupBy } from '../../../core/support/group-by.js';
import { brief, briefApart, counted, grouped } from '../../../core/support/wording.js';
import { threeDigits, type Table } from '../tables/tables.js';

export interface Entry {
  problem: string;
  text: string;
  /** The run to do again, or to open in the playground. */
  run?: Run;
  command?: string;
}

export interface Section {
  title: string;
  entries: Entry[];
  /** Says how many entries were left out, if any. */
  rest?: string;
}

export interface Outline {
  /** What got better, and what got worse. */
  changes: string[];
  /** That of the gate. */
  verdict: string;
  summary: string[];
  findings: string[];
  sections: Section[];
  tables: Table[];
}

function describeSide({ file, runs }: Side): string {
  const { solver, solverVersion, options } = runs.at(-1)!;
  const parts = [
    solver,
    solverVersion && `version ${solverVersion}`,
    options && `options ${canonical(options)}`,
  ];
  return `${parts.filter(Boolean).join(', ')}, in ${file}`;
}

const SIDES = { old: 'the old solver', new: 'the new solver' };
const MOST_BASES_NAMED = 6;

function describeBases(pairs: Pair[]): string {
  const bases = [...new Set(pairs.map((pair) => FACTORS.base(pair.new.spec)))].sort();
  return bases.length > MOST_BASES_NAMED ? `${grouped(bases.length)} bases` : bases.join(', ');
}

const UNPAIRED_CAUSES: Record<string, string> = {
  old: 'only the old solver has run',
  new: 'only the new solver has run',
  'other-settings': 'ran under different budgets or tolerances',
};

const causeOf = ({ side, reason }: UnpairedRun): string =>
  UNPAIRED_CAUSES[reason === 'missing' ? side : reason];

/** One run for each problem. */
const unpairedProblems = ({ unpaired }: Review): UnpairedRun[] =>
  unpaired.filter(({ side, reason }) => reason === 'missing' || side === 'new');

/** A verdict on some of the problems must not pass for one on all. */
function scopeOf(review: Review): string {
  const paired = review.pairs.length;
  const all = paired + unpairedProblems(review).length;
  return paired < all ? ` on ${grouped(paired)} of ${grouped(all)} problems` : '';
}

function changesOf(review: Review): string[] {
  const { newlySolved, newlyFailed, ratio, interval, cost } = review;
  const { noun, goal } = wordsOf(cost);
  const problems = (some: Pair[], what: string): string[] =>
    some.length > 0 ? [`${counted(some.length, 'problem')} ${what}`] : [];
  const better = [
    ...problems(newlySolved, 'newly solved'),
    ...problems(costOnlyOn('new', review), `on which only the old solver fails to ${goal}`),
  ];
  const worse = [
    ...problems(newlyFailed, 'newly failed'),
    ...problems(costOnlyOn('old', review), `on which it alone fails to ${goal}`),
  ];
  if (ratio !== null && brief(ratio, 12) !== '1') {
    const isSure = interval !== null && (interval[0] > 1 || interval[1] < 1);
    const doubt = isSure ? '' : ', though other problems might show otherwise';
    (ratio < 1 ? better : worse).push(`it ${timesTheCost(briefApart(ratio, 1, 3)[0], cost)}${doubt}`);
  }
  const line = (title: string, parts: string[]): string[] =>
    parts.length > 0 ? [`${title}: ${parts.join(', and ')}.`] : [];
  const lines = [...line('Better', better), ...line('Worse', worse)];
  if (lines.length > 0) return lines;
  return [`No change in the successes${ratio === null ? '' : `, or in the mean of the ${noun}`}.`];
}

/** What the plot of the ratios must say to stand alone. */
export function captionOf(review: Review): string[] {
  const { sides, pairs, cost } = review;
  const isWeighed = cost === 'evaluations' && !hasUsualWeights(review);
  return [
    `Old: ${describeSide(sides.old)}`,
    `New: ${describeSide(sides.new)}`,
    `${counted(pairs.length, 'problem')} on ${describeBases(pairs)}`,
    ...(isWeighed ? [describeWeights(review)] : []),
    ...firstOrderSentences(review, SIDES),
  ];
}

function summaryOf(review: Review): string[] {
  const { sides, success, pairs, newlyFailed, newlySolved, wins, losses, ties, ratio } = review;
  const { noun } = wordsOf(review.cost);
  const both = review.cost === 'evaluations' ? 'Both succeed' : 'Both succeed and have that measure';
  const unpaired = [...groupBy(unpairedProblems(review), causeOf)].map(
    ([cause, { length }]) => `${counted(length, 'problem')} that ${cause}`,
  );
  const costs = (): string[] => [
    `${both} on ${grouped(wins + losses + ties)}: ${counted(wins, 'win')}, ${grouped(losses)} ${losses === 1 ? 'loss' : 'losses'} and ${counted(ties, 'tie')} for the new solver, by ${noun}.`,
    `There it ${ratioWithInterval(review)}.`,
    ...firstOrderSentences(review, SIDES),
    ...(review.cost === 'evaluations' ? [describeWeights(review)] : []),
  ];
  return [
    `Old: ${describeSide(sides.old)}`,
    `New: ${describeSide(sides.new)}`,
    `${counted(pairs.length, 'problem')} paired: ${grouped(newlyFailed.length)} newly failed, ${grouped(newlySolved.length)} newly solved. A run succeeds if it ends at ${ENDS_AT[success]}.`,
    ...(ratio === null
      ? [`There is no problem on which ${both.toLowerCase()}, and so no ratio of ${noun}.`]
      : costs()),
    ...(unpaired.length > 0 ? [`Not paired: ${unpaired.join(', and ')}.`] : []),
    ...review.notes,
  ];
}

function outcomeOf(run: Run): string {
  const cause = run.explanation ?? reasonOf(run) ?? run.message?.split('\n')[0];
  return cause ? `${run.outcome}: ${cause}` : run.outcome;
}

const withRerun = ({ problem, new: run }: Pair, text: string, file: string): Entry => ({
  problem,
  text,
  run,
  command: rerunCommand(run, file),
});

function regressionEntry(pair: Pair, review: Review): Entry {
  const [before, after] = [pair.old, pair.new]
    .map((run) => costOf(run, review)!)
    .map((cost) => (Number.isInteger(cost) ? grouped(cost) : brief(cost, 3)));
  const text = `${threeDigits(pair.ratio)} times the ${wordsOf(review.cost).noun}, from ${before} to ${after}`;
  return withRerun(pair, text, review.sides.new.file);
}

function factorTables({ factors }: Review): Table[] {
  return factors.map(({ factor, rows }) => ({
    head: [factor, 'pairs', 'newly failed', 'newly solved', 'wins', 'losses', 'mean ratio'],
    rows: rows.map((row) => [
      row.level,
      row.pairs,
      row.newlyFailed,
      row.newlySolved,
      row.wins,
      row.losses,
      threeDigits(row.ratio),
    ]),
  }));
}

/** @param most the entries that a section may have */
export function outlineOf(review: Review, most: number): Outline {
  function section<Item>(title: string, items: Item[], entryOf: (item: Item) => Entry): Section {
    const rest =
      items.length > most ? `... and ${grouped(items.length - most)} more. --json has them all.` : undefined;
    return { title, entries: items.slice(0, most).map(entryOf), rest };
  }
  const { file } = review.sides.new;
  const sections = [
    section('Newly failed', review.newlyFailed, (pair) => withRerun(pair, outcomeOf(pair.new), file)),
    section('Worst regressions', review.regressions, (pair) => regressionEntry(pair, review)),
    section('Newly solved', review.newlySolved, ({ problem, old }) => ({
      problem,
      text: `was ${old.outcome}`,
    })),
    section('Not paired', unpairedProblems(review), (run) => ({
      problem: run.problem,
      text: `a problem that ${causeOf(run)}`,
    })),
  ];
  const { objections, ratio, maxSlowdown } = review;
  const cost =
    ratio === null ? '' : `, and the mean ratio of ${wordsOf(review.cost).noun} is within ${maxSlowdown}`;
  return {
    changes: changesOf(review),
    verdict:
      objections.length > 0
        ? `The comparison fails${scopeOf(review)}: ${objections.join(', and ')}.`
        : `The comparison passes${scopeOf(review)}: no problem newly failed${cost}.`,
    summary: summaryOf(review),
    findings: review.findings.map(({ text }) => text),
    sections: sections.filter(({ entries }) => entries.length > 0),
    tables: factorTables(review),
  };
}
