// Success and cost at each level of a factor.
import { groupBy } from '../../core/support/group-by.js';
import { succeeded, type Run } from '../run/types.js';
import { compareLevels, levelOf, type Factor, type Level } from './factors/factors.js';
import type { Matcher } from './factors/matching.js';
import { hasCost, type Terms } from './pairs/costs.js';
import { countsOf, mediansOf, type Counts, type Medians } from './tally.js';

export interface LevelTally extends Counts, Medians {
  level: Level;
  solver: string;
  /** The problems that the medians are over. */
  compared: number;
}

export interface Breakdown {
  factor: Factor;
  /** By level, and then by solver. Empty if the factor does not vary. */
  rows: LevelTally[];
}

/**
 * Those of one solver's runs whose problem succeeds at every level. A median over all successes would fall at a level
 * where the hard problems fail.
 */
function comparableRuns(
  own: Run[],
  levels: Map<Level, Run[]>,
  factor: Factor,
  terms: Terms,
  match: Matcher,
): Set<Run> {
  const isCounted = (run: Run): boolean => succeeded(run, terms.success) && hasCost(run, terms);
  // Another base is another problem, so there is nothing to hold fixed.
  if (factor === 'base') return new Set(own.filter(isCounted));

  // A level may have no such measure at all, as one without degenerate bounds. Only a success can show that.
  const measured = [...levels.values()].filter(
    (runs) => runs.some((run) => hasCost(run, terms)) || !runs.some((run) => succeeded(run, terms.success)),
  );
  const isWhole = (family: Run[]): boolean =>
    family.every(isCounted) && new Set(family.map((run) => levelOf(factor, run))).size === measured.length;
  const comparable = new Set<Run>();
  for (const family of match.families(measured.length < levels.size ? measured.flat() : own, factor))
    if (isWhole(family)) for (const run of family) comparable.add(run);
  return comparable;
}

/** @param bySolver the runs of each */
export function breakdownBy(factor: Factor, bySolver: Run[][], terms: Terms, match: Matcher): Breakdown {
  const byLevel = (runs: Run[]): Map<Level, Run[]> => groupBy(runs, (run) => levelOf(factor, run));
  const groups = bySolver.map(byLevel);
  if (new Set(groups.flatMap((own) => [...own.keys()])).size < 2) return { factor, rows: [] };

  const rows = bySolver.flatMap((own, s) => {
    const comparable = comparableRuns(own, groups[s], factor, terms, match);
    return [...groups[s]].map(([level, runs]) => {
      const compared = runs.filter((run) => comparable.has(run));
      const { solver } = runs[0];
      return {
        level,
        solver,
        ...countsOf(runs, terms),
        compared: compared.length,
        ...mediansOf(compared, terms),
      };
    });
  });
  return { factor, rows: rows.sort((a, b) => compareLevels(a.level, b.level)) };
}
