// Which solver did best: the one that succeeds most often, and of several such the cheapest. docs/reports.md states the rules.
import { groupBy } from '../../core/support/group-by.js';
import { counted, grouped } from '../../core/support/wording.js';
import { succeeded, type Run } from '../run/types.js';
import { ALWAYS_MEASURED, costOf, wordsOf, type Terms } from './pairs/costs.js';
import type { RunTable } from './pairs/problems.js';
import { ratiosToBest, whereMeasured } from './profiles.js';
import { geometricMean } from './statistics/averages.js';

export interface Ranking {
  /** The best first. Equals keep their order. */
  names: string[];
  /** Which did best, and why. Absent for a single solver. */
  best?: string;
}

/** Solvers that one criterion does not tell apart, with their runs. */
interface Tier extends RunTable {
  score: number;
}

/** Means of the same ratios in another order differ in their last bits. */
const rounded = (ratio: number): number => Number(ratio.toPrecision(12));

/** The lowest score first. @param scoreOf takes a solver's place in the table */
function tiersOf({ solvers, problems }: RunTable, scoreOf: (s: number) => number): Tier[] {
  const tiers = [...groupBy([...solvers.keys()], scoreOf)].map(([score, places]) => ({
    score,
    solvers: places.map((s) => solvers[s]),
    problems: problems.map((problem) => places.map((s) => problem[s])),
  }));
  return tiers.sort((a, b) => a.score - b.score);
}

const countOf = ({ problems }: RunTable, s: number, holds: (run: Run) => boolean): number =>
  problems.filter((problem) => holds(problem[s])).length;

/** The score is the number of failures. */
const bySuccesses = (table: RunTable, { success }: Terms): Tier[] =>
  tiersOf(table, (s) => countOf(table, s, (run) => !succeeded(run, success)));

/** A solver must not gain from the problems on which it never gets there, which no mean can hold. */
function byNevers(table: RunTable, terms: Terms): Tier[] {
  const isNever = (run: Run): boolean => succeeded(run, terms.success) && costOf(run, terms) === Infinity;
  return tiersOf(table, (s) => countOf(table, s, isNever));
}

/** Over the problems on which all have the cost. So of two solvers, the first is the one that their ratio favours. */
function byMean({ solvers, problems }: RunTable, terms: Terms): Tier[] {
  const shared = problems.filter((problem) => ratiosToBest(problem, terms).every(Number.isFinite));
  const ratios = shared.map((problem) => ratiosToBest(problem, terms));
  const meanOf = (s: number): number => rounded(geometricMean(ratios.map((row) => row[s])) ?? 1);
  return tiersOf({ solvers, problems: shared }, meanOf);
}

/** How the cost orders solvers that succeed equally often. */
interface TieBreak {
  /** For each number of times that a solver never gets there, the tiers by the mean. */
  tiers: Tier[][];
  /** The solvers that have the cost nowhere. */
  unmeasured: string[];
}

function tieBreakOf(equals: RunTable, terms: Terms): TieBreak {
  const measured = whereMeasured(equals, terms);
  return {
    tiers: byNevers(measured, terms).map((tier) => byMean(tier, terms)),
    unmeasured: equals.solvers.filter((solver) => !measured.solvers.includes(solver)),
  };
}

const namesIn = (tiers: Tier[]): string[] => tiers.flatMap(({ solvers }) => solvers);
const orderOf = ({ tiers, unmeasured }: TieBreak): string[] => [...namesIn(tiers.flat()), ...unmeasured];

/** @param count the successes of each, in words */
function describeTie(tieBreak: TieBreak, count: string, { cost }: Terms): string {
  const { tiers, unmeasured } = tieBreak;
  const { noun, goal } = wordsOf(cost);
  const [best, ...others] = orderOf(tieBreak);
  const incomparable = (names: string[]): string =>
    `${names.join(', ')} did equally well by their successes (${count}), and cannot be compared by ${noun}.`;
  if (namesIn(tiers.flat()).length < 2) return incomparable([best, ...others]);

  const [[first, ...dearer], ...lessSteady] = tiers;
  const leftOut =
    unmeasured.length > 0 ? ` That leaves out ${unmeasured.join(', ')}, without this measure.` : '';
  if (first.solvers.length > 1) {
    if (first.problems.length === 0) return incomparable(first.solvers) + leftOut;
    return `${first.solvers.join(', ')} did equally well, by their successes (${count}) and by ${noun}.${leftOut}`;
  }

  const listed = (names: string[]): string =>
    names.length > 1 && names.length === others.length ? 'the others' : names.join(', ');
  const measure = ALWAYS_MEASURED.includes(cost) ? '' : ' and has that measure';
  const scope = `over the ${counted(first.problems.length, 'problem')} on which each succeeds${measure}`;
  const reasons = [
    lessSteady.length > 0 && `fails to ${goal} less often than ${listed(namesIn(lessSteady.flat()))}`,
    dearer.length > 0 &&
      `is ahead of ${listed(namesIn(dearer))} in the geometric mean of the ${noun}, ${scope}`,
  ];
  const equals = others.length === 1 ? `as does ${others[0]}` : `as do ${others.length} others`;
  return `${best} did best: it succeeds on ${count}, ${equals}. It ${reasons.filter(Boolean).join(', and ')}.${leftOut}`;
}

function describeBest([first, second]: Tier[], tieBreaks: TieBreak[], terms: Terms): string {
  const problems = first.problems.length;
  if (problems === 0) return 'No solver can be called best, since no problem was run by all of them.';
  if (first.score === problems)
    return `No solver succeeds on any of the ${counted(problems, 'problem')} that all have run.`;

  const count = `${grouped(problems - first.score)} of ${counted(problems, 'problem')}`;
  if (first.solvers.length > 1) return describeTie(tieBreaks[0], count, terms);
  const [next] = orderOf(tieBreaks[1]);
  return `${first.solvers[0]} did best: it succeeds on ${count}, and ${next}, the next, on ${grouped(problems - second.score)}.`;
}

export function rankingIn(table: RunTable, terms: Terms): Ranking {
  if (table.solvers.length < 2) return { names: table.solvers };
  const tiers = bySuccesses(table, terms);
  const tieBreaks = tiers.map((tier) => tieBreakOf(tier, terms));
  return { names: tieBreaks.flatMap(orderOf), best: describeBest(tiers, tieBreaks, terms) };
}
