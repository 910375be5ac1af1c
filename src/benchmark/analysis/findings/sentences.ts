// Findings in words. Each sentence gives the counts that it rests on, and follows the solver's name.
import { brief, grouped } from '../../../core/support/wording.js';
import type { Success } from '../../run/types.js';
import type { Factor, Level } from '../factors/factors.js';
import type { Comparison } from '../pairs/compare.js';
import { wordsOf, type Cost, type Terms } from '../pairs/costs.js';

export interface Count {
  hits: number;
  total: number;
}

/** The levels at which a mishap is common, and how often it happens there and in the runs that are matched with those. */
export interface Affliction {
  levels: Level[];
  here: Count;
  elsewhere: Count;
  /** Whether some runs have no match. */
  isPartial: boolean;
}

/** How the costs at `level` compare with those at `other`, in pairs of problems that are otherwise equal. */
export interface Slowness {
  level: Level;
  other: Level;
  /** The median over the pairs. */
  ratio: number;
  pairs: number;
  dearer: number;
  cheaper: number;
}

export const ENDS_AT: Record<Success, string> = {
  solved: 'the known solution, or a stationary point below it',
  stationary: 'any stationary point',
};

const percent = (share: Level): string => `${Number((100 * Number(share)).toPrecision(3))}%`;

function either(levels: Level[]): string {
  return levels.length > 1 ? `${levels.slice(0, -1).join(', ')} or ${levels.at(-1)}` : String(levels[0]);
}

const PROBLEMS_AT: Record<Factor, (levels: Level[]) => string> = {
  start: (levels) => `${either(levels)} starts`,
  degenerate: (levels) => `problems with ${either(levels.map(percent))} of the active bounds degenerate`,
  active: (levels) => `problems with ${either(levels.map(percent))} of the variables on a bound`,
  h: (levels) => `problems with ${either(levels)} h-terms`,
  n: (levels) => `problems with n ≈ ${either(levels.map((n) => grouped(Number(n))))}`,
  base: (levels) => `problems built on ${either(levels)}`,
};

const problemsAt = (factor: Factor, levels: Level[]): string =>
  Object.hasOwn(PROBLEMS_AT, factor)
    ? PROBLEMS_AT[factor](levels)
    : `problems with ${factor} ${either(levels)}`;

export const VERBS = {
  fails: 'fails',
  'other-stationary-point': 'ends at another stationary point',
  'newly-fails': 'newly fails',
};

function outOf({ hits, total }: Count): string {
  if (hits === 0) return `none of the ${grouped(total)}`;
  return hits === total ? `all ${grouped(total)}` : `${grouped(hits)} of ${grouped(total)}`;
}

export function mishapSentence(
  verb: string,
  factor: Factor,
  { levels, here, elsewhere, isPartial }: Affliction,
): string {
  const scope = isPartial ? ', counting only problems that are otherwise alike' : '';
  return `${verb} on ${outOf(here)} ${problemsAt(factor, levels)}, and on ${outOf(elsewhere)} others${scope}.`;
}

export function slownessSentence(factor: Factor, slowness: Slowness, { success, cost }: Terms): string {
  const { level, other, ratio, pairs, dearer } = slowness;
  const isShare = factor === 'active' || factor === 'degenerate';
  const slow = problemsAt(factor, [level]);
  const fast = isShare ? `with ${percent(other)}` : `on ${problemsAt(factor, [other])}`;
  const times = Number(ratio.toPrecision(2));
  const ending = success === 'solved' ? 'solved' : 'took to a stationary point';
  const evidence = `more in ${outOf({ hits: dearer, total: pairs })} pairs that it ${ending}`;
  const { verb, asMuch } = wordsOf(cost);
  return `${verb} a median of ${times} times ${asMuch} on ${slow} as ${fast} (${evidence}).`;
}

/** Here the costs are themselves ratios, of a new solver's cost to an old one's. */
export function higherRatioSentence(
  factor: Factor,
  { level, other, ratio, pairs, dearer }: Slowness,
  cost: Cost,
): string {
  const levels = `on ${problemsAt(factor, [level])} as on ${problemsAt(factor, [other])}`;
  const evidence = `higher in ${outOf({ hits: dearer, total: pairs })} matches`;
  return `The ratio of new to old ${wordsOf(cost).noun} is a median of ${Number(ratio.toPrecision(2))} times as high ${levels} (${evidence}).`;
}

/** Such as "takes 1.2 times the evaluations". */
export function timesTheCost(ratio: string, cost: Cost): string {
  const { verb, noun } = wordsOf(cost);
  return `${verb} ${ratio} times the ${noun}`;
}

export function ratioWithInterval({ ratio, interval, bases, cost, wins, losses }: Comparison): string {
  if (wins + losses === 0) return `ties on each problem, by the ${wordsOf(cost).noun}`;
  const [mean, low, high] = [ratio!, ...(interval ?? [])].map((value) => brief(value, 3));
  const over = bases > 1 ? `over ${grouped(bases)} bases` : 'on one base';
  const basis = interval ? `geometric mean; 95% interval ${low} to ${high}, ${over}` : 'on one problem';
  return `${timesTheCost(mean, cost)} (${basis})`;
}

/** A second derivative may cost far more than a gradient, or far less. */
export function firstOrderSentences(
  { firstOrder }: Comparison,
  names: Record<'old' | 'new', string>,
): string[] {
  if (!firstOrder) return [];
  const { secondOrderSide, ratio } = firstOrder;
  return [
    `Only ${names[secondOrderSide]} uses second derivatives. Without them, the ratio is ${brief(ratio, 3)}.`,
  ];
}
