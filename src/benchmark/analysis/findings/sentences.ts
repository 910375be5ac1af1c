// Findings in words. Each sentence gives the counts that it rests on, and follows the solver's name.
import { brief, grouped } from '../../../core/support/wording.js';
import type { Success } from '../../run/types.js';
import type { Factor, Level } from '../factors/factors.js';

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

/** How the evaluations at `level` compare with those at `other`, in pairs of problems that are otherwise equal. */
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
  solved: 'the known solution',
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

const VERBS = {
  fails: 'fails',
  'other-stationary-point': 'ends at another stationary point',
  'newly-fails': 'newly fails',
  loses: 'takes more evaluations than the old',
};

function outOf({ hits, total }: Count): string {
  if (hits === 0) return `none of the ${grouped(total)}`;
  return hits === total ? `all ${grouped(total)}` : `${grouped(hits)} of ${grouped(total)}`;
}

export function mishapSentence(
  kind: keyof typeof VERBS,
  factor: Factor,
  { levels, here, elsewhere, isPartial }: Affliction,
): string {
  const scope = isPartial ? ', counting only problems that are otherwise alike' : '';
  return `${VERBS[kind]} on ${outOf(here)} ${problemsAt(factor, levels)}, and on ${outOf(elsewhere)} others${scope}.`;
}

export function slownessSentence(factor: Factor, slowness: Slowness, success: Success): string {
  const { level, other, ratio, pairs, dearer } = slowness;
  const isShare = factor === 'active' || factor === 'degenerate';
  const slow = problemsAt(factor, [level]);
  const fast = isShare ? `with ${percent(other)}` : `on ${problemsAt(factor, [other])}`;
  const times = Number(ratio.toPrecision(2));
  const ending = success === 'solved' ? 'solved' : 'took to a stationary point';
  const evidence = `more in ${outOf({ hits: dearer, total: pairs })} pairs that it ${ending}`;
  return `takes a median of ${times} times as many evaluations on ${slow} as ${fast} (${evidence}).`;
}

/** Here the costs are themselves ratios, of a new solver's evaluations to an old one's. */
export function higherRatioSentence(
  factor: Factor,
  { level, other, ratio, pairs, dearer }: Slowness,
): string {
  const levels = `on ${problemsAt(factor, [level])} as on ${problemsAt(factor, [other])}`;
  const evidence = `higher in ${outOf({ hits: dearer, total: pairs })} matches`;
  return `The ratio of new to old evaluations is a median of ${Number(ratio.toPrecision(2))} times as high ${levels} (${evidence}).`;
}

export function ratioWithInterval(ratio: number, interval: [number, number] | null): string {
  const [mean, low, high] = [ratio, ...(interval ?? [])].map((value) => brief(value, 3));
  const basis = interval ? `geometric mean; 95% interval ${low} to ${high}` : 'on one problem';
  return `${mean} times the evaluations (${basis})`;
}
