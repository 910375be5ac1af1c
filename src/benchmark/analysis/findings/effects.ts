// The tests of whether a factor has an effect, on runs that are matched in all else. docs/reports.md states the rules.
import type { Run } from '../../run/types.js';
import { compareLevels, type Factor, type Level } from '../factors/factors.js';
import type { Member } from '../factors/matching.js';
import { median } from '../statistics/averages.js';
import { chanceOfAtLeast } from '../statistics/distributions.js';
import type { Affliction, Count, Slowness } from './sentences.js';

/** The most that the chance may be of any finding about a solver on which no factor has an effect. */
export const RISK = 0.05;

export interface Study {
  factor: Factor;
  /** In each, only the factor varies. */
  groups: Member[][];
  /** This test's share of RISK. */
  risk: number;
}

type Suffers = (run: Run) => boolean;

/** The levels with more mishaps than they would get if each group's mishaps fell on its runs at random. */
function worseThanChance({ groups, risk }: Study, suffers: Suffers): Level[] {
  const byLevel = new Map<Level, { trials: number; hits: number; expected: number }>();
  for (const group of groups) {
    const chance = group.filter(({ run }) => suffers(run)).length / group.length;
    for (const { run, level } of group) {
      if (!byLevel.has(level)) byLevel.set(level, { trials: 0, hits: 0, expected: 0 });
      // A group in which all runs fare alike tells nothing.
      if (chance === 0 || chance === 1) continue;
      const tally = byLevel.get(level)!;
      tally.trials++;
      tally.hits += Number(suffers(run));
      tally.expected += chance;
    }
  }
  const afflicted = [...byLevel].filter(
    ([, { trials, hits, expected }]) => chanceOfAtLeast(hits, trials, expected) <= risk / byLevel.size,
  );
  return afflicted.map(([level]) => level);
}

/** Where most levels suffer, none stands out from the mean, but each still does from one that is spared. */
function afflictedLevels(study: Study, suffers: Suffers): Level[] {
  const levels = new Set<Level>();
  for (const group of study.groups) for (const { level } of group) levels.add(level);
  if (levels.size <= 2) return worseThanChance(study, suffers);
  const halved = { ...study, risk: study.risk / 2 };
  const worseThanAnother = slownessesIn(halved, (run) => (suffers(run) ? 2 : 1)).map(({ level }) => level);
  return [...new Set([...worseThanChance(halved, suffers), ...worseThanAnother])].sort(compareLevels);
}

/** @param runs the number of runs, matched or not */
export function afflictionIn(study: Study, suffers: Suffers, runs: number): Affliction | undefined {
  const levels = afflictedLevels(study, suffers);
  if (levels.length === 0) return undefined;
  const isAfflicted = ({ level }: Member): boolean => levels.includes(level);
  const compared = study.groups
    .filter((group) => group.some(isAfflicted) && !group.every(isAfflicted))
    .flat();
  const count = (some: Member[]): Count => ({
    hits: some.filter(({ run }) => suffers(run)).length,
    total: some.length,
  });
  const here = count(compared.filter(isAfflicted));
  const elsewhere = count(compared.filter((member) => !isAfflicted(member)));
  // Groups of unequal size can make the totals point the other way, and the totals are what is shown.
  if (here.hits * elsewhere.total <= elsewhere.hits * here.total) return undefined;
  return { levels, here, elsewhere, isPartial: compared.length < runs };
}

/** Null for a run that has none. */
type CostOf = (run: Run) => number | null;

interface Ratios {
  level: Level;
  other: Level;
  ratios: number[];
}

/** For each ordered pair of levels, the ratio of costs in every group where both runs have one. */
function ratiosBetweenLevels({ groups }: Study, costOf: CostOf): Ratios[] {
  const all: Ratios[] = [];
  const byLevels = new Map<Level, Map<Level, number[]>>();
  function add(level: Level, other: Level, ratio: number): void {
    if (!byLevels.has(level)) byLevels.set(level, new Map());
    const byOther = byLevels.get(level)!;
    if (byOther.get(other)?.push(ratio)) return;
    const ratios = [ratio];
    byOther.set(other, ratios);
    all.push({ level, other, ratios });
  }

  for (const group of groups) {
    const costs = new Map<Level, number>();
    for (const { run, level } of group) {
      const cost = costOf(run);
      if (cost !== null) costs.set(level, cost);
    }
    for (const [level, cost] of costs)
      for (const [other, otherCost] of costs) if (other !== level) add(level, other, cost / otherCost);
  }
  return all;
}

/** The slowdowns that pass a sign test, the largest first. */
export function slownessesIn(study: Study, costOf: CostOf): Slowness[] {
  const candidates = ratiosBetweenLevels(study, costOf);
  const steady = candidates.flatMap(({ level, other, ratios }): Slowness[] => {
    const dearer = ratios.filter((ratio) => ratio > 1).length;
    const cheaper = ratios.filter((ratio) => ratio < 1).length;
    const chance = chanceOfAtLeast(dearer, dearer + cheaper, (dearer + cheaper) / 2);
    const isSteady = chance <= study.risk / candidates.length;
    return isSteady ? [{ level, other, ratio: median(ratios)!, pairs: ratios.length, dearer, cheaper }] : [];
  });
  return steady.sort((a, b) => b.ratio - a.ratio);
}
