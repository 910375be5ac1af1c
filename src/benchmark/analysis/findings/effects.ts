// The tests of whether a factor has an effect, on runs that are matched in all else. docs/reports.md states the rules.
import { groupBy } from '../../../core/support/group-by.js';
import type { Run } from '../../run/types.js';
import { compareLevels, levelOf, type Factor, type Level } from '../factors/factors.js';
import { median } from '../statistics/averages.js';
import { chanceOfAtLeast } from '../statistics/distributions.js';
import type { Affliction, Count, Slowness } from './sentences.js';

/** The most that the chance may be of any finding about a solver on which no factor has an effect. */
export const RISK = 0.05;

export interface Study {
  factor: Factor;
  /** In each, only the factor varies. */
  groups: Run[][];
  /** This test's share of RISK. */
  risk: number;
}

type Suffers = (run: Run) => boolean;

/** The levels with more mishaps than they would get if each group's mishaps fell on its runs at random. */
function worseThanChance({ factor, groups, risk }: Study, suffers: Suffers): Level[] {
  const trials = groups.flatMap((group) => {
    const chance = group.filter(suffers).length / group.length;
    return group.map((run) => ({ level: levelOf(factor, run), hit: suffers(run), chance }));
  });
  const byLevel = groupBy(trials, ({ level }) => level);
  const afflicted = [...byLevel].filter(([, own]) => {
    // A group in which all runs fare alike tells nothing.
    const telling = own.filter(({ chance }) => chance > 0 && chance < 1);
    const hits = telling.filter(({ hit }) => hit).length;
    const expected = telling.reduce((sum, { chance }) => sum + chance, 0);
    return chanceOfAtLeast(hits, telling.length, expected) <= risk / byLevel.size;
  });
  return afflicted.map(([level]) => level);
}

/** Where most levels suffer, none stands out from the mean, but each still does from one that is spared. */
function afflictedLevels(study: Study, suffers: Suffers): Level[] {
  const levels = new Set(study.groups.flat().map((run) => levelOf(study.factor, run)));
  if (levels.size <= 2) return worseThanChance(study, suffers);
  const halved = { ...study, risk: study.risk / 2 };
  const worseThanAnother = slownessesIn(halved, (run) => (suffers(run) ? 2 : 1)).map(({ level }) => level);
  return [...new Set([...worseThanChance(halved, suffers), ...worseThanAnother])].sort(compareLevels);
}

/** @param runs the number of runs, matched or not */
export function afflictionIn(study: Study, suffers: Suffers, runs: number): Affliction | undefined {
  const levels = afflictedLevels(study, suffers);
  const isAfflicted = (run: Run): boolean => levels.includes(levelOf(study.factor, run));
  const compared = study.groups
    .filter((group) => group.some(isAfflicted) && !group.every(isAfflicted))
    .flat();
  const count = (some: Run[]): Count => ({ hits: some.filter(suffers).length, total: some.length });
  const here = count(compared.filter(isAfflicted));
  const elsewhere = count(compared.filter((run) => !isAfflicted(run)));
  // Groups of unequal size can make the totals point the other way, and the totals are what is shown.
  if (here.hits * elsewhere.total <= elsewhere.hits * here.total) return undefined;
  return { levels, here, elsewhere, isPartial: compared.length < runs };
}

/** Null for a run that has none. */
type CostOf = (run: Run) => number | null;

/** For each ordered pair of levels, the ratio of costs in every group where both runs have one. */
function costRatios({ factor, groups }: Study, costOf: CostOf): Slowness[] {
  const pairs = groups.flatMap((group) => {
    const costed = group.filter((run) => costOf(run) !== null);
    const costs = [...new Map(costed.map((run) => [levelOf(factor, run), costOf(run)!]))];
    return costs.flatMap(([level, cost]) =>
      costs
        .filter(([other]) => other !== level)
        .map(([other, otherCost]) => ({ level, other, ratio: cost / otherCost })),
    );
  });
  return [...groupBy(pairs, ({ level, other }) => `${level} ${other}`).values()].map((alike) => ({
    level: alike[0].level,
    other: alike[0].other,
    ratio: median(alike.map(({ ratio }) => ratio))!,
    pairs: alike.length,
    dearer: alike.filter(({ ratio }) => ratio > 1).length,
    cheaper: alike.filter(({ ratio }) => ratio < 1).length,
  }));
}

/** The slowdowns that pass a sign test, the largest first. */
export function slownessesIn(study: Study, costOf: CostOf): Slowness[] {
  const candidates = costRatios(study, costOf);
  const isSteady = ({ dearer, cheaper }: Slowness): boolean =>
    chanceOfAtLeast(dearer, dearer + cheaper, (dearer + cheaper) / 2) <= study.risk / candidates.length;
  return candidates.filter(isSteady).sort((a, b) => b.ratio - a.ratio);
}
