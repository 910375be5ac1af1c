// Two solvers, or two versions of one, compared problem by problem. docs/reports.md states the rules.
import * as v from 'valibot';
import type { CompleteSpec } from '../../../core/spec/types.js';
import { BoxgenError, fieldError } from '../../../core/support/errors.js';
import { groupBy } from '../../../core/support/group-by.js';
import { isObject, validate } from '../../../core/support/validate.js';
import { show } from '../../../core/support/wording.js';
import { headingsOf } from '../../naming/headings.js';
import { limitsKey, problemKey } from '../../run/identity.js';
import { succeeded, type Run } from '../../run/types.js';
import { currentRuns } from '../../run/variants.js';
import { geometricMean, geometricMeanInterval } from '../statistics/averages.js';
import {
  aboveZero,
  checkCost,
  costOf,
  termsOfOrder,
  termsIn,
  usesSecondOrder,
  type CostOptions,
  type Terms,
} from './costs.js';
import { baseKey, solversOf } from './problems.js';

/** Two runs of one problem, under the same budget and tolerances. */
export interface Pair {
  /** A name that no other problem of the comparison has. */
  problem: string;
  old: Run;
  new: Run;
  /** The new run's cost over the old one's. Null unless both succeeded, and have that cost. */
  ratio: number | null;
}

export interface UnpairedRun {
  problem: string;
  side: 'old' | 'new';
  /** The other side has no run of the problem, or has one only under another budget or other tolerances. */
  reason: 'missing' | 'other-settings';
  run: Run;
}

export interface Comparison extends Terms {
  pairs: Pair[];
  newlyFailed: Pair[];
  newlySolved: Pair[];
  /** Of the pairs with a ratio, those in which the new run cost less, more, or as much. */
  wins: number;
  losses: number;
  ties: number;
  /** The geometric mean of the pairs' ratios. Above 1, the new runs cost more. Null if no pair has a ratio. */
  ratio: number | null;
  /** Its 95% confidence interval, clustered by base if there are several. Null with fewer than two ratios. */
  interval: [low: number, high: number] | null;
  /** How many bases the ratios are on. */
  bases: number;
  /** Present if the cost is the evaluations, and only one side uses second derivatives. `ratio` is the mean without them. */
  firstOrder?: { secondOrderSide: 'old' | 'new'; ratio: number };
  /** The pairs with a ratio above 1, the worst first. */
  regressions: Pair[];
  unpaired: UnpairedRun[];
}

function ratioOf(before: number | undefined, after: number | undefined, { cost }: Terms): number | null {
  const [old, recent] = aboveZero([before ?? Infinity, after ?? Infinity], cost);
  return Number.isFinite(old) && Number.isFinite(recent) ? recent / old : null;
}

export const ratiosOf = (pairs: Pair[]): number[] => pairs.flatMap(({ ratio }) => ratio ?? []);

/** One side's runs of a problem: one for each budget and tolerances, in the order in which those first came. */
type BySettings = Run[];
type Sides = Record<UnpairedRun['side'], BySettings>;

const placeOfLike = (run: Run, others: BySettings): number =>
  others.findIndex((other) => limitsKey(other) === limitsKey(run));

/** In an order that does not depend on how the runs were made. Of repeated runs, the last counts. */
function byProblem(oldRuns: readonly Run[], newRuns: readonly Run[]): Sides[] {
  const problems = new Map<string, Sides>();
  function add(side: keyof Sides, run: Run): void {
    const key = problemKey(run);
    if (!problems.has(key)) problems.set(key, { old: [], new: [] });
    const sides = problems.get(key)!;
    const place = placeOfLike(run, sides[side]);
    sides[side] = place < 0 ? sides[side].concat(run) : sides[side].with(place, run);
  }
  for (const run of oldRuns) add('old', run);
  for (const run of newRuns) add('new', run);
  return [...problems.keys()].sort().map((key) => problems.get(key)!);
}

/** A problem makes one pair at most, so that none counts twice. */
function pairOf(sides: Sides, problem: string, terms: Terms): Pair | undefined {
  const after = sides.new.findLast((run) => placeOfLike(run, sides.old) >= 0);
  if (!after) return undefined;
  const before = sides.old[placeOfLike(after, sides.old)];
  const bothSucceeded = succeeded(before, terms.success) && succeeded(after, terms.success);
  return {
    problem,
    old: before,
    new: after,
    ratio: bothSucceeded ? ratioOf(costOf(before, terms), costOf(after, terms), terms) : null,
  };
}

function firstOrderOf(compared: Pair[], terms: Terms): Comparison['firstOrder'] {
  const users = (['old', 'new'] as const).filter((side) =>
    compared.some((pair) => usesSecondOrder(pair[side])),
  );
  if (terms.cost !== 'evaluations' || users.length !== 1) return undefined;
  const firstOrder = termsOfOrder('first', terms);
  const ratios = compared.map((pair) =>
    ratioOf(costOf(pair.old, firstOrder), costOf(pair.new, firstOrder), terms)!,
  );
  return { secondOrderSide: users[0], ratio: geometricMean(ratios)! };
}

function unpairedOf(sides: Sides, problem: string): UnpairedRun[] {
  const reason = sides.old.length > 0 && sides.new.length > 0 ? 'other-settings' : 'missing';
  return (['old', 'new'] as const).flatMap((side) => {
    const run = sides[side].at(-1);
    return run ? [{ problem, side, reason, run }] : [];
  });
}

/**
 * As `compareRuns`, for runs that are known to be of one solver and version on each side. There may be no pair.
 * @param nameAll gives the problems their names. Telling them apart takes time, which mere counts do not need.
 */
export function pairRuns(
  oldRuns: readonly Run[],
  newRuns: readonly Run[],
  terms: Terms,
  nameAll: (specs: CompleteSpec[]) => string[] = (specs) => specs.map(() => ''),
): Comparison {
  const problems = byProblem(oldRuns, newRuns);
  const headings = nameAll(problems.map((sides) => (sides.new.at(-1) ?? sides.old.at(-1))!.spec));
  const pairs: Pair[] = [];
  const unpaired: UnpairedRun[] = [];
  problems.forEach((sides, k) => {
    const pair = pairOf(sides, headings[k], terms);
    if (pair) pairs.push(pair);
    else unpaired.push(...unpairedOf(sides, headings[k]));
  });

  const { success } = terms;
  const compared = pairs.filter(({ ratio }) => ratio !== null);
  const ratios = ratiosOf(compared);
  const byBase = [...groupBy(compared, (pair) => baseKey(pair.new.spec)).values()].map(ratiosOf);
  const regressions = pairs.filter(({ ratio }) => ratio !== null && ratio > 1);
  return {
    ...terms,
    pairs,
    newlyFailed: pairs.filter((pair) => succeeded(pair.old, success) && !succeeded(pair.new, success)),
    newlySolved: pairs.filter((pair) => !succeeded(pair.old, success) && succeeded(pair.new, success)),
    wins: ratios.filter((ratio) => ratio < 1).length,
    losses: regressions.length,
    ties: ratios.filter((ratio) => ratio === 1).length,
    ratio: geometricMean(ratios),
    interval: geometricMeanInterval(byBase.length > 1 ? byBase : ratios.map((ratio) => [ratio])),
    bases: byBase.length,
    firstOrder: firstOrderOf(compared, terms),
    regressions: regressions.sort((a, b) => b.ratio! - a.ratio!),
    unpaired,
  };
}

const isRun = (run: unknown): boolean =>
  isObject(run) && isObject(run.spec) && typeof run.outcome === 'string';
const runsSchema = v.array(v.custom(isRun, 'a run'), 'an array of runs');

function checkOneSolver(runs: readonly Run[], field: string): void {
  validate(runsSchema, runs, field, 'invalid-argument');
  const solvers = solversOf(runs);
  if (solvers.length === 1) return;
  const held = solvers.length === 0 ? 'is empty' : `holds those of ${solvers.map(show).join(', ')}`;
  throw fieldError(field, `must hold the runs of one solver, but ${held}.`, 'invalid-argument');
}

/**
 * Pairs two solvers' runs by their problem, budget and tolerances. On each side, only the version that ran last counts.
 * By default any stationary point is a success. Throws if nothing can be paired, so that no test passes for that reason.
 */
export function compareRuns(
  oldRuns: readonly Run[],
  newRuns: readonly Run[],
  options: CostOptions = {},
): Comparison {
  checkOneSolver(oldRuns, 'oldRuns');
  checkOneSolver(newRuns, 'newRuns');
  const terms = termsIn(options);
  checkCost(terms.cost, [...oldRuns, ...newRuns], 'options.cost');
  const comparison = pairRuns(currentRuns(oldRuns).runs, currentRuns(newRuns).runs, terms, headingsOf);
  if (comparison.pairs.length > 0) return comparison;

  const cause = comparison.unpaired.some(({ reason }) => reason === 'other-settings')
    ? 'The problems that both have run differ in their budgets or tolerances.'
    : 'They have no problem in common. Run both on the same suite.';
  throw new BoxgenError('invalid-argument', `The old and the new runs cannot be paired. ${cause}`);
}
